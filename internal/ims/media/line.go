package media

import (
	"net/netip"
	"slices"
	"strconv"
	"strings"

	"github.com/pion/sdp/v3"

	"github.com/ecall/ecall/internal/ims/rtpio"
)

const rtpProfile = "RTP/AVP"

// line is one m= section, from the point of view of whoever wrote it.
type line struct {
	kind, protocol string
	addr           netip.Addr
	port           uint16
	formats        []string
	direction      Direction
	attributes     []sdp.Attribute
}

// refused returns the line with port 0, which declines or removes it.
func (l line) refused() line {
	refusal := line{kind: l.kind, protocol: l.protocol, formats: l.formats}
	for _, name := range []string{fileSelector, fileTransferID} { // RFC 5547 section 8.3
		if value, found := l.attribute(name); found {
			refusal.add(name, value)
		}
	}
	return refusal
}

func (l line) attribute(name string) (string, bool) {
	for _, attribute := range l.attributes {
		if attribute.Key == name {
			return strings.TrimSpace(attribute.Value), true
		}
	}
	return "", false
}

func (l line) value(name string) string {
	value, _ := l.attribute(name)
	return value
}

func (l *line) add(name, value string) {
	l.attributes = append(l.attributes, sdp.NewAttribute(name, value))
}

// addFormat lists an RTP payload type, with its parameters if it has any.
func (l *line) addFormat(payloadType uint8, encoding, parameters string) {
	format := strconv.Itoa(int(payloadType))
	l.formats = append(l.formats, format)
	l.add("rtpmap", format+" "+encoding)
	if parameters != "" {
		l.add("fmtp", format+" "+parameters)
	}
}

// format is one RTP payload type of a line.
type format struct {
	payloadType uint8
	encoding    string // with the clock rate
	parameters  string
}

// find returns the line's formats that have one of these encodings, in its
// order of preference.
func (l line) find(encodings ...string) []format {
	if l.protocol != rtpProfile {
		return nil
	}
	var found []format
	for _, name := range l.formats {
		number, err := strconv.ParseUint(name, 10, 7)
		encoding := strings.TrimSuffix(l.formatAttribute("rtpmap", name), "/1")
		if codec := rtpio.Codec(number); encoding == "" && (codec == rtpio.PCMA || codec == rtpio.PCMU) {
			encoding = speechEncoding(codec)
		}
		if i := slices.IndexFunc(encodings, func(e string) bool { return strings.EqualFold(e, encoding) }); i >= 0 && err == nil {
			found = append(found, format{uint8(number), encodings[i], l.formatAttribute("fmtp", name)})
		}
	}
	return found
}

func (l line) formatAttribute(name, format string) string {
	for _, attribute := range l.attributes {
		if value, found := strings.CutPrefix(attribute.Value, format+" "); found && attribute.Key == name {
			return strings.TrimSpace(value)
		}
	}
	return ""
}

func (f format) parameter(name string) string {
	for pair := range strings.SplitSeq(f.parameters, ";") {
		if key, value, _ := strings.Cut(pair, "="); strings.EqualFold(strings.TrimSpace(key), name) {
			return strings.TrimSpace(value)
		}
	}
	return ""
}

// peer is where the writer of the line listens for RTP and RTCP (RFC 3605).
func (l line) peer() rtpio.Peer {
	peer := rtpio.Peer{RTP: netip.AddrPortFrom(l.addr, l.port)}
	port, _, _ := strings.Cut(l.value("rtcp"), " ")
	if number, err := strconv.ParseUint(port, 10, 16); err == nil {
		peer.RTCP = netip.AddrPortFrom(l.addr, uint16(number))
	}
	return peer
}
