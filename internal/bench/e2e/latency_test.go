package e2e

import (
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/pty"
	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/control"
	"github.com/ecall/ecall/internal/ims/sipua"
	"github.com/ecall/ecall/ivs"
)

// In every benchmark here one iteration is a whole measurement, so -benchtime 1x will do.

const triggers = 500

func report(b *testing.B, value float64, unit string) {
	b.ReportMetric(0, "ns/op") // which hides it
	b.ReportMetric(value, unit)
}

// spread reports on so many samples of a delay.
func spread(b *testing.B, samples int, measure func() time.Duration) {
	var delays []time.Duration
	for b.Loop() {
		for range samples {
			delays = append(delays, measure())
		}
	}
	slices.Sort(delays)
	for unit, percent := range map[string]int{"median-ms": 50, "p99-ms": 99, "worst-ms": 100} {
		rank := (len(delays)*percent + 99) / 100
		report(b, delays[rank-1].Seconds()*1000, unit)
	}
}

// briefCall makes a call that the PSAP ends as soon as speech is open. It returns
// the time from before the client connects to an entry of the timeline.
func (u *unit) briefCall(source rig.Source, name string, fields ...string) time.Duration {
	// The trigger may meet the daemon at any point of its work after the last call.
	time.Sleep(rand.N(10 * time.Millisecond))
	from, before := u.mark(), u.Now()
	_, err := u.client().Trigger(u.tb.Context(), control.Trigger{Kind: ivs.Automatic})
	require.NoError(u.tb, err)
	delay := u.await(from, source, name, fields...).At - before
	u.await(from, rig.Network, "answer")
	u.untilState(ivs.Talking)
	u.do("psap release")
	u.untilState(ivs.Idle)
	return delay
}

func BenchmarkTriggerToDial(b *testing.B) {
	config := rig.Config{Settings: rig.Settings{"timers.t5": `"1ms"`}} // so that speech opens at once
	measure := func(b *testing.B, u *unit) {
		u.do("network delay 0s")
		spread(b, triggers, func() time.Duration { return u.briefCall(rig.AT, "command", "line", "AT+CECALL=3") })
	}
	b.Run("real-disk", func(b *testing.B) { measure(b, newUnit(b, config).boot()) })
	// Only the rig's built-in daemon can be given a slow disk.
	b.Run("slow-disk", func(b *testing.B) {
		u := newRig(b, config)
		u.do("disk slow")
		u.await(u.do("daemon start"), rig.Daemon, "ready")
		measure(b, u)
	})
}

// BenchmarkBarePty is the control for the above. A kernel worker carries a pty's
// bytes, and on a busy machine it waits for a core far longer than the daemon.
func BenchmarkBarePty(b *testing.B) {
	path := filepath.Join(b.TempDir(), "port")
	device, err := pty.Link(path).Plug()
	require.NoError(b, err)
	defer device.Close()
	host, err := os.OpenFile(path, os.O_WRONLY|syscall.O_NOCTTY, 0)
	require.NoError(b, err)
	defer host.Close()
	spread(b, triggers, func() time.Duration {
		time.Sleep(rand.N(20 * time.Millisecond))
		data, before := []byte{'A'}, time.Now()
		_, err := host.Write(data)
		require.NoError(b, err)
		_, err = device.Read(data)
		require.NoError(b, err)
		return time.Since(before)
	})
}

func BenchmarkTriggerToInvite(b *testing.B) {
	for _, transport := range []sipua.Transport{sipua.TCP, sipua.TLS} {
		b.Run(string(transport), func(b *testing.B) {
			u := newUnit(b, rig.Config{Transport: transport}).boot()
			spread(b, triggers, func() time.Duration { return u.briefCall(rig.Network, "invite") })
		})
	}
}

// alarm is a log that tells when some words are first written to it.
type alarm struct {
	words string
	rung  chan time.Time
}

func (a alarm) Write(lines []byte) (int, error) {
	if strings.Contains(string(lines), a.words) && len(a.rung) == 0 {
		a.rung <- time.Now()
	}
	return len(lines), nil
}

func BenchmarkStartToReady(b *testing.B) {
	const starts = 100
	u := newUnit(b, rig.Config{})
	spread(b, starts, func() time.Duration {
		ready, before := alarm{"msg=ready", make(chan time.Time, 1)}, time.Now()
		u.daemon = u.ecalld(func(c *exec.Cmd) { c.Stderr = ready })
		eventually(b, "readiness", func() bool { return len(ready.rung) > 0 })
		u.stopCleanly()
		return (<-ready.rung).Sub(before)
	})
}
