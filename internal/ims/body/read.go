package body

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"mime"
	"mime/multipart"
	"strings"

	"github.com/emiago/sipgo/sip"
)

const (
	maxParts   = 16
	maxNesting = 2
)

// Read returns what message carries. Parts of other types are skipped. Beside
// an error it returns every part that was sound, so that a bad control block
// does not cost the session description next to it.
func Read(message sip.Message) (Body, error) {
	if len(message.Body()) == 0 {
		return Body{}, nil
	}
	types := message.GetHeaders("Content-Type")
	if len(types) == 0 {
		return Body{}, errors.New("the body has no Content-Type")
	}
	whole := part{contentType: types[0].Value(), data: message.Body()}
	if ids := message.GetHeaders("Content-ID"); len(ids) > 0 {
		whole.id = parseID(ids[0].Value())
	}
	var r reader
	err := r.take(whole, 0)
	return r.body, err
}

type reader struct {
	body  Body
	parts int
}

func (r *reader) take(p part, depth int) error {
	name, _, _ := strings.Cut(p.contentType, ";")
	name = strings.ToLower(strings.TrimSpace(name))
	switch {
	case strings.HasPrefix(name, "multipart/"):
		return r.takeMultipart(p, depth)
	case name == sdpType:
		r.body.SDP = p.data
	case strings.EqualFold(name, msdType):
		if len(p.data) == 0 || len(p.data) > MaxMSD {
			return fmt.Errorf("the MSD has %d bytes: want 1 to %d", len(p.data), MaxMSD)
		}
		r.body.MSD = &MSD{ID: p.id, Bytes: p.data}
	case strings.EqualFold(name, controlType), strings.EqualFold(name, controlType3GPP):
		control, err := decodeControl(p.data)
		if err != nil {
			return fmt.Errorf("control block: %w", err)
		}
		control.ID = p.id
		r.body.Controls = append(r.body.Controls, control)
	case name == locationType:
		location, err := decodeLocation(p.data)
		if err != nil {
			return fmt.Errorf("location: %w", err)
		}
		r.body.Location = location
	}
	return nil
}

func (r *reader) takeMultipart(p part, depth int) error {
	_, params, err := mime.ParseMediaType(p.contentType)
	if err != nil || params["boundary"] == "" {
		return errors.New("the multipart body names no boundary")
	}
	if depth == maxNesting {
		return fmt.Errorf("multipart bodies are nested more than %d deep", maxNesting)
	}
	var errs []error
	parts := multipart.NewReader(bytes.NewReader(p.data), params["boundary"])
	for {
		next, err := parts.NextRawPart()
		if err == io.EOF { //nolint:errorlint // a wrapped EOF means that the body was cut short
			return errors.Join(errs...)
		}
		if r.parts++; r.parts > maxParts {
			return fmt.Errorf("the body has more than %d parts", maxParts)
		}
		var data []byte
		if err == nil {
			data, err = io.ReadAll(next)
		}
		if err != nil {
			// The library's error quotes the body, which must stay out of logs.
			return errors.New("the multipart body is malformed or cut short")
		}
		errs = append(errs, r.take(part{next.Header.Get("Content-Type"), parseID(next.Header.Get("Content-ID")), data}, depth+1))
	}
}
