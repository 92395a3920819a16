package textfile

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestWords(t *testing.T) {
	words, err := Words(`cam  -t "a 'b" '' $HOME;x`, `"'`)
	require.NoError(t, err)
	require.Equal(t, []string{"cam", "-t", "a 'b", "", "$HOME;x"}, words)

	words, err = Words(`it's text~"two words"`, `"`)
	require.NoError(t, err)
	require.Equal(t, []string{"it's", "text~two words"}, words)

	_, err = Words(`it's`, `"'`)
	require.ErrorContains(t, err, "not closed")
}

func FuzzWords(f *testing.F) {
	f.Add(`a "b c" "" d"e"`)
	f.Fuzz(func(t *testing.T, line string) {
		words, err := Words(line, `"`)
		require.Equal(t, strings.Count(line, `"`)%2 == 0, err == nil)
		if len(words) > 0 {
			again, err := Words(`"`+strings.Join(words, `" "`)+`"`, `"`)
			require.NoError(t, err)
			require.Equal(t, words, again)
		}
	})
}
