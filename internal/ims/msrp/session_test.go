package msrp

import (
	"net"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
)

// lateWriter returns from a write only after the peer has acted on it.
type lateWriter struct{ net.Conn }

func (w lateWriter) Write(data []byte) (int, error) {
	defer time.Sleep(time.Millisecond)
	return w.Conn.Write(data)
}

func TestAMessageStandsIfThePeerConfirmsAndHangsUpAtOnce(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ours, theirs := net.Pipe()
		sender := start(lateWriter{ours}, Config{Local: near, Remote: Path{far}}, nil)
		defer sender.Close()
		texts, onText := collect()
		peer := start(theirs, Config{Local: far, Remote: Path{near}, OnText: onText}, nil)

		sent := background(func() error { return sender.SendText(t.Context(), "hello") })
		assert.Equal(t, "hello", <-texts)
		peer.Close()
		assert.NoError(t, <-sent)
	})
}
