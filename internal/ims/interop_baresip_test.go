//go:build interop

package ims_test

import (
	"encoding/binary"
	"math"
	"math/cmplx"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/ims"
	"github.com/ecall/ecall/internal/ims/media"
	"github.com/ecall/ecall/ivs"
)

// converse sends a tone for a second and a half, and returns what it heard.
func converse(t *testing.T, stream ims.Stream, hertz float64) []int16 {
	var heard []int16
	var frame [160]int16
	for range 75 {
		for i := range frame {
			frame[i] = int16(8000 * math.Sin(2*math.Pi*hertz*float64(len(heard)+i)/8000))
		}
		require.NoError(t, stream.WriteFrame(&frame))
		require.NoError(t, stream.ReadFrame(&frame))
		heard = append(heard, frame[:]...)
	}
	return heard
}

// toneShare is the share of the median frame's energy that is at one frequency.
func toneShare(samples []int16, hertz float64) float64 {
	shares := []float64{0}
	for frame := range slices.Chunk(samples, 160) {
		energy, tone := 1.0, complex(0, 0)
		for i, sample := range frame {
			energy += float64(sample) * float64(sample)
			tone += cmplx.Rect(float64(sample), 2*math.Pi*hertz*float64(i)/8000)
		}
		shares = append(shares, math.Pow(cmplx.Abs(tone), 2)/80/energy)
	}
	slices.Sort(shares)
	return shares[len(shares)/2]
}

// tool runs a program to its end and returns what it printed.
func tool(t *testing.T, name string, args ...string) []byte {
	command := exec.CommandContext(t.Context(), name, args...)
	command.Stderr = t.Output()
	output, err := command.Output()
	require.NoError(t, err)
	return output
}

func ffmpeg(t *testing.T, args ...string) []byte {
	return tool(t, "ffmpeg", append([]string{"-nostdin", "-v", "error", "-xerror"}, args...)...)
}

// TestInteropBaresip places a test call, MSD and all, to a phone that knows no eCall.
func TestInteropBaresip(t *testing.T) {
	folder, port := t.TempDir(), freePort(t)
	ffmpeg(t, "-f", "lavfi", "-i", "sine=frequency=600:sample_rate=8000:duration=20", "-bitexact", filepath.Join(folder, "voice.wav"))
	for name, content := range map[string]string{
		"accounts": "<sip:5550100@127.0.0.1>;regint=0;answermode=auto\n",
		"config": "sip_listen 127.0.0.1:" + port + "\nnet_interface 127.0.0.1\naudio_source aufile,voice.wav\naudio_player aubridge,nowhere\n" +
			"module_path /usr/lib/baresip/modules\nmodule g711.so\nmodule aufile.so\nmodule aubridge.so\nmodule sndfile.so\n" +
			"module_tmp account.so\nmodule_app menu.so\n",
	} {
		require.NoError(t, os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600))
	}
	phone := startProgram(t, folder, "baresip", "-4", "-f", folder)
	awaitPort(t, "tcp", port)

	v := startReady(t, ims.Config{Proxy: "127.0.0.1:" + port, Offer: []media.Medium{media.Text}})
	dial := eCall()
	dial.Kind, dial.Number, dial.MSD = ivs.Test, "5550100", []byte(awkwardMSD)
	v.Do(dial)
	await[ivs.Event](t, &v.events, ivs.Connected{Call: first, Via: ivs.InBand})
	assert.Equal(t, media.Rejected, v.state(media.Text).State)
	assert.Greater(t, toneShare(converse(t, v.Speech(first), 1000), 600), 0.9, "we hear the phone")
	require.NoError(t, phone.Process.Signal(syscall.SIGTERM))
	await[ivs.Event](t, &v.events, ivs.Ended{Call: first, Cause: ivs.Released})
	require.NoError(t, phone.Wait())

	dumps, err := filepath.Glob(filepath.Join(folder, "*-dec.wav"))
	require.NoError(t, err)
	require.Len(t, dumps, 1)
	raw := ffmpeg(t, "-i", dumps[0], "-f", "s16le", "-")
	heard := make([]int16, len(raw)/2)
	_, err = binary.Decode(raw, binary.LittleEndian, heard)
	require.NoError(t, err)
	assert.Greater(t, toneShare(heard, 1000), 0.9, "the phone hears us")
}
