package e2e

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/control"
	"github.com/ecall/ecall/internal/store"
	"github.com/ecall/ecall/ivs"
)

var kills = flag.Int("kills", len(phases), "how many times to kill the daemon, each in a call of its own")

const killedTrigger = "trigger automatic occupants=4"

// fate is what a restarted daemon made of an incident.
type fate string

const (
	unrecorded fate = "not yet recorded, and no call up"
	inherited  fate = "not yet recorded, and taken over"
	takenOver  fate = "taken over"
	dialled    fate = "dialled again"
	calledBack fate = "call-back answered"
)

func TestAKilledDaemonLosesNoRecordedIncident(t *testing.T) {
	slow(t)
	var mu sync.Mutex
	fates := map[fate]int{}
	t.Cleanup(func() {
		for _, f := range slices.Sorted(maps.Keys(fates)) {
			t.Logf("%3d %s", fates[f], f)
		}
	})
	for seed := range *kills {
		phase := phases[seed%len(phases)]
		t.Run(fmt.Sprintf("%d-%s", seed, phase.name), func(t *testing.T) {
			t.Parallel()
			f := killIn(t, phase, rand.New(rand.NewPCG(uint64(seed), 112)))
			mu.Lock()
			defer mu.Unlock()
			fates[f]++
		})
	}
}

func killIn(t *testing.T, phase phase, random *rand.Rand) fate {
	const longestDowntime = 500 * time.Millisecond
	upTo := func(limit time.Duration) time.Duration { return time.Duration(random.Int64N(int64(limit))) }
	u := newUnit(t, phase.config())
	boot := func() (from int) {
		from = u.mark()
		if u.boot(); phase.overSIP() {
			u.await(from, rig.Network, "sip-registered")
		}
		return from
	}
	boot()
	u.do("network delay 500ms")
	phase.reach(u)
	time.Sleep(upTo(phase.length))
	u.daemon.kill()
	killed, at := u.daemon, u.Now()
	t.Cleanup(func() {
		if t.Failed() {
			t.Logf("the log of the daemon that was killed at %s:\n%s", at, &killed.err)
		}
	})

	recorded, acknowledged := u.recorded(), strings.Contains(u.state(), `"delivered":true`)
	time.Sleep(upTo(longestDowntime))
	if phase.overSIP() {
		_ = u.Do("sip bye") // such a call cannot outlive its process, so the operator gives up
	} else if random.IntN(3) == 0 {
		_ = u.Do("network drop") // there may be no call to lose
	}
	restart := boot()
	if !recorded && (phase.overSIP() || !u.View().Calling) {
		u.do(killedTrigger) // it must still be able to call
		u.await(restart, rig.Network, "answer")
		return unrecorded
	}

	f := u.recover(restart, phase)
	assert.False(t, acknowledged && f == dialled, "an acknowledged eCall was dialled again")
	u.msd(0)
	all := u.seen(0, rig.PSAP, "msd")
	last := all[len(all)-1]
	assert.Equal(t, rig.VIN, last.Fields["vin"])
	u.talk()
	records, err := u.client().Records(t.Context())
	require.NoError(t, err)
	require.Len(t, records, 1, "it is still the one incident")
	assertOneCallAtATime(t, u.timeline.Entries())
	if !recorded {
		return inherited
	}
	assert.Positive(t, records[0].Dials, "the record outlives the daemon")
	assert.Subset(t, last.Fields, rig.Fields{"automatic": "yes", "occupants": "4"}, "so do the crash data")
	return f
}

// recover waits until a restarted daemon is on the line with the PSAP again.
func (u *unit) recover(restart int, phase phase) fate {
	u.tb.Helper()
	status := u.until("the incident to go on", func(s control.Status) bool {
		view := u.View()
		return (s.State > ivs.Connecting && view.Answered && !u.clearingDown()) || (s.State == ivs.Idle && !view.Calling)
	})
	switch {
	case status.State == ivs.Idle:
		require.NotEmpty(u.tb, u.seen(0, rig.PSAP, "msd"), "the incident was closed with no MSD at the PSAP")
		step := "psap call-back"
		if phase.overSIP() {
			step = "sip call-back"
		}
		u.await(u.do(step), rig.Network, "picked-up")
		return calledBack
	case len(u.seen(restart, rig.Network, "dial"))+len(u.seen(restart, rig.Network, "invite")) > 0:
		return dialled
	case len(u.seen(restart, rig.Network, "picked-up")) > 0:
		return calledBack
	default:
		return takenOver
	}
}

// clearingDown reports whether an order to hang up may still be on its way.
func (u *unit) clearingDown() bool {
	const orderLasts = 4 * time.Second
	orders := u.seen(0, rig.PSAP, "clear-down")
	return len(orders) > 0 && u.Now()-orders[len(orders)-1].At < orderLasts
}

func assertOneCallAtATime(t *testing.T, timeline []rig.Entry) {
	var up, ordered bool
	for _, e := range timeline {
		switch line := e.Fields["line"]; {
		case e.Source == rig.AT && (strings.HasPrefix(line, "AT+CECALL=") || strings.HasPrefix(line, "ATD")):
			assert.False(t, up, "a dial during a call: %s", e)
		case rig.Is(rig.Network, "dial")(e), rig.Is(rig.Network, "picked-up")(e):
			up, ordered = true, false
		case rig.Is(rig.PSAP, "clear-down")(e):
			ordered = true
		case rig.Is(rig.Network, "ended")(e):
			assert.True(t, ordered || e.Fields["by"] != "vehicle", "a hang-up with no order: %s", e)
			up = false
		}
	}
}

func (u *unit) stateFile() string { return u.path("state/" + store.FileName) }

// state is the file as it stands, read without the daemon's own code.
func (u *unit) state() string {
	file, _ := os.ReadFile(u.stateFile()) // there may be none yet
	return string(file)
}

func (u *unit) recorded() bool { return strings.Contains(u.state(), `"records"`) }
