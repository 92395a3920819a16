package reply

import (
	"regexp"
	"slices"
	"strconv"

	"github.com/ecall/ecall/internal/at"
)

// Status is the <stat> of +CREG and +CEREG.
type Status int

var statusNames = []string{
	"not registered", "registered", "searching", "denied", "unknown", "roaming", "SMS only", "SMS only, roaming",
	"emergency only", "registered, no fall-back", "roaming, no fall-back", "restricted services",
}

func (s Status) String() string { return statusNames[s] }

// Registered reports whether the status allows ordinary service.
func (s Status) Registered() bool { return s == 1 || s == 5 || s == 9 || s == 10 }

// Registration is a +CREG or +CEREG line.
type Registration struct {
	Status Status
	// Solicited is true for the reply to a query, which alone has Reporting.
	Solicited bool
	Reporting int
}

// ParseRegistration tells the reply from the unsolicited line by its shape:
// the second field is a status in one and a four-digit area in the other.
func ParseRegistration(line string) (Registration, bool) {
	const areaDigits, unsolicitedFields = 4, 3
	fields := at.Split(line)
	isStatus := func(i int) (Status, bool) {
		n, ok := fields.Int(i)
		return Status(n), ok && n >= 0 && n < len(statusNames) && !fields[i].Quoted && len(fields[i].Text) < areaDigits
	}
	first, ok := isStatus(0)
	if !ok {
		return Registration{}, false
	}
	if second, ok := isStatus(1); ok && len(fields) != unsolicitedFields {
		return Registration{Status: second, Solicited: true, Reporting: int(first)}, true
	}
	return Registration{Status: first}, true
}

// PLMN names a network: three digits of country and two or three of operator.
type PLMN string

var (
	plmnForm    = regexp.MustCompile(`^\d{5,6}$`)
	scannedPLMN = regexp.MustCompile(`\(\d+,"[^"]*","[^"]*","(\d{5,6})"`)
)

// Country returns the mobile country code, or 0 if p is empty.
func (p PLMN) Country() uint16 {
	code, _ := strconv.ParseUint(string(p[:min(3, len(p))]), 10, 16)
	return uint16(code)
}

// Operator is the reply to AT+COPS?.
type Operator struct {
	Deregistered bool // on the host's order
	Network      PLMN // empty unless registered and in numeric format
}

// ParseOperator reads a +COPS line.
func ParseOperator(line string) (Operator, bool) {
	const deregister = 2
	fields := at.Split(line)
	mode, ok := fields.Int(0)
	operator := Operator{Deregistered: mode == deregister}
	if plmnForm.MatchString(fields.Text(2)) {
		operator.Network = PLMN(fields.Text(2))
	}
	return operator, ok
}

// Scanned returns the networks in the reply to AT+COPS=?.
func Scanned(line string) []PLMN {
	var networks []PLMN
	for _, match := range scannedPLMN.FindAllStringSubmatch(line, -1) {
		networks = append(networks, PLMN(match[1]))
	}
	slices.Sort(networks)
	return slices.Compact(networks)
}

// Signal returns the strength in a +CSQ line in dBm, or 0 if no cell is heard.
func Signal(line string) int {
	const strongest, floor = 31, -113
	if level, ok := at.Split(line).Int(0); ok && level >= 0 && level <= strongest {
		return floor + 2*level
	}
	return 0
}

// RadioOff reads a +CFUN line.
func RadioOff(line string) (off, known bool) {
	const minimum, flightMode = 0, 4
	level, known := at.Split(line).Int(0)
	return known && (level == minimum || level == flightMode), known
}
