package recording

import (
	"fmt"
	"io"
	"math"

	"github.com/ecall/ecall/internal/cli"
	"github.com/ecall/ecall/internal/msdtext"
	"github.com/ecall/ecall/internal/textfile"
	"github.com/ecall/ecall/modem"
	"github.com/ecall/ecall/msd"
)

const timelineRow = "%9s  %-7s  %-9s  %-13s  %s\n"

// Title names a recording, its format and the tables that read it.
func Title(in *Input, origin modem.Origin) string {
	return fmt.Sprintf("%s: %v; %v tables", textfile.Printable(in.Name), in.Format(), origin)
}

// Timeline returns a function that prints entries for people, under a heading.
func Timeline(out io.Writer, channels int) func(Entry) error {
	heading := fmt.Sprintf(timelineRow, "Seconds", "Channel", "Message", "Quality", "Meaning")
	return func(e Entry) error {
		text := heading + fmt.Sprintf(timelineRow,
			fmt.Sprintf("%.3f", seconds(e.At)), channelName(e.Channel, channels), e.label(), e.quality(), e.meaning())
		heading = ""
		if e.Message == modem.MessageMSD {
			text += content(e.MSD).Indented(fmt.Sprintf("%22s", ""))
		}
		_, err := io.WriteString(out, text)
		return err
	}
}

func content(padded [modem.MSDBytes]byte) msdtext.Rows {
	var message msd.Message
	if err := message.Unmarshal(padded[:]); err != nil {
		return msdtext.Rows{{Label: "Not a valid MSD", Value: err.Error()}, {Label: "Bytes", Value: fmt.Sprintf("%X", padded)}}
	}
	return msdtext.Describe(message)
}

type jsonEntry struct {
	Message  string       `json:"message"`
	At       float64      `json:"at"`
	Value    *uint8       `json:"value,omitempty"`
	Hex      string       `json:"hex,omitempty"`
	Took     float64      `json:"took,omitempty"`
	Mode     string       `json:"mode,omitempty"`
	Channel  int          `json:"channel"`
	Quality  float64      `json:"quality"`
	Reliable bool         `json:"reliable"`
	Inverted bool         `json:"inverted"`
	Tables   modem.Origin `json:"tables"`
	Fields   *msd.Message `json:"fields,omitempty"`
}

// JSONLines returns a function that prints an object for each entry that decoded.
func JSONLines(out io.Writer, origin modem.Origin) func(Entry) error {
	return func(e Entry) error {
		line := jsonEntry{
			Message: e.Message.String(), At: seconds(e.At), Channel: e.Channel + 1,
			Quality: math.Round(100*e.Quality) / 100, Reliable: e.Reliable, Inverted: e.Inverted, Tables: origin,
		}
		switch e.Message {
		case modem.MessageUndecoded:
			return nil
		case modem.MessageHigherLayerACK:
			line.Value = &e.Value
		case modem.MessageMSD:
			line.Hex, line.Took, line.Mode = fmt.Sprintf("%X", e.MSD), seconds(int64(e.Samples)), e.Mode.String()
			if message := new(msd.Message); message.Unmarshal(e.MSD[:]) == nil {
				line.Fields = message
			}
		default:
		}
		return cli.PrintJSON(out, line)
	}
}
