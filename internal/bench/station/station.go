// Package station runs the bench's PSAP alone, for a unit that is not simulated:
// behind a cellular module of its own, as a SIP endpoint, or both.
//
// It is the rig's PSAP, and writes the same timeline. Its module is never live,
// so it cannot place an emergency call.
package station

import (
	"cmp"
	"errors"
	"time"

	"github.com/ecall/ecall/internal/bench/psap"
	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/bench/sippsap"
	"github.com/ecall/ecall/modem"
)

// Config describes a station. It needs a Module or SIP.
type Config struct {
	Module *Module
	SIP    *SIP
	// Tables are the bench tables by default.
	Tables *modem.Tables
	Manner psap.Manner

	// Observe and Tap are as in [rig.Config]; only Observe is needed.
	Observe func(rig.Entry)
	Tap     func(at time.Duration, uplink, downlink *modem.Frame)
}

// Station is a running PSAP. Its methods are safe from any goroutine.
type Station struct {
	office rig.Office
	phone  *phone        // nil without a module
	sip    *sippsap.PSAP // nil without SIP
}

// Start opens the station. A module that is away is waited for.
func Start(config Config) (*Station, error) {
	if config.Module == nil && config.SIP == nil {
		return nil, errors.New("a PSAP needs a module or a SIP address")
	}
	s := &Station{office: rig.OpenOffice(rig.Config{
		Tables: cmp.Or(config.Tables, modem.BenchTables()), Tap: config.Tap,
		Observe: func(entry rig.Entry) {
			if entry.Name != "hears" { // the desk tells the rig's voices apart, but not real ones
				config.Observe(entry)
			}
		},
	}, cmp.Or(config.Manner, psap.Reference))}
	if config.SIP != nil {
		var err error
		if s.sip, err = s.office.ServeSIP(config.SIP.place); err != nil {
			s.office.Close()
			return nil, err
		}
	}
	if config.Module != nil {
		s.phone = startPhone(*config.Module, s.office)
	}
	return s, nil
}

// Close hangs up, and releases the devices and sockets.
func (s *Station) Close() {
	if s.phone != nil {
		s.phone.close()
	}
	s.office.Close()
}

// Now is the time on the timeline.
func (s *Station) Now() time.Duration { return s.office.Now() }

// Type sends the operator's line of real-time text.
func (s *Station) Type(words string) error { return s.office.Type(words) }

// View looks at the desk.
func (s *Station) View() rig.DeskView {
	view := s.office.View()
	if s.phone != nil {
		view.Calling = view.Calling || s.phone.current() != nil
		view.CallsModule = s.phone.config.CallBack != ""
	}
	return view
}
