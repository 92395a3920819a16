package scenario

import (
	"flag"
	"fmt"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/module"
	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/bench/sippsap"
	"github.com/ecall/ecall/internal/bench/virtual"
)

var update = flag.Bool("update", false, "rewrite the reference tables of docs/scenarios.md")

const (
	docs      = "../../../docs/"
	reference = "<!-- From here on, written by: go test ./internal/bench/scenario -run Reference -update -->\n"
)

func readDoc(t *testing.T, name string) string {
	text, err := os.ReadFile(docs + name)
	require.NoError(t, err)
	return string(text)
}

func TestTheManualsExamplesPass(t *testing.T) {
	examples := regexp.MustCompile("(?s)```scenario\n(.*?)```").FindAllStringSubmatch(readDoc(t, "scenarios.md"), -1)
	require.NotEmpty(t, examples)
	for _, example := range examples {
		all, err := parse("example", "example", []byte(example[1]))
		require.NoError(t, err)
		for _, s := range all {
			require.Nil(t, s.Run(t.Context(), virtual.InTest(t)).Failure, s.Title)
		}
	}
}

func TestEachRequirementNamesScenariosThatExist(t *testing.T) {
	rows := regexp.MustCompile(`(?m)^\|.*\| (.*) \|$`).FindAllStringSubmatch(readDoc(t, "requirements.md"), -1)
	require.Greater(t, len(rows), 50)
	for _, row := range rows[1:] {
		names := regexp.MustCompile("`([a-z-]+/[^`]+)`").FindAllStringSubmatch(row[1], -1)
		require.True(t, len(names) > 0 || strings.HasPrefix(row[1], "None"), row[0])
		for _, name := range names {
			_, err := Load(name[1])
			require.NoError(t, err)
		}
	}
}

func TestTheManualsReferenceIsCurrent(t *testing.T) {
	prose, tables, found := strings.Cut(readDoc(t, "scenarios.md"), reference)
	require.True(t, found)
	if *update {
		require.NoError(t, os.WriteFile(docs+"scenarios.md", []byte(prose+reference+referenceTables()), 0o600))
		return
	}
	require.Equal(t, referenceTables(), tables, reference)
}

func referenceTables() string {
	var out strings.Builder
	row := func(left, right string) {
		fmt.Fprintf(&out, "| %s | %s |\n", strings.ReplaceAll(left, "|", `\|`), strings.ReplaceAll(right, "|", `\|`))
	}
	table := func(title, left, right string) {
		fmt.Fprintf(&out, "\n### %s\n\n| %s | %s |\n|---|---|\n", title, left, right)
	}
	lists := map[string][]string{"module CONTROL": module.ControlUsage(), "sip COMMAND": strings.Split(sippsap.Usage, "\n")}
	table("Steps", "Step", "Does")
	for _, usage := range rig.StepUsage() {
		if list, has := lists[usage[0]]; has {
			usage[1] = code(list)
		}
		row(code(usage[:1]), usage[1])
	}
	fmt.Fprintf(&out, "\nThe flaws of `sip send` are %s.\n", code(spell(sippsap.Flaws())))
	table("Module quirks", "Quirk", "The module")
	for _, quirk := range module.Quirks() {
		row(code([]string{quirk.String()}), quirk.Help())
	}
	table("Entries", "Source and names", "Fields")
	for _, source := range slices.Sorted(maps.Keys(vocabulary())) {
		for _, alike := range groupBy(vocabulary()[source], describeFields) {
			row(fmt.Sprintf("**%s** %s", source, alike[0]), alike[1])
		}
	}
	table("Subjects", "Subject", "Fields")
	for _, name := range slices.Sorted(maps.Keys(subjects())) {
		row(code([]string{name}), describeFields(subjects()[name].fields))
	}
	return out.String()
}

func code(words []string) string { return "`" + strings.Join(words, "`, `") + "`" }

// groupBy gives each description, after the names that share it.
func groupBy[V any](all map[string]V, describe func(V) string) (groups [][2]string) {
	for _, name := range slices.Sorted(maps.Keys(all)) {
		description := describe(all[name])
		if i := slices.IndexFunc(groups, func(group [2]string) bool { return group[1] == description }); i >= 0 {
			groups[i][0] += ", " + code([]string{name})
		} else {
			groups = append(groups, [2]string{code([]string{name}), description})
		}
	}
	return groups
}

func describeFields(all fields) string {
	var parts []string
	for _, alike := range groupBy(all, func(f field) string {
		switch {
		case f.free():
			return "text"
		case f.numeric:
			return strings.Join(append([]string{"number"}, f.values...), " or ")
		default:
			return strings.Join(f.values, ", ")
		}
	}) {
		parts = append(parts, fmt.Sprintf("%s (%s)", alike[0], alike[1]))
	}
	return strings.Join(parts, "; ")
}
