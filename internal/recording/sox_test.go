//go:build sox

package recording

import (
	"bytes"
	"fmt"
	"math"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/wav"
	"github.com/ecall/ecall/modem"
)

// through pipes channels, as a WAV file, through a shell command that prints another.
func through(t *testing.T, command string, channels ...[]int16) *Input {
	t.Helper()
	var source bytes.Buffer
	var problems strings.Builder
	require.NoError(t, wav.Write(&source, channels...))
	tool := exec.CommandContext(t.Context(), "sh", "-ec", command)
	tool.Dir, tool.Stdin, tool.Stderr = t.TempDir(), &source, &problems
	file, err := tool.Output()
	require.NoError(t, err, problems.String())
	in, err := Open("-", bytes.NewReader(file), wav.Format{})
	require.NoError(t, err)
	return in
}

// conversions gives commands for every form that sox and ffmpeg write: to a
// file, and to a pipe, where they cannot fill in the header's length.
func conversions() (commands []string) {
	rates := []int{8000, 11025, 16000, 22050, 32000, 44100, 48000}
	for _, encoding := range []string{"signed -b 16", "signed -b 24", "signed -b 32", "float -b 32", "float -b 64", "a-law", "mu-law"} {
		for _, rate := range rates {
			commands = append(commands, fmt.Sprintf("sox -R -t wav - -e %s -r %d out.wav; cat out.wav", encoding, rate))
		}
		commands = append(commands, fmt.Sprintf("sox -R --ignore-length -t wav - -e %s -t wav - | cat", encoding))
	}
	for i, codec := range []string{"u8", "s16le", "s24le", "f32le", "f64le", "alaw", "mulaw"} {
		ffmpeg := fmt.Sprintf("ffmpeg -v error -i - -c:a pcm_%s -ar %d ", codec, rates[i])
		commands = append(commands, ffmpeg+"-f wav -", ffmpeg+"-rf64 always out.wav; cat out.wav")
	}
	return commands
}

func TestFilesOfSoxAndFFmpeg(t *testing.T) {
	const toneSamples = 2000
	left, right := call(t)
	tone := make([]int16, toneSamples)
	for i := range tone {
		tone[i] = int16(20000 * math.Sin(float64(i)))
	}
	left, right = slices.Concat(tone, left), slices.Concat(make([]int16, toneSamples), right)
	for _, command := range conversions() {
		channels, err := through(t, command, left, right).Channels(t.Context(), time.Minute)
		require.NoError(t, err, command)
		require.InDelta(t, len(left), len(channels[0]), 1, command)
		require.InDeltaSlice(t, tone[200:1800], channels[0][200:1800], 700, command) // G.711's coarsest step is 1024

		summary, err := Scan(t.Context(), open(t, channels...), bench, nil, ignore)
		require.NoError(t, err, command)
		require.Equal(t, "2 START, 3 NACK, 2 ACK, 2 SEND, 1 HLACK, 1 MSD in 4.25 s", summary.String(), command)
	}
}

func TestVerifyEveryCombinationThroughSpeechCodecs(t *testing.T) {
	known := []byte("an MSD that both sides know")
	for codec, format := range map[string]string{"GSM": "-t gsm", "AMR 12.2": "-t amr-nb -C 7", "AMR 4.75": "-t amr-nb -C 0"} {
		command := fmt.Sprintf("sox -R -t wav - %s - | sox -R %s - -e signed -b 16 -t wav -", format, strings.Split(format, " -C")[0])
		for n := range 32 {
			data := bench.Data()
			data.Conventions = modem.Conventions{
				ByteLSBFirst: n&1 != 0, SymbolLSBFirst: n&2 != 0, InverseInterleaver: n&4 != 0, TailBeforeParity: n&8 != 0, ACKLowBitsFirst: n&16 != 0,
			}
			sender, err := modem.NewTables(data)
			require.NoError(t, err)
			up, err := modem.UplinkSignal(sender, known, modem.Fast, 4)
			require.NoError(t, err)
			down, err := modem.ControlSignal(sender, modem.MessageHigherLayerACK, 2)
			require.NoError(t, err)
			line := slices.Concat(make([]int16, 500+37*n), up, silence(1), slices.Repeat(down, 5))
			channels, err := through(t, command, line).Channels(t.Context(), time.Minute)
			require.NoError(t, err)

			v, err := modem.VerifyUplink(bench, known, channels...)
			require.NoError(t, err, "%s, combination %d", codec, n)
			v, err = modem.VerifyACK(v.Tables, 2, channels...)
			require.NoError(t, err, "%s, combination %d", codec, n)
			require.Equal(t, data.Conventions, v.Tables.Data().Conventions, codec)
			require.NotContains(t, fmt.Sprint(v.Tables.Data().Settled), "false", codec)
		}
	}
}
