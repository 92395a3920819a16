// Package memnet is UDP and TCP in memory, with loss, delay and outages. It
// starts no goroutine and waits only on a sync.Cond, so time passes virtually
// inside a testing/synctest bubble.
package memnet

import (
	"net/netip"
	"sync"
	"time"
)

// Conditions is how the network treats traffic. The zero value is perfect.
type Conditions struct {
	// Delay is the one-way delay.
	Delay time.Duration
	// Jitter is the most that is added at random to a datagram's delay. More
	// than the gap between datagrams reorders them.
	Jitter time.Duration
	// Loss is the share of datagrams lost, from 0 to 1.
	Loss float64
	// Drop, if set, picks further datagrams to lose.
	Drop func(Packet) bool
	// Down loses every datagram. TCP stalls and carries on afterwards.
	Down bool
}

// Packet is one datagram, or one write to a TCP connection.
type Packet struct {
	TCP      bool
	From, To netip.AddrPort
	// Data must not be changed, but may be kept.
	Data []byte
	// Lost is true for a datagram that the conditions removed.
	Lost bool
}

// Network is one host's view of a network. Conditions and the tap are common
// to all hosts.
type Network struct {
	*fabric
	host netip.Addr
}

type fabric struct {
	seed uint64

	mu         sync.Mutex
	conditions Conditions
	tap        func(Packet)
	lastPort   uint16
	sockets    map[netip.AddrPort]*socket
	listeners  map[netip.AddrPort]*listener
	// stalled holds the waiters to wake when the conditions change.
	stalled map[*sync.Cond]struct{}
}

// New returns a perfect network as seen from 127.0.0.1. The seed decides loss
// and jitter.
func New(seed uint64) *Network {
	return &Network{host: netip.AddrFrom4([4]byte{127, 0, 0, 1}), fabric: &fabric{
		seed:      seed,
		sockets:   map[netip.AddrPort]*socket{},
		listeners: map[netip.AddrPort]*listener{},
		stalled:   map[*sync.Cond]struct{}{},
	}}
}

// Host returns the same network as seen from another address: the one that it
// dials from, and binds to when asked for none in particular.
func (n *Network) Host(address netip.Addr) *Network {
	return &Network{fabric: n.fabric, host: address}
}

// SetConditions applies to everything sent from now on.
func (n *Network) SetConditions(conditions Conditions) {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.conditions = conditions
	for waiter := range n.stalled {
		waiter.Broadcast()
	}
	clear(n.stalled)
}

// Tap shows all traffic to a function as it is sent, on the sender's
// goroutine. Nil removes the tap.
func (n *Network) Tap(tap func(Packet)) {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.tap = tap
}
