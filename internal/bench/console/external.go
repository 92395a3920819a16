package console

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

const configHeading = "# Written anew by each ecall bench serve. Its mode is live, as every port here is simulated.\n"

// ErrNotOurs says that the directory for an external daemon holds someone's own configuration.
var ErrNotOurs = errors.New("it was not written by ecall bench serve, so choose another directory")

func (o Options) external() bool { return o.ExternalDir != "" }

func (o Options) configFile() string {
	if !o.external() {
		return ""
	}
	return filepath.Join(o.ExternalDir, "ecall.toml")
}

// checkConfigFile keeps a real unit's configuration from being replaced.
func (o Options) checkConfigFile() error {
	if !o.external() {
		return nil
	}
	file, err := os.Open(o.configFile())
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	defer file.Close()
	heading := make([]byte, len(configHeading))
	if _, err := io.ReadFull(file, heading); err != nil || string(heading) != configHeading {
		return fmt.Errorf("%s exists: %w", o.configFile(), ErrNotOurs)
	}
	return nil
}
