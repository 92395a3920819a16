package console

import (
	"fmt"

	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/msdtext"
	"github.com/ecall/ecall/msd"
)

// msdScene is the latest MSD. One that does not decode has no plot.
type msdScene struct {
	At   int64        `json:"at"`
	Rows msdtext.Rows `json:"rows"`
	Plot *plot        `json:"plot"` // nil without a position
}

type plot struct {
	Trusted bool     `json:"trusted"`
	Heading *float64 `json:"heading"`
	// Recent are metres east and north of the position, the latest first.
	Recent [][2]float64 `json:"recent"`
}

func describeMSD(e rig.Entry) *msdScene {
	s := &msdScene{At: e.At.Milliseconds()}
	if e.MSD == nil {
		s.Rows = msdtext.Rows{{Label: "Problem", Value: e.Text}, {Label: "Bytes", Value: fmt.Sprintf("%X", e.Bytes[:min(len(e.Bytes), msd.MaxBytes)])}}
		return s
	}
	if s.Rows = msdtext.Describe(*e.MSD); e.MSD.Position.Known() {
		s.Plot = plotOf(*e.MSD)
	}
	return s
}

func plotOf(m msd.Message) *plot {
	p := &plot{Trusted: m.PositionTrusted, Recent: [][2]float64{}}
	if m.Direction.Known() {
		p.Heading = new(m.Direction.Degrees())
	}
	for i, earlier := range m.Position.Track(m.Recent) {
		if m.Recent[i] != (msd.Delta{}) {
			north, east := msdtext.Offset(m.Position, earlier)
			p.Recent = append(p.Recent, [2]float64{east, north})
		}
	}
	return p
}
