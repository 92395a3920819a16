package memnet_test

import (
	"context"
	"io"
	"net"
	"net/netip"
	"os"
	"slices"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/memnet"
)

// cross sends the numbers 0 to 199 and returns those that arrive.
func cross(t *testing.T, seed uint64, conditions memnet.Conditions) (arrived []byte) {
	network := memnet.New(seed)
	network.SetConditions(conditions)
	spared := 0
	network.Tap(func(p memnet.Packet) {
		if !p.Lost {
			spared++
		}
	})
	from, err := network.Host(netip.MustParseAddr("127.0.0.2")).ListenPacket("udp", ":0")
	require.NoError(t, err)
	to, err := network.ListenPacket("udp4", "localhost:5060")
	require.NoError(t, err)
	for number := range byte(200) {
		_, err := from.WriteTo([]byte{number, 0}, to.LocalAddr())
		require.NoError(t, err)
	}
	require.NoError(t, to.SetDeadline(time.Now().Add(time.Second)))
	for buffer := make([]byte, 1); ; arrived = append(arrived, buffer[0]) {
		_, sender, err := to.ReadFrom(buffer)
		if err != nil {
			require.ErrorIs(t, err, os.ErrDeadlineExceeded)
			require.Len(t, arrived, spared)
			return arrived
		}
		require.Equal(t, "127.0.0.2:49152", sender.(*net.UDPAddr).String())
	}
}

func TestDatagrams(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		clean := cross(t, 1, memnet.Conditions{Delay: time.Millisecond})
		assert.True(t, len(clean) == 200 && slices.IsSorted(clean))
		assert.Empty(t, cross(t, 1, memnet.Conditions{Down: true}))
		assert.Equal(t, []byte{7}, cross(t, 1, memnet.Conditions{Drop: func(p memnet.Packet) bool { return p.Data[0] != 7 }}))

		rough := memnet.Conditions{Loss: 0.25, Jitter: 50 * time.Millisecond}
		arrived := cross(t, 1, rough)
		assert.InDelta(t, 150, len(arrived), 20)
		assert.False(t, slices.IsSorted(arrived))
		assert.Equal(t, arrived, cross(t, 1, rough))
		assert.NotEqual(t, arrived, cross(t, 2, rough))
	})
}

func TestAddresses(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		network := memnet.New(1)
		socket, err := network.ListenPacket("udp", "127.0.0.1:5060")
		require.NoError(t, err)
		_, err = network.ListenPacket("udp", "0.0.0.0:5060")
		assert.ErrorIs(t, err, syscall.EADDRINUSE)
		_, err = network.DialContext(t.Context(), "tcp", "127.0.0.1:5060")
		assert.ErrorIs(t, err, syscall.ECONNREFUSED)
		_, err = network.DialContext(t.Context(), "tcp", "psap.example:5060")
		assert.ErrorAs(t, err, new(*net.DNSError))

		time.AfterFunc(time.Second, func() { socket.Close() })
		_, _, err = socket.ReadFrom(nil)
		assert.ErrorIs(t, err, net.ErrClosed)
		_, err = network.ListenPacket("udp", "127.0.0.1:5060")
		assert.NoError(t, err)
	})
}

func TestStream(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		network, began := memnet.New(1), time.Now()
		network.SetConditions(memnet.Conditions{Delay: time.Second})
		listener, err := network.Listen("tcp", ":0")
		require.NoError(t, err)
		client, err := network.DialContext(t.Context(), "tcp", listener.Addr().String())
		require.NoError(t, err)
		assert.Equal(t, 2*time.Second, time.Since(began))
		server, err := listener.Accept()
		require.NoError(t, err)
		assert.Equal(t, client.LocalAddr(), server.RemoteAddr().(*net.TCPAddr))

		network.SetConditions(memnet.Conditions{Down: true})
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		_, err = network.DialContext(ctx, "tcp", listener.Addr().String())
		assert.ErrorIs(t, err, context.DeadlineExceeded)

		require.NoError(t, client.SetWriteDeadline(time.Now().Add(time.Second)))
		written, err := client.Write(make([]byte, 1<<20))
		assert.ErrorIs(t, err, os.ErrDeadlineExceeded, "the window fills")
		client.Close()

		began = time.Now()
		time.AfterFunc(time.Minute, func() { network.SetConditions(memnet.Conditions{}) })
		data, err := io.ReadAll(server)
		require.NoError(t, err)
		assert.Len(t, data, written)
		assert.Equal(t, time.Minute, time.Since(began))
		_, err = server.Write(data)
		assert.ErrorIs(t, err, syscall.EPIPE)
	})
}
