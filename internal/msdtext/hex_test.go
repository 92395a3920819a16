package msdtext

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestParseHexTakesWhatLogsPrint(t *testing.T) {
	for _, text := range []string{
		"0324A0fe", "0x0324A0FE", "03 24 a0 fe\r\n", "03:24:A0:FE", "03-24-A0-FE", "0324\u00a0a0fe", "032\n4A0FE",
		"{0x3, 0x24, 0XA0, 0xfe};", `"\x03\x24\xa0\xfe"`, "3:24:a0:fe", "\ufeff[03 24 a0 fe]",
	} {
		got, err := parseHex(text)
		require.NoError(t, err, text)
		require.Equal(t, []byte{0x03, 0x24, 0xa0, 0xfe}, got, text)
	}
}

func TestParseHexRefusals(t *testing.T) {
	for text, want := range map[string]string{
		" \n": "no hex digits", "0x": "no hex digits", "032": "odd", "3": "odd", "0324\nA": "odd", "03 2O": `'O' in "2O"`,
	} {
		_, err := parseHex(text)
		require.ErrorContains(t, err, want, text)
	}
}

func FuzzParseHex(f *testing.F) {
	f.Add("{0x3, 24:a0}")
	f.Fuzz(func(t *testing.T, text string) {
		if data, err := parseHex(text); err == nil {
			again, err := parseHex(fmt.Sprintf("% #x", data))
			require.NoError(t, err)
			require.Equal(t, data, again)
		}
	})
}
