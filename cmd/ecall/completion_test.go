package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestCompletion(t *testing.T) {
	for line, want := range map[string]string{
		"tr":                      "trigger\n",
		"modem tables ":           "import\nverify\n",
		"trigger --socket x a":    "automatic\n",
		"demo --bearer ":          "cellular\nims\n",
		"demo --rec":              "--record\n",
		"media allow v":           "video\n",
		"modem decode --tables t": "",
	} {
		got := run(t, "", append([]string{"completion", "bash", "--"}, strings.Split(line, " ")...)...)
		require.Equal(t, outcome{stdout: want}, got, line)
	}
}
