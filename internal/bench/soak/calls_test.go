package soak

import (
	"slices"

	"github.com/ecall/ecall/internal/bench/rig"
)

// cue is a step, and what must follow from it.
type cue struct {
	step  string
	until []func(rig.Entry) bool
}

func do(step string, until ...func(rig.Entry) bool) cue { return cue{step, until} }

// incident leads from an idle daemon to an idle daemon, and leaves the world as it was.
type incident struct {
	name string
	cues []cue
}

func bySIP(name string, cues ...cue) incident { return incident{name, cues} }

// byModule makes the SIP PSAP turn the vehicle away.
func byModule(name string, cues ...cue) incident {
	return incident{name, slices.Concat([]cue{do("sip answer refuse")}, cues, []cue{do("sip answer ack")})}
}

var (
	answered  = rig.Is(rig.Network, "answer")
	pickedUp  = rig.Is(rig.Network, "picked-up")
	ended     = rig.Is(rig.Network, "ended")
	connected = rig.Is(rig.Daemon, "connected")
	confirmed = rig.Is(rig.Daemon, "msd-confirmed")
	idle      = rig.Is(rig.Daemon, "idle")

	crash     = do("trigger automatic occupants=2 impact=front", answered, confirmed)
	clearDown = do("psap clear-down", ended, idle)
	release   = do("psap release", ended, idle)
)

// inBand are the incidents that need virtual time.
var inBand = []incident{
	byModule("cleared down", crash, clearDown),
	byModule("released after a re-send", crash, do("psap request", confirmed), release),
	byModule("dropped and redialled", do("trigger manual", rig.Is(rig.Daemon, "msd-sending")), do("network drop", confirmed), clearDown),
	byModule("dropped and called back", crash, do("network drop", idle), do("psap call-back", pickedUp, connected), release),
	byModule("busy at first", do("network busy"), do("trigger manual", rig.Is(rig.Network, "ended", "cause", "17")), do("network answer", confirmed), release),
	byModule("no modem at the PSAP",
		do("psap manner voice-only"), do("trigger automatic", rig.Is(rig.Daemon, "msd-failed")), release, do("psap manner reference")),
	byModule("module reboots", do("trigger automatic", answered), do("module reboot", confirmed), clearDown),
	bySIP("MSD in-band over RTP", do("sip answer no-ack"), crash, release, do("sip answer ack")),
}

// brief are those that are quick in real time too.
var brief = []incident{
	byModule("by service", do("dial police", connected), release),
	byModule("ports vanish", do("dial fire", connected), do("module vanish", rig.Is(rig.Daemon, "fault", "part", "module")),
		do("module return", rig.Is(rig.Daemon, "ready", "reason", "cellular")), release),
	bySIP("re-send and call-back", crash, do("psap request", rig.Is(rig.PSAP, "msd")), release, do("sip call-back", pickedUp, connected), release),
	bySIP("text and a file", crash, do("text Help", rig.Is(rig.PSAP, "text")), do("send cabin.jpg 3000", rig.Is(rig.PSAP, "file")), release),
}
