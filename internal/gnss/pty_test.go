package gnss

import (
	"context"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/creack/pty"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/track"
)

const patience, glance = 30 * time.Second, 20 * time.Millisecond

// inBackground runs until the end of the test.
func inBackground(t *testing.T, run func(context.Context)) {
	var running sync.WaitGroup
	running.Go(func() { run(t.Context()) })
	t.Cleanup(running.Wait)
}

// onPty drives a vehicle in real time, and returns the path of its receiver's port.
func onPty(t *testing.T, start track.Motion) (*track.Receiver, string) {
	master, slave, err := pty.Open()
	require.NoError(t, err)
	t.Cleanup(func() { _, _ = master.Close(), slave.Close() })
	began := time.Now()
	vehicle := track.New(track.Config{Motion: start, Clock: func() time.Time { return noon.Add(time.Since(began)) }})
	inBackground(t, func(ctx context.Context) { assert.NoError(t, vehicle.Run(ctx, master)) })
	return vehicle, slave.Name()
}

// listenTo reads a real source on a unit whose clock is not set.
func listenTo(t *testing.T, source string) (receiver *Receiver, faulty *atomic.Bool) {
	config, faulty := DefaultConfig(), &atomic.Bool{}
	config.Source, config.SystemClock = source, func() time.Time { return time.Unix(0, 0) }
	receiver = New(config, func(err error) { faulty.Store(err != nil) })
	inBackground(t, receiver.Run)
	return receiver, faulty
}

func TestSerialPort(t *testing.T) {
	_, port := onPty(t, track.Motion{Latitude: -34.6, Longitude: -58.4})
	receiver, faulty := listenTo(t, "serial:"+port)
	require.Eventually(t, func() bool { return receiver.Fix().Trusted }, patience, glance)
	latitude, longitude := receiver.Fix().Position.Degrees()
	assert.InDelta(t, -34.6, latitude, 1e-6)
	assert.InDelta(t, -58.4, longitude, 1e-6)
	assert.False(t, faulty.Load())
}
