package daemon

import (
	"cmp"
	"encoding"
	"errors"
	"fmt"
	"log/slog"
	"strings"
	"time"

	"github.com/ecall/ecall/internal/audio"
	"github.com/ecall/ecall/internal/canbus"
	"github.com/ecall/ecall/internal/cellular"
	"github.com/ecall/ecall/internal/config"
	"github.com/ecall/ecall/internal/control"
	"github.com/ecall/ecall/internal/gnss"
	"github.com/ecall/ecall/internal/gpio"
	"github.com/ecall/ecall/internal/power"
	"github.com/ecall/ecall/internal/store"
	"github.com/ecall/ecall/ivs"
	"github.com/ecall/ecall/modem"
)

// Plan is a configuration turned into each part's own terms. A setting that
// will not do is noted in the file's problems, and the plan does without it.
type Plan struct {
	file *config.File

	rules       ivs.Config
	deltaVLimit uint8
	cellular    *cellular.Config // nil without a module
	packet      *packetPlan      // nil without SIP
	audio       audio.Config
	tables      *modem.Tables // nil if they could not be read
	gnss        gnss.Config
	gpio        gpio.Config
	can         canbus.Config
	power       power.Config
	store       store.Config
	socket      string
	logLevel    slog.Level
	logJSON     bool
}

// NewPlan reads the files that a configuration names, and opens no device.
func NewPlan(file *config.File) *Plan {
	p := &Plan{file: file, store: store.DefaultConfig()}
	p.store.Dir = file.Path(file.StateDir, p.store.Dir)
	if p.socket = file.Path(file.ControlSocket, control.DefaultSocket); len(p.socket) > control.MaxSocketPath {
		file.Reject("control_socket", fmt.Errorf("a socket's path can have %d bytes at most", control.MaxSocketPath))
	}
	p.planLog()
	p.planRules()
	p.planVehicle()
	p.planPacket()
	p.planCellular()
	p.planAudio()
	p.planTables()
	p.planGNSS()
	p.planGPIO()
	p.planCAN()
	p.planPower()
	return p
}

// Runnable reports whether the plan knows its mode and has a way to call. With
// those, no other problem keeps the daemon from starting.
func (p *Plan) Runnable() bool { return p.file.Mode != "" && len(p.rules.Bearers) > 0 }

func (p *Plan) planLog() {
	p.read("log.level", p.file.Log.Level, &p.logLevel)
	p.logJSON = p.choose("log.format", p.file.Log.Format, "text", "json") == "json"
}

var errNeeded = errors.New("is needed")

// read sets a value from a setting that is not empty.
func (p *Plan) read(key, text string, into encoding.TextUnmarshaler) {
	if text = strings.TrimSpace(text); text != "" {
		p.file.Reject(key, into.UnmarshalText([]byte(text)))
	}
}

// choose returns the choice that a setting spells, or else the first.
func (p *Plan) choose(key, text string, choices ...string) string {
	for _, choice := range choices {
		if choice == cmp.Or(word(text), choices[0]) {
			return choice
		}
	}
	p.file.Reject(key, fmt.Errorf("%.40q is not one of %s", text, strings.Join(choices, ", ")))
	return choices[0]
}

func word(text string) string { return strings.ToLower(strings.TrimSpace(text)) }

func (p *Plan) duration(key string, given config.Duration, into *time.Duration) {
	if given == "" {
		return
	}
	if length, err := given.Parse(); !p.file.Reject(key, err) {
		*into = length
	}
}

func override[T any](into, given *T) {
	if given != nil {
		*into = *given
	}
}
