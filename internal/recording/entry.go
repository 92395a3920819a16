package recording

import (
	"fmt"

	"github.com/ecall/ecall/internal/wav"
	"github.com/ecall/ecall/ivs"
	"github.com/ecall/ecall/modem"
)

// Entry is one message in a recording.
type Entry struct {
	modem.Sighting
	// Channel counts from 0.
	Channel int
}

func (e Entry) end() int64 { return e.At + int64(e.Samples) }

func seconds(samples int64) float64 { return float64(samples) / wav.Rate }

// The preamble correlations from which a line counts as clean, and as good.
const (
	cleanQuality = 0.9
	goodQuality  = 0.65
)

func (e Entry) quality() string {
	word := "poor"
	switch {
	case !e.Reliable:
		word = "doubtful"
	case e.Quality >= cleanQuality:
		word = "clean"
	case e.Quality >= goodQuality:
		word = "good"
	}
	return fmt.Sprintf("%.2f %s", e.Quality, word)
}

// A kind is how one sort of message is shown. The colours are Okabe and
// Ito's, which stay apart for colour-blind readers.
type kind struct{ name, meaning, colour string }

var kinds = [...]kind{
	modem.MessageSend:           {"SEND", "the vehicle offers an MSD", "#cc79a7"},
	modem.MessageStart:          {"START", "the PSAP asks for the MSD", "#0072b2"},
	modem.MessageNACK:           {"NACK", "the PSAP needs more signal", "#e69f00"},
	modem.MessageACK:            {"ACK", "the PSAP has the MSD", "#56b4e9"},
	modem.MessageHigherLayerACK: {"HLACK", "the PSAP confirms or clears down", "#6a51a3"},
	modem.MessageMSD:            {"MSD", "the signal that decoding needed", "#009e73"},
	modem.MessageUndecoded:      {"UNDECODED", "an MSD that did not decode", "#d55e00"},
}

func (e Entry) label() string {
	if e.Message == modem.MessageHigherLayerACK {
		return fmt.Sprintf("%s %d", kinds[e.Message].name, e.Value)
	}
	return kinds[e.Message].name
}

func (e Entry) meaning() string {
	text := kinds[e.Message].meaning
	switch e.Message {
	case modem.MessageHigherLayerACK:
		text = ackMeaning(ivs.Ack(e.Value))
	case modem.MessageMSD:
		text = fmt.Sprintf("decoded from %.2f s of signal in %v mode", seconds(int64(e.Samples)), e.Mode)
	case modem.MessageUndecoded:
		text += fmt.Sprintf(", in %v mode; given up after %.2f s", e.Mode, seconds(int64(e.Samples)))
	default:
	}
	if e.Inverted {
		text += " (inverted line)"
	}
	return text
}

func ackMeaning(value ivs.Ack) string {
	switch value {
	case ivs.AckPositive:
		return "the PSAP confirms the MSD"
	case ivs.AckClearDown:
		return "the PSAP orders clear-down"
	default:
		return "a value with reserved bits set"
	}
}

func channelName(channel, channels int) string {
	switch channels {
	case 1:
		return "mono"
	case 2:
		return [...]string{"left", "right"}[channel]
	default:
		return fmt.Sprint("ch. ", channel+1)
	}
}
