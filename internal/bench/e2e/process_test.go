package e2e

import (
	"bytes"
	"encoding/json"
	"os/exec"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// patience is for anything at all. Only a failing test uses it up.
const patience = 90 * time.Second

// transcript is a buffer that can be read while a process writes to it.
type transcript struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (t *transcript) Write(p []byte) (int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.text.Write(p)
}

func (t *transcript) String() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.text.String()
}

// process is a running program, which is killed at the end of its test.
type process struct {
	tb       testing.TB
	command  *exec.Cmd
	out, err transcript
	ended    chan struct{}
}

// option changes how a process is started.
type option func(*exec.Cmd)

func withEnv(variables ...string) option {
	return func(c *exec.Cmd) { c.Env = append(c.Env, variables...) }
}

func start(tb testing.TB, name string, args []string, options ...option) *process {
	tb.Helper()
	p := &process{tb: tb, command: exec.Command(program(tb, name), args...), ended: make(chan struct{})}
	p.command.Stdout, p.command.Stderr = &p.out, &p.err
	p.command.Env = []string{} // nothing may lead it to the host's own sockets
	// If the tests themselves die, no daemon is left to dial a reused pty.
	p.command.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	for _, change := range options {
		change(p.command)
	}
	require.NoError(tb, p.command.Start())
	go func() {
		defer close(p.ended)
		_ = p.command.Wait() // the exit code tells
	}()
	tb.Cleanup(p.kill)
	return p
}

// wait returns the exit code, which is -1 after a fatal signal.
func (p *process) wait() int {
	p.tb.Helper()
	select {
	case <-p.ended:
	case <-time.After(patience):
		p.tb.Fatalf("%s did not end", p.command)
	}
	return p.command.ProcessState.ExitCode()
}

// exits waits for an exit code.
func (p *process) exits(code int) *process {
	p.tb.Helper()
	require.Equal(p.tb, code, p.wait(), "%s\n%s%s", p.command, &p.out, &p.err)
	return p
}

func (p *process) signal(signal syscall.Signal) *process {
	p.tb.Helper()
	require.NoError(p.tb, p.command.Process.Signal(signal))
	return p
}

func (p *process) kill() {
	_ = p.command.Process.Kill() // it may have ended
	<-p.ended
}

// prints waits for some words on the standard output.
func (p *process) prints(words string) {
	p.tb.Helper()
	eventually(p.tb, "the output "+words, func() bool { return strings.Contains(p.out.String(), words) })
}

// object is JSON as a script sees it, with none of the product's types.
type object = map[string]any

func decode[T any](tb testing.TB, text string) (value T) {
	tb.Helper()
	require.NoError(tb, json.Unmarshal([]byte(text), &value), text)
	return value
}

// objects reads one from each line.
func objects(tb testing.TB, text string) (all []object) {
	tb.Helper()
	for line := range strings.Lines(text) {
		all = append(all, decode[object](tb, line))
	}
	return all
}

// eventually differs from testify's in staying on the test's goroutine.
func eventually(tb testing.TB, what string, holds func() bool) {
	tb.Helper()
	require.True(tb, within(patience, holds), "still waiting for %s", what)
}

func within(limit time.Duration, holds func() bool) bool {
	const longestPause = 100 * time.Millisecond
	deadline := time.Now().Add(limit)
	for pause := time.Millisecond; !holds(); pause = min(2*pause, longestPause) {
		if time.Now().After(deadline) {
			return false
		}
		time.Sleep(pause)
	}
	return true
}
