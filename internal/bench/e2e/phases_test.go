package e2e

import (
	"strconv"
	"strings"
	"time"

	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/ims/sipua"
	"github.com/ecall/ecall/ivs"
)

// phase is a stretch of a call. Drawing the phase first gives the short ones,
// where the races are, as many kills as the long ones.
type phase struct {
	name   string
	length time.Duration
	reach  func(*unit)
}

func (p phase) overSIP() bool { return strings.HasPrefix(p.name, "sip-") }

func (p phase) config() rig.Config {
	config := rig.Config{Settings: rig.Settings{"call.redial_gaps": `["1s"]`}}
	if p.overSIP() {
		// By registering, a new daemon tells the PSAP of its new port.
		config.Transport, config.Settings["ims.password"] = sipua.TCP, strconv.Quote(rig.SIPPassword)
	}
	return config
}

var phases = []phase{
	{"trigger", 4 * time.Millisecond, trigger},
	{"ringing", 600 * time.Millisecond, func(u *unit) { trigger(u); u.await(0, rig.Network, "dial") }},
	{"transfer", 3 * time.Second, answer},
	{"acknowledgement", 2500 * time.Millisecond, func(u *unit) { answer(u); u.msd(0) }},
	{"speech", 300 * time.Millisecond, speak},
	{"re-send", 3 * time.Second, func(u *unit) { speak(u); u.do("psap request") }},
	{"clear-down", 2 * time.Second, func(u *unit) { speak(u); u.do("psap clear-down") }},
	{"redial-wait", time.Second, func(u *unit) { answer(u); u.do("network drop") }},
	{"release", 200 * time.Millisecond, release},
	{"call-back", 300 * time.Millisecond, func(u *unit) { release(u); u.untilState(ivs.Idle); u.do("psap call-back") }},
	{"sip-ringing", 600 * time.Millisecond, func(u *unit) { u.do("sip ring-for 500ms"); trigger(u) }},
	{"sip-speech", 10 * time.Millisecond, speak},
}

func trigger(u *unit) { u.do(killedTrigger) }

func answer(u *unit) {
	trigger(u)
	u.await(0, rig.Network, "answer")
	eventually(u.tb, "the incident to be recorded", u.recorded)
}

func speak(u *unit) {
	answer(u)
	u.msd(0)
	u.untilState(ivs.Talking)
}

func release(u *unit) {
	speak(u)
	u.do("psap release")
}
