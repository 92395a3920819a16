package campaign

import (
	"fmt"
	"strings"
	"time"

	"github.com/ecall/ecall/internal/bench/channel"
	"github.com/ecall/ecall/modem"
)

// Clean is the condition with no impairment but delay and random frame phase.
const Clean = "clean"

const usualRoundTrip = 200 * time.Millisecond

// A condition is one way in which a call differs from a clean one.
type condition struct {
	name   string
	line   channel.Config
	tandem bool // through a second codec
	slip   bool // by 20 ms, either way, at a random moment of the first 3 s
	speech bool // both ways, up to the moment when each modem begins
	psap   modem.PSAPConfig
	pullAt time.Duration // when the operator asks, if nothing has yet; by default at T4
	// beyondTarget marks an impairment that is measured but has no target.
	beyondTarget bool
}

func conditions() []condition {
	return []condition{
		{name: Clean},
		{name: "rtt-100", line: channel.Config{RoundTrip: 100 * time.Millisecond}},
		{name: "rtt-600", line: channel.Config{RoundTrip: 600 * time.Millisecond}},
		{name: "loss-1", line: channel.Config{Loss: 0.01}},
		{name: "loss-5", line: channel.Config{Loss: 0.05}},
		{name: "loss-10", line: channel.Config{Loss: 0.10}, beyondTarget: true},
		{name: "bursts-5", line: channel.Config{Loss: 0.05, Burst: 4}},
		{name: "bursts-10", line: channel.Config{Loss: 0.10, Burst: 4}, beyondTarget: true},
		{name: "gain-up", line: channel.Config{GainDB: 12}},
		{name: "gain-down", line: channel.Config{GainDB: -12}},
		{name: "dc", line: channel.Config{DCOffset: 4000}},
		{name: "inverted", line: channel.Config{Inverted: true}},
		{name: "echo", line: channel.Config{EchoDB: -15}},
		{name: "noise", line: channel.Config{NoiseDB: -30}},
		{name: "drift-fast", line: channel.Config{DriftPPM: 100}},
		{name: "drift-slow", line: channel.Config{DriftPPM: -100}},
		{name: "slip", slip: true},
		{name: "tandem", tandem: true},
		{name: "speech", speech: true},
		{name: "no-link-ack", psap: modem.PSAPConfig{SkipLinkACK: true}},
		{name: "pull", psap: modem.PSAPConfig{IgnoreSend: true}, pullAt: frameTime},
		{name: "late-start", psap: modem.PSAPConfig{IgnoreSend: true}, pullAt: 4 * time.Second},
	}
}

// Conditions lists the names of all conditions.
func Conditions() []string {
	var names []string
	for _, c := range conditions() {
		names = append(names, c.name)
	}
	return names
}

func findCondition(name string) (condition, error) {
	for _, c := range conditions() {
		if strings.EqualFold(c.name, name) {
			return c, nil
		}
	}
	return condition{}, fmt.Errorf("unknown condition %q; there are %s", name, strings.Join(Conditions(), ", "))
}

// tandemCodec is what a second mobile leg would add, as far as this build can.
func tandemCodec() string {
	if HasAllCodecs() {
		return "gsm-fr"
	}
	return "g711u"
}

// HasAllCodecs reports whether this build has GSM and AMR.
func HasAllCodecs() bool { return channel.Config{Codec: "gsm-fr"}.Validate() == nil }
