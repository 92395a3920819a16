// Package vectors finds the outside test data, which is not part of the project.
package vectors

import (
	"os"
	"path/filepath"
	"testing"
)

// Path returns where the named vector file is: under $ECALL_VECTORS, or by
// default in shared/vectors beside the checkout. Without the file the test is
// skipped, or fails if $CI is set.
func Path(tb testing.TB, name string) string {
	tb.Helper()
	dir := os.Getenv("ECALL_VECTORS")
	if dir == "" {
		dir = filepath.Join(checkout(tb), "..", "shared", "vectors")
	}
	path := filepath.Join(dir, name)
	if _, err := os.Stat(path); err != nil {
		if os.Getenv("CI") != "" {
			tb.Fatalf("CI needs the outside test data: %v", err)
		}
		tb.Skipf("outside test data is absent (set ECALL_VECTORS): %v", err)
	}
	return path
}

// Read returns the named vector file, under the same rules as Path.
func Read(tb testing.TB, name string) []byte {
	tb.Helper()
	data, err := os.ReadFile(Path(tb, name))
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

// checkout is the nearest directory at or above the test's that has a go.mod.
func checkout(tb testing.TB) string {
	dir, err := os.Getwd()
	if err != nil {
		tb.Fatal(err)
	}
	for dir != filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			break
		}
		dir = filepath.Dir(dir)
	}
	return dir
}
