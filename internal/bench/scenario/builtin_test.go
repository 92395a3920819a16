package scenario

import (
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/virtual"
)

func TestBuiltIn(t *testing.T) {
	all, err := Load()
	require.NoError(t, err)
	for i, s := range all {
		if firstOfFile := i == 0 || all[i-1].File != s.File; !firstOfFile && (testing.Short() || raceDetector) {
			continue
		}
		t.Run(s.Name(), func(t *testing.T) {
			t.Parallel()
			result := s.Run(t.Context(), virtual.InTest(t))
			if result.Failure != nil {
				t.Fatal(result.Explain())
			}
			assertInVocabulary(t, result)
		})
	}
}

// assertInVocabulary keeps the vocabulary true: what the rig can say, a scenario can name.
func assertInVocabulary(t *testing.T, result Result) {
	for _, e := range result.Entries {
		known, named := vocabulary()[e.Source][e.Name]
		if !named {
			t.Fatalf("the vocabulary lacks %s %s", e.Source, e.Name)
		}
		for key, value := range e.Fields {
			f, listed := known[key]
			_, isNumber := number(value)
			unused := value == "" || e.Source == "daemon" && !listed // its events all have the same fields
			fits := listed && (f.free() || f.numeric && isNumber || slices.Contains(f.values, value))
			if !unused && !fits {
				t.Fatalf("the vocabulary lacks %s %s %s=%s", e.Source, e.Name, key, value)
			}
		}
	}
}

func TestResultsComeInOrder(t *testing.T) {
	some, err := Load("call/t1-cancel", "settings/bench-tables", "button/short-press")
	require.NoError(t, err)
	var names []string
	for result := range RunAll(t.Context(), some, virtual.InProgram) {
		assert.Greater(t, result.Lasted, time.Second)
		names = append(names, result.Name())
	}
	require.Equal(t, []string{"call/t1-cancel", "settings/bench-tables:live", "settings/bench-tables:bench", "button/short-press"}, names)
}
