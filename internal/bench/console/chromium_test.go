//go:build browser

package console_test

import (
	"bufio"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// chromium is a headless browser with one page, driven by the DevTools protocol
// over a pair of pipes. That takes no port and no library.
type chromium struct {
	t        *testing.T
	commands *os.File
	pipe     *os.File
	replies  *bufio.Reader
	id       int
	session  string
	// complaints are the page's exceptions and logged errors, such as a breach of its content policy.
	complaints []string
}

type params map[string]any

func startChromium(t *testing.T) *chromium {
	path, err := exec.LookPath("chromium")
	require.NoError(t, err)
	profile, err := os.MkdirTemp("", "ecall-chromium-") // not t.TempDir, which fails if a child writes late
	require.NoError(t, err)
	command := exec.Command(path, "--headless", "--remote-debugging-pipe", "--user-data-dir="+profile,
		"--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync",
		"--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
	if os.Geteuid() == 0 {
		command.Args = append(command.Args, "--no-sandbox")
	}
	theirIn, commands, err := os.Pipe()
	require.NoError(t, err)
	replies, theirOut, err := os.Pipe()
	require.NoError(t, err)
	command.ExtraFiles = []*os.File{theirIn, theirOut}
	require.NoError(t, command.Start())
	theirIn.Close()
	theirOut.Close()
	t.Cleanup(func() {
		commands.Close() // at which it quits
		replies.Close()
		defer time.AfterFunc(5*time.Second, func() { _ = command.Process.Kill() }).Stop()
		_ = command.Wait()
		os.RemoveAll(profile)
	})

	c := &chromium{t: t, commands: commands, pipe: replies, replies: bufio.NewReader(replies)}
	target := call[struct{ TargetID string }](c, "Target.createTarget", params{"url": "about:blank"})
	c.session = call[struct{ SessionID string }](c, "Target.attachToTarget", params{"targetId": target.TargetID, "flatten": true}).SessionID
	c.send("Runtime.enable", nil)
	c.send("Log.enable", nil)
	c.resize(1366, 768)
	return c
}

func call[Result any](c *chromium, method string, with params) (result Result) {
	c.t.Helper()
	c.id++
	request, err := json.Marshal(struct {
		ID      int    `json:"id"`
		Method  string `json:"method"`
		Params  params `json:"params,omitempty"`
		Session string `json:"sessionId,omitempty"`
	}{c.id, method, with, c.session})
	require.NoError(c.t, err)
	_, err = c.commands.Write(append(request, 0))
	require.NoError(c.t, err)
	require.NoError(c.t, c.pipe.SetReadDeadline(time.Now().Add(patience)))
	for {
		data, err := c.replies.ReadBytes(0)
		require.NoError(c.t, err, method)
		var reply struct {
			ID                    int
			Method                string
			Params, Result, Error json.RawMessage
		}
		require.NoError(c.t, json.Unmarshal(data[:len(data)-1], &reply))
		if reply.Method == "Runtime.exceptionThrown" || reply.Method == "Log.entryAdded" {
			c.complaints = append(c.complaints, string(reply.Params))
		}
		if reply.ID == c.id {
			require.Empty(c.t, string(reply.Error), method)
			require.NoError(c.t, json.Unmarshal(reply.Result, &result))
			return result
		}
	}
}

func (c *chromium) send(method string, with params) { call[struct{}](c, method, with) }

func evaluate[Value any](c *chromium, script string, args ...any) Value {
	type outcome struct{ Result struct{ Value Value } }
	return call[outcome](c, "Runtime.evaluate", params{"expression": fmt.Sprintf(script, args...), "returnByValue": true}).Result.Value
}
