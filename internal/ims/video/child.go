package video

import (
	"context"
	"fmt"
	"io"
	"os/exec"
	"strings"
	"syscall"
	"time"

	"github.com/ecall/ecall/internal/edge"
	"github.com/ecall/ecall/internal/textfile"
)

// child is an encoder that writes video to its standard output.
type child struct {
	io.Reader
	command   *exec.Cmd
	kill      context.CancelFunc
	complaint edge.Tail
}

func startChild(ctx context.Context, words []string) (io.ReadCloser, error) {
	ctx, kill := context.WithCancel(ctx)
	c := &child{command: exec.CommandContext(ctx, words[0], words[1:]...), kill: kill}
	output, err := c.command.StdoutPipe()
	if err == nil {
		c.Reader, c.command.Stderr, c.command.WaitDelay = output, &c.complaint, time.Second
		// The whole group goes, so that no script leaves the camera running.
		c.command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
		c.command.Cancel = func() error {
			output.Close()
			return c.killGroup()
		}
		err = c.command.Start()
	}
	if err != nil {
		kill()
		return nil, err
	}
	return c, nil
}

func (c *child) killGroup() error { return syscall.Kill(-c.command.Process.Pid, syscall.SIGKILL) }

// Close kills the child, and reports it if it had failed by itself.
func (c *child) Close() error {
	defer c.kill()
	_ = c.killGroup() // it may be gone already
	err := c.command.Wait()
	if err == nil || len(c.complaint) == 0 && c.command.ProcessState.ExitCode() <= 0 {
		return nil
	}
	return fmt.Errorf("%w: %s", err, textfile.Printable(strings.Join(strings.Fields(string(c.complaint)), " ")))
}
