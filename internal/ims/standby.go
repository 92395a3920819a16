package ims

import (
	"time"

	"github.com/ecall/ecall/internal/ims/sipua"
)

const (
	// keepAliveEvery is within the 30 s after which many address translators
	// forget a UDP path.
	keepAliveEvery = 25 * time.Second
	reconnectAfter = time.Second
)

// rest keeps the unit as reachable as the standby and its calls require.
func (b *Bearer) rest() {
	if b.endpoint == nil {
		return
	}
	b.register()
	if !b.mustBeReachable() {
		b.keepAlive.Stop()
	} else if !b.keepAlive.Running() {
		b.loop.After(&b.keepAlive, keepAliveEvery, b.ping)
	}
}

func (b *Bearer) mustBeReachable() bool {
	return b.standby.CallBack || b.registration.wanted || len(b.calls) > 0
}

func (b *Bearer) ping() {
	b.endpoint.KeepAlive(b.proxy(), b.restoreContact)
	b.rest()
}

// disconnected hastens the next ping after the loss of a TLS connection, which
// is the proxy's only way to reach us.
func (b *Bearer) disconnected(peer sipua.Peer) {
	if peer.Transport == sipua.TLS && b.mustBeReachable() {
		b.contactLost = true
		b.loop.After(&b.keepAlive, reconnectAfter, b.ping)
	}
}

func (b *Bearer) restoreContact() {
	if !b.contactLost {
		return
	}
	b.contactLost = false
	for _, c := range b.calls {
		if c.connected {
			c.leg.Media.Refresh()
		}
	}
	if b.registration.wanted && b.registrationFault == nil {
		b.sendRegister()
	}
}
