package psap

import (
	"fmt"
	"slices"
	"time"

	"github.com/ecall/ecall/modem"
)

// Manner is how a PSAP deals with the in-band part of a call.
type Manner string

// The manners.
const (
	Reference Manner = "reference"   // the reference modem's counts
	NoLinkACK Manner = "no-link-ack" // confirms with the higher-layer ACK alone
	NoConfirm Manner = "no-confirm"  // link-layer ACK alone, so T6 runs out
	Pull      Manner = "pull"        // asks at once, without waiting for SEND
	Late      Manner = "late"        // asks only after T5 has run out
	VoiceOnly Manner = "voice-only"  // has no modem, so T5 runs out
	Deaf      Manner = "deaf"        // asks but never decodes, so T7 runs out
	Endless   Manner = "endless"     // the same, and never stops asking
)

const (
	// operatorAfter is T4: without an initiation signal, the call goes to the operator.
	operatorAfter = 5 * time.Second
	// longestReception is T8.
	longestReception = 20 * time.Second
	lateRequest      = 7 * time.Second
)

// Manners lists them all.
func Manners() []Manner {
	return []Manner{Reference, NoLinkACK, NoConfirm, Pull, Late, VoiceOnly, Deaf, Endless}
}

// ParseManner reads a manner's name.
func ParseManner(name string) (Manner, error) {
	if !slices.Contains(Manners(), Manner(name)) {
		return "", fmt.Errorf("%.40q is not one of %v", name, Manners())
	}
	return Manner(name), nil
}

func (m Manner) modemConfig() modem.PSAPConfig {
	return modem.PSAPConfig{
		SkipLinkACK:      m == NoLinkACK,
		NoHigherLayerACK: m == NoConfirm,
		IgnoreSend:       m == Late || m == VoiceOnly,
	}
}

// asksAt reports whether the PSAP asks by itself, so long into a call.
func (m Manner) asksAt(age time.Duration) bool {
	return (age == 0 && (m == Pull || m == Deaf || m == Endless)) || (age == lateRequest && m == Late)
}
