package e2e

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"
)

const (
	moduleRoot = "../../.."
	// mostAtOnce replaces the number of cores as the default of -parallel,
	// because a call in real time is nearly all waiting.
	mostAtOnce = "24"
)

// scratch holds the programs and every rig. Its path is short enough for a socket.
var scratch string

func TestMain(m *testing.M) {
	err := flag.Set("test.parallel", mostAtOnce)
	if err == nil {
		scratch, err = os.MkdirTemp("", "e2e")
	}
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(scratch)
	m.Run()
}

// recipe is a way to build the programs.
type recipe struct{ env, flags []string }

// shipped builds as a release does.
func shipped(env ...string) recipe {
	return recipe{append(env, "CGO_ENABLED=0"), []string{"-trimpath"}}
}

// goTool runs the go command at the root of the module.
func goTool(env []string, args ...string) (string, error) {
	command := exec.Command("go", args...)
	var problems transcript
	command.Dir, command.Env, command.Stderr = moduleRoot, append(os.Environ(), env...), &problems
	out, err := command.Output()
	if err != nil {
		err = fmt.Errorf("go %v: %w\n%s", args, err, &problems)
	}
	return string(out), err
}

// build returns the directory of the stripped programs.
func (r recipe) build(programs ...string) (string, error) {
	dir, err := os.MkdirTemp(scratch, "bin")
	if err != nil {
		return "", err
	}
	args := slices.Concat([]string{"build", "-buildvcs=false", "-ldflags=-s -w", "-o", dir + "/"}, r.flags)
	for _, name := range programs {
		args = append(args, "./cmd/"+name)
	}
	_, err = goTool(r.env, args...)
	return dir, err
}

var (
	// Tests keep to the flags that their own packages were just compiled with.
	forTests      = sync.OnceValues(func() (string, error) { return recipe{}.build("ecalld", "ecall") })
	forBenchmarks = sync.OnceValues(func() (string, error) { return shipped().build("ecalld", "ecall") })
)

// program returns the path of a built program.
func program(tb testing.TB, name string) string {
	tb.Helper()
	built := forTests
	if _, measured := tb.(*testing.B); measured {
		built = forBenchmarks
	}
	dir, err := built()
	require.NoError(tb, err)
	dependOn(tb, "cmd/"+name)
	return filepath.Join(dir, name)
}

// dependOn keeps go test from using a cached result after a change in a
// package that this one does not import.
func dependOn(tb testing.TB, dir string) {
	_, err := os.ReadDir(filepath.Join(moduleRoot, dir))
	require.NoError(tb, err)
}

// slow marks a test that sits through calls in real time.
func slow(t *testing.T) {
	if testing.Short() {
		t.Skip("runs calls in real time")
	}
	t.Parallel()
}
