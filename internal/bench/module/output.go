package module

import (
	"fmt"
	"strings"
	"time"
)

// result is the final result of a command.
type result string

const (
	ok        result = "OK"
	failed    result = "ERROR"
	noCarrier result = "NO CARRIER"

	pending result = ""       // it comes later
	silence result = "(lost)" // it never comes
)

// The equipment errors of TS 27.007 9.2 that the module gives.
const (
	notAllowed    = 3
	noSIM         = 10
	pinNeeded     = 11
	pukNeeded     = 12
	wrongPassword = 16
	badDialString = 27
	noService     = 30
	emergencyOnly = 32
	fixedDialling = 56
)

var errorTexts = map[int]string{
	notAllowed: "operation not allowed", noSIM: "SIM not inserted", pinNeeded: "SIM PIN required",
	pukNeeded: "SIM PUK required", wrongPassword: "incorrect password", noService: "no network service",
	badDialString: "invalid characters in dial string", emergencyOnly: "network not allowed - emergency calls only",
	fixedDialling: "fixed dial number only allowed",
}

func (m *Module) refuse(code int) result {
	switch {
	case m.errorStyle == 0:
		return failed
	case m.errorStyle == 2 || m.has(OddSpelling):
		return result("+CME ERROR: " + errorTexts[code])
	}
	return result(fmt.Sprintf("+CME ERROR: %d", code))
}

// inform gives a line of a reply.
func (m *Module) inform(line string) result {
	if m.has(URCInReply) && !strings.HasPrefix(line, "+CREG") {
		m.say(m.registrationLine("+CREG: "))
	}
	m.releaseHeld()
	m.say(line)
	return ok
}

// announce gives an unsolicited line.
func (m *Module) announce(line string) {
	if !m.has(URCsElsewhere) || m.reportsHere {
		m.say(line)
	}
}

func (m *Module) releaseHeld() {
	if line := m.held; line != "" {
		m.held = ""
		m.announce(line)
	}
}

func (m *Module) say(line string) {
	if m.down || m.at == nil || m.has(Mute) || m.strikes(MissingLines) {
		return
	}
	if m.has(OddSpelling) {
		line = strings.Replace(line, ": ", ":", 1)
	}
	if m.strikes(EndlessLines) {
		m.write("\r\n+" + strings.Repeat("CLCC: 1,0,0,0,0 ", endlessLength/16))
	}
	if m.strikes(DamagedLines) && strings.HasPrefix(line, "+") {
		line = line[:len(line)/2] + "\xfe\x00"
	}
	notify(m.config.Observer.Reply, line)
	if m.strikes(Garbage) {
		m.write("\r\n\x00\xff\x1b[2J+CLCC: x,\"\r\n+CREG: ,,,\r\n~}#\xc0!}!\r\n\x00\xf8" + line + "\r\n")
		return
	}
	if !m.has(SplitLines) {
		m.write("\r\n" + line + "\r\n")
		return
	}
	m.quirks[SplitLines]++
	turn := m.quirks[SplitLines]
	text := []string{"\r\n" + line + "\r\r\n", "\n" + line + "\r\n", "\r\n" + line + "\r"}[turn%3]
	cut := 1 + turn%(len(text)-1)
	m.at.send(piece{data: []byte(text[:cut])})
	m.at.send(piece{pause: time.Millisecond, data: []byte(text[cut:])})
}

func (m *Module) write(text string) { m.at.send(piece{data: []byte(text)}) }
