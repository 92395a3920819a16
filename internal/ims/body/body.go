// Package body writes and reads what the SIP messages of an eCall carry
// (RFC 8147): the session description, the MSD, control blocks and the
// location, with the headers that point to each of them.
package body

import (
	"crypto/rand"
	"net/url"
	"strings"
)

// The names that RFC 8147 registers, and their neighbours.
const (
	// InfoPackage is the INFO package that carries MSDs and control blocks.
	InfoPackage = "EmergencyCallData.eCall.MSD"
	// Accepted lists the types that [Read] understands, for an Accept header.
	Accepted = sdpType + ", multipart/mixed, " + controlType

	controlPurpose = "EmergencyCallData.Control"
	sdpType        = "application/sdp"
	msdType        = "application/" + InfoPackage
	controlType    = "application/" + controlPurpose + "+xml"
	locationType   = "application/pidf+xml"

	// The 3GPP test messages spell the control type this way.
	controlType3GPP = "application/EmergencyCallData.eCall.Control+xml"
)

// MaxMSD is the size of the largest MSD (TS 22.101 A.27).
const MaxMSD = 140

// Body is the content of one SIP message. Any field may be empty.
type Body struct {
	SDP      []byte
	MSD      *MSD
	Controls []Control
	Location *Location
}

// MSD is an encoded MSD and the name by which an [Ack] refers to it.
type MSD struct {
	ID    ID
	Bytes []byte
}

// ID is a Content-ID, without brackets or scheme.
type ID string

// NewID returns an ID that is unique and says nothing about its maker.
func NewID() ID { return ID(rand.Text()[:12] + "@ecall.invalid") }

// parseID accepts a Content-ID bare, in brackets or as a cid URL (RFC 2392).
func parseID(text string) ID {
	text = strings.Trim(text, "<> \t")
	const scheme = "cid:"
	if len(text) > len(scheme) && strings.EqualFold(text[:len(scheme)], scheme) {
		text = text[len(scheme):]
		if plain, err := url.PathUnescape(text); err == nil {
			text = plain
		}
	}
	return ID(text)
}

// Confirms reports whether b holds a positive acknowledgement of an MSD.
func (b Body) Confirms(msd ID) bool {
	for _, control := range b.Controls {
		for _, ack := range control.Acks {
			if ack.Received == Yes && ack.Ref == msd && msd != "" {
				return true
			}
		}
	}
	return false
}

// IsInfoPackage reports whether the value of an Info-Package header names
// [InfoPackage].
func IsInfoPackage(value string) bool {
	name, _, _ := strings.Cut(value, ";")
	return strings.EqualFold(strings.TrimSpace(name), InfoPackage)
}
