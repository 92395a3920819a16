package console

import (
	"context"
	"fmt"

	"github.com/ecall/ecall/internal/bench/rig"
)

// faults are the actions of which the timeline would otherwise show only the effects.
var faults = map[actionName]string{
	cutIP: "the packet path is cut", restoreIP: "the packet path is back",
	removeSIM: "the SIM is taken out", insertSIM: "the SIM is put back",
}

func (r *run) do(ctx context.Context, a action) error {
	if text, isFault := faults[a.Name]; isFault {
		r.rig.Office().Note(rig.Network, string(a.Name), text)
	}
	switch a.Name {
	case vehicleText:
		err := r.rig.Do("text " + a.Text)
		if err == nil {
			r.journal.typedInVehicle(a.Text)
		}
		return err
	case allowMedium, denyMedium:
		return r.rig.Do(fmt.Sprintf("media %s %s", a.Name, a.Medium))
	case setCodec:
		return r.rig.Do("channel codec=" + a.Codec)
	case setQuality:
		return r.setQuality(a.quality)
	case cutIP, restoreIP:
		r.ipDown.Store(a.Name == cutIP)
		return r.rig.Do(plainSteps[a.Name])
	default: // this desk takes every step of the rig
		return r.deskWorld.do(ctx, a)
	}
}

func (r *run) setQuality(q quality) error {
	err := r.rig.Do(fmt.Sprintf("channel round-trip=%dms loss=%d", q.RoundTripMS, q.LossPercent))
	if err == nil && r.hasPacketPath() {
		err = r.rig.Do(fmt.Sprintf("ip quality delay=%dms loss=%d", q.RoundTripMS/2, q.LossPercent))
	}
	return err
}
