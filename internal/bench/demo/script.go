package demo

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/ivs"
)

const patience = 30 * time.Second

// cue is a step, and what must follow from it before the next.
type cue struct {
	pause time.Duration
	step  string
	until []func(rig.Entry) bool
}

func after(pause time.Duration, step string, until ...func(rig.Entry) bool) cue {
	return cue{pause, step, until}
}

func script(bearer ivs.Bearer) []cue {
	operatorHeard, occupantsHeard := rig.Is(rig.Cabin, "hears", "sound", "operator"), rig.Is(rig.PSAP, "hears", "sound", "occupant")
	opening := []cue{
		after(0, "daemon start", rig.Is(rig.Daemon, "ready", "reason", bearer.String())),
		// The car drives long enough for a fix and two earlier ones.
		after(3200*time.Millisecond, "crash", rig.Is(rig.Daemon, "msd-confirmed", "id", "1"), operatorHeard, occupantsHeard),
	}
	resend := after(time.Second, "psap request", rig.Is(rig.Daemon, "msd-confirmed", "id", "2"), operatorHeard)
	middle := []cue{resend}
	if bearer == ivs.Packet {
		middle = []cue{
			after(time.Second, "text Two of us. I cannot hear well.", rig.Is(rig.PSAP, "text")),
			after(time.Second, "sip text Help is on its way.", rig.Is(rig.Daemon, "text")),
			after(time.Second, "psap request", rig.Is(rig.PSAP, "msd", "id", "2")),
		}
	}
	return slices.Concat(opening, middle, []cue{after(time.Second, "psap clear-down", rig.Is(rig.Network, "ended"), rig.Is(rig.Daemon, "idle"))})
}

func play(ctx context.Context, world *rig.Rig, timeline *rig.Timeline, cues []cue) error {
	for _, c := range cues {
		if err := c.play(ctx, world, timeline); err != nil {
			return fmt.Errorf("the call did not get past %q: %w", c.step, err)
		}
	}
	return nil
}

func (c cue) play(ctx context.Context, world *rig.Rig, timeline *rig.Timeline) error {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	select {
	case <-time.After(c.pause):
	case <-ctx.Done():
		return ctx.Err()
	}
	from := len(timeline.Entries())
	if err := world.Do(c.step); err != nil {
		return err
	}
	for _, wanted := range c.until {
		if _, _, err := timeline.Await(ctx, from, wanted); err != nil {
			return err
		}
	}
	return nil
}
