package ims_test

import (
	"context"
	"log/slog"
	"net/netip"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/memnet"
	"github.com/ecall/ecall/internal/bench/sippsap"
	"github.com/ecall/ecall/internal/ims"
	"github.com/ecall/ecall/internal/ims/media"
	"github.com/ecall/ecall/internal/ims/sipua"
	"github.com/ecall/ecall/ivs"
)

// awkwardMSD holds what text-minded SIP stacks trip over.
const awkwardMSD = "\x03\x00\x00\r\n\r\n--\r\n\x00\xff\n\r"

var (
	first    = ivs.CallID{Bearer: ivs.Packet, Serial: 1}
	second   = ivs.CallID{Bearer: ivs.Packet, Serial: 2}
	callBack = ivs.CallID{Bearer: ivs.Packet, Discovered: true, Serial: 1}

	transports = []ims.Transport{sipua.UDP, sipua.TCP, sipua.TLS}
)

func eCall() ivs.Dial {
	return ivs.Dial{
		Call: first, Kind: ivs.Automatic, MSD: []byte(awkwardMSD),
		Location: ivs.Coordinates{Known: true, Latitude: 48.25, Longitude: -3.5},
	}
}

func acknowledged(id ivs.CallID) ivs.Event { return ivs.Acknowledged{Call: id, Via: ivs.Signalling} }

// journal collects what callbacks report.
type journal[T any] struct {
	mu    sync.Mutex
	items []T
}

func (j *journal[T]) add(item T) {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.items = append(j.items, item)
}

func (j *journal[T]) all() []T {
	j.mu.Lock()
	defer j.mu.Unlock()
	return slices.Clone(j.items)
}

// take returns what has come since it was last called.
func (j *journal[T]) take() []T {
	j.mu.Lock()
	defer j.mu.Unlock()
	items := j.items
	j.items = nil
	return items
}

// only picks the items of one type.
func only[T, Item any](items []Item) []T {
	var picked []T
	for _, item := range items {
		if match, ok := any(item).(T); ok {
			picked = append(picked, match)
		}
	}
	return picked
}

// run runs something until the test ends, or until the result is called.
func run(t testing.TB, f func(context.Context)) (stop func()) {
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() { f(ctx) })
	stop = func() { cancel(); running.Wait() }
	t.Cleanup(stop)
	return stop
}

// vehicle is a running bearer and all that it has reported.
type vehicle struct {
	*ims.Bearer
	stop   func()
	log    recording
	events journal[ivs.Event]
	media  journal[media.Event]
	health journal[error]
	trace  journal[ims.Trace]
}

// watchedLog fails the test if a panic is logged, which is all that one does.
func watchedLog(t testing.TB, log *recording) *slog.Logger {
	t.Cleanup(func() { require.NotContains(t, string(log.bytes()), "panic in SIP") })
	return slog.New(slog.NewTextHandler(log, nil))
}

func startVehicle(t testing.TB, config ims.Config) *vehicle {
	v := &vehicle{}
	config.Log = watchedLog(t, &v.log)
	config.Emit, config.Health, config.Trace = v.events.add, v.health.add, v.trace.add
	config.OnMedia = func(_ ivs.CallID, event media.Event) { v.media.add(event) }
	v.Bearer = ims.New(config)
	v.stop = run(t, v.Run)
	return v
}

// sent counts the requests of one method that the vehicle has sent.
func (v *vehicle) sent(method string) int {
	return len(slices.DeleteFunc(v.trace.all(), func(trace ims.Trace) bool {
		return !trace.Sent || trace.Method != method || trace.Line[:4] == "SIP/"
	}))
}

func (v *vehicle) state(medium media.Medium) media.Status { return statusOf(v.Media(), medium) }

func statusOf(controls media.Controls, medium media.Medium) media.Status {
	for _, status := range controls.Status() {
		if status.Medium == medium {
			return status
		}
	}
	return media.Status{}
}

// pass lets virtual time go by.
func pass(d time.Duration) {
	time.Sleep(d)
	synctest.Wait()
}

// rig is a vehicle and the bench PSAP, 50 ms apart on a network in memory.
type rig struct {
	*vehicle
	t       *testing.T
	network *memnet.Network
	config  ims.Config
	psap    *sippsap.PSAP
	desk    journal[sippsap.Event]
}

const oneWay = 50 * time.Millisecond

// echo is a PSAP that says back what it hears.
type echo struct{}

func (echo) Exchange(heard, spoken *[160]int16) { *spoken = *heard }

type setting func(*ims.Config, *sippsap.Config)

func over(transport ims.Transport) setting {
	return func(c *ims.Config, _ *sippsap.Config) { c.Transport = transport }
}

func newRig(t *testing.T, settings ...setting) *rig {
	r := &rig{t: t, network: memnet.New(1)}
	r.network.SetConditions(memnet.Conditions{Delay: oneWay})
	r.config = ims.Config{
		Live: true, Identity: "sip:car42@ims.example", Listen: "192.0.2.42", Network: r.network.Host(netip.MustParseAddr("192.0.2.42")),
	}
	desk := sippsap.Config{
		Listen: "198.51.100.7:5060", Network: r.network.Host(netip.MustParseAddr("198.51.100.7")), Emit: r.desk.add,
		Audio: func(sippsap.Connected) sippsap.Audio { return echo{} }, Log: watchedLog(t, new(recording)),
	}
	for _, set := range settings {
		set(&r.config, &desk)
	}
	var err error
	r.psap, err = sippsap.Open(desk)
	require.NoError(t, err)
	run(t, r.psap.Run)
	r.config.Proxy = r.psap.Addr(r.config.Transport)
	if r.config.Transport == sipua.TLS && r.config.CAFile == "" {
		r.config.CAFile = writeFile(t, "ca.pem", r.psap.CertificatePEM())
	}
	r.start()
	return r
}

func (r *rig) start() {
	r.vehicle = startVehicle(r.t, r.config)
	synctest.Wait()
	require.Equal(r.t, []ivs.Event{ivs.Ready{Bearer: ivs.Packet, Ready: true}}, r.events.take())
}

func writeFile(t testing.TB, name string, content []byte) string {
	path := filepath.Join(t.TempDir(), name)
	require.NoError(t, os.WriteFile(path, content, 0o600))
	return path
}

// bubble runs a subtest in virtual time, which also finds leaked goroutines.
func bubble[Name ~string](t *testing.T, name Name, test func(*testing.T)) {
	t.Run(string(name), func(t *testing.T) { synctest.Test(t, test) })
}

// expect lets a second pass, and checks the events since the last check.
func (v *vehicle) expect(t *testing.T, events ...ivs.Event) {
	t.Helper()
	pass(time.Second)
	require.Equal(t, events, v.events.take())
}

// operator gives the PSAP commands, and lets them take effect.
func (r *rig) operator(lines ...string) {
	r.t.Helper()
	for _, line := range lines {
		require.NoError(r.t, r.psap.Do(line))
	}
	pass(time.Second)
}

func (r *rig) connect() *rig {
	r.t.Helper()
	r.Do(eCall())
	r.expect(r.t, ivs.Dialling{Call: first}, acknowledged(first), ivs.Connected{Call: first, Via: ivs.Signalling})
	return r
}

func (r *rig) deskMedia() []media.Event {
	var events []media.Event
	for _, event := range only[sippsap.MediaEvent](r.desk.all()) {
		events = append(events, event.Event)
	}
	return events
}

// requireSpeech checks that what the occupants say comes back from the echo.
func (r *rig) requireSpeech(id ivs.CallID) {
	r.t.Helper()
	stream := r.Speech(id)
	require.NotNil(r.t, stream)
	var frame [160]int16
	for range 30 {
		for i := range frame {
			frame[i] = 8000
		}
		require.NoError(r.t, stream.WriteFrame(&frame))
		require.NoError(r.t, stream.ReadFrame(&frame))
	}
	require.InDelta(r.t, 8000, frame[80], 300)
}

// requireCallIntact checks speech, and that the MSD can still be sent again.
func (r *rig) requireCallIntact(id ivs.CallID) {
	r.t.Helper()
	r.requireSpeech(id)
	r.operator("request-msd")
	r.expect(r.t, ivs.MSDRequested{Call: id, Via: ivs.Signalling})
	r.Do(ivs.SendMSD{Call: id, Via: ivs.Signalling, MSD: []byte(awkwardMSD + "2")})
	r.expect(r.t, ivs.MSDReceived{Call: id, Via: ivs.Signalling})
	require.Contains(r.t, r.desk.all(), sippsap.MSDReceived{MSD: []byte(awkwardMSD + "2"), Resent: true})
}
