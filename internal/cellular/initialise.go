package cellular

import (
	"github.com/ecall/ecall/internal/at"
	"github.com/ecall/ecall/internal/cellular/reply"
)

// Nothing here resets the module or touches a call: a call may be up.
var (
	// settings are what a call needs.
	settings = []string{
		"AT+CMEE=1",
		"ATS0=0",    // only the call rules answer
		"AT&D0",     // closing the port ends no call
		"AT+COLP=0", // a dial has its result at once
		"AT+CVHU=0", // ATH ends a voice call
		showIdentity,
	}
	// reports can wait until the bearer is ready.
	reports = []string{"AT+CREG=2", "AT+COPS=3,2", "AT+CEN=1"}
)

const registrationReports = 2

func (s *session) initialise() {
	s.state = state{}
	_ = s.set(at.Command{Text: "ATE0"}) // whether it worked shows below
	s.echoed = false
	for _, text := range settings {
		s.prefer(at.Command{Text: text})
	}
	s.echoIsOff = !s.echoed
	for _, step := range s.profile.Init {
		s.prefer(step.Command(nil))
	}
	s.findCalls()
	if !s.config.ModuleModem || len(s.calls) == 0 {
		s.disableModem()
	}
	s.switchRadioOn(s.exec)
	if s.broken != nil {
		return
	}
	for chore := range choreScan {
		s.plan(chore, 0)
	}
	s.health.Responding, s.health.Problem = true, ""
	s.setReady(true)
}

// prefer makes a setting that we can do without.
func (s *session) prefer(command at.Command) {
	if err := s.set(command); err != nil && s.broken == nil {
		s.log.Debug("cellular module did not take a setting", "command", at.Mask(command.Text), "cause", err)
	}
}

// findCalls lists the calls until those that we knew are accounted for. A list
// with none in it is asked for twice, as a lost line would hide a live call.
func (s *session) findCalls() {
	const mostLists = 5
	for n := 1; n <= mostLists && s.broken == nil; n++ {
		s.poll()
		if n >= missesIfExpected && !s.pollNow {
			return
		}
	}
}

func (s *session) sawEcho() {
	s.echoed = true
	s.forgetful = s.forgetful || s.echoIsOff
}

func (s *session) recoverSettings() {
	s.log.Warn("cellular module has lost its settings")
	s.health.Restarts++
	s.doubtCalls()
	s.initialise()
}

// switchRadioOn is needed since many modules place no call with the radio off.
// It reports whether it had to.
func (s *session) switchRadioOn(ask reply.Ask) bool {
	line, _ := ask.Line("AT+CFUN?", "+CFUN:")
	off, known := reply.RadioOff(line)
	if !known {
		return false
	}
	s.health.RadioProblem = ""
	if !off {
		return false
	}
	if _, err := s.exec(at.Command{Text: "AT+CFUN=1", Timeout: radioTimeout}); err != nil {
		s.health.RadioProblem = "the radio is off: " + err.Error()
	}
	s.plan(choreRegistration, 0)
	return true
}

func (s *session) enableReports() error {
	for _, text := range reports {
		if _, err := s.ask(at.Command{Text: text}); err != nil && at.Result(err) == "" {
			return err
		}
	}
	return nil
}

func (s *session) readIdentity() error {
	identity, err := reply.ReadIdentity(s.ask)
	if err == nil {
		s.health.Identity = identity
	}
	return err
}
