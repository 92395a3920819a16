package rig

import (
	"context"
	"time"

	"github.com/ecall/ecall/internal/bench/channel"
	"github.com/ecall/ecall/internal/bench/psap"
	"github.com/ecall/ecall/internal/bench/sippsap"
	"github.com/ecall/ecall/internal/ims/media"
	"github.com/ecall/ecall/ivs"
)

// Office is a rig's PSAP, with the timeline that it writes to.
type Office struct{ rig *Rig }

// Office returns the rig's PSAP.
func (r *Rig) Office() Office { return Office{r} }

// OpenOffice returns a PSAP with no world around it, for a unit that is not
// simulated. Of the configuration, only Tables, FilesDir, Observe and Tap count.
func OpenOffice(config Config, manner psap.Manner) Office {
	r := &Rig{config: config, started: time.Now(), manner: manner}
	r.ctx, r.stop = context.WithCancel(context.Background())
	return Office{r}
}

// ServeSIP gives an office from [OpenOffice] a SIP PSAP, once place has said where.
func (o Office) ServeSIP(place func(*sippsap.Config)) (*sippsap.PSAP, error) {
	err := o.rig.openSIP(place)
	return o.rig.sip, err
}

// Close ends an office from [OpenOffice].
func (o Office) Close() { o.rig.Close() }

// Now is the time on the timeline.
func (o Office) Now() time.Duration { return o.rig.Now() }

// Note adds to the timeline.
func (o Office) Note(source Source, name, text string) { o.rig.note(source, name, text, nil) }

// Do does a step. An office on its own takes only those that act on its desk:
// not "psap release" of a cellular call, nor "psap call-back".
func (o Office) Do(step string) error { return o.rig.Do(step) }

// Type sends the operator's line of real-time text.
func (o Office) Type(words string) error {
	err := o.rig.Do("sip text " + words)
	if err == nil {
		o.rig.note(PSAP, "typed", "the operator types: "+words, Fields{"text": words})
	}
	return err
}

// Seat puts the operator on a cellular call that the rig does not carry. It
// returns the call's far end, and the function that frees the desk.
func (o Office) Seat(talkAtOnce bool) (far channel.Party, vacate func()) {
	r, l := o.rig, &line{bearer: ivs.Circuit}
	far = r.connect(l, talkAtOnce)
	r.locked(func() { r.line = l })
	return far, func() {
		r.locked(func() {
			if r.line == l {
				r.line = nil
			}
		})
	}
}

// DeskView is what the operator sees.
type DeskView struct {
	Calling, Answered bool
	// BySIP is true in a call whose MSD goes by SIP and not in-band.
	BySIP  bool
	Bearer ivs.Bearer
	Manner psap.Manner
	// CallsModule is true if "psap call-back" has someone to ring.
	CallsModule bool
	// SIP is how INVITEs are treated, or nil without a SIP PSAP.
	SIP *sippsap.Behaviour
	// Text is how real-time text stands, or empty.
	Text media.State
}

// View looks at the desk.
func (o Office) View() DeskView {
	r := o.rig
	view := DeskView{CallsModule: r.module != nil}
	r.locked(func() { view.Manner, view.Calling = r.manner, r.line != nil })
	view.Answered = r.atDesk(func(l *line) { view.Bearer, view.BySIP = l.bearer, l.bySIP }) == nil
	if r.sip != nil {
		view.SIP = new(r.sip.Behaviour())
		for _, status := range r.sip.Media().Status() {
			if status.Medium == media.Text {
				view.Text = status.State
			}
		}
	}
	return view
}
