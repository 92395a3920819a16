package console

import (
	"cmp"
	"context"
	"time"

	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/bench/sippsap"
	"github.com/ecall/ecall/internal/ims/media"
	"github.com/ecall/ecall/ivs"
	"github.com/ecall/ecall/modem"
)

// Desk is a PSAP: the rig's, or one that stands alone.
type Desk interface {
	Now() time.Duration
	View() rig.DeskView
	// Do takes the rig's steps that start with "psap" and "sip".
	Do(step string) error
	Type(words string) error
}

// DeskOnly is the world of a PSAP that stands alone, and writes to the journal.
func DeskOnly(desk Desk, journal *Journal, tables *modem.Tables) World {
	return deskWorld{desk, journal, tables}
}

type deskWorld struct {
	desk    Desk
	journal *Journal
	tables  *modem.Tables
}

func (d deskWorld) look(context.Context) (scene, *Journal) {
	view := d.desk.View()
	s := scene{
		Now: d.desk.Now().Milliseconds(), Tables: d.tables.Origin().String(),
		Desk: deskScene{Calling: view.Calling, Answered: view.Answered, Bearer: view.Bearer, Manner: view.Manner, Text: view.Text},
		Can: map[actionName]bool{
			confirm: view.Answered && !view.BySIP, askAgain: view.Answered, clearDown: view.Answered, hangUp: view.Calling,
			callBack: !view.Calling && d.callBackStep(view) != "",
			deskChat: view.Answered && view.Bearer == ivs.Packet && !inPlay(view.Text), deskText: view.Text == media.Accepted,
			setManner: true, setAnswer: view.SIP != nil,
		},
	}
	if view.SIP != nil {
		s.Desk.Answer = cmp.Or(view.SIP.Answer, sippsap.Ack)
	}
	return s, d.journal
}

// inPlay reports whether a medium flows, or is being agreed on.
func inPlay(state media.State) bool {
	return state == media.Accepted || state == media.Offered || state == media.Waiting
}

// callBackStep goes by the way that the last call came, or is empty.
func (d deskWorld) callBackStep(view rig.DeskView) string {
	switch bearer, called := d.journal.lastCall(); {
	case called && bearer == ivs.Packet:
		return "sip call-back"
	case called && view.CallsModule:
		return "psap call-back"
	default:
		return ""
	}
}

func (d deskWorld) do(_ context.Context, a action) error {
	switch a.Name {
	case callBack:
		return d.desk.Do(d.callBackStep(d.desk.View()))
	case deskText:
		return d.desk.Type(a.Text)
	case setManner:
		return d.desk.Do("psap manner " + string(a.Manner))
	case setAnswer:
		return d.desk.Do("sip answer " + string(a.Answer))
	default:
		return d.desk.Do(plainSteps[a.Name])
	}
}
