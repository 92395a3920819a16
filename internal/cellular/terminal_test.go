package cellular_test

import (
	"io"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/module"
	"github.com/ecall/ecall/internal/bench/pty"
	"github.com/ecall/ecall/internal/cellular"
	"github.com/ecall/ecall/internal/cellular/profile"
	"github.com/ecall/ecall/internal/serial"
	"github.com/ecall/ecall/ivs"
)

// terminalRig is a Quectel, which needs the most commands, on a pseudo-terminal
// in real time.
type terminalRig struct {
	module *module.Module
	config cellular.Config
	events chan ivs.Event
	setups chan *module.Call
}

func newTerminalRig(tb testing.TB) *terminalRig {
	path := filepath.Join(tb.TempDir(), "at")
	r := &terminalRig{events: make(chan ivs.Event, 1000), setups: make(chan *module.Call, 10)}
	var err error
	r.module, err = module.New(module.Config{Personality: module.Quectel, AT: pty.Link(path), Network: r})
	require.NoError(tb, err)
	tb.Cleanup(background(r.module.Run))
	r.config = cellular.Config{
		Open: func() (io.ReadWriteCloser, error) { return serial.OpenLine(path, 0) },
		Emit: func(e ivs.Event) { r.events <- e }, Live: true,
	}
	r.config.Profile, err = profile.Load("quectel")
	require.NoError(tb, err)
	return r
}

func (r *terminalRig) Setup(c *module.Call)              { r.setups <- c }
func (r *terminalRig) Answered(*module.Call)             {}
func (r *terminalRig) Ended(*module.Call, module.Ending) {}

func await[E ivs.Event](r *terminalRig) E {
	for {
		if event, is := (<-r.events).(E); is {
			return event
		}
	}
}

func TestACallOnARealTerminalOutlivesTheBearerAndThePort(t *testing.T) {
	r := newTerminalRig(t)
	first := cellular.New(r.config)
	stop := background(first.Run)
	first.Do(ivs.Dial{Call: ivs.CallID{Serial: 1}, Kind: ivs.Manual})
	call := <-r.setups
	call.Answer(nil)
	await[ivs.Connected](r)
	stop()

	defer background(cellular.New(r.config).Run)()
	found := await[ivs.Found](r).Call
	require.Equal(t, found, await[ivs.Connected](r).Call)
	r.module.Vanish()
	require.False(t, await[ivs.Ready](r).Ready)
	r.module.Return()
	require.True(t, await[ivs.Ready](r).Ready)
	call.Release()
	require.Equal(t, ivs.Ended{Call: found, Cause: ivs.Released}, await[ivs.Ended](r))
}

func reportSpread(b *testing.B, times []time.Duration) {
	slices.Sort(times)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(times[len(times)/2].Seconds()*1000, "median-ms")
	b.ReportMetric(times[len(times)*99/100].Seconds()*1000, "p99-ms")
}

func BenchmarkStartToReady(b *testing.B) {
	r := newTerminalRig(b)
	var times []time.Duration
	for b.Loop() {
		began := time.Now()
		stop := background(cellular.New(r.config).Run)
		await[ivs.Ready](r)
		times = append(times, time.Since(began))
		stop()
	}
	reportSpread(b, times)
}

// BenchmarkDialToSetup runs from Do until the module has acted on the dial command.
func BenchmarkDialToSetup(b *testing.B) {
	r := newTerminalRig(b)
	bearer := cellular.New(r.config)
	defer background(bearer.Run)()
	await[ivs.Ready](r)
	var times []time.Duration
	for serial := uint32(1); b.Loop(); serial++ {
		began := time.Now()
		bearer.Do(ivs.Dial{Call: ivs.CallID{Serial: serial}, Kind: ivs.Automatic})
		call := <-r.setups
		times = append(times, time.Since(began))
		call.Reject(module.CauseBusy)
		await[ivs.Ended](r)
	}
	reportSpread(b, times)
}
