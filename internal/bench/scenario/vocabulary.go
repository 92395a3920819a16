package scenario

import (
	"maps"
	"strings"
	"sync"

	"github.com/ecall/ecall/internal/bench/rig"
)

// field says what a field can hold: one of its values, a number, or with
// neither of those, any text.
type field struct {
	values  []string
	numeric bool
}

type fields map[string]field

func (f field) free() bool { return f.values == nil && !f.numeric }

func oneOf(words string) field { return field{values: strings.Fields(words)} }

func numberOr(word string) field { return field{values: []string{word}, numeric: true} }

var (
	anyText = field{}
	numeric = field{numeric: true}
	yesNo   = oneOf("yes no")

	kinds       = oneOf("none manual automatic test reconfiguration emergency ordinary")
	modes       = oneOf("live bench")
	sounds      = oneOf("silence occupant operator prompt modem")
	transports  = oneOf("in-band module sip")
	media       = oneOf("speech text message file video")
	mediaStates = oneOf("offered waiting accepted rejected dropped closed")
	parts       = oneOf("config tables module sim ims audio microphone loudspeaker modem gnss can power store msd airbag button ignition status_lamp fault_lamp")
)

// vocabulary is all that the rig's timeline can hold. A test keeps it true.
var vocabulary = sync.OnceValue(func() map[rig.Source]map[string]fields {
	line, sipLine, mode := fields{"line": anyText}, fields{"method": anyText, "line": anyText}, fields{"mode": oneOf("fast robust")}
	return map[rig.Source]map[string]fields{
		rig.Vehicle: with(entries("crash glitch airbag button ignition killed power-off power-on", nil), entries("started", fields{"mode": modes})),
		rig.Cabin:   entries("hears", fields{"sound": sounds}),
		rig.Daemon:  daemonEntries(),
		rig.Module:  entries("registered deregistered rebooted reset emergency-dial", nil),
		rig.Network: with(entries("answer ring picked-up", nil), map[string]fields{
			"dial":           {"emergency": yesNo, "flag": oneOf("none manual automatic"), "services": anyText, "number": anyText, "withheld": yesNo},
			"ended":          {"by": oneOf("vehicle network operator declined replaced lost"), "cause": numeric},
			"invite":         {"target": anyText, "from": anyText, "transport": oneOf("udp tcp tls"), "withheld": yesNo, "location": yesNo},
			"sip-registered": {"seconds": numeric},
		}),
		rig.PSAP: psapEntries(),
		rig.Modem: with(entries("send sync undecoded lock-lost", mode),
			entries("sends", fields{"message": oneOf("start nack ack hlack"), "value": numeric})),
		rig.AT:  entries("command reply", line),
		rig.SIP: entries("sent received", sipLine),
	}
})

func daemonEntries() map[string]fields {
	step := fields{"kind": kinds, "reason": anyText}
	return with(
		entries("triggered joined kept refused cancelled waiting dialling unflagged answering not-answered resumed connected"+
			" msd-degraded msd-postponed speech ended media-dropped no-redial failed call-back-over", step),
		entries("cancel-window redialling call-back-period", with(step, fields{"wait": numeric})),
		entries("msd-sending msd-received msd-confirmed msd-failed", with(step, fields{"id": numeric, "via": transports})),
		entries("idle msd-built no-media", nil),
		entries("text message file-received", fields{"text": anyText}),
		map[string]fields{
			"ready":         {"reason": oneOf("cellular ims")},
			"fault":         {"part": parts, "reason": anyText},
			"fault-cleared": {"part": parts},
			"medium":        {"medium": media, "state": mediaStates, "reason": anyText},
			"medium-failed": {"medium": media, "reason": anyText},
		})
}

func psapEntries() map[string]fields {
	measured := numberOr("unknown")
	return with(entries("bad-msd request clear-down release", nil), entries("text message", fields{"text": anyText}), map[string]fields{
		"msd": {
			"id": numeric, "version": numeric, "via": oneOf("in-band sip"), "seconds": numeric,
			"automatic": yesNo, "test": yesNo, "vin": anyText, "type": anyText, "timestamp": numeric, "dated": measured,
			"position": oneOf("known unknown"), "trusted": yesNo, "latitude": numeric, "longitude": numeric, "off-by": numeric,
			"heading": measured, "recent": numeric, "occupants": measured,
			"impact":    oneOf("unknown none front rear driver-side non-driver-side other"),
			"delta-v-x": numeric, "delta-v-y": numeric, "rollover": yesNo,
		},
		"hears":          {"sound": sounds},
		"response":       {"to": anyText, "status": numeric},
		"action-refused": {"action": anyText, "reason": anyText},
		"medium":         {"medium": media, "state": mediaStates},
		"file":           {"name": anyText, "bytes": numeric},
		"video":          {"bytes": numeric},
	})
}

// entries gives each of the names the same value.
func entries(names string, value fields) map[string]fields { return each(strings.Fields(names), value) }

func each[V any](names []string, value V) map[string]V {
	all := map[string]V{}
	for _, name := range names {
		all[name] = value
	}
	return all
}

func with[M ~map[string]V, V any](parts ...M) M {
	all := M{}
	for _, part := range parts {
		maps.Copy(all, part)
	}
	return all
}
