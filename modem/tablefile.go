package modem

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
)

// MaxTableFileBytes is the largest table file that [ParseTables] reads.
const MaxTableFileBytes = 1 << 20

const (
	tableFormat  = "ecall-modem-tables"
	tableVersion = 1
)

type tableHeader struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
}

type tableFile struct {
	tableHeader
	TableData
}

// Marshal returns the tables as a versioned JSON file.
func (t *Tables) Marshal() []byte {
	file, err := json.Marshal(tableFile{tableHeader{tableFormat, tableVersion}, t.data})
	if err != nil {
		panic(err) // numbers and booleans always marshal
	}
	return append(file, '\n')
}

// ParseTables reads a file written by [Tables.Marshal], in UTF-8.
func ParseTables(file []byte) (*Tables, error) {
	data, err := parseTableFile(bytes.TrimPrefix(file, []byte("\uFEFF")))
	if err != nil {
		return nil, fmt.Errorf("modem tables: %w", err)
	}
	return NewTables(data)
}

func parseTableFile(text []byte) (TableData, error) {
	if len(text) > MaxTableFileBytes {
		return TableData{}, fmt.Errorf("the file is over the limit of %d bytes", MaxTableFileBytes)
	}
	var header struct {
		tableHeader
		Origin json.RawMessage `json:"origin"`
	}
	switch err := json.Unmarshal(text, &header); {
	case err != nil:
		return TableData{}, fmt.Errorf("not a table file: %w", withoutGoTypes(err))
	case header.Format != tableFormat:
		return TableData{}, errors.New(`not a table file: "format" is not "` + tableFormat + `"`)
	case header.Version != tableVersion:
		return TableData{}, fmt.Errorf("the file has version %d, and this build reads version %d", header.Version, tableVersion)
	case header.Origin == nil || string(header.Origin) == "null":
		return TableData{}, errors.New(`"origin" is missing: it must be bench, imported or verified`)
	}
	var file tableFile
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(&file)
	return file.TableData, withoutGoTypes(err)
}

// withoutGoTypes words a value of the wrong kind for someone who knows only the file.
func withoutGoTypes(err error) error {
	mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err)
	if !ok {
		return err
	}
	if mismatch.Field == "" {
		return errors.New("it must be a JSON object")
	}
	// The path also names the embedded structs.
	key := mismatch.Field[strings.LastIndexByte(mismatch.Field, '.')+1:]
	return fmt.Errorf("%q cannot hold the JSON %.40s", key, mismatch.Value)
}
