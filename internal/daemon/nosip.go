//go:build nosip

package daemon

import "errors"

type packetPlan struct{}

func (p *Plan) planPacket() {
	if p.file.IMS != nil {
		p.file.Reject("ims", errors.New("this build leaves SIP out (build tag nosip)"))
	}
}

func (d *Daemon) newPacketBearer() packetBearer { return nil }
