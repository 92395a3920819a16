package ivs

import "time"

// Timer names a timer of the machine.
type Timer uint8

const (
	timerT1 Timer = iota
	timerT2
	timerT3
	timerT5
	timerT6
	timerT7
	timerT9
	timerT10
	timerMute
	timerRedial
	timerTakeOver
	timerPatience
	timerErase
	timerCheckpoint
	timerReload
	timerCount
)

var timerNames = names[Timer]{
	"T1", "T2", "T3", "T5", "T6", "T7", "T9", "T10",
	"mute", "redial", "take-over", "patience", "erase", "checkpoint", "reload",
}

func (t Timer) String() string { return timerNames.of(t) }

// timers holds each timer's deadline, or zero if it is stopped.
type timers [timerCount]time.Time

func (t *timers) running(timer Timer) bool { return !t[timer].IsZero() }

func (t *timers) stop(which ...Timer) {
	for _, timer := range which {
		t[timer] = time.Time{}
	}
}

func (t *timers) next() (first Timer, running bool) {
	for timer := range timerCount {
		if t.running(timer) && (!running || t[timer].Before(t[first])) {
			first, running = timer, true
		}
	}
	return first, running
}

func (t *timers) left(timer Timer, now time.Time) time.Duration {
	if !t.running(timer) {
		return 0
	}
	return max(t[timer].Sub(now), 0)
}

func (m *Machine) start(timer Timer, length time.Duration) { m.timers[timer] = m.now.Add(length) }

func (m *Machine) expireTimers() {
	for {
		timer, running := m.timers.next()
		if !running || m.timers[timer].After(m.now) {
			return
		}
		m.timers.stop(timer)
		m.expire(timer)
	}
}

func (m *Machine) expire(timer Timer) {
	switch timer {
	case timerT2:
		m.expiredT2()
	case timerT3:
		m.expiredT3()
	case timerT5:
		m.expiredT5()
	case timerT6:
		m.expiredT6()
	case timerT7:
		m.expiredT7()
	case timerT9:
		m.expiredT9()
	case timerMute:
		m.expiredMute()
	case timerTakeOver:
		m.expiredTakeOver()
	case timerPatience:
		m.expiredPatience()
	case timerReload:
		m.reload()
	case timerT10, timerCheckpoint:
		m.unsaved = true
	default: // the others only have to bring an event
	}
}
