// Package media settles by SDP offer and answer (RFC 3264) which media an
// emergency call has, and runs them (TS 22.101 10.4.2). It serves either end
// of a call, and knows nothing of SIP.
package media

import (
	"fmt"
	"strings"
)

// Medium is a kind of stream.
type Medium string

// The media.
const (
	Speech  Medium = "speech"
	Text    Medium = "text"    // real-time text, a character at a time
	Message Medium = "message" // session messaging, a line at a time
	File    Medium = "file"
	Video   Medium = "video"
)

// All returns every medium, in the order in which they are shown.
func All() []Medium { return []Medium{Speech, Text, Message, File, Video} }

// UnmarshalText reads a medium's name.
func (m *Medium) UnmarshalText(text []byte) error { return ParseName(m, "medium", text, All()...) }

// State is how a medium stands.
type State string

// The states.
const (
	Offered  State = "offered"  // by this end, and not yet answered
	Waiting  State = "waiting"  // offered by the far end, and waiting for consent
	Accepted State = "accepted" // by both ends
	Rejected State = "rejected" // by either end
	Dropped  State = "dropped"  // taken away by the far end or by a failure
	Closed   State = "closed"   // removed by this end, finished, or ended with the call
)

// Policy is what to do about a medium that the far end adds.
type Policy string

// The policies. The zero Policy asks.
const (
	Ask   Policy = "ask"
	Allow Policy = "allow"
	Deny  Policy = "deny"
)

// UnmarshalText reads a policy's name.
func (p *Policy) UnmarshalText(text []byte) error {
	return ParseName(p, "policy", text, Ask, Allow, Deny)
}

// Direction is which way a stream flows, seen from this end.
type Direction uint8

// The directions.
const (
	Inactive Direction = iota
	Send
	Receive
	Both
)

func (d Direction) String() string { return [...]string{"inactive", "send", "receive", "both"}[d&Both] }

// MarshalText returns the direction's name.
func (d Direction) MarshalText() ([]byte, error) { return []byte(d.String()), nil }

// UnmarshalText reads a direction's name.
func (d *Direction) UnmarshalText(text []byte) error {
	for candidate := range Both + 1 {
		if strings.EqualFold(candidate.String(), strings.TrimSpace(string(text))) {
			*d = candidate
			return nil
		}
	}
	return fmt.Errorf("unknown direction %.40q: want send, receive or both", text)
}

func (d Direction) has(part Direction) bool { return d&part != 0 }

// reversed is the same flow seen from the other end.
func (d Direction) reversed() Direction { return d&Send<<1 | d&Receive>>1 }

// ParseName sets into to the one of known that text spells, in any case.
func ParseName[T ~string](into *T, what string, text []byte, known ...T) error {
	names := make([]string, len(known))
	for i, name := range known {
		if names[i] = string(name); strings.EqualFold(names[i], strings.TrimSpace(string(text))) {
			*into = name
			return nil
		}
	}
	return fmt.Errorf("unknown %s %.40q: want one of %s", what, text, strings.Join(names, ", "))
}
