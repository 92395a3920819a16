package textfile

import (
	"os"
	"path/filepath"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/require"
)

func TestDecodeReadsSavedFormsAlike(t *testing.T) {
	for name, raw := range map[string]string{
		"clean":            "a\né",
		"mark":             "\xef\xbb\xbfa\né",
		"CRLF":             "a\r\né",
		"CR":               "a\ré",
		"UTF-16LE":         "\xff\xfea\x00\r\x00\n\x00\xe9\x00",
		"UTF-16BE":         "\xfe\xff\x00a\x00\n\x00\xe9",
		"UTF-16LE no mark": "a\x00\n\x00\xe9\x00",
	} {
		text, err := Decode([]byte(raw))
		require.NoError(t, err, name)
		require.Equal(t, "a\né", string(text), name)
	}
}

func TestDecodeRefusesWhatIsNotText(t *testing.T) {
	_, err := Decode([]byte("ab\x00c"))
	require.ErrorContains(t, err, "zero bytes")
	_, err = Decode([]byte("\xff\xfea\x00b"))
	require.ErrorContains(t, err, "cut off")
}

func TestReadStatesItsLimit(t *testing.T) {
	path := filepath.Join(t.TempDir(), "five")
	require.NoError(t, os.WriteFile(path, []byte("12345"), 0o600))
	text, err := Read(path, 5)
	require.NoError(t, err)
	require.Equal(t, "12345", string(text))
	_, err = Read(path, 4)
	require.ErrorIs(t, err, ErrTooLarge)
	require.ErrorContains(t, err, "4 bytes")
}

func TestPrintableDisarmsEscapes(t *testing.T) {
	require.Equal(t, "\ufffd[2Jhé\ufffd\ufffd\ufffd", Printable("\x1b[2Jhé\n\u009b\u202e"))
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte("\xff\xfea\x00\r\x00"))
	f.Fuzz(func(t *testing.T, raw []byte) {
		if text, err := Decode(raw); err == nil {
			require.True(t, utf8.Valid(text))
			require.NotContains(t, string(text), "\r")
		}
	})
}
