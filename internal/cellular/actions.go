package cellular

import (
	"time"

	"github.com/ecall/ecall/ivs"
)

// takeActions turns the mailbox into wishes on the calls. It sends nothing, so
// it may run in the middle of a command.
func (b *Bearer) takeActions() {
	b.mu.Lock()
	actions := b.mailbox
	b.mailbox = nil
	b.mu.Unlock()

	for _, action := range actions {
		switch a := action.(type) {
		case ivs.Dial:
			b.queue(a)
		case ivs.Answer:
			b.wish(a.Call, func(c *call) { c.toAnswer, c.msd = true, a.MSD })
		case ivs.HangUp:
			b.wish(a.Call, (*call).dismiss)
		case ivs.SendMSD:
			if a.Via == ivs.ModuleModem {
				b.wish(a.Call, func(c *call) { c.msd = a.MSD })
			}
		case ivs.Initiate:
			if a.Via == ivs.ModuleModem {
				b.wish(a.Call, func(c *call) { c.toPush = true })
			}
		case ivs.StopSending:
			if a.Via == ivs.ModuleModem {
				b.wish(a.Call, func(c *call) { c.toStop = true })
			}
		case ivs.Standby:
			b.standby, b.standbyTold, b.wishChanged = a, true, time.Now()
		}
	}
}

func (b *Bearer) queue(dial ivs.Dial) {
	if dial.Call.Bearer != ivs.Circuit {
		return
	}
	c := &call{id: dial.Call, dial: dial, since: time.Now()}
	switch {
	case b.forbids(dial.Kind, dial.Number):
		b.report(c, ivs.Forbidden)
	case dial.Kind < ivs.Manual, dial.Kind > ivs.Ordinary, dial.Number != "" && !dial.Number.Valid():
		b.report(c, ivs.Refused)
	default:
		b.calls, b.wishChanged = append(b.calls, c), time.Now()
	}
}

func (b *Bearer) wish(id ivs.CallID, change func(*call)) {
	if c := b.find(func(c *call) bool { return c.id == id }); c != nil {
		change(c)
	}
}

func (c *call) dismiss() {
	if !c.unwanted {
		c.unwanted, c.tries, c.nextTry = true, 0, time.Time{}
	}
}
