package control

import (
	"bufio"
	"bytes"
	"context"
	"io"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/ivs"
)

type fakeDaemon struct {
	Daemon
	hub      Hub
	received bytes.Buffer
}

func (d *fakeDaemon) Trigger(_ context.Context, t Trigger) (Event, error) {
	return Event{Name: "triggered", Kind: t.Kind, MessageID: *t.Occupants}, t.Validate()
}

func (d *fakeDaemon) Events(ctx context.Context) (<-chan Event, error) {
	events, cancel := d.hub.Subscribe()
	context.AfterFunc(ctx, cancel)
	return events, nil
}

func (d *fakeDaemon) SendFile(_ context.Context, _ File, content io.Reader, progress func(int64)) error {
	sent, err := d.received.ReadFrom(content)
	progress(sent)
	return err
}

func serve(t *testing.T) (string, *fakeDaemon) {
	path, daemon := filepath.Join(t.TempDir(), "run", "c.sock"), &fakeDaemon{}
	listener, err := Listen(path)
	require.NoError(t, err)
	done := make(chan struct{})
	go func() { defer close(done); Serve(t.Context(), listener, daemon) }()
	t.Cleanup(func() { <-done })
	return path, daemon
}

func TestSocketIsClosedToOthersAndNotStolen(t *testing.T) {
	path, _ := serve(t)
	info, err := os.Stat(path)
	require.NoError(t, err)
	require.EqualValues(t, 0o600, info.Mode().Perm())
	_, err = Listen(path)
	require.ErrorIs(t, err, ErrInUse)
}

func TestListenReplacesOnlyADeadSocket(t *testing.T) {
	path := filepath.Join(t.TempDir(), "c.sock")
	dead, err := net.ListenUnix("unix", &net.UnixAddr{Name: path})
	require.NoError(t, err)
	dead.SetUnlinkOnClose(false)
	require.NoError(t, dead.Close())
	listener, err := Listen(path)
	require.NoError(t, err)
	require.NoError(t, listener.Close())

	require.NoError(t, os.WriteFile(path, []byte("precious"), 0o600))
	_, err = Listen(path)
	require.ErrorContains(t, err, "not a socket")
}

func TestLiteralRequests(t *testing.T) {
	path, _ := serve(t)
	for request, want := range map[string]string{
		`{"command":"trigger","trigger":{"kind":"Automatic","occupants":3}}`:             `"event":"triggered","kind":"automatic","message_id":3`,
		`{"command":"trigger","trigger":{"kind":"manual","number":"112","occupants":3}}`: `a manual call takes no number","bad_input":true`,
		`{"command":"trigger","trigger":{"kind":"crash"}}`:                               `unknown call kind`,
		`{"command":"trigger"}`:          `lacks its argument`,
		`{"command":"status","extra":1}`: `unknown field`,
		`{"command":"send","file":{"name":"a","type":"image/jpeg","size":999999999999999}}`: `1 to 104857600 bytes`,
		strings.Repeat(" ", maxRequestBytes):                                                `longer than 32768 bytes`,
	} {
		conn, err := net.Dial("unix", path)
		require.NoError(t, err)
		_, err = io.WriteString(conn, request+"\r\n")
		require.NoError(t, err)
		line, err := bufio.NewReader(conn).ReadString('\n')
		require.NoError(t, err)
		require.Contains(t, line, want)
		conn.Close()
	}
}

func TestWatchersCannotKeepATriggerOut(t *testing.T) {
	path, daemon := serve(t)
	client := NewClient(path)
	var events <-chan Event
	var err error
	for range mostWatchers {
		events, err = client.Events(t.Context())
		require.NoError(t, err)
	}
	_, err = client.Events(t.Context())
	require.ErrorContains(t, err, "already watching")
	daemon.hub.Publish(Event{Name: EventReady})
	require.Equal(t, EventReady, (<-events).Name)

	event, err := client.Trigger(t.Context(), Trigger{Kind: ivs.Manual, Crash: Crash{Occupants: new(uint8)}})
	require.NoError(t, err)
	require.True(t, event.Is(ivs.StepTriggered))
	_, err = client.Trigger(t.Context(), Trigger{Kind: ivs.Ordinary, Crash: Crash{Occupants: new(uint8)}})
	require.ErrorIs(t, err, ErrBadRequest)
}

func TestASlowSubscriberIsCutOffNotWaitedFor(t *testing.T) {
	var hub Hub
	events, cancel := hub.Subscribe()
	defer cancel()
	for range backlog + 10 {
		hub.Publish(Event{})
	}
	count := 0
	for range events {
		count++
	}
	require.Equal(t, backlog, count)
}

func TestFileArrivesWholeWithProgress(t *testing.T) {
	path, daemon := serve(t)
	content := bytes.Repeat([]byte("a\x00\n"), 100_000)
	var sent int64
	require.NoError(t, NewClient(path).SendFile(t.Context(), File{Name: "a", Size: int64(len(content))},
		bytes.NewReader(content), func(n int64) { sent = n }))
	require.EqualValues(t, len(content), sent)
	require.Equal(t, content, daemon.received.Bytes())
}

func TestEventsCannotDriveATerminal(t *testing.T) {
	require.Equal(t, "text: \ufffd[2J; \"\\x1b]0;\"", Event{Name: EventText, Reason: "\x1b[2J", Text: "\x1b]0;"}.String())
}

func FuzzReadRequest(f *testing.F) {
	f.Add(`{"command":"trigger","trigger":{"kind":"ordinary","number":"112","impact":"front"}}`)
	f.Fuzz(func(t *testing.T, line string) {
		asked, err := readRequest(bufio.NewReaderSize(strings.NewReader(line), maxRequestBytes))
		if err == nil && asked.Trigger != nil && asked.Trigger.Validate() == nil && asked.Trigger.Number != "" {
			require.True(t, asked.Trigger.Number.Valid())
		}
	})
}
