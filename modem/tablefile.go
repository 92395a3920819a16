package modem

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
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
	var header tableHeader
	switch err := json.Unmarshal(text, &header); {
	case err != nil:
		return TableData{}, fmt.Errorf("not a table file: %w", err)
	case header.Format != tableFormat:
		return TableData{}, errors.New(`not a table file: "format" is not "` + tableFormat + `"`)
	case header.Version != tableVersion:
		return TableData{}, fmt.Errorf("the file has version %d, and this build reads version %d", header.Version, tableVersion)
	}
	var file tableFile
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(&file)
	return file.TableData, err
}
