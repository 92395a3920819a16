package profile

import (
	"encoding/hex"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/ecall/ecall/internal/at"
	"github.com/ecall/ecall/ivs"
)

const (
	msdField      = "{msd}"
	categoryField = "{category}"
)

// Step is a command that places no call.
type Step struct {
	AT setting `toml:"at"`
	// Prompted is true if the module prompts for the MSD after the command.
	Prompted bool `toml:"prompted"`
	// Confirmed is true if a public source shows the command at work.
	Confirmed bool `toml:"confirmed"`
}

// Command returns the step with the MSD, if it takes one, filled in.
func (s Step) Command(msd []byte) at.Command {
	data := strings.ToUpper(hex.EncodeToString(msd))
	command := at.Command{Text: strings.ReplaceAll(s.AT.text, msdField, data)}
	if s.Prompted {
		command.Payload = data
	}
	return command
}

// DialStep is a command that places a call.
type DialStep struct {
	AT        commandText `toml:"at"`
	Confirmed bool        `toml:"confirmed"`
}

// Text returns the command with the service category, if it takes one.
func (s DialStep) Text(services ivs.Services) string {
	return strings.ReplaceAll(s.AT.text, categoryField, strconv.Itoa(int(services)))
}

var (
	// A command's name is read in either case; its quoted values are not.
	commandName = regexp.MustCompile(`^[^=?"{]*`)
	anyField    = regexp.MustCompile(`\{[^}]*\}?`)
)

type commandText struct{ text string }

func (c *commandText) UnmarshalText(text []byte) error { return c.read(text, categoryField) }

func (c *commandText) read(text []byte, field string) error {
	c.text = commandName.ReplaceAllStringFunc(strings.TrimSpace(string(text)), strings.ToUpper)
	if err := at.CheckText(c.text); err != nil {
		return fmt.Errorf("%.40q is %w", text, err)
	}
	for _, found := range anyField.FindAllString(c.text, -1) {
		if found != field {
			return fmt.Errorf("%.40s cannot be filled in here: only %s can", found, field)
		}
	}
	return nil
}

type setting struct{ commandText }

func (s *setting) UnmarshalText(text []byte) error {
	if err := s.read(text, msdField); err != nil {
		return err
	}
	return checkSetting(s.text)
}
