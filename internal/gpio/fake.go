package gpio

import (
	"sync"
	"syscall"
	"time"
)

// Fake is a Device in memory. In the zero value every line is inactive.
type Fake struct {
	mu    sync.Mutex
	lines map[Line]*fakeLine
}

type fakeLine struct {
	active  bool
	failure error
	claimed bool
	changed func(bool, time.Time)
}

func (f *Fake) with(line Line, do func(*fakeLine)) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.lines == nil {
		f.lines = map[Line]*fakeLine{}
	}
	if f.lines[line.pin()] == nil {
		f.lines[line.pin()] = &fakeLine{}
	}
	do(f.lines[line.pin()])
}

// Set drives an input.
func (f *Fake) Set(line Line, active bool) {
	f.with(line, func(l *fakeLine) {
		if l.active != active && l.changed != nil && l.failure == nil {
			l.changed(active, time.Now())
		}
		l.active = active
	})
}

// Hold makes an input active for d, and returns when it is inactive again.
func (f *Fake) Hold(line Line, d time.Duration) {
	f.Set(line, true)
	time.Sleep(d)
	f.Set(line, false)
}

// Pulse drives a square wave into an input, and returns after about d.
func (f *Fake) Pulse(line Line, hz float64, d time.Duration) {
	half := time.Duration(float64(time.Second) / hz / 2)
	for end := time.Now().Add(d); time.Now().Before(end); time.Sleep(half) {
		f.Hold(line, half)
	}
}

// Active reads a line, such as that of a lamp.
func (f *Fake) Active(line Line) (active bool) {
	f.with(line, func(l *fakeLine) { active = l.active })
	return active
}

// Fail makes every use of a line return err, or work again if err is nil.
func (f *Fake) Fail(line Line, err error) { f.with(line, func(l *fakeLine) { l.failure = err }) }

// Input implements Device.
func (f *Fake) Input(line Line, changed func(bool, time.Time)) (pin Pin, err error) {
	f.with(line, func(l *fakeLine) {
		switch {
		case l.failure != nil:
			err = l.failure
		case l.claimed:
			err = syscall.EBUSY
		default:
			l.claimed, l.changed, pin = true, changed, fakePin{f, line}
		}
	})
	return pin, err
}

// Output implements Device.
func (f *Fake) Output(line Line) (Pin, error) {
	pin, err := f.Input(line, nil)
	if err == nil {
		f.Set(line, false)
	}
	return pin, err
}

type fakePin struct {
	fake *Fake
	line Line
}

func (p fakePin) Value() (value int, err error) {
	p.fake.with(p.line, func(l *fakeLine) {
		if err = l.failure; l.active {
			value = 1
		}
	})
	return value, err
}

func (p fakePin) SetValue(value int) (err error) {
	p.fake.with(p.line, func(l *fakeLine) {
		if err = l.failure; err == nil {
			l.active = value == 1
		}
	})
	return err
}

func (p fakePin) Close() error {
	p.fake.with(p.line, func(l *fakeLine) { l.claimed, l.changed = false, nil })
	return nil
}
