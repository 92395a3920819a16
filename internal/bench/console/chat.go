package console

import (
	"unicode/utf8"

	"github.com/ecall/ecall/internal/textfile"
)

const (
	mostRemarks     = 50
	mostRemarkBytes = 1000
)

// chat is the text conversation as one end has it.
type chat []remark

type remark struct {
	Own  bool   `json:"own"`
	Text string `json:"text"`
	open bool   // the far end is still typing it
}

func (c *chat) add(r remark) { *c = latest(append(*c, r), mostRemarks) }

func (c *chat) say(text string) { c.add(remark{Own: true, Text: text}) }

// hear takes an entry's text, if its name is "text" or "message".
func (c *chat) hear(name, text string) {
	if name == "message" {
		text = "\n" + text + "\n"
	} else if name != "text" {
		return
	}
	for _, r := range text {
		c.strike(r)
	}
}

// strike takes one character of real-time text.
func (c *chat) strike(r rune) {
	typing := c.typing()
	switch {
	case typing == nil && (r == '\n' || r == '\b'):
	case r == '\n':
		typing.open = false
	case r == '\b':
		_, size := utf8.DecodeLastRuneInString(typing.Text)
		typing.Text = typing.Text[:len(typing.Text)-size]
	case typing == nil:
		c.add(remark{Text: textfile.Printable(string(r)), open: true})
	default:
		typing.Text += textfile.Printable(string(r))
		typing.open = len(typing.Text) < mostRemarkBytes
	}
}

func (c *chat) typing() *remark {
	for i := range *c {
		if (*c)[i].open {
			return &(*c)[i]
		}
	}
	return nil
}
