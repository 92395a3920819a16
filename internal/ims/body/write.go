package body

import (
	"bytes"
	"crypto/rand"
	"fmt"
	"slices"

	"github.com/emiago/sipgo/sip"
)

type part struct {
	contentType string
	id          ID
	data        []byte
}

// Write makes b the body of message, and adds the headers that describe it.
func (b Body) Write(message sip.Message) {
	parts := b.referencedParts(message)
	if len(parts) == 0 {
		if len(b.SDP) > 0 {
			addHeader(message, "Content-Type", sdpType)
		}
		message.SetBody(b.SDP)
		return
	}
	disposition := "by-reference"
	if request, ok := message.(*sip.Request); ok && request.IsInvite() {
		// A gateway that knows nothing of eCall must not refuse the call.
		disposition += ";handling=optional"
	} else if ok && request.Method == sip.INFO {
		addHeader(message, "Info-Package", InfoPackage)
		addHeader(message, "Content-Disposition", "Info-Package")
	}
	if len(b.SDP) > 0 {
		parts = slices.Insert(parts, 0, part{contentType: sdpType, data: b.SDP})
	}
	boundary := boundaryFor(parts)
	var out bytes.Buffer
	for _, p := range parts {
		fmt.Fprintf(&out, "--%s\r\nContent-Type: %s\r\n", boundary, p.contentType)
		if p.id != "" {
			fmt.Fprintf(&out, "Content-ID: <%s>\r\nContent-Disposition: %s\r\n", p.id, disposition)
		}
		fmt.Fprintf(&out, "\r\n%s\r\n", p.data)
	}
	fmt.Fprintf(&out, "--%s--\r\n", boundary)
	addHeader(message, "Content-Type", "multipart/mixed;boundary="+boundary)
	message.SetBody(out.Bytes())
}

// referencedParts encodes all but the SDP, and points to each from a header.
func (b Body) referencedParts(message sip.Message) []part {
	var parts []part
	callInfo := func(p part, purpose string) {
		parts = append(parts, p)
		addHeader(message, "Call-Info", fmt.Sprintf("<cid:%s>;purpose=%s", p.id, purpose))
	}
	if b.MSD != nil {
		callInfo(part{msdType, b.MSD.ID, b.MSD.Bytes}, InfoPackage)
	}
	for _, control := range b.Controls {
		callInfo(part{controlType, control.ID, control.encode()}, controlPurpose)
	}
	if b.Location != nil {
		id := NewID()
		parts = append(parts, part{locationType, id, b.Location.encode()})
		addHeader(message, "Geolocation", fmt.Sprintf("<cid:%s>", id))
		addHeader(message, "Geolocation-Routing", "yes")
	}
	return parts
}

func boundaryFor(parts []part) string {
	for {
		boundary := rand.Text()[:12]
		if !slices.ContainsFunc(parts, func(p part) bool { return bytes.Contains(p.data, []byte(boundary)) }) {
			return boundary
		}
	}
}

func addHeader(message sip.Message, name, value string) {
	message.AppendHeader(sip.NewHeader(name, value))
}
