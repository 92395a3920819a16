package daemon

import (
	"context"
	"errors"
	"io"
	"maps"

	"github.com/ecall/ecall/internal/audio"
	"github.com/ecall/ecall/internal/control"
	"github.com/ecall/ecall/ivs"
)

// packetBearer is the SIP bearer, which a build may leave out.
type packetBearer interface {
	bearer
	// speech returns nil if the call is over.
	speech(call ivs.CallID) audio.FrameStream
	media(request control.MediaRequest) error
	sendFile(ctx context.Context, file control.File, content io.Reader, progress func(int64)) error
}

var errNoSIP = errors.New("only a call over SIP has other media, and [ims] is not configured")

// mediaView is how the media of the latest call stand.
type mediaView struct {
	states       map[control.Medium]control.MediumState
	noneAccepted bool
}

func (v *mediaView) snapshot() map[control.Medium]control.MediumState { return maps.Clone(v.states) }

// Media implements control.Daemon.
func (d *Daemon) Media(_ context.Context, request control.MediaRequest) error {
	if d.packet == nil {
		return errNoSIP
	}
	return d.packet.media(request)
}

// SendFile implements control.Daemon.
func (d *Daemon) SendFile(ctx context.Context, file control.File, content io.Reader, progress func(int64)) error {
	if d.packet == nil {
		return errNoSIP
	}
	return d.packet.sendFile(ctx, file, content, progress)
}
