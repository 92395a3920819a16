package e2e

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const module = "github.com/ecall/ecall/"

// The leaves are small helpers that any internal package may use.
var leaves = []string{"internal/edge", "internal/serial", "internal/textfile", "internal/version", "internal/wav"}

// mayImport gives what of ours each tree of packages may use, besides itself
// and the leaves.
var mayImport = map[string][]string{
	"msd":   nil,
	"modem": nil,
	"ivs":   {"msd"},

	"internal/at":       nil,
	"internal/cellular": {"internal/at", "ivs"},
	"internal/ims":      {"ivs"},
	"internal/audio":    {"modem"},
	"internal/rom":      {"modem"},
	"internal/canbus":   {"ivs", "msd"},
	"internal/config":   {"ivs", "msd"},
	"internal/control":  {"ivs", "msd"},
	"internal/gnss":     {"ivs", "msd"},
	"internal/gpio":     {"ivs", "msd"},
	"internal/power":    {"ivs", "msd"},
	"internal/store":    {"ivs", "msd"},
	"internal/cli":      nil,
}

func under(path string, trees ...string) bool {
	return slices.ContainsFunc(trees, func(tree string) bool { return path == tree || strings.HasPrefix(path, tree+"/") })
}

// list returns each line of go list as its words, with our module's name cut off.
func list(t *testing.T, args ...string) (lines [][]string) {
	out, err := goTool(nil, append([]string{"list"}, args...)...)
	require.NoError(t, err)
	for line := range strings.Lines(strings.ReplaceAll(out, module, "")) {
		lines = append(lines, strings.Fields(line))
	}
	require.NotEmpty(t, lines)
	return lines
}

func allowed(from, to string) bool {
	if under(to, "internal/bench") {
		return under(from, "internal/bench", "cmd/ecall")
	}
	if under(from, leaves...) {
		return false
	}
	for tree, others := range mayImport {
		if under(from, tree) {
			return under(to, tree) || under(to, others...) || (under(from, "internal") && under(to, leaves...))
		}
	}
	// The daemon, the commands and the tool's own packages stand on the rest.
	return !under(to, "internal/daemon") || under(from, "internal/daemon", "internal/bench", "cmd")
}

func TestImportsGoWithTheGrain(t *testing.T) {
	t.Parallel()
	for _, line := range list(t, "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...") {
		from := line[0]
		dependOn(t, from)
		for _, to := range line[1:] {
			if under(to, "cmd", "internal", "ivs", "modem", "msd") {
				assert.True(t, allowed(from, to), "%s imports %s", from, to)
			}
			if under(from, "ivs", "modem", "msd") {
				assert.False(t, under(to, "os", "net", "syscall", "log"), "the library %s imports %s", from, to)
			}
		}
	}
}

func linked(t *testing.T, tags string, trees ...string) []string {
	all := slices.Concat(list(t, "-deps", "-tags", tags, "./cmd/ecalld")...)
	return slices.DeleteFunc(all, func(path string) bool { return !under(path, trees...) })
}

func TestTheDaemonLinksNothingOfTheBench(t *testing.T) {
	t.Parallel()
	assert.Empty(t, linked(t, "", "internal/bench", "internal/vectors", "testing", "github.com/stretchr", "github.com/creack/pty"))
}

func TestATagLeavesSIPOut(t *testing.T) {
	t.Parallel()
	for _, tree := range []string{"internal/ims", "github.com/emiago", "github.com/pion", "github.com/icholy", "crypto/tls"} {
		assert.NotEmpty(t, linked(t, "", tree), tree)
		assert.Empty(t, linked(t, "nosip", tree))
	}
}
