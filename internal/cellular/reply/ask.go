package reply

import (
	"errors"
	"strings"

	"github.com/ecall/ecall/internal/at"
)

// ErrUnreadable means that a command succeeded and told us nothing.
var ErrUnreadable = errors.New("the reply is missing or damaged")

// Ask runs a command and returns the lines of its reply.
type Ask func(at.Command) ([]string, error)

// Line runs a command and returns the last line with the prefix, or "".
func (ask Ask) Line(text, prefix string) (string, error) {
	lines, err := ask(at.Command{Text: text, Reply: at.Prefix(prefix)})
	if err != nil || len(lines) == 0 {
		return "", err
	}
	return lines[len(lines)-1], nil
}

// Registration queries +CREG or +CEREG, and leaves their unsolicited lines alone.
func (ask Ask) Registration(name string) (Registration, error) {
	isReply := func(line string) bool {
		registration, ok := ParseRegistration(line)
		return ok && registration.Solicited && strings.HasPrefix(line, name+":")
	}
	lines, err := ask(at.Command{Text: "AT" + name + "?", Reply: isReply})
	if err != nil {
		return Registration{}, err
	}
	if len(lines) == 0 {
		return Registration{}, ErrUnreadable
	}
	registration, _ := ParseRegistration(lines[len(lines)-1])
	return registration, nil
}
