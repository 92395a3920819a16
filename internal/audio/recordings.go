package audio

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/ecall/ecall/internal/wav"
)

const maxRecording = 15 * time.Second

// Recordings are prompts as 8 kHz samples.
type Recordings map[Prompt][]int16

// LoadRecordings reads the WAV files in dir, each named after its prompt, as
// in "dialling.wav". Beside an error it returns those that it could read.
func LoadRecordings(dir string) (Recordings, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	recordings := Recordings{}
	var problems []error
	for _, entry := range entries {
		name, isWAV := strings.CutSuffix(strings.ToLower(entry.Name()), ".wav")
		if isWAV && !strings.HasPrefix(name, ".") {
			problems = append(problems, recordings.load(Prompt(name), filepath.Join(dir, entry.Name())))
		}
	}
	return recordings, errors.Join(problems...)
}

func (r Recordings) load(prompt Prompt, path string) error {
	if known := slices.Sorted(maps.Keys(tunes())); !slices.Contains(known, prompt) {
		return fmt.Errorf("%q is not named after a prompt: they are %q", path, known)
	}
	// Opening a named pipe would wait for ever.
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("%s: not a regular file", path)
	}
	samples, err := wav.ReadFile(path, maxRecording)
	if err != nil {
		return err
	}
	if len(samples) == 0 {
		return fmt.Errorf("%s: holds no sound", path)
	}
	r[prompt] = samples
	return nil
}
