//go:build !nosip

package daemon

import (
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/ecall/ecall/internal/audio"
	"github.com/ecall/ecall/internal/control"
	"github.com/ecall/ecall/internal/ims"
	"github.com/ecall/ecall/internal/ims/media"
	"github.com/ecall/ecall/ivs"
)

type sipBearer struct {
	*ims.Bearer
	upload atomic.Pointer[upload]
}

func (d *Daemon) newPacketBearer() packetBearer {
	if d.plan.packet == nil {
		return nil
	}
	b, config := &sipBearer{}, *d.plan.packet
	config.Network, config.Log = d.options.Devices.Network, d.log
	config.Emit, config.Health = d.emit, d.health(partIMS)
	config.EmergencyNumbers = func() []ivs.EmergencyNumber {
		if numbers := d.numbers.Load(); numbers != nil {
			return *numbers
		}
		return nil
	}
	config.OnMedia = func(_ ivs.CallID, news media.Event) {
		b.followUpload(news)
		if event := mediaEvent(news); event.Name != "" {
			d.inbox.post(func() { d.noteMedia(event) })
		}
	}
	b.Bearer = ims.New(config)
	return b
}

func (d *Daemon) noteMedia(event control.Event) {
	switch {
	case event.Name == control.EventNoMedia:
		d.media.noneAccepted = true
	case event.State == control.MediumClosed:
		delete(d.media.states, event.Medium)
	case event.State != "":
		if d.media.states == nil {
			d.media.states = map[control.Medium]control.MediumState{}
		}
		d.media.states[event.Medium] = event.State
	}
	d.publish(event)
}

func mediaEvent(news media.Event) control.Event {
	switch e := news.(type) {
	case media.Status:
		event := control.Event{Name: control.EventMedium, Medium: control.Medium(e.Medium), State: control.MediumState(e.State)}
		if e.Medium == media.Video && e.Direction&media.Send != 0 {
			event.Reason = "with the camera"
		}
		return event
	case media.NoneAccepted:
		return control.Event{Name: control.EventNoMedia, Reason: "the PSAP accepted no medium"}
	case media.Failed:
		return control.Event{Name: control.EventMediumFailed, Medium: control.Medium(e.Medium), Reason: e.Err.Error()}
	case media.TextReceived:
		return control.Event{Name: control.EventText, Text: e.Text}
	case media.MessageReceived:
		return control.Event{Name: control.EventMessage, Text: e.Text}
	case media.FileReceived:
		return control.Event{Name: control.EventFileReceived, Text: e.Path}
	}
	return control.Event{}
}

func (b *sipBearer) speech(call ivs.CallID) audio.FrameStream { return b.Speech(call) }

func (b *sipBearer) media(request control.MediaRequest) error {
	controls := b.Media()
	medium, err := chosenMedium(request, controls)
	if err != nil {
		return err
	}
	switch action := request.Action; {
	case action == control.MediaAllow:
		return controls.Allow(medium)
	case action == control.MediaDeny:
		return controls.Deny(medium)
	case action == control.MediaAdd && request.SendOnly:
		return controls.Add(medium, media.Send)
	case action == control.MediaAdd:
		return controls.Add(medium, media.Both)
	case action == control.MediaRemove:
		return controls.Remove(medium)
	case action == control.MediaWrite && medium == media.Text:
		return controls.SendText(request.Text)
	case action == control.MediaWrite && medium == media.Message:
		return controls.SendMessage(request.Text)
	default:
		return fmt.Errorf("%w: cannot %.20q %s", control.ErrBadRequest, action, medium)
	}
}

// chosenMedium lets an answer go unnamed only if it can mean just one thing, so
// that consent to text never starts a camera.
func chosenMedium(request control.MediaRequest, controls media.Controls) (medium media.Medium, err error) {
	if request.Medium != "" || (request.Action != control.MediaAllow && request.Action != control.MediaDeny) {
		if err := medium.UnmarshalText([]byte(request.Medium)); err != nil {
			return "", fmt.Errorf("%w: %w", control.ErrBadRequest, err)
		}
		return medium, nil
	}
	var waiting []media.Medium
	for _, status := range controls.Status() {
		if status.State == media.Waiting {
			waiting = append(waiting, status.Medium)
		}
	}
	switch len(waiting) {
	case 0:
		return "", errors.New("no medium is waiting for consent")
	case 1:
		return waiting[0], nil
	default:
		return "", fmt.Errorf("%w: name the medium, since %v are waiting", control.ErrBadRequest, waiting)
	}
}
