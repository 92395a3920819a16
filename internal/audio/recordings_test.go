package audio

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/audio/device"
)

func TestLoadRecordingsKeepsTheGoodAndNamesTheBad(t *testing.T) {
	// 8 kHz, 16 bits, mono, with lengths that were never filled in.
	const header = "RIFF\xff\xff\xff\xffWAVEfmt \x10\x00\x00\x00\x01\x00\x01\x00\x40\x1f\x00\x00\x80\x3e\x00\x00\x02\x00\x10\x00data\xff\xff\xff\xff"
	sound := func(samples ...int16) []byte { return device.AppendBytes([]byte(header), samples) }
	dir := t.TempDir()
	for name, content := range map[string][]byte{
		"Dialling.WAV":   sound(1, 2, 3),
		"._dialling.wav": nil,
		"notes.txt":      nil,
		"dialing.wav":    sound(1),
		"ended.wav":      []byte("not a recording at all"),
		"failed.wav":     sound(make([]int16, 16*8000)...),
		"countdown.wav":  sound(),
	} {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), content, 0o600))
	}
	require.NoError(t, os.Mkdir(filepath.Join(dir, "transfer.wav"), 0o700))

	recordings, err := LoadRecordings(dir)
	assert.Equal(t, Recordings{PromptDialling: {1, 2, 3}}, recordings)
	for _, want := range []string{`dialing.wav" is not named after a prompt`, "ended.wav: ", "failed.wav: too long", "countdown.wav: ", "transfer.wav: not a regular file"} {
		assert.ErrorContains(t, err, want)
	}
	assert.NotContains(t, err.Error(), "._")

	_, err = LoadRecordings(filepath.Join(dir, "absent"))
	assert.ErrorIs(t, err, os.ErrNotExist)
}
