package console

import (
	"context"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/ecall/ecall/internal/bench/channel"
	"github.com/ecall/ecall/internal/bench/module"
	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/cellular/profile"
	"github.com/ecall/ecall/internal/control"
	"github.com/ecall/ecall/internal/ims/media"
	"github.com/ecall/ecall/ivs"
)

// statusWait keeps a daemon that hangs from freezing the page.
const statusWait = time.Second

func (r *run) look(ctx context.Context) (scene, *Journal) {
	s, journal := r.deskWorld.look(ctx)
	view, unit := r.rig.View(), r.status(ctx)
	s.Setup = &setupScene{Bearer: r.options.Bearer, Profile: r.options.Profile.String(), Profiles: profile.Names(), ConfigFile: r.options.configFile()}
	s.Vehicle = &vehicleScene{
		Unit: unit, Foreign: r.options.external() && unit != nil && unit.ConfigHash != r.hash,
		StatusLamp: view.StatusLamp, FaultLamp: view.FaultLamp, Ignition: view.Ignition, Hears: view.CabinHears,
	}
	s.Network = &networkScene{
		quality: qualityOf(view.Channel), Codec: view.Channel.Codec, Codecs: channel.Codecs(),
		SIM: view.Module.SIM != module.SIMAbsent, Registered: view.Module.Registered, IPDown: r.ipDown.Load(),
	}
	maps.Copy(s.Can, r.worldActions(view, s.Network))
	// A daemon with another configuration may have a real module behind it.
	if unit != nil && !s.Vehicle.Foreign {
		maps.Copy(s.Can, unitActions(unit))
	}
	return s, journal
}

func (r *run) status(ctx context.Context) *control.Status {
	ctx, cancel := context.WithTimeout(ctx, statusWait)
	defer cancel()
	daemon, err := r.rig.Daemon()
	if err != nil {
		return nil
	}
	status, err := daemon.Status(ctx)
	if err != nil {
		return nil
	}
	return &status
}

func (r *run) worldActions(view rig.View, network *networkScene) map[actionName]bool {
	builtIn := !r.options.external()
	return map[actionName]bool{
		restart: builtIn, ignitionOn: builtIn && !view.Ignition, ignitionOff: builtIn && view.Ignition,
		setCodec: true, setQuality: true, rebootModule: true, removeSIM: network.SIM, insertSIM: !network.SIM,
		dropCall: view.Calling && view.Bearer == ivs.Circuit,
		cutIP:    r.hasPacketPath() && !network.IPDown, restoreIP: network.IPDown,
	}
}

func unitActions(unit *control.Status) map[actionName]bool {
	text := media.State(unit.Media[control.Text])
	waiting := slices.Contains(slices.Collect(maps.Values(unit.Media)), control.MediumWaiting)
	return map[actionName]bool{
		crash: unit.Kind != ivs.Automatic, redButton: !unit.Kind.IsEmergency(), cancelCall: unit.State == ivs.CancelWindow,
		vehicleChat: unit.Media[control.Speech] == control.MediumAccepted && !inPlay(text), vehicleText: text == media.Accepted,
		allowMedium: waiting, denyMedium: waiting,
	}
}

// hasPacketPath is false on real sockets, which the rig cannot impair.
func (r *run) hasPacketPath() bool { return r.options.Bearer == ivs.Packet && !r.options.external() }

func qualityOf(c channel.Config) quality {
	return quality{uint16(c.RoundTrip.Milliseconds()), uint8(math.Round(100 * c.Loss))}
}
