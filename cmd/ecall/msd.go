package main

import (
	"fmt"
	"strings"

	"github.com/ecall/ecall/internal/cli"
	"github.com/ecall/ecall/internal/msdtext"
	"github.com/ecall/ecall/msd"
)

const exampleMSD = "0324101A01C614A2873C52ABA870010010089AF166285C59A4C86408FE29C16C01054010F010"

type msdCommands struct {
	Decode msdDecodeCommand `cmd:"" help:"Show an MSD in plain words."`
	Encode msdEncodeCommand `cmd:"" help:"Turn an MSD's JSON into hex."`
}

func (msdCommands) Help() string {
	return "Example:\n\n  ecall msd decode " + exampleMSD
}

type msdDecodeCommand struct {
	Input []string `arg:"" name:"hex|file|-" help:"Hex as pasted from a log, a file of hex or binary, or - for standard input."`
	JSON  bool     `help:"Print the fields as JSON, which 'ecall msd encode' reads."`
}

func (msdDecodeCommand) Help() string {
	return "Reads versions 1, 2 and 3, with or without padding.\n\nExample:\n\n  ecall msd decode " + exampleMSD
}

func (c msdDecodeCommand) Run(streams cli.Streams) error {
	data, err := msdtext.Bytes(strings.Join(c.Input, " "), streams.In)
	if err != nil {
		return cli.BadInput(err)
	}
	var message msd.Message
	if err := message.Unmarshal(data); err != nil {
		return cli.BadInput(fmt.Errorf("not a valid MSD: %w", err))
	}
	if c.JSON {
		return cli.PrintJSON(streams.Out, message)
	}
	_, err = fmt.Fprint(streams.Out, msdtext.Describe(message))
	return err
}

type msdEncodeCommand struct {
	File string `arg:"" name:"file|-" help:"JSON as 'ecall msd decode --json' prints it, or - for standard input."`
	JSON bool   `help:"Print an object with the key hex."`
}

func (msdEncodeCommand) Help() string {
	return "Example:\n\n  ecall msd decode --json " + exampleMSD + " > msd.json\n  ecall msd encode msd.json"
}

func (c msdEncodeCommand) Run(streams cli.Streams) error {
	message, err := msdtext.ReadJSON(c.File, streams.In)
	if err != nil {
		return cli.BadInput(err)
	}
	data, err := message.Marshal()
	if err != nil {
		return cli.BadInput(err)
	}
	if c.JSON {
		return cli.PrintJSON(streams.Out, map[string]string{"hex": fmt.Sprintf("%X", data)})
	}
	_, err = fmt.Fprintf(streams.Out, "%X\n", data)
	return err
}
