package rig

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"

	"github.com/ecall/ecall/internal/bench/memnet"
	"github.com/ecall/ecall/internal/bench/sippsap"
	"github.com/ecall/ecall/internal/ims/media"
	"github.com/ecall/ecall/internal/ims/sipua"
	"github.com/ecall/ecall/internal/ims/video"
	"github.com/ecall/ecall/ivs"
)

// The credentials that the SIP PSAP takes.
const (
	sipUser     = "car42"
	SIPPassword = "bench"
)

var errNoSIP = errors.New("this rig has no SIP PSAP")

func (r *Rig) startSIP() error {
	if r.config.Transport == "" {
		return nil
	}
	return r.openSIP(func(*sippsap.Config) {})
}

// openSIP lets place have the last word on the configuration.
func (r *Rig) openSIP(place func(*sippsap.Config)) (err error) {
	config := sippsap.Config{
		User: sipUser, Password: SIPPassword, Emit: r.noteSIP,
		Media: media.Options{Folder: r.config.FilesDir},
		Trace: func(t sipua.Trace) {
			name, arrow := "sent", "> " // as the vehicle sees it
			if t.Sent {
				name, arrow = "received", "< "
			}
			r.note(SIP, name, arrow+t.Line, Fields{"method": t.Method, "line": t.Line})
		},
		Audio: func(call sippsap.Connected) sippsap.Audio {
			l := &line{bearer: ivs.Packet, bySIP: call.Confirmed || call.CallBack}
			far := r.connect(l, l.bySIP)
			r.locked(func() { r.line = l })
			return far
		},
	}
	if r.config.Scratch != "" {
		config.Media.Folder, config.Media.Camera = cmp.Or(r.config.FilesDir, r.scratch(psapFolder)), video.Clip(cameraClip)
	}
	if r.ports.inMemory() {
		r.ip = memnet.New(1)
		config.Network = r.ip
	}
	place(&config)
	if r.sip, err = sippsap.Open(config); err == nil {
		r.running.Go(func() { r.sip.Run(r.ctx) })
	}
	return err
}

func (r *Rig) noteSIP(event sippsap.Event) {
	switch e := event.(type) {
	case sippsap.Registered:
		r.note(Network, "sip-registered", fmt.Sprintf("%s registers for %d s", e.Identity, e.Seconds), Fields{"seconds": strconv.Itoa(e.Seconds)})
	case sippsap.Invited:
		r.note(Network, "invite", fmt.Sprintf("INVITE %s over %s", e.Target, e.Transport), Fields{
			"target": e.Target, "transport": string(e.Transport), "withheld": YesNo(e.Private), "location": YesNo(e.Location != nil),
			"from": e.From,
		})
	case sippsap.MSDReceived:
		r.noteMSD(e.MSD, ivs.Signalling, 0)
	case sippsap.Connected:
		if e.CallBack {
			r.note(Network, "picked-up", "the vehicle answers the call-back", nil)
		} else {
			r.note(Network, "answer", "the PSAP answers", nil)
		}
	case sippsap.Ended:
		r.locked(func() {
			if r.line != nil && r.line.bearer == ivs.Packet {
				r.line = nil
			}
		})
		r.note(Network, "ended", "SIP call ended: "+string(e.Reason), Fields{"by": string(e.Reason)})
	case sippsap.Responded:
		r.note(PSAP, "response", fmt.Sprintf("the vehicle answers %s with %d", e.To, e.Status), Fields{"to": e.To, "status": strconv.Itoa(e.Status)})
	case sippsap.ActionRefused:
		r.note(PSAP, "action-refused", fmt.Sprintf("the vehicle refuses %s: %s", e.Action, e.Reason), Fields{"action": e.Action, "reason": e.Reason})
	case sippsap.VideoReceived:
		r.note(PSAP, "video", fmt.Sprintf("%d bytes of video so far", e.Bytes), Fields{"bytes": strconv.FormatInt(e.Bytes, 10)})
	case sippsap.MediaEvent:
		r.noteMedia(e.Event)
	}
}

func (r *Rig) noteMedia(event media.Event) {
	switch e := event.(type) {
	case media.Status:
		r.note(PSAP, "medium", fmt.Sprintf("%s is %s", e.Medium, e.State), Fields{"medium": string(e.Medium), "state": string(e.State)})
	case media.TextReceived:
		r.note(PSAP, "text", fmt.Sprintf("the operator reads %q", e.Text), Fields{"text": e.Text})
	case media.MessageReceived:
		r.note(PSAP, "message", fmt.Sprintf("the operator gets the message %q", e.Text), Fields{"text": e.Text})
	case media.FileReceived:
		r.note(PSAP, "file", fmt.Sprintf("the operator gets %s, %d bytes", e.Name, e.Size), Fields{"name": e.Name, "bytes": strconv.FormatInt(e.Size, 10)})
	}
}
