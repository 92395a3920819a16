package station

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/ivs"
)

// Usage lists the operator's commands.
const Usage = `request             ask for the MSD again
confirm             send the positive ACK in-band
ack VALUE           send any higher-layer ACK in-band
clear-down          order the unit to hang up; over SIP, send BYE
release             hang up
call-back [NUMBER]  call the unit
manner MANNER       how later calls' in-band MSD is treated
text WORDS          send a line of real-time text
sip COMMAND         as in a scenario, such as "sip add text"
quit`

// Do carries out one of the commands in [Usage]. It may start with "psap", as
// in a scenario.
func (s *Station) Do(line string) error {
	words := strings.Fields(line)
	if len(words) > 0 && strings.EqualFold(words[0], "psap") {
		words = words[1:]
	}
	if len(words) == 0 {
		return nil
	}
	verb, rest := strings.ToLower(words[0]), strings.Join(words[1:], " ")
	switch verb {
	case "request", "confirm", "ack", "clear-down", "manner":
		return s.office.Do("psap " + verb + " " + rest)
	case "sip":
		return s.office.Do("sip " + rest)
	case "text":
		return s.Type(rest)
	case "release":
		return s.release()
	case "call-back":
		return s.callBack(rest)
	case "help":
		return errors.New(Usage)
	default:
		return fmt.Errorf("unknown command %.40q; help lists them", verb)
	}
}

func (s *Station) release() error {
	if s.phone != nil {
		if c := s.phone.current(); c != nil {
			s.phone.hangUp(c)
			return nil
		}
	}
	if view := s.office.View(); view.Bearer != ivs.Packet {
		return errors.New("no call is up")
	}
	return s.office.Do("psap release")
}

func (s *Station) callBack(given string) error {
	switch {
	case s.phone == nil && given != "":
		return errors.New("only a module can call a number")
	case given != "":
		number, err := ivs.ParseNumber(given)
		if err != nil {
			return err
		}
		return s.phone.callBack(number)
	case s.phone != nil && s.phone.config.CallBack != "":
		return s.phone.callBack(s.phone.config.CallBack)
	case s.sip != nil:
		return s.office.Do("sip call-back")
	default:
		return errors.New("give the unit's number: call-back NUMBER")
	}
}

// Obey carries out lines of commands until their end, and reports whether that
// was "quit". What fails goes to complain.
func (s *Station) Obey(commands io.Reader, complain func(error)) (quit bool) {
	reader := bufio.NewReaderSize(commands, rig.MaxStepBytes)
	for {
		data, tooLong, err := reader.ReadLine()
		if err != nil {
			return false
		}
		switch line := strings.TrimSpace(strings.TrimPrefix(string(data), "\ufeff")); {
		case tooLong:
			for tooLong {
				_, tooLong, _ = reader.ReadLine()
			}
			err = fmt.Errorf("a command must be under %d bytes", rig.MaxStepBytes)
		case strings.EqualFold(line, "quit"):
			return true
		default:
			err = s.Do(line)
		}
		if err != nil {
			complain(err)
		}
	}
}
