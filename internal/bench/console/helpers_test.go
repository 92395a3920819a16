package console_test

import (
	"context"
	"errors"
	"net"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/console"
	"github.com/ecall/ecall/internal/bench/psap"
	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/modem"
)

func serve(t *testing.T, world console.World) (url string) {
	url, _ = serveUntil(t, world)
	return url
}

func serveUntil(t *testing.T, world console.World) (url string, stop func()) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	ctx, cancel := context.WithCancel(context.Background())
	done := make(chan error)
	go func() { done <- console.Serve(ctx, listener, world) }()
	stop = sync.OnceFunc(func() { cancel(); require.NoError(t, <-done) })
	t.Cleanup(stop)
	return "http://" + listener.Addr().String(), stop
}

// brokenDesk is in a call with an unreadable MSD, and fails at all that it is asked.
func brokenDesk() console.World {
	journal := console.NewJournal()
	journal.Add(rig.Entry{Source: rig.PSAP, Name: "bad-msd", Text: "an MSD that does not decode", Bytes: []byte{0xFF}})
	return console.DeskOnly(outOfOrder{}, journal, modem.BenchTables())
}

type outOfOrder struct{}

func (outOfOrder) Now() time.Duration        { return time.Second }
func (outOfOrder) Do(string) error           { return errors.New("<b>out of order</b>") }
func (o outOfOrder) Type(words string) error { return o.Do(words) }
func (outOfOrder) View() rig.DeskView {
	return rig.DeskView{Calling: true, Answered: true, Manner: psap.Reference}
}
