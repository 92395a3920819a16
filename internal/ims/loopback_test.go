package ims_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/sippsap"
	"github.com/ecall/ecall/internal/ims"
	"github.com/ecall/ecall/internal/ims/sipua"
	"github.com/ecall/ecall/ivs"
)

// await waits, in real time, for an item.
func await[T any](t testing.TB, j *journal[T], want T) {
	t.Helper()
	for deadline := time.Now().Add(20 * time.Second); time.Now().Before(deadline); time.Sleep(time.Millisecond) {
		if slices.ContainsFunc(j.all(), func(item T) bool { return any(item) == any(want) }) {
			return
		}
	}
	require.Contains(t, j.all(), want)
}

func startReady(t testing.TB, config ims.Config) *vehicle {
	v := startVehicle(t, config)
	await[ivs.Event](t, &v.events, ivs.Ready{Bearer: ivs.Packet, Ready: true})
	return v
}

// startOnLoopback starts a PSAP on real sockets, and returns how to call it.
func startOnLoopback(t testing.TB, transport ims.Transport, config sippsap.Config) (*sippsap.PSAP, ims.Config) {
	psap, err := sippsap.Open(config)
	require.NoError(t, err)
	run(t, psap.Run)
	vehicle := ims.Config{Live: true, Transport: transport, Proxy: psap.Addr(transport)}
	if transport == sipua.TLS {
		vehicle.CAFile = writeFile(t, "ca.pem", psap.CertificatePEM())
	}
	return psap, vehicle
}

func TestOnRealSockets(t *testing.T) {
	for _, transport := range transports {
		t.Run(string(transport), func(t *testing.T) {
			psap, config := startOnLoopback(t, transport, sippsap.Config{})
			v := startReady(t, config)
			v.Do(eCall())
			await[ivs.Event](t, &v.events, ivs.Connected{Call: first, Via: ivs.Signalling})
			require.NoError(t, psap.HangUp())
			await[ivs.Event](t, &v.events, ivs.Ended{Call: first, Cause: ivs.Released})
			require.NoError(t, psap.CallBack())
			await[ivs.Event](t, &v.events, ivs.Incoming{Call: callBack})
		})
	}
}

// BenchmarkDialToInvite times a new bearer from Do until the PSAP has parsed
// the INVITE, so it includes opening the media ports and any handshake.
func BenchmarkDialToInvite(b *testing.B) {
	for _, transport := range transports {
		b.Run(string(transport), func(b *testing.B) {
			arrived := make(chan time.Time, 1)
			_, config := startOnLoopback(b, transport, sippsap.Config{Trace: func(trace ims.Trace) {
				if strings.HasPrefix(trace.Line, "INVITE ") {
					arrived <- time.Now()
				}
			}})
			var times []time.Duration
			for b.Loop() {
				v := startReady(b, config)
				start := time.Now()
				v.Do(eCall())
				times = append(times, (<-arrived).Sub(start))
				v.stop()
			}
			slices.Sort(times)
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(times[len(times)/2].Seconds()*1000, "median-ms")
			b.ReportMetric(times[len(times)*99/100].Seconds()*1000, "p99-ms")
		})
	}
}
