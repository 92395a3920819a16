package rig

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/ecall/ecall/internal/bench/psap"
	"github.com/ecall/ecall/internal/bench/sippsap"
	"github.com/ecall/ecall/ivs"
)

func psapForms() []form {
	return []form{
		{"psap manner MANNER", fmt.Sprintf("how it treats the in-band MSD of later calls: %v", psap.Manners()), func(args arguments) (Step, error) {
			manner, err := psap.ParseManner(strings.ToLower(args.text()))
			return func(r *Rig) error { r.locked(func() { r.manner = manner }); return nil }, err
		}},
		{"psap request", "ask for the MSD again, in-band or by SIP", plain((*Rig).requestMSD)},
		{"psap confirm", "send the positive ACK in-band", plain(func(r *Rig) error { return r.acknowledge(ivs.AckPositive) })},
		{"psap ack VALUE", "send any higher-layer ACK in-band", func(args arguments) (Step, error) {
			value, err := strconv.ParseUint(args.text(), 0, 4)
			return func(r *Rig) error { return r.acknowledge(ivs.Ack(value)) }, wrong(err, "the value (0 to 15)")
		}},
		{"psap clear-down", "order the vehicle to hang up; over SIP, send BYE", plain((*Rig).clearDown)},
		{"psap release", "hang up", plain((*Rig).release)},
		{"psap call-back", "call the module", plain(func(r *Rig) error { r.callBack(); return nil })},
		{"sip COMMAND", strings.ReplaceAll(sippsap.Usage, "\n", "; "), func(args arguments) (Step, error) {
			command, err := sippsap.ParseCommand(args.text())
			return func(r *Rig) error {
				if r.sip == nil {
					return errNoSIP
				}
				return command(r.sip)
			}, err
		}},
	}
}

func (r *Rig) requestMSD() error {
	bySIP := false
	err := r.atDesk(func(l *line) {
		r.note(PSAP, "request", "the operator asks for the MSD again", nil)
		if bySIP = l.bySIP; !bySIP {
			l.desk.Request()
		}
	})
	if bySIP {
		return r.sip.RequestMSD()
	}
	return err
}

func (r *Rig) acknowledge(value ivs.Ack) error {
	return r.atDesk(func(l *line) { l.desk.Acknowledge(uint8(value)) })
}

func (r *Rig) clearDown() error {
	if l := r.currentLine(); l != nil && l.bySIP {
		return r.release()
	}
	return r.atDesk(func(l *line) {
		r.note(PSAP, "clear-down", "the operator orders clear-down", nil)
		l.desk.Acknowledge(uint8(ivs.AckClearDown))
	})
}

func (r *Rig) release() error {
	l := r.currentLine()
	if l == nil {
		return errNoCall
	}
	r.note(PSAP, "release", "the operator hangs up", nil)
	if l.bearer == ivs.Packet {
		return r.sip.HangUp()
	}
	l.call.Release()
	return nil
}
