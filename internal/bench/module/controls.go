package module

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Control is something done to a module, read from text by [ParseControl].
type Control func(*Module)

type controlForm struct {
	usage       string
	least, most int // words after the name
	parse       func(words []string) (Control, error)
}

const mostNumbers = 16

var (
	simNames     = []string{"normal", "ecall-only", "locked", "absent", "2g"}
	serviceNames = []string{"normal", "limited", "none"}

	numberForm    = regexp.MustCompile(`^\+?\d{1,20}$`)
	pinForm       = regexp.MustCompile(`^\d{4,8}$`)
	emergencyForm = regexp.MustCompile(`^(\d{1,20})(?::(\w+))?$`)
)

func (s SIM) String() string     { return simNames[s] }
func (s Service) String() string { return serviceNames[s] }

func controlForms() []controlForm {
	plain := func(control Control) func([]string) (Control, error) {
		return func([]string) (Control, error) { return control, nil }
	}
	return []controlForm{
		{"reboot", 0, 0, plain((*Module).Reboot)},
		{"vanish", 0, 0, plain((*Module).Vanish)},
		{"return", 0, 0, plain((*Module).Return)},
		{"quirk NAME [on|off]", 1, 2, parseQuirk},
		{"latency TIME", 1, 1, parseLatency},
		{"sim " + strings.Join(simNames, "|"), 1, 1, func(words []string) (Control, error) {
			sim, err := choose[SIM]("card", simNames, words[0])
			return func(m *Module) { m.setSIM(sim) }, err
		}},
		{"pin DIGITS", 1, 1, cardText(pinForm, "a PIN", func(c *card, pin string) { c.PIN = pin })},
		{"test-number NUMBER", 1, 1, cardText(numberForm, "a number", func(c *card, n string) { c.TestNumber = n })},
		{"reconfiguration-number NUMBER", 1, 1, cardText(numberForm, "a number", func(c *card, n string) { c.ReconfigurationNumber = n })},
		{"sim-numbers [NUMBER[:CATEGORY]...]", 0, mostNumbers, func(words []string) (Control, error) {
			const longestCode = 6
			numbers, err := parseNumbers(words, longestCode)
			return func(m *Module) { m.changeCard(func(c *card) { c.EmergencyNumbers = numbers }) }, err
		}},
		{"service " + strings.Join(serviceNames, "|"), 1, 1, func(words []string) (Control, error) {
			service, err := choose[Service]("service", serviceNames, words[0])
			return func(m *Module) { m.setService(service) }, err
		}},
		{"country MCC", 1, 1, parseCountry},
		{"network-numbers [NUMBER[:CATEGORY]...]", 0, mostNumbers, func(words []string) (Control, error) {
			const longestNumber = 20
			numbers, err := parseNumbers(words, longestNumber)
			return func(m *Module) { m.setNetworkNumbers(numbers) }, err
		}},
	}
}

// ControlUsage lists the forms that [ParseControl] reads. A category is a
// number, or police, ambulance, fire, marine or mountain.
func ControlUsage() (usage []string) {
	for _, form := range controlForms() {
		usage = append(usage, form.usage)
	}
	return usage
}

// ParseControl reads a control such as "sim absent" or "quirk q12 off".
func ParseControl(text string) (Control, error) {
	words := strings.Fields(strings.ToLower(text))
	if len(words) == 0 {
		return nil, errors.New("no module control is named")
	}
	var names []string
	for _, usage := range ControlUsage() {
		names = append(names, strings.Fields(usage)[0])
	}
	i, err := choose[uint8]("module control", names, words[0])
	if err != nil {
		return nil, err
	}
	form := controlForms()[i]
	if words = words[1:]; len(words) < form.least || len(words) > form.most {
		return nil, fmt.Errorf("want %q", form.usage)
	}
	control, err := form.parse(words)
	if err != nil {
		return nil, err
	}
	return control, nil
}

func choose[T ~uint8](what string, names []string, text string) (T, error) {
	i := slices.Index(names, strings.ToLower(strings.TrimSpace(text)))
	if i < 0 {
		return 0, fmt.Errorf("unknown %s %.40q: want one of %s", what, text, strings.Join(names, ", "))
	}
	return T(i), nil
}

func parseQuirk(words []string) (Control, error) {
	var quirk Quirk
	off, err := choose[uint8]("switch", []string{"on", "off"}, append(words, "on")[1])
	err = errors.Join(quirk.UnmarshalText([]byte(words[0])), err)
	return func(m *Module) { m.SetQuirk(quirk, off == 0) }, err
}

func parseLatency(words []string) (Control, error) {
	delay, err := time.ParseDuration(words[0])
	if err != nil || delay < 0 || delay > time.Minute {
		return nil, fmt.Errorf("%.20q is not a time from 0s to 1m", words[0])
	}
	return func(m *Module) { m.setLatency(delay) }, nil
}

func parseCountry(words []string) (Control, error) {
	code, err := strconv.Atoi(words[0])
	if err != nil || code < 1 || code > 999 {
		return nil, fmt.Errorf("%.20q is not a mobile country code from 1 to 999", words[0])
	}
	return func(m *Module) { m.setCountry(code) }, nil
}

func cardText(form *regexp.Regexp, what string, set func(*card, string)) func([]string) (Control, error) {
	return func(words []string) (Control, error) {
		if !form.MatchString(words[0]) {
			return nil, fmt.Errorf("%.40q is not %s", words[0], what)
		}
		return func(m *Module) { m.changeCard(func(c *card) { set(c, words[0]) }) }, nil
	}
}

func parseNumbers(words []string, longest int) (numbers []EmergencyNumber, err error) {
	for _, word := range words {
		match := emergencyForm.FindStringSubmatch(word)
		if match == nil || len(match[1]) > longest {
			return nil, fmt.Errorf("%.40q is not an emergency number of up to %d digits, such as 110 or 110:police", word, longest)
		}
		category, err := strconv.ParseUint(match[2], 0, 8)
		if err != nil && match[2] != "" {
			service, err := choose[uint8]("category", []string{"police", "ambulance", "fire", "marine", "mountain"}, match[2])
			if err != nil {
				return nil, err
			}
			category = 1 << service
		}
		numbers = append(numbers, EmergencyNumber{match[1], uint8(category)})
	}
	return numbers, nil
}
