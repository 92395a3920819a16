package module

import (
	"fmt"
	"time"
)

// Personality is the module family that is imitated.
type Personality uint8

// The personalities, one for each built-in profile. All give their audio on the
// PCM port, which for Telit and u-blox stands for the board's I2S bus.
const (
	Generic Personality = iota
	Quectel
	SIMCom // has no flagged dial
	Telit
	UBlox
)

var personalityNames = []string{"generic", "quectel", "simcom", "telit", "ublox"}

// String returns the name of the profile that suits the personality.
func (p Personality) String() string { return personalityNames[p] }

// UnmarshalText reads a personality's name.
func (p *Personality) UnmarshalText(text []byte) (err error) {
	*p, err = choose[Personality]("personality", personalityNames, string(text))
	return err
}

type dialect struct {
	maker, model  string
	banner        []string
	standardECall bool
	switchesAudio bool
	framesAtOnce  int
	command       func(name string) handler
	callLine      func(*Module, *Call) string
	modemLines    modemLines
}

type modemLines struct{ start, linkACK, applicationACK string }

// simulatedLines stand in for a vendor's, which are not known.
func simulatedLines(prefix string) modemLines {
	return modemLines{prefix + ": simulated start", prefix + ": simulated link ACK", prefix + ": simulated ACK,%d"}
}

func (m *Module) dialect() dialect {
	switch m.config.Personality {
	case Quectel:
		return dialect{
			maker: "Quectel", model: "EC25", banner: []string{"RDY", "+CFUN: 1"}, switchesAudio: true, framesAtOnce: 2,
			command: quectelCommand, callLine: quectelCallLine, modemLines: simulatedLines("+QECIND"),
		}
	case SIMCom:
		return dialect{
			maker: "SIMCOM INCORPORATED", model: "SIMCOM_SIM7600E-H", banner: []string{"RDY", "SMS DONE", "PB DONE"},
			switchesAudio: true, command: simcomCommand, callLine: simcomCallLine,
		}
	case Telit:
		return dialect{
			maker: "Telit", model: "LE910", standardECall: true, command: telitCommand, callLine: telitCallLine,
			modemLines: modemLines{"#ECALLEV: 0", "#ECALLEV: 1", "#ECALLEV: 2,%d"},
		}
	case UBlox:
		return dialect{
			maker: "u-blox", model: "SARA-U201", standardECall: true, command: ubloxCommand, callLine: ubloxCallLine,
			modemLines: simulatedLines("+UUECALLDATA"),
		}
	default:
		return dialect{
			maker: "Bench", model: "Module", banner: []string{"RDY", "+CFUN: 1"}, standardECall: true,
			command: func(string) handler { return nil }, callLine: func(*Module, *Call) string { return "" },
		}
	}
}

func callReports(name string) handler {
	return toggle(name, func(m *Module) *bool { return &m.callReports })
}

// mayRouteAudio is false for the first tries in a call, under [AudioRefused].
func (m *Module) mayRouteAudio() bool {
	const refusals = 2
	if c := m.audio.call; c != nil && m.has(AudioRefused) {
		c.refusals++
		return c.refusals > refusals
	}
	return !m.has(NoAudio)
}

func hhmmss(d time.Duration) string {
	return fmt.Sprintf("%02d%02d%02d", int(d.Hours()), int(d.Minutes())%60, int(d.Seconds())%60)
}
