package canbus

import (
	"context"
	"sync"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/msd"
)

const (
	airbagFrame = 0x050
	bodyFrame   = 0x18fef100
)

func vehicleConfig() Config {
	config := DefaultConfig()
	config.Interface = "can0"
	config.Crash = &Signal{ID: airbagFrame, Start: 0, Length: 2, Values: map[int64]string{0: "off", 1: "On"}}
	config.Rollover = &Signal{ID: airbagFrame, Start: 2, Length: 1}
	config.Ignition = &Signal{ID: airbagFrame, Start: 3, Length: 1, Values: map[int64]string{0: "on", 1: "off"}}
	config.Impact = &Signal{ID: airbagFrame, Start: 4, Length: 4, Values: map[int64]string{1: "front", 2: "driver-side"}}
	config.DeltaVX = &Signal{ID: airbagFrame, Start: 15, Length: 16, Order: BigEndian, Signed: true, Scale: 0.1}
	config.DeltaVY = &Signal{ID: airbagFrame, Start: 24, Length: 8, Scale: 4, Offset: -128}
	config.Occupants = &Signal{ID: bodyFrame, Extended: true, Length: 4, Values: map[int64]string{15: "unknown"}}
	return config
}

type vehicle struct {
	Fake
	*Bus

	seen   sync.Mutex
	events []string
	crash  Data
	fault  error
}

func withVehicle(t *testing.T, config Config, test func(*testing.T, *vehicle)) {
	synctest.Test(t, func(t *testing.T) {
		v := &vehicle{}
		config.Open = v.Open
		require.NoError(t, config.Validate())
		v.Bus = New(config, Callbacks{
			Crash: func(data Data) { v.locked(func() { v.events, v.crash = append(v.events, "crash"), data }) },
			Ignition: func(on bool) {
				v.locked(func() { v.events = append(v.events, map[bool]string{true: "on", false: "off"}[on]) })
			},
			Health: func(err error) { v.locked(func() { v.fault = err }) },
		})
		ctx, cancel := context.WithCancel(t.Context())
		var running sync.WaitGroup
		defer running.Wait()
		defer cancel()
		running.Go(func() { v.Run(ctx) })
		synctest.Wait()
		test(t, v)
	})
}

func (v *vehicle) locked(do func()) {
	v.seen.Lock()
	defer v.seen.Unlock()
	do()
}

// repeat sends the airbag frame ten times a second, and returns the events since its last call.
func (v *vehicle) repeat(d time.Duration, data ...byte) (events []string) {
	for end := time.Now().Add(d); time.Now().Before(end); time.Sleep(100 * time.Millisecond) {
		v.Send(airbagFrame, data...)
	}
	v.locked(func() { events, v.events = v.events, nil })
	return events
}

// after waits, and returns the health.
func (v *vehicle) after(d time.Duration) (err error) {
	time.Sleep(d)
	synctest.Wait()
	v.locked(func() { err = v.fault })
	return err
}

func TestCrashCarriesItsOwnFrameAndComesBeforeTheIgnitionThatItCut(t *testing.T) {
	withVehicle(t, vehicleConfig(), func(t *testing.T, v *vehicle) {
		v.Send(bodyFrame, 3)
		assert.Equal(t, []string{"on"}, v.repeat(time.Second, 0x00, 0, 0, 32))
		assert.Equal(t, []string{"crash", "off"}, v.repeat(time.Second, 0x2d, 0xfe, 0x3e, 0xff))
		assert.Equal(t, Data{new(uint8(3)), new(int16(-45)), new(int16(255)), msd.ImpactDriverSide, new(true)}, v.crash)
		assert.Equal(t, v.crash, v.Data())
		require.NoError(t, v.after(6*time.Second))
		assert.Zero(t, v.Data())
	})
}

func TestValuesThatMeanNothing(t *testing.T) {
	withVehicle(t, vehicleConfig(), func(t *testing.T, v *vehicle) {
		v.repeat(time.Second, 0x00)
		v.Send(bodyFrame, 3)
		v.Send(bodyFrame, 15)
		assert.Empty(t, v.repeat(time.Second, 0xf3, 0xff), "not available, in a short frame")
		assert.Equal(t, Data{Rollover: new(false)}, v.Data())
	})
}

func TestKernelFrames(t *testing.T) {
	withVehicle(t, vehicleConfig(), func(t *testing.T, v *vehicle) {
		v.repeat(time.Second, 0)
		const rest = "\x01\x00\x00\x00\x01\x00\x00\x00\x00\x00\x00\x00"
		for _, flags := range []string{"\x80", "\x40", "\x20"} { // extended, remote, error
			_, _ = v.Write([]byte("\x50\x00\x00" + flags + rest))
		}
		require.NoError(t, v.after(0))
		assert.Empty(t, v.repeat(0))
		_, _ = v.Write([]byte("\x50\x00\x00\x00" + rest))
		require.NoError(t, v.after(0))
		assert.Equal(t, []string{"crash"}, v.repeat(0))
	})
}

func TestOneCrashForEachEdge(t *testing.T) {
	withVehicle(t, vehicleConfig(), func(t *testing.T, v *vehicle) {
		assert.Equal(t, []string{"on"}, v.repeat(time.Second, 1), "latched since before the start")
		require.ErrorIs(t, v.after(0), errStuck)
		v.repeat(6*time.Second, 0)
		require.NoError(t, v.after(0))
		assert.Equal(t, []string{"crash"}, v.repeat(time.Second, 1))
		require.NoError(t, v.after(0))

		v.repeat(time.Second, 0)
		assert.Empty(t, v.repeat(time.Second, 1), "clear too briefly")
		time.Sleep(time.Hour)
		v.Send(airbagFrame, 0) // the airbag unit's value at power-up
		assert.Empty(t, v.repeat(time.Second, 1), "the bus woke with it still latched")
		assert.ErrorIs(t, v.after(0), errStuck)
	})
}

func TestFrameThatIsSentOnlyInACrash(t *testing.T) {
	config := DefaultConfig()
	config.Crash, config.CrashIsEvent = &Signal{ID: airbagFrame, Length: 1}, true
	withVehicle(t, config, func(t *testing.T, v *vehicle) {
		assert.Empty(t, v.repeat(time.Minute, 1), "repeating since before the start")
		require.ErrorIs(t, v.after(0), errStuck)
		for range 2 {
			require.NoError(t, v.after(time.Hour))
			assert.Equal(t, []string{"crash"}, v.repeat(10*time.Second, 1))
		}

		time.Sleep(time.Hour)
		v.SetPlugged(false)
		require.Error(t, v.after(0))
		v.SetPlugged(true)
		assert.Equal(t, []string{"crash"}, v.repeat(time.Second, 1), "the crash upset the interface")
	})
}

func TestSilenceIsAFaultUnlessTheIgnitionIsOff(t *testing.T) {
	withVehicle(t, vehicleConfig(), func(t *testing.T, v *vehicle) {
		v.repeat(time.Second, 0)
		for range 10 {
			v.Send(bodyFrame, 1)
			time.Sleep(time.Second)
		}
		require.ErrorIs(t, v.after(0), errSilent, "the airbag unit alone is silent")
		v.repeat(time.Second, 0x08)
		require.NoError(t, v.after(time.Hour))
		v.SetIgnition(true)
		require.NoError(t, v.after(4*time.Second))
		assert.ErrorIs(t, v.after(6*time.Second), errSilent)
	})
}

func TestLostInterfaceIsReopened(t *testing.T) {
	withVehicle(t, vehicleConfig(), func(t *testing.T, v *vehicle) {
		assert.Equal(t, []string{"off"}, v.repeat(time.Second, 0x08))
		v.SetPlugged(false)
		require.ErrorIs(t, v.after(time.Minute), syscall.ENODEV)
		assert.Equal(t, []string{"on"}, v.repeat(0))
		v.SetPlugged(true)
		assert.Equal(t, []string{"crash"}, v.repeat(longestRetry+time.Second, 1))
		assert.NoError(t, v.after(0))
	})
}
