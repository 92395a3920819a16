//go:build !nosip

package daemon

import (
	"errors"
	"io"
	"os"
	"syscall"

	"github.com/ecall/ecall/internal/ims"
	"github.com/ecall/ecall/internal/ims/media"
	"github.com/ecall/ecall/ivs"
)

type packetPlan = ims.Config

func (p *Plan) planPacket() {
	f, given := p.file, p.file.IMS
	if given == nil {
		return
	}
	planned := ims.Config{
		Live: p.rules.Live, Proxy: given.Proxy, CAFile: f.Path(given.CAFile, ""), Listen: given.Listen,
		Identity: given.Identity, User: given.User, Password: given.Password,
	}
	p.read("ims.transport", given.Transport, &planned.Transport)
	p.positive("ims.setup_timeout", given.SetupTimeout, &planned.SetupTimeout)
	p.positive("ims.media_timeout", given.MediaTimeout, &planned.MediaTimeout)
	if given.Proxy == "" {
		f.Reject("ims.proxy", errors.New("is needed: HOST:PORT"))
	}
	// Guessing at the transport could send an MSD or a password in clear.
	if f.Faulty("ims.proxy") || f.Faulty("ims.transport") || f.Reject("ims", planned.Validate()) {
		return
	}
	p.planMedia(&planned)
	f.Reject("ims", planned.Validate()) // what is left costs only a medium
	p.packet = &planned
	p.rules.Bearers = append(p.rules.Bearers, ivs.Packet)
}

func (p *Plan) planMedia(planned *ims.Config) {
	f, given := p.file, p.file.IMS
	for _, name := range given.Offer {
		var medium media.Medium
		if p.read("ims.offer", name, &medium); medium != "" {
			planned.Offer = append(planned.Offer, medium)
		}
	}
	planned.Policy = map[media.Medium]media.Policy{}
	for medium, text := range map[media.Medium]string{
		media.Text: given.Policy.Text, media.Message: given.Policy.Message, media.File: given.Policy.File, media.Video: given.Policy.Video,
	} {
		policy := media.Ask
		p.read("ims.policy."+string(medium), text, &policy)
		planned.Policy[medium] = policy
	}
	planned.Media = media.Options{Folder: f.Path(given.FilesDir, ""), MaxFileSize: int64(given.MaxFileBytes), FrameRate: int(given.FrameRate)}
	p.read("ims.camera", given.Camera, &planned.Media.Camera)
	if path := f.Path(given.VideoOut, ""); path != "" {
		planned.Media.Screen = func() (io.WriteCloser, error) {
			// Without O_NONBLOCK, a pipe with no player would hold up the call.
			return os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC|syscall.O_NONBLOCK, 0o600)
		}
	}
}
