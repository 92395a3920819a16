package memnet

import (
	"math/rand/v2"
	"net"
	"net/netip"
	"slices"
	"syscall"
	"time"
)

const (
	maxDatagram  = 65507
	socketBuffer = 4096 // datagrams, counting those on their way
)

type arrival struct {
	due  time.Time
	from netip.AddrPort
	data []byte
}

type socket struct {
	endpoint
	local netip.AddrPort
	// Each socket has its own dice, so that its losses do not depend on how
	// other goroutines are scheduled.
	dice  *rand.Rand
	queue []arrival // by due time
}

// ListenPacket opens a UDP socket, as net.ListenPacket does.
func (n *Network) ListenPacket(network, address string) (net.PacketConn, error) {
	local, err := n.resolve("udp", network, address)
	if err != nil {
		return nil, err
	}
	n.mu.Lock()
	defer n.mu.Unlock()
	if local, err = vacant(n.fabric, n.sockets, local); err != nil {
		return nil, failure("listen", net.UDPAddrFromAddrPort(local), err)
	}
	s := &socket{endpoint: n.newEndpoint(), local: local, dice: rand.New(rand.NewPCG(n.seed, uint64(local.Port())))}
	n.sockets[local] = s
	return s, nil
}

func (s *socket) LocalAddr() net.Addr { return net.UDPAddrFromAddrPort(s.local) }

func (s *socket) Close() error { return s.shut(func() { delete(s.sockets, s.local) }) }

func (s *socket) ReadFrom(buffer []byte) (int, net.Addr, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for {
		if err := s.usable(s.readDeadline); err != nil {
			return 0, nil, failure("read", s.LocalAddr(), err)
		}
		if len(s.queue) == 0 {
			s.wait(s.readDeadline)
			continue
		}
		first := s.queue[0]
		if time.Now().Before(first.due) {
			s.wait(s.readDeadline, first.due)
			continue
		}
		s.queue = slices.Delete(s.queue, 0, 1)
		return copy(buffer, first.data), net.UDPAddrFromAddrPort(first.from), nil
	}
}

func (s *socket) WriteTo(data []byte, address net.Addr) (int, error) {
	target, ok := address.(*net.UDPAddr)
	if !ok || target == nil {
		return 0, failure("write", s.LocalAddr(), syscall.EINVAL)
	}
	if len(data) > maxDatagram {
		return 0, failure("write", address, syscall.EMSGSIZE)
	}
	s.mu.Lock()
	err, conditions, tap := s.usable(s.writeDeadline), s.conditions, s.tap
	luck, lateness := s.dice.Float64(), s.dice.Float64()
	s.mu.Unlock()
	if err != nil {
		return 0, failure("write", address, err)
	}

	to := target.AddrPort()
	packet := Packet{From: s.local, To: netip.AddrPortFrom(to.Addr().Unmap(), to.Port()), Data: slices.Clone(data)}
	packet.Lost = conditions.Down || luck < conditions.Loss || conditions.Drop != nil && conditions.Drop(packet)
	if tap != nil {
		tap(packet)
	}
	if !packet.Lost {
		s.deliver(packet, time.Now().Add(conditions.Delay+time.Duration(lateness*float64(conditions.Jitter))))
	}
	return len(data), nil
}

func (f *fabric) deliver(packet Packet, due time.Time) {
	f.mu.Lock()
	defer f.mu.Unlock()
	target := f.sockets[packet.To]
	if target == nil || len(target.queue) == socketBuffer {
		return
	}
	place := len(target.queue)
	for place > 0 && target.queue[place-1].due.After(due) {
		place--
	}
	target.queue = slices.Insert(target.queue, place, arrival{due, packet.From, packet.Data})
	target.changed.Broadcast()
}
