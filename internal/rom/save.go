package rom

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/ecall/ecall/modem"
)

// Save writes a table file so that a crash leaves either the old one or the new.
func Save(path string, tables *modem.Tables) error {
	mode := os.FileMode(0o644) // the daemon runs as another user
	if old, err := os.Stat(path); err == nil {
		if !old.Mode().IsRegular() {
			return os.WriteFile(path, tables.Marshal(), mode) // a device or a pipe must not be replaced
		}
		mode = old.Mode().Perm()
		if path, err = filepath.EvalSymlinks(path); err != nil {
			return err
		}
	}
	if err := replace(path, tables.Marshal(), mode); err != nil {
		return fmt.Errorf("writing %s: %w", path, err)
	}
	return nil
}

func replace(path string, content []byte, mode os.FileMode) error {
	file, err := os.CreateTemp(filepath.Dir(path), "."+filepath.Base(path)+".*")
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	_, err = file.Write(content)
	if err := errors.Join(err, file.Chmod(mode), file.Sync(), file.Close()); err != nil {
		return err
	}
	return os.Rename(file.Name(), path)
}

// HoldsSettled reports whether the file at path has results of verification to lose.
func HoldsSettled(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	old, err := Load(path)
	return err == nil && old.Tables.Data().Settled != modem.Conventions{}
}
