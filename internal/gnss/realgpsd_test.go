//go:build gpsd

package gnss

import (
	"net"
	"os"
	"os/exec"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/track"
	"github.com/ecall/ecall/msd"
)

// startGPSD listens on loopback only. Without -n it opens the device for its
// first client, and with -b it writes nothing to it.
func startGPSD(t *testing.T, port, device string) (stop func()) {
	require.NoError(t, os.Chmod(device, 0o666)) // started by root, gpsd becomes another user
	gpsd := exec.Command("gpsd", "-N", "-b", "-S", port, device)
	require.NoError(t, gpsd.Start())
	stop = sync.OnceFunc(func() {
		_ = gpsd.Process.Signal(os.Interrupt)
		_ = gpsd.Wait()
	})
	t.Cleanup(stop)
	return stop
}

func TestRealGPSD(t *testing.T) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	address := listener.Addr().String()
	_, port, _ := net.SplitHostPort(address)
	require.NoError(t, listener.Close())

	vehicle, device := onPty(t, track.Motion{Latitude: -16.8, Longitude: 179.9995, Heading: 100, Speed: 35})
	stop := startGPSD(t, port, device)
	receiver, faulty := listenTo(t, "gpsd:"+address)
	trusted := func() bool { return receiver.Fix().Trusted }

	require.Eventually(t, func() bool {
		fix := receiver.Fix()
		return fix.Trusted && len(fix.Recent) == 2 && fix.Position.Longitude < 0
	}, patience, glance, "a fix beyond the date line")
	fix, truth := receiver.Fix(), vehicle.Motion()
	assert.Less(t, distance(fix.Position, msd.PositionFromDegrees(truth.Latitude, truth.Longitude)), 150.0)
	assert.InDelta(t, 100, fix.Direction.Degrees(), 0)
	assert.Negative(t, fix.Recent[0].Longitude)
	assert.WithinDuration(t, noon, receiver.UTC(), time.Minute)

	vehicle.Stop()
	vehicle.SetCondition(track.PoorFix)
	require.Eventually(t, func() bool { return !trusted() }, patience, glance)
	assert.Less(t, receiver.Fix().Age, 3*time.Second, "untrusted for its accuracy, not its age")
	assert.Equal(t, fix.Direction, receiver.Fix().Direction)
	assert.False(t, faulty.Load())

	stop()
	require.Eventually(t, faulty.Load, patience, glance)
	vehicle.SetCondition(track.Fixed)
	startGPSD(t, port, device)
	require.Eventually(t, func() bool { return trusted() && !faulty.Load() }, patience, glance)
}
