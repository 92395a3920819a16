package recording

import (
	"cmp"
	"context"
	"slices"

	"github.com/ecall/ecall/internal/wav"
	"github.com/ecall/ecall/modem"
)

// holdSamples is how long a message waits for any that began before it but
// ends after it. The longest, a robust transmission, takes under 19 s.
const holdSamples = 21 * wav.Rate

// Scan reads a recording to its end, in memory that does not depend on its
// length, and gives each message to found in the order in which they began.
// If plot is not nil, it is drawn on as well.
func Scan(ctx context.Context, in *Input, tables *modem.Tables, plot *Plot, found func(Entry) error) (Summary, error) {
	s := scanner{plot: plot, found: found, summary: Summary{origin: tables.Origin()}}
	for range in.Format().Channels {
		s.monitors = append(s.monitors, modem.NewMonitor(tables))
	}
	s.frames = make([]modem.Frame, len(s.monitors))
	if err := in.each(ctx, s.take); err != nil {
		return Summary{}, err
	}
	for channel, monitor := range s.monitors {
		clear(s.frames[channel][s.summary.samples%modem.FrameSamples:])
		s.hold(channel, monitor.Process(&s.frames[channel]))
		s.hold(channel, monitor.Flush())
	}
	s.summary.truncated, s.summary.unfinished = in.Truncated(), in.Unfinished()
	err := s.release(s.summary.samples + holdSamples)
	return s.summary, err
}

type scanner struct {
	monitors []*modem.Monitor
	frames   []modem.Frame
	held     []Entry
	plot     *Plot
	found    func(Entry) error
	summary  Summary
}

func (s *scanner) take(block [][]int16) error {
	for channel, samples := range block {
		frame, filled := &s.frames[channel], int(s.summary.samples%modem.FrameSamples)
		for len(samples) > 0 {
			n := copy(frame[filled:], samples)
			if filled+n == len(frame) {
				s.hold(channel, s.monitors[channel].Process(frame))
			}
			samples, filled = samples[n:], 0
		}
	}
	s.summary.hear(block)
	if s.plot != nil {
		s.plot.hear(block)
	}
	return s.release(s.summary.samples - holdSamples)
}

func (s *scanner) hold(channel int, sightings []modem.Sighting) {
	for _, seen := range sightings {
		// A mono source saved as stereo has everything twice.
		twin := func(e Entry) bool {
			return e.Message == seen.Message && e.At == seen.At && e.Value == seen.Value && e.MSD == seen.MSD
		}
		if !slices.ContainsFunc(s.held, twin) {
			s.held = append(s.held, Entry{seen, channel})
			slices.SortStableFunc(s.held, func(a, b Entry) int { return cmp.Compare(a.At, b.At) })
		}
	}
}

func (s *scanner) release(before int64) error {
	for len(s.held) > 0 && s.held[0].At < before {
		entry := s.held[0]
		s.held = slices.Delete(s.held, 0, 1)
		s.summary.count(entry)
		if s.plot != nil {
			s.plot.mark(entry)
		}
		if err := s.found(entry); err != nil {
			return err
		}
	}
	return nil
}
