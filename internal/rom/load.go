package rom

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"github.com/ecall/ecall/internal/textfile"
	"github.com/ecall/ecall/modem"
)

// Loaded is a set of tables and where it came from.
type Loaded struct {
	Tables *modem.Tables
	// Findings is nil unless the tables were imported from C just now.
	Findings []Finding
	// Member is the C file's path within a zip.
	Member string
}

// Load reads a table file, a C file or a zip, told apart by their content.
// The name "bench" stands for the built-in tables.
func Load(path string) (Loaded, error) {
	if strings.EqualFold(path, modem.OriginBench.String()) {
		return Loaded{Tables: modem.BenchTables()}, nil
	}
	file, err := textfile.ReadBytes(path, maxFileBytes)
	if err != nil {
		return Loaded{}, err
	}
	loaded, err := load(file)
	if err != nil {
		return Loaded{}, fmt.Errorf("%s: %w", path, err)
	}
	return loaded, nil
}

func load(file []byte) (loaded Loaded, err error) {
	if !isZip(file) && len(file) <= maxSourceBytes {
		if text, err := textfile.Decode(file); err == nil && bytes.HasPrefix(bytes.TrimSpace(text), []byte("{")) {
			loaded.Tables, err = modem.ParseTables(text)
			return loaded, err
		}
	}
	source, member, err := readSource(file)
	if err != nil {
		return Loaded{}, err
	}
	if len(source.Arrays)+len(source.Unreadable) == 0 {
		return Loaded{}, errors.New("not a table file, a zip or a C file with arrays such as " + sourceName)
	}
	loaded.Member = member
	loaded.Tables, loaded.Findings, err = source.Import()
	return loaded, err
}
