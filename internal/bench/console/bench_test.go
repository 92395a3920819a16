package console

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/config"
	"github.com/ecall/ecall/internal/daemon"
	"github.com/ecall/ecall/ivs"
	"github.com/ecall/ecall/modem"
)

// user drives a bench as the page does.
type user struct {
	*testing.T
	bench *Bench
}

func newUser(t *testing.T, externalDir string) user {
	bench, err := StartBench(Options{Tables: modem.BenchTables(), TablesPath: "bench", ExternalDir: externalDir})
	require.NoError(t, err)
	t.Cleanup(bench.Close)
	return user{t, bench}
}

func (u user) try(body string) error {
	a, err := readAction(strings.NewReader(body))
	require.NoError(u, err)
	return act(u.Context(), u.bench, a)
}

// do acts, and returns the scene some seconds later.
func (u user) do(body string, seconds int) scene {
	u.Helper()
	require.NoError(u, u.try(body))
	time.Sleep(time.Duration(seconds) * time.Second)
	return u.look()
}

func (u user) look() scene {
	s, journal := u.bench.look(u.Context())
	s.News = journal.since("", 0)
	return s
}

func (s scene) tells(text string) bool {
	return slices.ContainsFunc(s.News.Lines, func(l line) bool { return strings.Contains(l.Text, text) })
}

func TestEachControlOfACellularCallHasItsEffect(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		u := newUser(t, "")
		require.Equal(t, "quectel", u.do(`{"name":"restart","profile":"quectel"}`, 3).Setup.Profile)
		require.ErrorContains(t, u.try(`{"name":"clear-down"}`), "does not apply")
		require.Equal(t, ivs.CancelWindow, u.do(`{"name":"red-button"}`, 2).Vehicle.Unit.State)
		require.Equal(t, ivs.Idle, u.do(`{"name":"cancel"}`, 1).Vehicle.Unit.State)

		require.Equal(t, "g711u", u.do(`{"name":"codec","codec":"g711u"}`, 0).Network.Codec)
		require.Equal(t, quality{100, 1}, u.do(`{"name":"quality","round_trip_ms":100,"loss_percent":1}`, 0).Network.quality)
		u.do(`{"name":"manner","manner":"no-confirm"}`, 0)
		s := u.do(`{"name":"crash"}`, 7)
		require.Equal(t, ivs.AwaitingAck, s.Vehicle.Unit.State)
		require.True(t, s.tells("AT+QECALL"))
		require.NotNil(t, s.News.MSD.Plot)
		require.True(t, u.do(`{"name":"confirm"}`, 3).tells("msd-confirmed"))
		require.False(t, u.do(`{"name":"drop"}`, 2).Desk.Calling)
		require.True(t, u.do(`{"name":"call-back"}`, 5).Desk.Answered)
		require.False(t, u.do(`{"name":"hang-up"}`, 2).Desk.Calling)

		require.False(t, u.do(`{"name":"ignition-off"}`, 1).Vehicle.Ignition)
		require.False(t, u.do(`{"name":"remove-sim"}`, 1).Network.Registered)
		require.True(t, u.do(`{"name":"insert-sim"}`, 5).Network.Registered)
		require.True(t, u.do(`{"name":"reboot"}`, 1).tells("reboots"))
	})
}

func TestACallDroppedBeforeItsMSDIsDialledAgain(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		u := newUser(t, "")
		time.Sleep(time.Second)
		u.do(`{"name":"crash"}`, 2)
		require.True(t, u.do(`{"name":"drop"}`, 20).tells("attempt 2"))
		require.NotNil(t, u.look().News.MSD)
	})
}

func TestEachControlOfASIPCallHasItsEffect(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		u := newUser(t, "")
		u.do(`{"name":"restart","bearer":"ims"}`, 3)
		u.do(`{"name":"answer","answer":"no-ack"}`, 0)
		require.True(t, u.do(`{"name":"crash"}`, 9).tells("decoded in-band"))
		u.do(`{"name":"desk-chat"}`, 1)
		require.False(t, u.do(`{"name":"deny","medium":"text"}`, 1).Can[deskText])
		u.do(`{"name":"vehicle-chat"}`, 1)
		s := u.do(`{"name":"vehicle-text","text":"Two of us"}`, 1)
		require.Equal(t, chat{{Text: "Two of us"}}, s.News.Desk)
		require.Equal(t, chat{{Own: true, Text: "Two of us"}}, s.News.Cabin)

		s = u.do(`{"name":"cut-ip"}`, 45)
		require.True(t, s.tells("media-dropped"))
		require.False(t, u.do(`{"name":"restore-ip"}`, 0).Network.IPDown)
	})
}

func TestTheDaemonAndThePSAPShareTheGivenTables(t *testing.T) {
	data := modem.BenchTables().Data()
	data.Origin, data.Conventions.ByteLSBFirst = modem.OriginImported, true
	tables, err := modem.NewTables(data)
	require.NoError(t, err)
	path := filepath.Join(t.TempDir(), "tables.json")
	require.NoError(t, os.WriteFile(path, tables.Marshal(), 0o600))
	synctest.Test(t, func(t *testing.T) {
		bench, err := StartBench(Options{Tables: tables, TablesPath: path})
		require.NoError(t, err)
		defer bench.Close()
		time.Sleep(3 * time.Second)
		s := user{t, bench}.do(`{"name":"crash"}`, 7)
		require.Equal(t, []string{"imported", "imported"}, []string{s.Tables, s.Vehicle.Unit.Tables})
		require.True(t, s.tells("MSD 1 decoded in-band"))
	})
}

func TestAnExternalDaemonIsDrivenOnlyWithThePrintedConfiguration(t *testing.T) {
	for addition, driven := range map[string]bool{"": true, "# edited\n": false} {
		dir, err := os.MkdirTemp("", "ecall-") // short enough for a socket's path
		require.NoError(t, err)
		t.Cleanup(func() { os.RemoveAll(dir) })
		u := newUser(t, dir)
		require.ErrorContains(t, u.try(`{"name":"crash"}`), "does not apply")

		path, _ := u.bench.Config()
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		ctx, stop := context.WithCancel(t.Context())
		done := make(chan error)
		go func() {
			done <- daemon.Serve(ctx, daemon.NewPlan(config.Parse(path, append(text, addition...))), io.Discard, daemon.Options{})
		}()
		require.Eventually(t, func() bool { s := u.look(); return s.Vehicle.Unit != nil && s.tells("external daemon is running") }, 20*time.Second, 10*time.Millisecond)

		require.Equal(t, driven, u.try(`{"name":"crash"}`) == nil)
		require.Equal(t, driven, u.look().Vehicle.Unit.Kind == ivs.Automatic)
		stop()
		require.NoError(t, <-done)
	}
}
