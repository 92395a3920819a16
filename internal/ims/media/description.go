package media

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"net/netip"
	"slices"
	"strings"

	"github.com/pion/sdp/v3"
)

const (
	maxDescription = 8 << 10
	maxLines       = 16
)

var directionAttributes = [...]string{Inactive: "inactive", Send: "sendonly", Receive: "recvonly", Both: "sendrecv"}

// parseDescription returns the m= sections of an offer or answer.
func parseDescription(data []byte) (lines []line, err error) {
	if len(data) == 0 {
		return nil, errors.New("there is no SDP")
	} else if len(data) > maxDescription {
		return nil, fmt.Errorf("%d bytes of SDP: the limit is %d", len(data), maxDescription)
	}
	// In a multipart body the last line's end often belongs to the boundary.
	text := strings.TrimSpace(string(data)) + "\r\n"
	var description sdp.SessionDescription
	if contain(func() error { return description.UnmarshalString(text) }) != nil {
		return nil, errors.New("the SDP is malformed")
	}
	if n := len(description.MediaDescriptions); n == 0 || n > maxLines {
		return nil, fmt.Errorf("the SDP has %d media: want 1 to %d", n, maxLines)
	}
	for _, m := range description.MediaDescriptions {
		l := line{
			kind: m.MediaName.Media, protocol: strings.Join(m.MediaName.Protos, "/"), port: uint16(m.MediaName.Port.Value),
			formats: m.MediaName.Formats, attributes: m.Attributes, direction: Both,
		}
		if connection := cmp.Or(m.ConnectionInformation, description.ConnectionInformation); connection != nil && connection.Address != nil {
			l.addr, _ = netip.ParseAddr(connection.Address.Address)
		}
		for _, attribute := range slices.Concat(description.Attributes, m.Attributes) {
			if i := slices.Index(directionAttributes[:], attribute.Key); i >= 0 {
				l.direction = Direction(i)
			}
		}
		lines = append(lines, l)
	}
	return lines, nil
}

// origin writes one end's descriptions, and numbers those that differ.
type origin struct {
	local       netip.Addr
	id, version uint64
	previous    []byte
}

func newOrigin(local netip.Addr) origin {
	return origin{local: local.WithZone(""), id: uint64(rand.Uint32() >> 1)}
}

func (o *origin) write(lines []line) []byte {
	if o.previous == nil || !bytes.Equal(o.marshal(lines), o.previous) {
		o.version++
		o.previous = o.marshal(lines)
	}
	return o.previous
}

func (o *origin) marshal(lines []line) []byte {
	family := "IP4"
	if o.local.Is6() {
		family = "IP6"
	}
	description := sdp.SessionDescription{
		Origin: sdp.Origin{
			Username: "-", SessionID: o.id, SessionVersion: o.version,
			NetworkType: "IN", AddressType: family, UnicastAddress: o.local.String(),
		},
		SessionName:           "-",
		ConnectionInformation: &sdp.ConnectionInformation{NetworkType: "IN", AddressType: family, Address: &sdp.Address{Address: o.local.String()}},
		TimeDescriptions:      []sdp.TimeDescription{{}},
	}
	for _, l := range lines {
		m := &sdp.MediaDescription{Attributes: slices.Clip(l.attributes), MediaName: sdp.MediaName{
			Media: l.kind, Port: sdp.RangedPort{Value: int(l.port)}, Protos: []string{l.protocol}, Formats: l.formats,
		}}
		if l.port != 0 {
			m.WithPropertyAttribute(directionAttributes[l.direction])
		}
		description.WithMedia(m)
	}
	data, _ := description.Marshal() // it returns no error
	return data
}
