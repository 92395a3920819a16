package gpio

import "time"

// signal is what the crash line is saying.
type signal int

const (
	undecided signal = iota
	resting
	deployed
	broken
)

// detector turns the edges of the crash line into a signal.
type detector interface {
	start(active bool, at time.Time)
	edge(active bool, at time.Time)
	signal(m *moment) signal
}

func newDetector(config AirbagConfig) detector {
	if config.Mode == Pulse {
		return &pulseDetector{config: config}
	}
	return &levelDetector{debouncer{delay: config.Confirm}}
}

type levelDetector struct{ debouncer }

func (d *levelDetector) signal(m *moment) signal {
	d.settle(m)
	switch {
	case !d.known:
		return undecided
	case d.active:
		return deployed
	}
	return resting
}

const (
	// periodsInARate is how many periods in a row must agree.
	periodsInARate = 3
	// periodsOfPatience is how many of the slowest periods may pass with no known rate.
	periodsOfPatience = 10
)

// pulseDetector times each period from one rising edge to the next.
type pulseDetector struct {
	config AirbagConfig

	current signal
	active  bool
	rose    time.Time
	// The present run of periods that agree.
	run        signal
	runPeriods int
	runBegan   time.Time
	// judgeAt is when the lack of a known rate is judged; zero once it has been.
	judgeAt time.Time
}

func (d *pulseDetector) hasHeartbeat() bool { return d.config.Heartbeat != Rates{} }

func (d *pulseDetector) patience() time.Duration {
	slowest := d.config.Deployed.MinHz
	if d.hasHeartbeat() {
		slowest = min(slowest, d.config.Heartbeat.MinHz)
	}
	return time.Duration(periodsOfPatience * float64(time.Second) / slowest)
}

func (d *pulseDetector) start(active bool, at time.Time) {
	*d = pulseDetector{config: d.config, active: active, judgeAt: at.Add(d.patience())}
}

func (d *pulseDetector) edge(active bool, at time.Time) {
	d.active = active
	if d.judgeAt.IsZero() {
		d.judgeAt = at.Add(d.patience())
	}
	if !active {
		return
	}
	if kind := d.classify(at.Sub(d.rose)); kind != d.run {
		d.run, d.runPeriods, d.runBegan = kind, 0, d.rose
	}
	d.rose = at
	d.runPeriods = min(d.runPeriods+1, periodsInARate)
	if d.run != undecided && d.runPeriods == periodsInARate {
		d.judgeAt = at.Add(d.patience())
		if at.Sub(d.runBegan) >= d.config.Confirm {
			d.current = d.run
		}
	}
}

func (d *pulseDetector) classify(period time.Duration) signal {
	switch {
	case d.config.Deployed.contain(period):
		return deployed
	case d.config.Heartbeat.contain(period):
		return resting
	}
	return undecided
}

func (d *pulseDetector) signal(m *moment) signal {
	if d.judgeAt.IsZero() || !m.reached(d.judgeAt) {
		return d.current
	}
	stillPulsing := d.judgeAt.Sub(d.rose) < d.patience()/2
	d.current, d.judgeAt = resting, time.Time{}
	if d.hasHeartbeat() || d.active || stillPulsing {
		d.current = broken
	}
	if stillPulsing {
		d.judgeAt = m.now.Add(d.patience())
		m.reached(d.judgeAt)
	}
	return d.current
}
