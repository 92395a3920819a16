package sippsap

import (
	"fmt"
	"slices"
	"strings"

	"github.com/emiago/sipgo/sip"

	"github.com/ecall/ecall/internal/ims/body"
	"github.com/ecall/ecall/internal/ims/media"
	"github.com/ecall/ecall/internal/ims/sipua"
)

// Flaw is a bad message that the PSAP can send within a call.
type Flaw string

// The flaws.
const (
	MalformedSIP       Flaw = "malformed-sip"
	OversizedSIP       Flaw = "oversized-sip"
	MalformedMultipart Flaw = "malformed-multipart"
	MalformedXML       Flaw = "malformed-xml"
	OversizedXML       Flaw = "oversized-xml"
	XMLWithDTD         Flaw = "xml-with-dtd"
	UnknownPackage     Flaw = "unknown-package"
	MalformedSDP       Flaw = "malformed-sdp"
	MalformedRTP       Flaw = "malformed-rtp" // some of it oversized; there is no response
)

// Flaws returns every Flaw.
func Flaws() []Flaw {
	return []Flaw{MalformedSIP, OversizedSIP, MalformedMultipart, MalformedXML, OversizedXML, XMLWithDTD, UnknownPackage, MalformedSDP, MalformedRTP}
}

// UnmarshalText reads a flaw's name.
func (f *Flaw) UnmarshalText(text []byte) error { return media.ParseName(f, "flaw", text, Flaws()...) }

const spoiltPackets = 8

// sendFlawed sends the vehicle a bad message, and reports how it [Responded].
func (p *PSAP) sendFlawed(flaw Flaw) error {
	if err := flaw.UnmarshalText([]byte(flaw)); err != nil {
		return err
	}
	return p.inCall(func(c *call) {
		reply := p.report(string(flaw))
		switch flaw {
		case MalformedRTP:
			p.network.garble.Store(spoiltPackets)
		case MalformedSDP:
			c.leg.Dialog.Send(sip.INVITE, reply, body.Body{SDP: []byte("v=0\r\nm=audio many RTP/AVP\r\n")}.Write)
		default:
			c.leg.Dialog.Send(sip.INFO, reply, flaw.spoil)
		}
	})
}

// spoil fills an INFO with what would be a request for the MSD, but for f.
func (f Flaw) spoil(message sip.Message) {
	const root = "EmergencyCallData.Control"
	infoPackage, end := body.InfoPackage, "\r\n--b--\r\n"
	xml := "<" + root + `><request action="send-data" datatype="eCall.MSD"/></` + root + ">"
	switch f {
	case MalformedSIP:
		sipua.Header("Subject", "none\r\nthis line has no colon")(message)
	case OversizedSIP:
		end += strings.Repeat("x", sipua.MaxMessage)
	case MalformedMultipart:
		end = ""
	case MalformedXML:
		xml = xml[:len(xml)/2]
	case OversizedXML:
		xml = "<!--" + strings.Repeat("x", sipua.MaxMessage/2) + "-->" + xml
	case XMLWithDTD:
		xml = `<!DOCTYPE a [<!ENTITY b "c">]>` + xml
	default:
		infoPackage = "weather"
	}
	sipua.Header("Info-Package", infoPackage)(message)
	sipua.Header("Content-Type", "multipart/mixed;boundary=b")(message)
	message.SetBody(fmt.Appendf(nil, "--b\r\nContent-Type: application/%s+xml\r\nContent-ID: <%s>\r\n\r\n%s%s", root, body.NewID(), xml, end))
}

// spoiltRTP returns a copy of a packet, damaged in one of four ways.
func spoiltRTP(packet []byte, way int32) []byte {
	spoilt := slices.Clone(packet)
	switch way % 4 {
	case 0:
		return spoilt[:min(len(spoilt), 5)]
	case 1:
		return append(spoilt, make([]byte, 4000)...)
	case 2:
		spoilt[0] = 0x9f // fifteen sources and an extension that are not there
	default:
		spoilt[0] = 0 // version 0
	}
	return spoilt
}
