package gpio

import (
	"context"
	"sync"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const ms = time.Millisecond

var (
	airbagLine   = Line{Chip: "gpiochip0", Offset: 1}
	buttonLine   = Line{Chip: "gpiochip0", Offset: 2, ActiveLow: true, Bias: PullUp}
	ignitionLine = Line{Chip: "gpiochip0", Offset: 3}
	statusLine   = Line{Chip: "gpiochip1", Offset: 1}
	faultLine    = Line{Chip: "gpiochip1", Offset: 2}
)

func wired() Config {
	config := DefaultConfig()
	config.Airbag.Line, config.Button.Line, config.Ignition.Line = airbagLine, buttonLine, ignitionLine
	config.StatusLamp, config.FaultLamp = statusLine, faultLine
	return config
}

// vehicle has every line fitted and its ignition on, and saves as the daemon would.
type vehicle struct {
	Fake
	*Lines
	t        *testing.T
	settings Config
	stop     func()

	seen    sync.Mutex
	events  []Event
	faults  map[Part]error
	saved   Memory
	savedAt time.Time
	saves   int
}

func withVehicle(t *testing.T, test func(*testing.T, *vehicle)) {
	synctest.Test(t, func(t *testing.T) {
		v := &vehicle{t: t, settings: wired(), faults: map[Part]error{}, stop: func() {}}
		v.settings.Device = &v.Fake
		v.Set(ignitionLine, true)
		defer func() { v.stop() }()
		test(t, v)
	})
}

func (v *vehicle) locked(do func()) {
	v.seen.Lock()
	defer v.seen.Unlock()
	do()
}

// start runs the daemon, or runs it again, for a second, and returns its events.
func (v *vehicle) start() []Event {
	v.stop()
	return v.startFrom(Previous{v.saved, time.Since(v.savedAt), true})
}

func (v *vehicle) startFrom(previous Previous) []Event {
	v.launch(previous)
	return v.after(time.Second)
}

func (v *vehicle) launch(previous Previous) {
	require.NoError(v.t, v.settings.Validate())
	v.Lines = New(v.settings, previous, Callbacks{
		Event:    func(e Event) { v.locked(func() { v.events = append(v.events, e) }) },
		Health:   func(part Part, err error) { v.locked(func() { v.faults[part] = err }) },
		Remember: func(m Memory) { v.locked(func() { v.saved, v.savedAt, v.saves = m, time.Now(), v.saves+1 }) },
	})
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() { v.Run(ctx) })
	v.stop = func() { cancel(); running.Wait() }
	synctest.Wait()
}

// after waits, and returns the events since it was last called.
func (v *vehicle) after(d time.Duration) (events []Event) {
	time.Sleep(d)
	synctest.Wait()
	v.locked(func() { events, v.events = v.events, nil })
	return events
}

func (v *vehicle) faultOf(part Part) (err error) {
	synctest.Wait()
	v.locked(func() { err = v.faults[part] })
	return err
}

func TestIgnitionIsDebounced(t *testing.T) {
	withVehicle(t, func(t *testing.T, v *vehicle) {
		assert.Equal(t, []Event{IgnitionOn}, v.start())
		v.Set(ignitionLine, false)
		time.Sleep(150 * ms)
		v.Set(ignitionLine, true)
		assert.Empty(t, v.after(time.Second))
		v.Set(ignitionLine, false)
		assert.Equal(t, []Event{IgnitionOff}, v.after(200*ms))
	})
}

func TestUnreadableIgnitionCountsAsOn(t *testing.T) {
	withVehicle(t, func(t *testing.T, v *vehicle) {
		v.Set(ignitionLine, false)
		assert.Equal(t, []Event{IgnitionOff}, v.start())
		v.Fail(ignitionLine, syscall.ENODEV)
		assert.Equal(t, []Event{IgnitionOn}, v.after(checkEvery))
		require.ErrorIs(t, v.faultOf(Ignition), syscall.ENODEV)
		v.Fail(ignitionLine, nil)
		assert.Equal(t, []Event{IgnitionOff}, v.after(checkEvery))
		assert.NoError(t, v.faultOf(Ignition))
	})
}

func TestLamps(t *testing.T) {
	withVehicle(t, func(t *testing.T, v *vehicle) {
		v.start()
		for pattern, want := range map[Pattern]string{Off: "........", On: "########", SlowBlink: "####....", FastBlink: "#.#.#.#."} {
			v.SetLamps(pattern, Off)
			got := ""
			for v.after(ms); len(got) < len(want); v.after(125 * ms) {
				got += map[bool]string{false: ".", true: "#"}[v.Active(statusLine)]
			}
			assert.Equal(t, want, got)
			assert.False(t, v.Active(faultLine))
		}
		v.SetLamps(On, Off)
		v.Fail(statusLine, syscall.EIO)
		v.after(checkEvery)
		require.ErrorIs(t, v.faultOf(StatusLamp), syscall.EIO)
		v.Fail(statusLine, nil)
		v.after(checkEvery)
		require.NoError(t, v.faultOf(StatusLamp))
		assert.True(t, v.Active(statusLine))

		v.stop()
		assert.False(t, v.Active(statusLine))
		assert.True(t, v.Active(faultLine))
	})
}

func TestNothingFitted(t *testing.T) {
	withVehicle(t, func(t *testing.T, v *vehicle) {
		v.settings = DefaultConfig()
		assert.Empty(t, v.start())
		v.SetLamps(FastBlink, On)
		assert.Empty(t, v.after(time.Hour))
		assert.Empty(t, v.faults)
		assert.Zero(t, v.saves)
	})
}
