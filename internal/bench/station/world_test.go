package station_test

import (
	"context"
	"io"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/audio/device"
	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/bench/station"
	"github.com/ecall/ecall/internal/bench/voice"
	"github.com/ecall/ecall/internal/config"
	"github.com/ecall/ecall/internal/control"
	"github.com/ecall/ecall/internal/daemon"
	"github.com/ecall/ecall/internal/store"
	"github.com/ecall/ecall/ivs"
)

const (
	psapNumber = "+15555550100"
	unitNumber = "+15555550142"
	unitConfig = `mode = "bench"
test_number = "` + psapNumber + `"
state_dir = "/simulated"
control_socket = "/simulated/control.sock"
[vehicle]
vin = "` + rig.VIN + `"
type = "M1"
propulsion = ["diesel"]
[audio]
loudspeaker = "serial:/simulated/cabin"
`
)

// world is a station, and a daemon in bench mode that calls it.
type world struct {
	*testing.T
	psap     *station.Station
	timeline rig.Timeline
	unit     *daemon.Daemon

	mu     sync.Mutex
	events []control.Event
	ear    voice.Ear
	heard  voice.Sound
}

// background runs until the test's clean-up reaches it.
func background(t *testing.T, run func(context.Context)) {
	ctx, stop := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() { run(ctx) })
	t.Cleanup(func() { stop(); running.Wait() })
}

func startStation(t *testing.T, config station.Config) *world {
	w := &world{T: t}
	config.Observe = w.timeline.Add
	var err error
	w.psap, err = station.Start(config)
	require.NoError(t, err)
	t.Cleanup(w.psap.Close)
	return w
}

func (w *world) startUnit(settings string, devices daemon.Devices, openPCM func() (io.ReadWriteCloser, error)) {
	file := config.Parse("ecall.toml", []byte(unitConfig+settings))
	plan := daemon.NewPlan(file)
	require.NoError(w, file.Err())
	cabin := &device.Fake{Play: func(samples []int16) { w.locked(func() { w.heard, _ = w.ear.Hear(samples) }) }}
	devices.Disk, devices.Clock = new(store.FakeDisk), store.NewFakeClock(time.Now())
	devices.Audio = func(spec device.Spec, direction device.Direction) (io.ReadWriteCloser, error) {
		if strings.HasSuffix(spec.Name, "pcm") {
			return openPCM()
		}
		return cabin.Open(spec, direction)
	}
	w.unit = daemon.New(plan, daemon.Options{Devices: devices, Observe: func(e control.Event) { w.locked(func() { w.events = append(w.events, e) }) }})
	background(w.T, w.unit.Run)
	time.Sleep(5 * time.Second)
}

func (w *world) locked(do func()) {
	w.mu.Lock()
	defer w.mu.Unlock()
	do()
}

func (w *world) crash(wait time.Duration) {
	_, err := w.unit.Trigger(w.Context(), control.Trigger{Kind: ivs.Automatic})
	require.NoError(w, err)
	time.Sleep(wait)
}

func (w *world) do(command string, wait time.Duration) {
	w.Helper()
	require.NoError(w, w.psap.Do(command))
	time.Sleep(wait)
}

func (w *world) requireEntry(source rig.Source, name string, fields ...string) {
	w.Helper()
	require.True(w, slices.ContainsFunc(w.timeline.Entries(), rig.Is(source, name, fields...)), "no %s %s %v in %v", source, name, fields, w.timeline.Entries())
}

func (w *world) requireEvent(text string) {
	w.Helper()
	var told []string
	w.locked(func() {
		for _, event := range w.events {
			told = append(told, event.String())
		}
	})
	require.Contains(w, strings.Join(told, "\n"), text)
}

func (w *world) requireOperatorIsHeard() {
	w.Helper()
	var heard voice.Sound
	w.locked(func() { heard = w.heard })
	require.Equal(w, voice.Operator, heard)
}
