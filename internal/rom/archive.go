package rom

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"path"
	"strings"

	"github.com/ecall/ecall/internal/textfile"
)

const (
	// maxFileBytes bounds the file given, and also all that is unpacked from it.
	maxFileBytes   = 64 << 20
	maxSourceBytes = 4 << 20
	maxNesting     = 4
	sourceName     = "ecall_rom.c"
)

var errNoSource = errors.New("the zip holds no " + sourceName +
	": it must be the package of TS 26.268 (the C code), not of TS 26.267")

// readSource parses a C file, or the ecall_rom.c in a zip or in the zips within it.
// For a zip it also returns the path to that file.
func readSource(file []byte) (source Source, member string, err error) {
	if isZip(file) {
		search := zipSearch{budget: maxFileBytes}
		if err := search.walk(file, "", 1); err != nil {
			return Source{}, "", err
		}
		if search.member == "" {
			return Source{}, "", errNoSource
		}
		file, member = search.source, search.member
	}
	if len(file) > maxSourceBytes {
		return Source{}, "", fmt.Errorf("%w: the limit for a C file is %d bytes", textfile.ErrTooLarge, maxSourceBytes)
	}
	source, err = parseSource(file)
	return source, member, err
}

func isZip(file []byte) bool {
	return bytes.HasPrefix(file, []byte("PK\x03\x04")) || bytes.HasPrefix(file, []byte("PK\x05\x06"))
}

// zipSearch unpacks only in memory, and only zips and the file it looks for.
type zipSearch struct {
	budget int64
	member string
	source []byte
}

func (z *zipSearch) walk(file []byte, within string, depth int) error {
	if depth > maxNesting {
		return fmt.Errorf("zips are nested more than %d deep", maxNesting)
	}
	archive, err := zip.NewReader(bytes.NewReader(file), int64(len(file)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return fmt.Errorf("the zip is damaged or incomplete: %w", err)
	}
	for _, entry := range archive.File {
		name := strings.ToLower(path.Base(strings.ReplaceAll(entry.Name, `\`, "/")))
		macMetadata := strings.HasPrefix(name, "._")
		if entry.Mode().IsDir() || macMetadata || name != sourceName && path.Ext(name) != ".zip" {
			continue
		}
		content, err := z.unpack(entry)
		switch member := within + entry.Name; {
		case err != nil:
		case name != sourceName:
			err = z.walk(content, member+"/", depth+1)
		case z.member == "":
			z.member, z.source = member, content
		case !bytes.Equal(content, z.source):
			err = fmt.Errorf("differs from %s: unpack the zip and import one of them", z.member)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", entry.Name, err)
		}
	}
	return nil
}

func (z *zipSearch) unpack(entry *zip.File) ([]byte, error) {
	// Package zip fails an entry that holds more than it declares.
	if entry.UncompressedSize64 > uint64(z.budget) {
		return nil, fmt.Errorf("%w: the limit for all that is unpacked is %d bytes", textfile.ErrTooLarge, maxFileBytes)
	}
	z.budget -= int64(entry.UncompressedSize64)
	content, err := entry.Open()
	if err != nil {
		return nil, err
	}
	defer content.Close()
	return textfile.ReadAll(content, maxFileBytes)
}
