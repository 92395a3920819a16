package daemon

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/ecall/ecall/internal/audio"
	"github.com/ecall/ecall/internal/audio/device"
	"github.com/ecall/ecall/internal/cellular"
	"github.com/ecall/ecall/internal/cellular/profile"
	"github.com/ecall/ecall/internal/rom"
	"github.com/ecall/ecall/internal/serial"
	"github.com/ecall/ecall/ivs"
	"github.com/ecall/ecall/modem"
)

const benchTables = "bench"

func (p *Plan) planCellular() {
	f, given := p.file, p.file.Cellular
	if given.Port == "" {
		if f.IMS == nil {
			f.Reject("cellular.port", errors.New("is needed, unless [ims] is set"))
		}
		return
	}
	p.rules.Bearers = append(p.rules.Bearers, ivs.Circuit)
	p.cellular = &cellular.Config{Live: p.rules.Live, Profile: p.planProfile()}
	p.read("cellular.pin", given.PIN, &p.cellular.PIN)
	if given.Baud != 0 && f.Reject("cellular.baud", serial.CheckBaud(given.Baud)) {
		f.Cellular.Baud = 0
	}
	if p.choose("cellular.msd", given.MSD, "host", "module") == "module" {
		if p.cellular.ModuleModem = p.cellular.Profile.Modem.Usable(); !p.cellular.ModuleModem {
			f.Reject("cellular.msd", fmt.Errorf("profile %s has no commands for the module's own modem", p.cellular.Profile.Name))
		}
	}
}

func (p *Plan) planProfile() profile.Profile {
	name := cmp.Or(p.file.Cellular.Profile, profile.Generic)
	if strings.ContainsAny(name, "/.") {
		name = p.file.Path(name, "")
	}
	loaded, err := profile.Load(name)
	if p.file.Reject("cellular.profile", err) {
		loaded, _ = profile.Load(profile.Generic) // built in, and tested to load
	}
	return loaded
}

// usesHostModem reports whether some call would need our own in-band modem.
func (p *Plan) usesHostModem() bool {
	return p.packet != nil || (p.cellular != nil && !p.cellular.ModuleModem)
}

func (p *Plan) planAudio() {
	f, given := p.file, p.file.Audio
	p.audio = audio.Config{
		Network:     p.planDevice("audio.network", given.Network, device.Duplex),
		Microphone:  p.planDevice("audio.microphone", given.Microphone, device.Capture),
		Loudspeaker: p.planDevice("audio.loudspeaker", given.Loudspeaker, device.Playback),
		Discreet:    f.Discreet,
	}
	if network := &p.audio.Network; p.cellular != nil && network.Kind != device.None {
		network.Rate = cmp.Or(network.Rate, p.cellular.Profile.Audio.Rate.Hz)
	} else if p.cellular != nil && !p.cellular.ModuleModem {
		f.Reject("audio.network", errors.New(`is needed to send the MSD, unless cellular.msd is "module"`))
	}
	if f.RejectIn("audio", p.audio.Check()) { // two of them clash over a port
		if p.audio.Loudspeaker = (device.Spec{}); p.audio.Check() != nil {
			p.audio.Microphone = device.Spec{}
		}
	}
	if given.Prompts != "" {
		var err error
		p.audio.Recordings, err = audio.LoadRecordings(f.Path(given.Prompts, ""))
		f.Reject("audio.prompts", err)
	}
}

func (p *Plan) planDevice(key, text string, direction device.Direction) device.Spec {
	spec, err := device.Parse(text)
	if err == nil {
		err = spec.Check(direction)
	}
	if spec.Kind == device.Serial {
		if spec.Name = p.file.Path(spec.Name, ""); spec.Name == p.file.Path(p.file.Cellular.Port, "") {
			err = errors.New("is the module's AT port")
		}
	}
	if p.file.Reject(key, err) {
		return device.Spec{}
	}
	return spec
}

// planTables leaves a unit whose table file is bad with no modem, rather than
// the bench tables: speech then opens at once instead of after a transfer that
// no real PSAP could decode.
func (p *Plan) planTables() {
	f, name := p.file, p.file.Modem.Tables
	switch {
	case name == "" && p.rules.Live:
		f.Reject("modem.tables", errors.New(`is needed in live mode: the file from "ecall modem tables import", or "bench"`))
	case name == "" || word(name) == benchTables:
		p.tables = modem.BenchTables()
	default:
		if loaded, err := rom.Load(f.Path(name, "")); !f.Reject("modem.tables", err) {
			p.tables = loaded.Tables
		}
	}
}

// TablesOrigin is "bench", "imported", "verified", or "none" after a problem.
func (p *Plan) TablesOrigin() string {
	if p.tables == nil {
		return "none"
	}
	return p.tables.Origin().String()
}

// TablesFault says why a real PSAP could not read this unit's modem, or nil.
func (p *Plan) TablesFault() error {
	switch {
	case !p.usesHostModem():
		return nil
	case p.tables == nil:
		return errors.New("there are no modem tables, so no MSD can be sent in-band")
	case p.rules.Live && p.tables.Origin() == modem.OriginBench:
		return errors.New("a real PSAP cannot decode an MSD sent with the bench tables")
	}
	return nil
}
