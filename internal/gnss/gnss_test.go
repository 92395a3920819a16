package gnss

import (
	"context"
	"math/rand/v2"
	"sync"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/track"
	"github.com/ecall/ecall/internal/edge"
	"github.com/ecall/ecall/msd"
)

// journey is a Receiver that listens to a simulated vehicle.
type journey struct {
	*Receiver
	port    edge.FakePort
	vehicle *track.Receiver

	seen  sync.Mutex
	fault error
}

func withJourney(t *testing.T, start track.Motion, test func(*testing.T, *journey)) {
	synctest.Test(t, func(t *testing.T) {
		began := time.Now()
		j := &journey{vehicle: track.New(track.Config{Motion: start, Clock: func() time.Time { return noon.Add(time.Since(began)) }})}
		config := DefaultConfig()
		config.Open = j.port.Open
		j.Receiver = New(config, func(err error) {
			j.seen.Lock()
			defer j.seen.Unlock()
			j.fault = err
		})
		require.Equal(t, Fix{Position: msd.UnknownPosition, Direction: msd.UnknownDirection}, j.Fix())

		ctx, cancel := context.WithCancel(t.Context())
		var running sync.WaitGroup
		defer running.Wait()
		defer cancel()
		running.Go(func() { j.Run(ctx) })
		synctest.Wait()
		running.Go(func() { assert.NoError(t, j.vehicle.Run(ctx, &j.port)) })
		require.NoError(t, j.after(10*time.Second))
		test(t, j)
	})
}

// after waits, and returns the health.
func (j *journey) after(d time.Duration) error {
	time.Sleep(d)
	synctest.Wait()
	j.seen.Lock()
	defer j.seen.Unlock()
	return j.fault
}

func TestAnywhereOnEarth(t *testing.T) {
	starts := []track.Motion{
		{Latitude: -16.8, Longitude: 179.9985, Heading: 90, Speed: 18},
		{Latitude: 66, Longitude: -179.996, Heading: 270, Speed: 18},
		{Latitude: 0.0015, Longitude: -78, Heading: 180, Speed: 18},
		{Latitude: 51.48, Longitude: 0.0025, Heading: 270, Speed: 18},
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		starts = append(starts, track.Motion{
			Latitude: 160*random.Float64() - 80, Longitude: 360*random.Float64() - 180,
			Heading: float64(2 * random.IntN(180)), Speed: 5 + 65*random.Float64(),
		})
	}
	for _, start := range starts {
		withJourney(t, start, func(t *testing.T, j *journey) {
			fix, truth := j.Fix(), j.vehicle.Motion()
			requireSendable(t, fix)
			assert.True(t, fix.Trusted)
			assert.InDelta(t, start.Heading, fix.Direction.Degrees(), 0)
			assert.Less(t, distance(fix.Position, msd.PositionFromDegrees(truth.Latitude, truth.Longitude)), 0.1)
			require.Len(t, fix.Recent, 2, start)
			origin, last := msd.PositionFromDegrees(start.Latitude, start.Longitude), fix.Position
			for _, earlier := range fix.Position.Track(fix.Recent) {
				assert.Less(t, distance(origin, earlier), distance(origin, last), start)
				assert.Less(t, distance(earlier, last), 30+start.Speed+5, start)
				last = earlier
			}
		})
	}
}

func TestStandingStillKeepsTheDirectionAndTheApproach(t *testing.T) {
	withJourney(t, track.DefaultConfig().Motion, func(t *testing.T, j *journey) {
		moving := j.Fix()
		j.vehicle.Stop()
		require.NoError(t, j.after(10*time.Minute))
		assert.Equal(t, moving, j.Fix())
		assert.Equal(t, noon.Add(10*time.Minute+10*time.Second), j.UTC())
	})
}

func TestPoorOrLostFixIsUntrustedButNoFault(t *testing.T) {
	for _, condition := range []track.Condition{track.PoorFix, track.NoFix} {
		withJourney(t, track.DefaultConfig().Motion, func(t *testing.T, j *journey) {
			j.vehicle.SetCondition(condition)
			require.NoError(t, j.after(time.Minute))
			assert.True(t, j.Fix().Position.Known())
			assert.False(t, j.Fix().Trusted)
		})
	}
}

func TestFaultsAndRecovery(t *testing.T) {
	withJourney(t, track.DefaultConfig().Motion, func(t *testing.T, j *journey) {
		for _, c := range []struct {
			cause func()
			want  error
		}{
			{func() { j.vehicle.SetCondition(track.Silent) }, errSilent},
			{func() { j.vehicle.SetCondition(track.Garbage) }, errSilent},
			{func() { j.port.SetPlugged(false) }, syscall.ENODEV},
		} {
			c.cause()
			require.ErrorIs(t, j.after(time.Minute), c.want)
			assert.False(t, j.Fix().Trusted)
			j.vehicle.SetCondition(track.Fixed)
			j.port.SetPlugged(true)
			require.NoError(t, j.after(longestRetry+time.Second))
			assert.True(t, j.Fix().Trusted)
		}
	})
}

func TestValidateNamesTheSetting(t *testing.T) {
	for _, source := range []string{"", "serial:/dev/ttyACM0", "gpsd:localhost:2947", "GPSD:[::1]:2947"} {
		config := DefaultConfig()
		config.Source = source
		assert.NoError(t, config.Validate())
	}
	for want, change := range map[string]func(*Config){
		`source: "/dev/ttyACM0"`:   func(c *Config) { c.Source = "/dev/ttyACM0" },
		`source: "serial:"`:        func(c *Config) { c.Source = "serial:" },
		`source: "gpsd:localhost"`: func(c *Config) { c.Source = "gpsd:localhost" },
		"baud:":                    func(c *Config) { c.Baud = 0 },
		"silence:":                 func(c *Config) { c.Silence = 0 },
		"max_age:":                 func(c *Config) { c.MaxAge = 0 },
		"max_error:":               func(c *Config) { c.MaxError = 151 },
		"min_speed:":               func(c *Config) { c.MinSpeed = -1 },
		"spacing:":                 func(c *Config) { c.Spacing = 1000 },
	} {
		config := DefaultConfig()
		change(&config)
		assert.ErrorContains(t, config.Validate(), want)
	}
}
