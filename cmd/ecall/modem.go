package main

import (
	"fmt"
	"io"
	"os"

	"github.com/ecall/ecall/internal/cli"
	"github.com/ecall/ecall/internal/msdtext"
	"github.com/ecall/ecall/internal/recording"
	"github.com/ecall/ecall/internal/rom"
	"github.com/ecall/ecall/internal/wav"
	"github.com/ecall/ecall/modem"
)

type modemCommands struct {
	Encode modemEncodeCommand  `cmd:"" help:"Write an MSD's uplink signal as a WAV file."`
	Decode modemDecodeCommand  `cmd:"" help:"Show the messages in a recording."`
	Tables modemTablesCommands `cmd:"" help:"Import and verify the standard's tables, which a real PSAP needs."`
}

func (modemCommands) Help() string {
	return "Example:\n\n  ecall modem encode --msd " + exampleMSD + " -o uplink.wav\n  ecall modem decode uplink.wav"
}

type modemTablesFlag struct {
	Tables string `default:"bench" placeholder:"FILE" help:"A table file, ecall_rom.c or the 3GPP zip. By default the built-in bench tables, which no real unit or PSAP has."`
}

func (f modemTablesFlag) load() (*modem.Tables, error) {
	loaded, err := rom.Load(f.Tables)
	return loaded.Tables, cli.BadInput(err)
}

type recordingArgument struct {
	Recording string       `arg:"" name:"in.wav" help:"A WAV or raw PCM file, or - for standard input."`
	Raw       wav.Encoding `group:"Raw PCM" placeholder:"ENCODING" help:"Read a file with no header: s16le, s16be, s24le, s32le, f32le, f64le, u8, alaw or mulaw. Files named .raw or .pcm are taken as s16le."`
	Rate      int          `group:"Raw PCM" default:"8000" help:"Its sample rate in Hz."`
	Channels  int          `group:"Raw PCM" default:"1" help:"Its number of channels."`
}

func (a recordingArgument) open(stdin io.Reader) (*recording.Input, error) {
	in, err := recording.Open(a.Recording, stdin, wav.Format{Encoding: a.Raw, Rate: a.Rate, Channels: a.Channels})
	return in, cli.BadInput(err)
}

// readMSDFlag takes any bytes that fit: the modem does not care whether they are a valid MSD.
func readMSDFlag(value string, stdin io.Reader) ([]byte, error) {
	data, err := msdtext.Bytes(value, stdin)
	if err == nil && len(data) > modem.MSDBytes {
		err = fmt.Errorf("%d bytes are more than the %d that the modem carries", len(data), modem.MSDBytes)
	}
	if err != nil {
		return nil, cli.BadInput(fmt.Errorf("--msd: %w", err))
	}
	return data, nil
}

// refuseToOverwrite stops a slip of the hand from destroying an input.
func refuseToOverwrite(output string, inputs ...string) error {
	target, err := os.Stat(output)
	for _, input := range inputs {
		if source, inputErr := os.Stat(input); err == nil && inputErr == nil && os.SameFile(source, target) {
			return cli.BadInput(fmt.Errorf("%s is an input: name another file to write", output))
		}
	}
	return nil
}
