package msrp

import (
	"io"
	"net"
	"regexp"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/memnet"
)

var (
	near = URI{Host: "127.0.0.1", Port: 7001, Session: "near"}
	far  = URI{Host: "127.0.0.1", Port: 7002, Session: "far"}
)

const (
	fromFar = "To-Path: msrp://127.0.0.1:7001/near;tcp\nFrom-Path: msrp://127.0.0.1:7002/far;tcp\n"
	toFar   = "To-Path: msrp://127.0.0.1:7002/far;tcp\nFrom-Path: msrp://127.0.0.1:7001/near;tcp\n"
)

func crlf(text string) string { return strings.ReplaceAll(text, "\n", "\r\n") }

// script is a peer that says exactly what a test tells it to.
type script struct {
	t    *testing.T
	conn net.Conn
}

func listen(t *testing.T, network *memnet.Network) net.Listener {
	listener, err := network.Listen("tcp", near.Address())
	require.NoError(t, err)
	return listener
}

func dialScript(t *testing.T, network *memnet.Network) script {
	conn, err := network.DialContext(t.Context(), "tcp", near.Address())
	require.NoError(t, err)
	return script{t, conn}
}

// scripted returns a session that a script has connected to and bound.
func scripted(t *testing.T, config Config) (*Session, script) {
	network := memnet.New(1)
	listener := listen(t, network)
	peer := dialScript(t, network)
	peer.say("MSRP bind SEND\n" + fromFar + "Message-ID: m000\n-------bind$\n")
	if config.Local = near; config.Remote == nil {
		config.Remote = Path{far}
	}
	session, err := Accept(t.Context(), listener, config)
	require.NoError(t, err)
	t.Cleanup(func() { session.Close() })
	require.Equal(t, "MSRP bind 200 OK\n"+toFar+"-------bind$\n", peer.hear())
	return session, peer
}

func (s script) say(text string) {
	_, err := io.WriteString(s.conn, crlf(text))
	require.NoError(s.t, err)
}

// hear returns all that the session has to say for now.
func (s script) hear() string {
	synctest.Wait()
	require.NoError(s.t, s.conn.SetReadDeadline(time.Now().Add(time.Millisecond)))
	heard, _ := io.ReadAll(s.conn)
	require.Equal(s.t, strings.Count(string(heard), "\n"), strings.Count(string(heard), "\r\n"))
	return strings.ReplaceAll(string(heard), "\r\n", "\n")
}

// send sends one chunk and returns the status code of the answer.
func (s script) send(headers, body, flag string) string {
	s.say("MSRP t123 SEND\n" + fromFar + headers + "\n\n" + body + "\n-------t123" + flag + "\n")
	return find(`^MSRP t123 (\d+)`, s.hear())
}

func find(pattern, text string) string {
	if match := regexp.MustCompile(pattern).FindStringSubmatch(text); match != nil {
		return match[1]
	}
	return ""
}

// pair connects two real sessions.
func pair(t *testing.T, network *memnet.Network, caller, callee Config) (active, passive *Session) {
	caller.Local, caller.Remote, callee.Local, callee.Remote = far, Path{near}, near, Path{far}
	listener := listen(t, network)
	accepted := background(func() (err error) {
		passive, err = Accept(t.Context(), listener, callee)
		return err
	})
	active, err := Dial(t.Context(), network, nil, caller)
	require.NoError(t, err)
	require.NoError(t, <-accepted)
	t.Cleanup(func() { active.Close(); passive.Close() })
	return active, passive
}

func background(work func() error) <-chan error {
	result := make(chan error, 1)
	go func() { result <- work() }()
	return result
}

func collect() (texts chan string, onText func(string)) {
	texts = make(chan string, 100)
	return texts, func(text string) { texts <- text }
}
