package rtpio

import (
	"crypto/rand"
	"net/netip"
	"time"
)

// Call is what the streams of one end of a call share. Their sender reports
// carry one CNAME and one NTP timeline, by which the peer keeps video in step
// with speech.
type Call struct {
	network Network
	local   netip.Addr
	cname   string
	start   time.Time
}

// NewCall returns a call whose streams listen on the local address.
func NewCall(network Network, local netip.Addr) *Call {
	// A random CNAME says nothing about the vehicle (RFC 7022).
	return &Call{network: network, local: local, cname: rand.Text(), start: time.Now()}
}

const ntpToUnixSeconds = 2208988800

// ntp follows the monotonic clock, so setting the date in mid-call does not
// pull the streams apart.
func (c *Call) ntp(at time.Time) uint64 {
	steady := c.start.Add(at.Sub(c.start))
	return uint64(steady.Unix()+ntpToUnixSeconds)<<32 | uint64(steady.Nanosecond())<<32/uint64(time.Second)
}

// ticks converts to a media clock, wrapping as RTP timestamps do.
func ticks(d time.Duration, rate int) uint32 {
	return uint32(int64(d/time.Second)*int64(rate) + int64(d%time.Second)*int64(rate)/int64(time.Second))
}
