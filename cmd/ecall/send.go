package main

import (
	"cmp"
	"context"
	"fmt"
	"mime"
	"os"
	"path/filepath"
	"strings"

	"github.com/ecall/ecall/internal/cli"
	"github.com/ecall/ecall/internal/control"
	"github.com/ecall/ecall/internal/textfile"
)

type sendCommand struct {
	File string `arg:"" help:"A file, picture or clip of up to 100 MiB."`
	Type string `placeholder:"TYPE" help:"Its media type, if the name's extension does not tell."`
	clientFlags
}

func (sendCommand) Help() string {
	return "It needs a call over SIP, and ends once the PSAP has the whole file.\n\nExample:\n\n  ecall send cabin.jpg"
}

type sendProgress struct {
	Sent int64 `json:"sent"`
	Size int64 `json:"size"`
	Done bool  `json:"done"`
}

func (c sendCommand) Run(ctx context.Context, streams cli.Streams) error {
	info, err := os.Stat(c.File)
	if err == nil && !info.Mode().IsRegular() {
		err = fmt.Errorf("%s is not an ordinary file", c.File)
	}
	if err != nil {
		return cli.BadInput(err)
	}
	content, err := os.Open(c.File)
	if err != nil {
		return cli.BadInput(err)
	}
	defer content.Close()
	guessed, _, _ := strings.Cut(mime.TypeByExtension(filepath.Ext(c.File)), ";")
	file := control.File{Name: info.Name(), Type: cmp.Or(c.Type, guessed), Size: info.Size()}

	const steps = 10
	shown := int64(0)
	err = c.daemon().SendFile(ctx, file, content, func(sent int64) {
		if c.JSON {
			_ = cli.PrintJSON(streams.Out, sendProgress{Sent: sent, Size: file.Size}) // the last line's error is reported
		} else if step := sent * steps / file.Size; step > shown {
			shown = step
			fmt.Fprintf(streams.Err, "%3d%%  %d of %d bytes\n", sent*100/file.Size, sent, file.Size)
		}
	})
	if err != nil {
		return blame(err)
	}
	if c.JSON {
		return cli.PrintJSON(streams.Out, sendProgress{file.Size, file.Size, true})
	}
	_, err = fmt.Fprintf(streams.Out, "The PSAP has %s (%d bytes).\n", textfile.Printable(file.Name), file.Size)
	return err
}
