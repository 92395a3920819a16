// Package sipua is the SIP user agent under both ends of an eCall: transports,
// transactions and dialog state (RFC 3261) around sipgo's messages and parser.
//
// It does not use sipgo's own transport and transaction layers. They open
// their sockets themselves, refuse UDP above a size that is a global, log what
// they cannot parse, and sleep while holding a lock.
//
// Unless a comment says otherwise, everything here is called on the [Loop],
// and calls back on it.
package sipua

import (
	"crypto/rand"
	"fmt"
	"net/netip"
	"strings"
	"time"

	"github.com/emiago/sipgo/sip"
)

// The timers of RFC 3261 section 17.
const (
	t1                 = 500 * time.Millisecond
	t2                 = 4 * time.Second
	transactionTimeout = 64 * t1
)

// MaxMessage is the size of the largest SIP message that is accepted.
const MaxMessage = 32 << 10

// Transport is what carries SIP.
type Transport string

// The transports.
const (
	UDP Transport = "udp"
	TCP Transport = "tcp"
	TLS Transport = "tls"
)

// UnmarshalText reads a transport's name.
func (t *Transport) UnmarshalText(text []byte) error {
	switch name := Transport(strings.ToLower(strings.TrimSpace(string(text)))); name {
	case UDP, TCP, TLS:
		*t = name
		return nil
	}
	return fmt.Errorf("unknown transport %.40q: want udp, tcp or tls", text)
}

// DefaultPort is the port that SIP uses on t unless told otherwise.
func (t Transport) DefaultPort() uint16 {
	if t == TLS {
		return uint16(sip.DefaultTlsPort)
	}
	return uint16(sip.DefaultUdpPort)
}

// Peer is the next hop.
type Peer struct {
	Transport Transport
	Addr      netip.AddrPort
}

// Trace is the first line of a message, safe to print.
type Trace struct {
	Sent bool
	// Method is that of the request, or of the request being answered.
	Method string
	Line   string
}

// Content adds headers or a body to a message that is about to be sent.
type Content func(sip.Message)

// Header returns the Content that adds one header.
func Header(name, value string) Content {
	return func(message sip.Message) { message.AppendHeader(sip.NewHeader(name, value)) }
}

// HeaderValue returns the value of the first header of that name, if any.
func HeaderValue(message sip.Message, name string) string {
	if headers := message.GetHeaders(name); len(headers) > 0 {
		return headers[0].Value()
	}
	return ""
}

func fill(message sip.Message, contents []Content) {
	for _, content := range contents {
		content(message)
	}
	message.SetBody(message.Body()) // sets Content-Length
}

func newToken() string { return rand.Text()[:16] }

func tagOf(params sip.HeaderParams) string { return params.GetOr("tag", "") }
