package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/ecall/ecall/internal/audio/device"
	"github.com/ecall/ecall/internal/bench/psap"
	"github.com/ecall/ecall/internal/bench/station"
	"github.com/ecall/ecall/internal/cellular/profile"
	"github.com/ecall/ecall/internal/cellular/sim"
	"github.com/ecall/ecall/internal/cli"
	"github.com/ecall/ecall/internal/serial"
	"github.com/ecall/ecall/ivs"
)

const defaultSIPPort = "5060"

type psapFlags struct {
	modemTablesFlag
	Manner string `default:"reference" help:"How the in-band MSD is treated: reference, no-link-ack, no-confirm, pull, late, voice-only, deaf or endless."`

	Port     string      `group:"On a module" placeholder:"PATH" help:"The AT port of the PSAP's module."`
	Audio    device.Spec `group:"On a module" placeholder:"DEVICE" help:"Its PCM, as serial:PATH or alsa:DEVICE."`
	Profile  string      `group:"On a module" default:"generic" help:"Its profile, by name or path."`
	Baud     int         `group:"On a module" placeholder:"RATE" help:"The AT port's rate, if it is a UART (115200 by default)."`
	PIN      sim.PIN     `group:"On a module" name:"pin" env:"ECALL_PSAP_PIN" placeholder:"DIGITS" help:"The PIN of its SIM."`
	CallBack string      `group:"On a module" placeholder:"NUMBER" help:"The unit's number, for a call-back."`

	SIP         string `group:"Over SIP" name:"sip" placeholder:"ADDRESS" help:"Where to listen on UDP and TCP. A port alone is on loopback. Without --port it is 127.0.0.1:5060."`
	TLSPort     uint16 `group:"Over SIP" name:"tls-port" placeholder:"PORT" help:"The port for TLS, by default any free one."`
	Certificate string `group:"Over SIP" name:"write-certificate" type:"path" placeholder:"FILE" help:"Write this run's self-signed certificate there, for the unit to trust."`
	Files       string `group:"Over SIP" type:"existingdir" placeholder:"DIR" help:"Accept files from the unit, and keep them there."`
}

func (f psapFlags) config(warnings io.Writer) (config station.Config, err error) {
	if config.Tables, err = f.load(); err != nil {
		return config, err
	}
	if config.Manner, err = psap.ParseManner(f.Manner); err != nil {
		return config, cli.BadInput(fmt.Errorf("--manner: %w", err))
	}
	if config.Module, err = f.module(); err == nil {
		config.SIP, err = f.sip(warnings)
	}
	return config, cli.BadInput(err)
}

func (f psapFlags) sip(warnings io.Writer) (*station.SIP, error) {
	if f.SIP == "" && f.Port != "" {
		if f.TLSPort != 0 || f.Certificate != "" || f.Files != "" {
			return nil, errors.New("--tls-port, --write-certificate and --files need --sip")
		}
		return nil, nil
	}
	address, err := listenAddress("--sip", cmp.Or(f.SIP, defaultSIPPort), "call this PSAP, which asks for no password", warnings)
	if err == nil && address.Addr().IsUnspecified() {
		err = errors.New("--sip: give the address at which the unit reaches this machine, since it goes into SDP")
	}
	return &station.SIP{Listen: address, TLSPort: f.TLSPort, FilesDir: f.Files}, err
}

func (f psapFlags) module() (*station.Module, error) {
	switch hasAudio := f.Audio.Kind != device.None; {
	case f.Port == "" && (hasAudio || f.CallBack != "" || f.Baud != 0):
		return nil, errors.New("--audio, --baud and --call-back need --port")
	case f.Port == "":
		return nil, nil
	case !hasAudio:
		return nil, errors.New("--port needs --audio, as the in-band modem runs on the module's PCM")
	case f.Audio.SharesPort(device.Spec{Kind: device.Serial, Name: f.Port}):
		return nil, errors.New("--audio is the module's AT port")
	}
	m := &station.Module{PIN: f.PIN, Audio: f.Audio, OpenAT: func() (io.ReadWriteCloser, error) { return serial.OpenLine(f.Port, f.Baud) }}
	var portErr, baudErr, profileErr, numberErr error
	_, portErr = os.Stat(f.Port)
	if f.Baud != 0 {
		baudErr = serial.CheckBaud(f.Baud)
	}
	m.Profile, profileErr = profile.Load(f.Profile)
	if f.CallBack != "" {
		if m.CallBack, numberErr = ivs.ParseNumber(f.CallBack); numberErr == nil {
			numberErr = station.CheckCallBack(m.CallBack)
		}
	}
	return m, errors.Join(portErr, f.Audio.Check(device.Duplex), baudErr, profileErr, numberErr)
}
