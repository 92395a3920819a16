package sim

import (
	"encoding/hex"
	"errors"
	"fmt"
	"time"

	"github.com/ecall/ecall/internal/at"
	"github.com/ecall/ecall/internal/cellular/reply"
)

// The commands of +CRSM.
const (
	readBinary  = 176
	readRecord  = 178
	getResponse = 192

	absoluteRecord = 4
	longestRead    = 255
	accessTries    = 3
	cardTimeout    = 3 * time.Second
)

var errNoFile = errors.New("the card has no such file, or the module no way to it")

type file uint16

type files struct{ ask reply.Ask }

// access asks again for a reply that was lost or damaged, or a card with many
// records would never be read over a poor line. A length of 0 means any.
func (f files) access(text string, length int) (data []byte, err error) {
	for range accessTries {
		if data, err = f.accessOnce(text); err == nil && (len(data) == 0 || length != 0 && len(data) != length) {
			data, err = nil, reply.ErrUnreadable
		}
		if !errors.Is(err, reply.ErrUnreadable) && !errors.Is(err, at.ErrTimeout) {
			break
		}
	}
	return data, err
}

func (f files) accessOnce(text string) ([]byte, error) {
	lines, err := f.ask(at.Command{Text: text, Reply: at.Prefix("+CRSM:"), Timeout: cardTimeout})
	switch {
	case at.Result(err) == "ERROR", at.PINNeeded.Matches(err), at.PUKNeeded.Matches(err):
		return nil, errNoFile
	case err != nil:
		return nil, err
	case len(lines) == 0:
		return nil, reply.ErrUnreadable
	}
	fields := at.Split(lines[0])
	sw1, _ := fields.Int(0)
	switch sw1 {
	case 0x90, 0x91, 0x92:
		if data, err := hex.DecodeString(fields.Text(2)); err == nil {
			return data, nil
		}
	case 0x69, 0x6a, 0x94, 0x98: // no such file or record, or no access to it
		return nil, errNoFile
	}
	return nil, reply.ErrUnreadable
}

func (f files) layout(id file) (layout, error) {
	data, err := f.access(fmt.Sprintf("AT+CRSM=%d,%d", getResponse, id), 0)
	if err != nil {
		return layout{}, err
	}
	return parseLayout(data)
}

func (f files) binary(id file, l layout) ([]byte, error) {
	return f.exactly(min(l.size, longestRead), readBinary, id, 0, 0)
}

func (f files) record(id file, l layout, n int) ([]byte, error) {
	return f.exactly(l.recordLength, readRecord, id, n, absoluteRecord)
}

func (f files) exactly(length, command int, id file, p1, p2 int) ([]byte, error) {
	if length == 0 {
		return nil, errNoFile
	}
	return f.access(fmt.Sprintf("AT+CRSM=%d,%d,%d,%d,%d", command, id, p1, p2, length), length)
}

func (f files) serviceTable(id file) (serviceTable, error) {
	layout, err := f.layout(id)
	if err != nil {
		return nil, err
	}
	if !layout.usim { // a 2G SIM has another table under this identifier
		return nil, errNoFile
	}
	return f.binary(id, layout)
}
