package msrp

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"
	"unicode"
)

const (
	partialPrefix = ".partial-"
	maxName       = 200
	maxNamesakes  = 1000
	// leastUsage stops empty files from slipping under the quota without end.
	leastUsage = 4096
)

// eachFile visits what it can read of a folder.
func eachFile(folder string, visit func(fs.FileInfo)) {
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil {
			visit(info)
		}
	}
}

// orphaned is true of a partial file that a power cut left behind.
func orphaned(info fs.FileInfo) bool {
	return strings.HasPrefix(info.Name(), partialPrefix) && time.Since(info.ModTime()) > time.Hour
}

func folderUsage(folder string) (usage int64) {
	eachFile(folder, func(info fs.FileInfo) {
		if !orphaned(info) {
			usage += max(info.Size(), leastUsage)
		}
	})
	return usage
}

func createPartial(folder string) (*os.File, error) {
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return nil, err
	}
	eachFile(folder, func(info fs.FileInfo) {
		if orphaned(info) {
			os.Remove(filepath.Join(folder, info.Name()))
		}
	})
	return os.CreateTemp(folder, partialPrefix)
}

// publish renames a partial file, numbering the name if it is taken.
func publish(partial, offered string) (string, error) {
	name := safeName(offered)
	extension := filepath.Ext(name)
	stem := strings.TrimSuffix(name, extension)
	for number := 2; number <= maxNamesakes; number++ {
		path := filepath.Join(filepath.Dir(partial), name)
		// Creating exclusively reserves the name and follows no link.
		reserved, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
		if errors.Is(err, fs.ErrExist) {
			name = fmt.Sprintf("%s-%d%s", stem, number, extension)
			continue
		} else if err != nil {
			return "", err
		}
		reserved.Close()
		if err := os.Rename(partial, path); err != nil {
			os.Remove(path)
			return "", err
		}
		return path, nil
	}
	return "", fmt.Errorf("the folder has too many files named like %s", stem+extension)
}

// safeName keeps the last part of a name, less whatever a shell, a terminal or
// a file system would act on.
func safeName(offered string) string {
	name := strings.Map(func(r rune) rune {
		if unicode.In(r, unicode.L, unicode.M, unicode.N) || strings.ContainsRune(" .-+,", r) {
			return r
		}
		return '_'
	}, offered[strings.LastIndexAny(offered, `/\`)+1:])
	// The end is the part to keep, for its extension.
	name = strings.ToValidUTF8(name[max(len(name)-maxName, 0):], "")
	return cmp.Or(strings.Trim(name, " .-"), "file")
}
