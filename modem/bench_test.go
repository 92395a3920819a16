package modem

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"
	"unsafe"

	"github.com/stretchr/testify/require"
)

// BenchmarkIVS gives the mean cost of a frame, and the size of the IVS's state.
func BenchmarkIVS(b *testing.B) {
	for _, load := range []struct {
		name    string
		heard   []int16
		sending bool
	}{
		{"listening to noise", noise(1, 100*FrameSamples, 3000), false},
		{"listening to messages", controls(b, bench, higherACK(0)), false},
		{"sending", controls(b, bench, nack), true},
	} {
		b.Run(load.name, func(b *testing.B) {
			m := NewIVS(bench, IVSConfig{})
			if load.sending {
				require.NoError(b, m.Send(randomMSD(1)))
			}
			var out Frame
			b.ReportAllocs()
			for at := 0; b.Loop(); at = (at + FrameSamples) % len(load.heard) {
				m.Process((*Frame)(load.heard[at:]), &out)
			}
			b.ReportMetric(float64(unsafe.Sizeof(*m)), "state-bytes")
		})
	}
}

func BenchmarkIVSSend(b *testing.B) {
	m, msd := NewIVS(bench, IVSConfig{}), randomMSD(1)
	b.ReportAllocs()
	for b.Loop() {
		_ = m.Send(msd)
	}
}

// BenchmarkPSAP plays all eight versions of a transmission that never decodes.
// Each frame counts with its best time over the runs, which takes out the
// scheduler; the worst of those frames is reported.
func BenchmarkPSAP(b *testing.B) {
	for _, mode := range []Mode{Fast, Robust} {
		b.Run(mode.String(), func(b *testing.B) {
			signal := uplink(b, otherTables(b), randomMSD(1), mode, Versions)
			best := slices.Repeat([]time.Duration{math.MaxInt64}, len(signal)/FrameSamples)
			var out Frame
			for b.Loop() {
				m := NewPSAP(bench, PSAPConfig{})
				m.Request()
				for frame := range best {
					began := time.Now()
					m.Process((*Frame)(signal[frame*FrameSamples:]), &out)
					best[frame] = min(best[frame], time.Since(began))
				}
			}
			b.ReportMetric(slices.Max(best).Seconds()*1000, "worst-frame-ms")
		})
	}
}

func noise(seed uint64, samples int, level float64) []int16 {
	random := rand.New(rand.NewPCG(seed, 0))
	x := make([]int16, samples)
	for i := range x {
		x[i] = saturate(int(level * random.NormFloat64()))
	}
	return x
}
