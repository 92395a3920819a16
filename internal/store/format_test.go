package store

import (
	"bytes"
	"os"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func golden(t testing.TB) []byte {
	file, err := os.ReadFile("testdata/format-1")
	require.NoError(t, err)
	return file
}

func TestFormat1StillOpens(t *testing.T) {
	saved, err := decode[state](golden(t))
	require.NoError(t, err)
	assert.Equal(t, records("first", "second"), saved.Value)
	assert.Equal(t, Instant{"5d1f0c9e-6a57-4b0e-9d53-0c1f6f1d2a44", 90 * time.Second, newYear.UnixMilli()}, saved.Saved)
}

func TestEveryFlippedBitAndTruncationIsCorruption(t *testing.T) {
	file := golden(t)
	for bit := range 8 * len(file) {
		damaged := bytes.Clone(file)
		damaged[bit/8] ^= 1 << (bit % 8)
		_, err := decode[state](damaged)
		require.ErrorIs(t, err, ErrCorrupt, "bit %d", bit)
		_, err = decode[state](file[:bit/8])
		require.ErrorIs(t, err, ErrCorrupt, "%d bytes", bit/8)
	}
}

func TestSoundFilesThatCannotBeUsed(t *testing.T) {
	for covered, want := range map[string]error{
		"2\nanything at all":           ErrNewerFormat,
		"0\n{}":                        ErrCorrupt,
		"1\n{\"value\":\"WVWZZZ1KZ\"}": ErrCorrupt,
	} {
		_, err := decode[state](seal([]byte(covered)))
		require.ErrorIs(t, err, want)
		assert.NotContains(t, err.Error(), "WVW")
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(golden(f))
	f.Add([]byte("1\n{\"value\":{\"records\":[\"a\"]}}"))
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, file := range [][]byte{data, seal(data)} {
			if saved, err := decode[state](file); err != nil {
				assert.Zero(t, saved)
			} else if again, err := encode(saved); err == nil {
				same, err := decode[state](again)
				require.NoError(t, err)
				assert.Equal(t, saved, same)
			}
		}
	})
}
