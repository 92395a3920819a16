package recording

import (
	"fmt"
	"math"
	"strings"

	"github.com/ecall/ecall/modem"
)

const (
	clippingLevel = 32000 // just under the highest mu-law value
	clippingShare = 0.005
	silentPeak    = 32 // -60 dBFS
	// shortestMessage is a control message, in seconds.
	shortestMessage = 0.4
)

// Summary is what a whole recording came to.
type Summary struct {
	origin                modem.Origin
	samples, clipped      int64
	peak                  int
	counts                [len(kinds)]int
	longestUndecoded      Entry
	truncated, unfinished bool
}

func (s *Summary) hear(block [][]int16) {
	s.samples += int64(len(block[0]))
	for _, channel := range block {
		for _, sample := range channel {
			level := max(int(sample), -int(sample))
			s.peak = max(s.peak, level)
			if level >= clippingLevel {
				s.clipped++
			}
		}
	}
}

func (s *Summary) count(e Entry) {
	s.counts[e.Message]++
	if e.Message == modem.MessageUndecoded && e.Samples >= s.longestUndecoded.Samples {
		s.longestUndecoded = e
	}
}

func (s Summary) String() string {
	var found []string
	for message, count := range s.counts {
		if count > 0 {
			found = append(found, fmt.Sprint(count, " ", kinds[message].name))
		}
	}
	if len(found) == 0 {
		found = []string{"no messages"}
	}
	return fmt.Sprintf("%s in %.2f s", strings.Join(found, ", "), seconds(s.samples))
}

// Decoded reports whether any message was read.
func (s Summary) Decoded() bool {
	s.counts[modem.MessageUndecoded] = 0
	return s.counts != [len(kinds)]int{}
}

// Notes say what is wrong with the recording, and why what did not decode did not.
func (s Summary) Notes() []string {
	var notes []string
	switch {
	case s.counts[modem.MessageUndecoded] > 0:
		notes = append(notes, s.whyUndecoded())
	case !s.Decoded():
		notes = append(notes, s.whyNoMessage())
	case s.counts[modem.MessageMSD] == 0 && s.counts[modem.MessageNACK]+s.counts[modem.MessageACK] > 0:
		notes = append(notes, "the PSAP answers an MSD that was not found: the uplink was not recorded, or shares a channel with a downlink that drowns it")
	}
	if float64(s.clipped) > clippingShare*float64(s.samples) {
		notes = append(notes, fmt.Sprintf("the recording is clipped (%d samples at full scale): lower the gain", s.clipped))
	}
	if s.truncated {
		notes = append(notes, "the file is shorter than its header says: it was cut off")
	}
	if s.unfinished {
		notes = append(notes, "the header's length was not filled in, so the file was read to its end")
	}
	return notes
}

func (s Summary) whyNoMessage() string {
	switch {
	case s.samples == 0:
		return "the recording has no samples"
	case seconds(s.samples) < shortestMessage:
		return fmt.Sprintf("the recording lasts %.2f s, and the shortest message takes %.1f s", seconds(s.samples), shortestMessage)
	case s.peak < silentPeak:
		return "the recording is silent: check which device or channel was recorded"
	default:
		return fmt.Sprintf("there is sound (peak %.0f dBFS) but no sync frame: it is not an eCall modem, "+
			"its rate or encoding is stated wrongly, or noise suppression removed the signal", 20*math.Log10(float64(s.peak)/-math.MinInt16))
	}
}

func (s Summary) whyUndecoded() string {
	e := s.longestUndecoded
	cause := "the sender has other tables, or sent too little for this line"
	switch {
	case e.Versions == 0:
		cause = "it stops before its first redundancy version is complete"
	case e.Quality < goodQuality:
		cause = fmt.Sprintf("the signal is poor (%.2f), or the sender has other tables than these (%v)", e.Quality, s.origin)
	case s.origin == modem.OriginBench:
		cause = "it ended too soon, or the sender does not use our bench tables: for a real unit, give --tables (see 'ecall modem tables import --help')"
	case s.origin == modem.OriginImported:
		cause = "it ended too soon, or the sender has other tables or conventions: these are not verified (see 'ecall modem tables verify --help')"
	}
	return fmt.Sprintf("the transmission at %.3f s did not decode: %s", seconds(e.At), cause)
}
