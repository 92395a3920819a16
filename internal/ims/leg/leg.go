// Package leg is one end of a call in progress. It joins a SIP dialog to its
// media, and does what the vehicle and the PSAP do alike.
//
// Everything here is called on the endpoint's loop, and calls back on it.
package leg

import (
	"log/slog"

	"github.com/emiago/sipgo/sip"

	"github.com/ecall/ecall/internal/ims/body"
	"github.com/ecall/ecall/internal/ims/media"
	"github.com/ecall/ecall/internal/ims/sipua"
)

// Handlers hears what the far end does.
type Handlers struct {
	// Info gets each INFO of the eCall package, already answered with 200. It
	// is nil for a call that carries no MSD.
	Info func(body.Body)
	// Bye hears that the far end has cleared the call.
	Bye func()
	// Confirmed, if set, hears that an INVITE which we accepted is complete.
	Confirmed func(*sipua.ServerTx)
}

// Leg is a dialog and its media.
type Leg struct {
	Dialog *sipua.Dialog
	Media  *media.Session

	loop     *sipua.Loop
	log      *slog.Logger
	handlers Handlers
	up       bool // the first INVITE is complete and the call is not over
	closed   bool
	offering bool // an offer of ours awaits its answer
	unacked  int  // our 200s that await their ACK
	retry    sipua.Timer
	patience sipua.Timer
}

// New joins a dialog and a session, neither of which has been used yet.
func New(loop *sipua.Loop, log *slog.Logger, dialog *sipua.Dialog, session *media.Session, handlers Handlers) *Leg {
	l := &Leg{Dialog: dialog, Media: session, loop: loop, log: log, handlers: handlers}
	dialog.OnRequest = l.serve
	session.OnChange(l.renegotiate)
	return l
}

// Abilities adds the headers that say which requests and bodies are understood.
func Abilities(message sip.Message) {
	sipua.Header("Allow", "INVITE, ACK, CANCEL, BYE, INFO, OPTIONS, UPDATE")(message)
	sipua.Header("Accept", body.Accepted)(message)
}

// Announce adds the headers of an INVITE, and of the 200 that answers one.
func (l *Leg) Announce(message sip.Message) {
	Abilities(message)
	if l.handlers.Info != nil {
		sipua.Header("Recv-Info", body.InfoPackage)(message)
	}
}

// Close stops the media, leaving each in that state, and forgets the dialog.
func (l *Leg) Close(last media.State) {
	l.up, l.closed = false, true
	l.retry.Stop()
	l.patience.Stop()
	l.Dialog.Close()
	l.Media.Close(last)
}

func (l *Leg) serve(tx *sipua.ServerTx) {
	switch tx.Request.Method {
	case sip.INVITE, sip.UPDATE:
		if err := l.Accept(tx, body.Body{}); err != nil {
			l.log.Warn("refused a change of media", "error", err)
		}
	case sip.INFO:
		l.serveInfo(tx)
	case sip.BYE:
		tx.Respond(sip.StatusOK)
		l.handlers.Bye()
	case sip.OPTIONS:
		tx.Respond(sip.StatusOK, Abilities)
	default:
		tx.Respond(sip.StatusMethodNotAllowed, Abilities)
	}
}

func (l *Leg) serveInfo(tx *sipua.ServerTx) {
	name := sipua.HeaderValue(tx.Request, "Info-Package")
	content, err := body.Read(tx.Request)
	switch {
	case name == "" && len(tx.Request.Body()) == 0:
		tx.Respond(sip.StatusOK) // some gateways check on a call this way
	case l.handlers.Info == nil:
		tx.Respond(sipua.StatusBadInfoPackage, sipua.Header("Recv-Info", ""))
	case !body.IsInfoPackage(name):
		tx.Respond(sipua.StatusBadInfoPackage, sipua.Header("Recv-Info", body.InfoPackage))
	case err != nil:
		l.log.Warn("refused a SIP INFO", "error", err)
		tx.Respond(sip.StatusBadRequest)
	default:
		tx.Respond(sip.StatusOK)
		l.handlers.Info(content)
	}
}
