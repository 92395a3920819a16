package msd_test

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/msd"
)

func TestDirectionFromDegrees(t *testing.T) {
	for degrees, want := range map[float64]msd.Direction{0: 0, 0.9: 0, 1.1: 1, 358: 179, 359.5: 0, -90: 135, 810: 45, math.Inf(1): 255, math.NaN(): 255} {
		require.Equal(t, want, msd.DirectionFromDegrees(degrees), degrees)
	}
}

func TestPositionFromDegrees(t *testing.T) {
	corner := msd.PositionFromDegrees(-90, 180)
	require.Equal(t, msd.Position{Latitude: -324000000, Longitude: 648000000}, corner)
	require.True(t, corner.Known())
	require.Equal(t, msd.UnknownPosition, msd.PositionFromDegrees(90.1, 0))
	require.Equal(t, msd.UnknownPosition, msd.PositionFromDegrees(1, math.NaN()))
	for _, p := range []msd.Position{msd.UnknownPosition, {}, {Latitude: 1, Longitude: math.MaxInt32}, {Latitude: math.MinInt32}} {
		require.False(t, p.Known(), p)
	}
}

func TestTimestampOf(t *testing.T) {
	last := time.Unix(math.MaxUint32, 0).UTC()
	require.Equal(t, last, msd.TimestampOf(last).Time())
	for _, outside := range []time.Time{{}, time.Unix(-1, 0), last.Add(2 * time.Second)} {
		require.Zero(t, msd.TimestampOf(outside))
	}
	require.Zero(t, msd.Timestamp(0).Time())
}

func TestParseVINKeepsTheVINOutOfItsErrors(t *testing.T) {
	for text, want := range map[string]string{"WVWZZZ1KZAW00000": "not 16", "WVWZZZ1KZAWO00001": "character 12 is 'O'", "": "not 0"} {
		_, err := msd.ParseVIN(text)
		require.ErrorContains(t, err, want)
		require.NotContains(t, err.Error(), "WVW")
	}
}

func TestDeltas(t *testing.T) {
	at := func(latitude, longitude int32) msd.Position {
		return msd.Position{Latitude: latitude, Longitude: longitude}
	}
	delta := func(north, east int16) msd.Delta { return msd.Delta{Latitude: north, Longitude: east} }
	here := at(1000, 1000)
	require.Equal(t, []msd.Delta{delta(-10, 0), delta(-20, 5)}, here.Deltas(at(0, 1000), at(-2000, 1500), at(9, 9)), "driving north")
	require.Equal(t, []msd.Delta{delta(1, 0), delta(2, 0)}, here.Deltas(at(1140, 1000), at(1280, 1000)), "rounding does not add up")
	require.Equal(t, []msd.Delta{delta(-512, 256)}, here.Deltas(at(-999000, 501000)), "out of reach")
	require.Equal(t, []msd.Delta{delta(0, 3)}, at(5, 647999900).Deltas(at(5, -647999800)), "date line")
	require.Empty(t, here.Deltas(msd.UnknownPosition, here))
	require.Empty(t, msd.UnknownPosition.Deltas(here))
}

func TestTrackUndoesDeltasEverywhere(t *testing.T) {
	random := rand.New(rand.NewPCG(84, 0))
	near := func(degrees float64) float64 { return math.Remainder(degrees+0.012*(random.Float64()-0.5), 360) }
	for range 1000 {
		latitude, longitude := 178*random.Float64()-89, float64(90*random.IntN(4))
		point := func() msd.Position { return msd.PositionFromDegrees(near(latitude), near(longitude)) }
		here, earlier := point(), []msd.Position{point(), point()}
		track := here.Track(here.Deltas(earlier...))
		require.Len(t, track, 2)
		for i, got := range track {
			require.True(t, got.Known())
			require.InDelta(t, earlier[i].Latitude, got.Latitude, 50)
			require.InDelta(t, 0, math.Remainder(float64(earlier[i].Longitude-got.Longitude), 360*3_600_000), 50)
		}
	}
}
