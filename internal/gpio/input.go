package gpio

import "time"

const (
	// edgeQueue is how many edges may wait. If one is dropped, reading the line makes up for it.
	edgeQueue = 1024
	// edgeInFlight is how long the report of an edge may lag behind the level.
	edgeInFlight = 100 * time.Millisecond
)

// rule gives meaning to an input.
type rule interface {
	// start gives the level of a line that has just been claimed.
	start(active bool, at time.Time)
	edge(active bool, at time.Time)
	// advance applies the passing of time, and returns the part's health.
	advance(m *moment) error
	// lost takes the place of advance while the line cannot be read.
	lost(m *moment)
}

// input feeds a rule from a line.
type input struct {
	claim
	rule rule

	active bool
	// disagreed is when the line was first read at a level that no edge has explained.
	disagreed time.Time
}

type edgeReport struct {
	input  *input
	active bool
	at     time.Time
}

func (in *input) edge(active bool, at time.Time) {
	if in.pin == nil {
		return
	}
	// Two edges of a kind mean that the one between was lost, and with it the
	// proof that the old level lasted.
	if active != in.active {
		in.health.Report(in.rule.advance(&moment{now: at}))
	}
	in.take(active, at)
}

func (in *input) take(active bool, at time.Time) {
	in.active, in.disagreed = active, time.Time{}
	in.rule.edge(active, at)
}

// advance lets time pass only if the line is still at the level of its last
// edge. Otherwise a late report of its end would turn a glitch into a crash.
func (in *input) advance(m *moment) {
	var active bool
	if !in.use(m, func(pin Pin, fresh bool) error {
		value, err := pin.Value()
		if active = value == 1; fresh && err == nil {
			in.active = active
			in.rule.start(active, m.now)
		}
		return err
	}) {
		in.rule.lost(m)
		return
	}
	if active != in.active {
		if in.disagreed.IsZero() {
			in.disagreed = m.now
		}
		if !m.reached(in.disagreed.Add(edgeInFlight)) {
			return
		}
		in.take(active, m.now)
	}
	in.disagreed = time.Time{}
	in.health.Report(in.rule.advance(m))
}
