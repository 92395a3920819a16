package store

import (
	"context"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func inDirectory(dir string) *Store[state] {
	config := DefaultConfig()
	config.Dir, config.FlushTimeout = dir, config.CheckEvery
	return New[state](config, nil)
}

func flush(s *Store[state]) error {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	return s.Run(ctx)
}

func TestRealDirectory(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "not", "yet")
	s := inDirectory(dir)
	_, err := s.Load(t.Context())
	require.ErrorIs(t, err, ErrMissing)
	s.Save(records("a"))
	require.NoError(t, flush(s))

	require.NoError(t, os.WriteFile(filepath.Join(dir, tempName), []byte("stale"), 0o644))
	require.NoError(t, flush(inDirectory(dir)))
	entries, err := os.ReadDir(dir)
	require.NoError(t, err)
	require.Len(t, entries, 1)
	info, err := entries[0].Info()
	require.NoError(t, err)
	assert.Equal(t, os.FileMode(0o600), info.Mode())

	loaded, err := inDirectory(dir).Load(t.Context())
	require.NoError(t, err)
	assert.Equal(t, records("a"), loaded.Value)
	assert.True(t, loaded.ElapsedKnown)
}

func TestOversizedFileIsRefused(t *testing.T) {
	dir := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(dir, FileName), make([]byte, maxFileSize+1), 0o600))
	_, err := inDirectory(dir).Load(t.Context())
	assert.ErrorIs(t, err, ErrCorrupt)
}

func TestDirectoryThatIsAFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "file")
	require.NoError(t, os.WriteFile(path, nil, 0o600))
	s := inDirectory(path)
	s.Save(records("a"))
	assert.ErrorContains(t, flush(s), "not a directory")
}

func TestValidateNamesTheSetting(t *testing.T) {
	require.NoError(t, DefaultConfig().Validate())
	assert.ErrorContains(t, Config{}.Validate(), "dir:")
	assert.ErrorContains(t, Config{Dir: "d"}.Validate(), "flush_timeout:")
	assert.ErrorContains(t, Config{Dir: "d", FlushTimeout: 1}.Validate(), "check_every:")
}
