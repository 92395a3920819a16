package sim

import (
	"errors"
	"fmt"
	"log/slog"
	"regexp"
	"strings"

	"github.com/ecall/ecall/internal/at"
	"github.com/ecall/ecall/internal/cellular/reply"
)

// Why [Unlock] left a card locked.
var (
	ErrWrongPIN     = errors.New("the card refused the PIN")
	ErrTriedBefore  = errors.New("the PIN was not entered, as the card has already had a wrong one")
	ErrTriesUnknown = errors.New("the PIN was not entered, as the module does not say how many tries are left")

	errPINForm = errors.New("a PIN has 4 to 8 digits")
)

const allTries = 3

var (
	pinForm = regexp.MustCompile(`^[0-9]{4,8}$`)
	// triesQueries are TS 27.007's own query, and a VERIFY with no PIN in it,
	// which a card answers with 63Cx and does not count (TS 102 221 11.1.9).
	triesQueries = []struct {
		text, prefix string
		tries        *regexp.Regexp
	}{
		{`AT+CPINR="SIM PIN"`, "+CPINR:", regexp.MustCompile(`SIM PIN"?, *(\d)\b`)},
		{`AT+CSIM=10,"0020000100"`, "+CSIM:", regexp.MustCompile(`(?i)63C(\d)`)},
	}
)

// PIN unlocks a card. It does not show in logs.
type PIN string

// UnmarshalText reads 4 to 8 digits, or none.
func (p *PIN) UnmarshalText(text []byte) error {
	digits := strings.TrimSpace(string(text))
	if digits != "" && !pinForm.MatchString(digits) {
		return errPINForm
	}
	*p = PIN(digits)
	return nil
}

// LogValue hides the PIN.
func (PIN) LogValue() slog.Value { return slog.StringValue("***") }

// Unlock enters the PIN only if the card has all its tries left. The card's own
// counter thus keeps a wrong PIN from being entered twice, through any number
// of restarts and whatever becomes of the disk.
func Unlock(ask reply.Ask, pin PIN) error {
	if !pinForm.MatchString(string(pin)) {
		return fmt.Errorf("%w: %w", ErrWrongPIN, errPINForm)
	}
	tries, err := triesLeft(ask)
	if err != nil {
		return err
	}
	if tries < allTries {
		return ErrTriedBefore
	}
	_, err = ask(at.Command{Text: `AT+CPIN="` + string(pin) + `"`, Timeout: cardTimeout})
	if at.Result(err) != "" {
		return fmt.Errorf("%w: %w", ErrWrongPIN, err)
	}
	return err
}

func triesLeft(ask reply.Ask) (int, error) {
	for _, query := range triesQueries {
		line, err := ask.Line(query.text, query.prefix)
		if err != nil && at.Result(err) == "" {
			return 0, err
		}
		if match := query.tries.FindStringSubmatch(line); match != nil {
			return int(match[1][0] - '0'), nil
		}
	}
	return 0, ErrTriesUnknown
}
