package e2e

import (
	"context"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/bench/voice"
	"github.com/ecall/ecall/internal/control"
	"github.com/ecall/ecall/ivs"
)

// unit is a rig on ptys, and the ecalld that is wired to it.
type unit struct {
	*rig.Rig
	tb       testing.TB
	dir      string
	timeline rig.Timeline
	daemon   *process
}

// newUnit starts a rig for an ecalld, and writes the configuration.
func newUnit(tb testing.TB, config rig.Config) *unit {
	program(tb, "ecalld") // the car need not drive while it is built
	config.External = true
	u := newRig(tb, config)
	u.write("ecall.toml", u.Settings().TOML())
	return u
}

func newRig(tb testing.TB, config rig.Config) *unit {
	dir, err := os.MkdirTemp(scratch, "")
	require.NoError(tb, err)
	u := &unit{tb: tb, dir: dir}
	config.Dir, config.Scratch, config.Observe = dir, dir, u.timeline.Add
	u.Rig, err = rig.Start(config)
	require.NoError(tb, err)
	tb.Cleanup(func() {
		u.Close()
		if tb.Failed() {
			u.report()
		}
	})
	return u
}

func (u *unit) report() {
	const mostEntries = 300
	var story strings.Builder
	for _, entry := range u.timeline.Entries()[max(u.mark()-mostEntries, 0):] {
		story.WriteString(entry.String() + "\n")
	}
	u.tb.Logf("the rig's timeline:\n%s", &story)
	if u.daemon != nil {
		u.tb.Logf("the daemon's log:\n%s", &u.daemon.err)
	}
}

func (u *unit) path(name string) string { return filepath.Join(u.dir, name) }

func (u *unit) socket() string { return u.path("control.sock") }

func (u *unit) write(name, content string) string {
	require.NoError(u.tb, os.WriteFile(u.path(name), []byte(content), 0o600))
	return u.path(name)
}

func (u *unit) ecalld(options ...option) *process {
	return start(u.tb, "ecalld", []string{"--config", u.path("ecall.toml")}, options...)
}

var readyOverSIP = regexp.MustCompile(`ready\W+reason\W+ims`)

// boot starts the daemon and waits until it can call, by SIP if it has that.
func (u *unit) boot(options ...option) *unit {
	u.tb.Helper()
	u.daemon = u.ecalld(options...)
	u.until("readiness", func(s control.Status) bool { return s.Ready })
	if u.Settings()["ims.proxy"] != "" {
		eventually(u.tb, "the SIP bearer", func() bool { return readyOverSIP.MatchString(u.daemon.err.String()) })
	}
	return u
}

// ecall starts the tool on the unit's socket.
func (u *unit) ecall(line string, options ...option) *process {
	return start(u.tb, "ecall", append(strings.Fields(line), "--socket", u.socket()), options...)
}

// ask runs the tool to a good end, and returns its output.
func (u *unit) ask(line string) string {
	u.tb.Helper()
	return u.ecall(line).exits(0).out.String()
}

func (u *unit) client() control.Daemon {
	daemon, err := u.Daemon()
	require.NoError(u.tb, err)
	return daemon
}

// until waits for a status. A daemon that is still starting has none.
func (u *unit) until(what string, holds func(control.Status) bool) (status control.Status) {
	u.tb.Helper()
	eventually(u.tb, what, func() bool {
		var err error
		status, err = u.client().Status(u.tb.Context())
		return err == nil && holds(status)
	})
	return status
}

func (u *unit) untilState(state ivs.State) {
	u.tb.Helper()
	u.until("the state "+state.String(), func(s control.Status) bool { return s.State == state })
}

// do returns the place in the timeline from which the step's effects follow.
func (u *unit) do(step string) (from int) {
	u.tb.Helper()
	from = u.mark()
	require.NoError(u.tb, u.Do(step), step)
	return from
}

func (u *unit) mark() int { return len(u.timeline.Entries()) }

func (u *unit) await(from int, source rig.Source, name string, fields ...string) rig.Entry {
	u.tb.Helper()
	ctx, cancel := context.WithTimeout(u.tb.Context(), patience)
	defer cancel()
	entry, _, err := u.timeline.Await(ctx, from, rig.Is(source, name, fields...))
	require.NoError(u.tb, err, "still waiting for %s %s %v", source, name, fields)
	return entry
}

func (u *unit) seen(from int, source rig.Source, name string, fields ...string) []rig.Entry {
	wanted := rig.Is(source, name, fields...)
	return slices.DeleteFunc(slices.Clone(u.timeline.Entries()[from:]), func(e rig.Entry) bool { return !wanted(e) })
}

// insist repeats an operator's step until it has had its effect. A starved
// machine tears holes in the audio, which can cost any in-band message.
func (u *unit) insist(step string, again time.Duration, done func() bool) {
	u.tb.Helper()
	eventually(u.tb, "the effect of "+step, func() bool {
		_ = u.Do(step) // the call may have just ended
		return within(again, done)
	})
}

// msd waits for the PSAP to get an MSD. The operator asks for one that the
// daemon has given up.
func (u *unit) msd(from int) rig.Entry {
	u.tb.Helper()
	const transfer = 30 * time.Second // T5, T7 and T6
	received := func() bool { return len(u.seen(from, rig.PSAP, "msd")) > 0 }
	if !within(transfer, received) {
		u.tb.Log("the operator had to ask for the MSD")
		u.insist("psap request", transfer, received)
	}
	return u.await(from, rig.PSAP, "msd")
}

// talk waits until the operator and the occupants hear each other.
func (u *unit) talk() {
	u.tb.Helper()
	u.untilState(ivs.Talking)
	eventually(u.tb, "the operator to hear the occupants", func() bool { return u.View().OperatorHears == voice.Occupant })
	eventually(u.tb, "the occupants to hear the operator", func() bool { return u.View().CabinHears == voice.Operator })
}

func (u *unit) clearDown() {
	u.tb.Helper()
	u.insist("psap clear-down", 5*time.Second, func() bool { return !u.View().Calling })
	u.untilState(ivs.Idle)
}

// crash plays an eCall as far as speech, and returns its MSD.
func (u *unit) crash() rig.Entry {
	u.tb.Helper()
	from := u.mark()
	u.ask("trigger automatic")
	entry := u.msd(from)
	u.talk()
	return entry
}
