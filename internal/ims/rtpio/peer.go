package rtpio

import (
	"net"
	"net/netip"
)

// Peer is where the other end of a stream listens. With the zero value, or an
// unspecified address or port, nothing is sent or accepted.
type Peer struct {
	RTP netip.AddrPort
	// RTCP is the port after RTP's if left zero.
	RTCP netip.AddrPort
}

// remote is the peer's end of one socket.
type remote struct {
	address netip.AddrPort
	target  *net.UDPAddr // nil if there is no peer
	// symmetric is true once the peer has sent from the port that it listens on.
	symmetric bool
}

func (p Peer) remotes() (media, control remote) {
	if media = newRemote(p.RTP); media.target == nil {
		return remote{}, remote{}
	}
	if !p.RTCP.IsValid() {
		p.RTCP = netip.AddrPortFrom(p.RTP.Addr(), p.RTP.Port()+1)
	}
	return media, newRemote(p.RTCP)
}

func newRemote(address netip.AddrPort) remote {
	if !address.IsValid() || address.Addr().IsUnspecified() || address.Port() == 0 {
		return remote{}
	}
	return remote{address: address, target: net.UDPAddrFromAddrPort(address)}
}

// admits accepts the peer's IP address only. SDP does not name the port that
// a peer sends from, so any will do until the negotiated one has been heard.
func (r *remote) admits(from netip.AddrPort) bool {
	if r.target == nil || from.Addr().Unmap().WithZone("") != r.address.Addr().Unmap().WithZone("") {
		return false
	}
	if from.Port() == r.address.Port() {
		r.symmetric = true
		return true
	}
	return !r.symmetric
}
