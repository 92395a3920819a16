//go:build interop

package ims_test

import (
	"bytes"
	"context"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/ims"
	"github.com/ecall/ecall/ivs"
)

func freePort(t *testing.T) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	defer listener.Close()
	return strconv.Itoa(listener.Addr().(*net.TCPAddr).Port)
}

// program is an outside program that runs in a folder of its own.
type program struct {
	*exec.Cmd
	output bytes.Buffer
}

func startProgram(t *testing.T, folder, name string, args ...string) *program {
	ctx, cancel := context.WithTimeout(t.Context(), 30*time.Second)
	p := &program{Cmd: exec.CommandContext(ctx, name, args...)}
	p.Dir, p.Stdout, p.Stderr, p.WaitDelay = folder, &p.output, &p.output, 3*time.Second
	p.Cancel = func() error { return p.Process.Signal(syscall.SIGTERM) }
	require.NoError(t, p.Start())
	t.Cleanup(func() {
		cancel()
		_ = p.Wait() // the test may have waited already
		if t.Failed() {
			t.Log(p.output.String())
		}
	})
	return p
}

// awaitPort waits until something has the port, without disturbing it.
func awaitPort(t *testing.T, transport ims.Transport, port string) {
	number, _ := strconv.Atoi(port)
	require.Eventually(t, func() bool {
		table, err := os.ReadFile("/proc/net/" + string(transport))
		return err == nil && strings.Contains(string(table), fmt.Sprintf(": 0100007F:%04X 00000000:0000", number))
	}, 10*time.Second, 10*time.Millisecond)
}

// TestInteropSIPp passes only if SIPp, which checks the headers, exits with 0.
func TestInteropSIPp(t *testing.T) {
	resend := func(t *testing.T, v *vehicle, id ivs.CallID) {
		await[ivs.Event](t, &v.events, ivs.MSDRequested{Call: id, Via: ivs.Signalling})
		v.Do(ivs.SendMSD{Call: id, Via: ivs.Signalling, MSD: []byte(awkwardMSD)})
		await[ivs.Event](t, &v.events, ivs.MSDReceived{Call: id, Via: ivs.Signalling})
		await[ivs.Event](t, &v.events, ivs.Ended{Call: id, Cause: ivs.Released})
	}
	scenarios := map[string]func(*testing.T, *vehicle){
		"ack": func(t *testing.T, v *vehicle) {
			v.Do(eCall())
			resend(t, v, first)
			assert.Equal(t, []ivs.Event{acknowledged(first), ivs.Connected{Call: first, Via: ivs.Signalling}}, v.events.all()[2:4])
		},
		"busy": func(t *testing.T, v *vehicle) {
			v.Do(eCall())
			await[ivs.Event](t, &v.events, ivs.Ended{Call: first, Cause: ivs.Busy})
			assert.Contains(t, v.events.all(), acknowledged(first))
		},
		"no-ack": func(t *testing.T, v *vehicle) {
			v.Do(eCall())
			await[ivs.Event](t, &v.events, ivs.Connected{Call: first, Via: ivs.InBand})
			assert.Greater(t, toneShare(converse(t, v.Speech(first), 1000), 1000), 0.9, "SIPp's echo of our tone")
			v.Do(ivs.HangUp{Call: first})
		},
		"call-back": func(t *testing.T, v *vehicle) {
			await[ivs.Event](t, &v.events, ivs.Incoming{Call: callBack})
			v.Do(ivs.Answer{Call: callBack})
			resend(t, v, callBack)
		},
	}
	for name, play := range scenarios {
		for transport, mode := range map[ims.Transport]string{"udp": "u1", "tcp": "t1"} {
			t.Run(name+" over "+string(transport), func(t *testing.T) {
				port, listen := freePort(t), "127.0.0.1:"+freePort(t)
				v := startReady(t, ims.Config{
					Live: true, Proxy: "127.0.0.1:" + port, Transport: transport, Listen: listen, Identity: "sip:car42@ims.example",
				})
				scenario, err := filepath.Abs("testdata/sipp/" + name + ".xml")
				require.NoError(t, err)
				args := []string{
					"-sf", scenario, "-t", mode, "-m", "1", "-nostdin", "-i", "127.0.0.1", "-bind_local", "-p", port,
					"-ci", "127.0.0.1", "-cp", freePort(t), "-mi", "127.0.0.1", "-mp", freePort(t), "-rtp_echo",
				}
				if name == "call-back" {
					args = append(args, listen)
				}
				sipp := startProgram(t, t.TempDir(), "sipp", args...)
				if name != "call-back" {
					awaitPort(t, transport, port)
				}
				play(t, v)
				require.NoError(t, sipp.Wait())
			})
		}
	}
}
