package msrp

import (
	"bytes"
	"slices"
	"strings"

	"github.com/ecall/ecall/internal/textfile"
)

// maxUnfinished is how many messages may be arriving at once. One more pushes
// out the oldest.
const maxUnfinished = 8

type partialText struct {
	assembly
	id   string
	data []byte
}

func (p *partialText) WriteAt(data []byte, offset int64) (int, error) {
	if missing := int(offset) + len(data) - len(p.data); missing > 0 {
		p.data = append(p.data, make([]byte, missing)...)
	}
	return copy(p.data[offset:], data), nil
}

type textInbox struct {
	deliver    func(string)
	unfinished []*partialText
	arrived    string
}

func (*textInbox) expecting() bool { return false }
func (*textInbox) abandon(error)   {}

func (in *textInbox) take(c chunk) (int64, error) {
	text := &partialText{id: c.message}
	text.assembly = assembly{contentType: c.contentType, store: text, limit: maxText}
	if i := slices.IndexFunc(in.unfinished, func(p *partialText) bool { return p.id == c.message }); i >= 0 {
		text = in.unfinished[i]
		in.unfinished = slices.Delete(in.unfinished, i, i+1)
	}
	if in.deliver == nil || !accepts(strings.Fields(AcceptTypes), text.contentType) {
		return unknown, errMediaType
	}
	whole, err := text.add(c)
	if err != nil {
		return unknown, unlessAborted(err)
	}
	if !whole {
		in.unfinished = append(in.unfinished[max(len(in.unfinished)+1-maxUnfinished, 0):], text)
		return unknown, nil
	}
	in.arrived, err = plainText(text.contentType, bytes.NewReader(text.data[:text.size]), maxNesting)
	return text.size, err
}

func (in *textInbox) announce() {
	if text := in.arrived; text != "" {
		in.arrived = ""
		in.deliver(harmless(text))
	}
}

func harmless(text string) string {
	lines := strings.Split(strings.NewReplacer("\r\n", "\n", "\t", " ").Replace(strings.TrimPrefix(text, "\uFEFF")), "\n")
	for i, line := range lines {
		lines[i] = textfile.Printable(line)
	}
	return strings.Join(lines, "\n")
}
