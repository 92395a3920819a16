package module

import (
	"regexp"
	"strconv"
	"strings"
)

// request is what follows an extended command's name.
type request struct {
	read, test bool // "?" and "=?"
	values     []string
}

// number returns a value as a number, or -1.
func (r request) number(i int) int {
	n, err := strconv.Atoi(r.text(i))
	if err != nil {
		return -1
	}
	return n
}

func (r request) text(i int) string {
	if i >= len(r.values) {
		return ""
	}
	return r.values[i]
}

type handler func(*Module, request) result

var (
	basicCommand    = regexp.MustCompile(`^(?i)(&?[A-Z])(\d*)(?:=(\d+))?`)
	extendedCommand = regexp.MustCompile(`^(?i)([+#^$][A-Z0-9]+)(\?|=[^;]*)?(?:;|$)`)
)

// execute runs a command line without its "AT". As V.250 has it, a line may
// hold several commands, and spaces do not count.
func (m *Module) execute(line string) result {
	for line = strings.TrimLeft(line, " "); line != ""; line = strings.TrimLeft(line, " ") {
		if line[0] == 'D' || line[0] == 'd' {
			return m.dialString(line[1:])
		}
		outcome := failed
		match := extendedCommand.FindStringSubmatch(line)
		if match != nil {
			outcome = m.extended(strings.ToUpper(match[1]), match[2])
		} else if match = basicCommand.FindStringSubmatch(line); match != nil {
			outcome = m.basic(strings.ToUpper(match[1]), match[2])
		}
		if outcome != ok {
			return outcome
		}
		line = line[len(match[0]):]
	}
	return ok
}

func (m *Module) basic(name, value string) result {
	switch name {
	case "E":
		m.echo = value == "1"
	case "A":
		return m.pickUp()
	case "H":
		if !m.has(ATHIgnored) || m.athEndsVoice {
			return m.hangUp(request{})
		}
	case "Z", "&F":
		m.counts.HostResets++
		m.hangUp(request{})
		m.forget()
	case "I":
		m.inform(m.dialect().maker)
		return m.inform(m.dialect().model)
	case "V", "Q", "S", "X", "&C", "&D":
	default:
		return failed
	}
	return ok
}

func (m *Module) extended(name, rest string) result {
	r := request{read: rest == "?", test: rest == "=?"}
	if values, sets := strings.CutPrefix(rest, "="); sets && !r.test {
		for value := range strings.SplitSeq(values, ",") {
			r.values = append(r.values, strings.Trim(value, `" `))
		}
	}
	handle := m.dialect().command(name)
	if handle == nil {
		handle = standardCommand(name)
	}
	switch {
	case handle == nil:
		return failed
	case r.test && name != "+COPS" && name != "+CECALL":
		return ok
	}
	return handle(m, r)
}

func standardCommand(name string) handler {
	switch name {
	case "+CGMI":
		return func(m *Module, _ request) result { return m.inform(m.dialect().maker) }
	case "+CGMM":
		return func(m *Module, _ request) result { return m.inform(m.dialect().model) }
	case "+CGMR":
		return func(m *Module, _ request) result { return m.inform("simulated") }
	case "+CMEE":
		return level(name, 2, func(m *Module) *int { return &m.errorStyle })
	case "+CRC":
		return toggle(name, func(m *Module) *bool { return &m.ringTypes })
	case "+CLIP":
		return toggle(name, func(m *Module) *bool { return &m.callerIdentity })
	case "+CLIR":
		return toggle(name, func(m *Module) *bool { return &m.hideIdentity })
	case "+CVHU":
		return func(m *Module, r request) result { m.athEndsVoice = r.number(0) == 0; return ok }
	case "+COLP", "+CCWA", "+CMUT":
		return accept
	}
	return map[string]handler{
		"+CECALL": (*Module).eCall, "+CLCC": (*Module).listCalls, "+CHUP": (*Module).hangUp,
		"+CHLD": (*Module).releaseOne, "+CEER": (*Module).lastReport,
		"+CREG": (*Module).voiceStatus, "+CEREG": (*Module).dataStatus, "+COPS": (*Module).operator,
		"+CFUN": (*Module).functionality, "+CSQ": (*Module).signal, "+CEN": (*Module).networkNumbers,
		"+CPIN": (*Module).pin, "+CPINR": (*Module).pinTries, "+CSIM": (*Module).verify, "+CRSM": (*Module).accessFile,
	}[name]
}

func accept(*Module, request) result { return ok }

func level(name string, most int, setting func(*Module) *int) handler {
	return func(m *Module, r request) result {
		switch n := r.number(0); {
		case r.read:
			return m.inform(name + ": " + strconv.Itoa(*setting(m)))
		case n < 0 || n > most:
			return failed
		default:
			*setting(m) = n
			return ok
		}
	}
}

func toggle(name string, setting func(*Module) *bool) handler {
	return func(m *Module, r request) result {
		value := bit(*setting(m))
		outcome := level(name, 2, func(*Module) *int { return &value })(m, r)
		*setting(m) = value == 1
		return outcome
	}
}

func bit(set bool) int {
	if set {
		return 1
	}
	return 0
}
