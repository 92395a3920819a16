package chat

import (
	"context"
	"io"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/control"
)

type fakeDaemon struct {
	control.Daemon
	answer  control.MediumState
	events  chan control.Event
	written []string
}

func (d *fakeDaemon) Events(context.Context) (<-chan control.Event, error) { return d.events, nil }
func (d *fakeDaemon) Status(context.Context) (control.Status, error)       { return control.Status{}, nil }

func (d *fakeDaemon) Media(_ context.Context, request control.MediaRequest) error {
	if request.Action == control.MediaAdd {
		d.events <- control.Event{Name: control.EventMedium, Medium: request.Medium, State: d.answer}
	} else {
		d.written = append(d.written, request.Text)
	}
	return nil
}

func converse(t *testing.T, answer control.MediumState, medium control.Medium, script func(keys io.Writer, events chan<- control.Event)) (d *fakeDaemon, shown string, err error) {
	synctest.Test(t, func(t *testing.T) {
		d = &fakeDaemon{answer: answer, events: make(chan control.Event, 8)}
		keys, keyboard := io.Pipe()
		go func() {
			time.Sleep(time.Second)
			script(keyboard, d.events)
			time.Sleep(5 * time.Second)
			keyboard.Close()
		}()
		var out strings.Builder
		err = Conversation{Daemon: d, Medium: medium, Keys: keys, Screen: NewTranscript(&out)}.Run(t.Context())
		shown = out.String()
		time.Sleep(time.Minute)
	})
	return d, shown, err
}

func TestKeysGoOutAtOnceAndReceivedTextStaysText(t *testing.T) {
	d, shown, err := converse(t, control.MediumAccepted, control.Text, func(keys io.Writer, events chan<- control.Event) {
		_, _ = io.WriteString(keys, "helo\x7f\x1b[A")
		_, _ = io.WriteString(keys, "p\r\n")
		time.Sleep(time.Second)
		events <- control.Event{Name: control.EventText, Text: "\x1b[2Jwhere\nYou: x"}
	})
	require.NoError(t, err)
	require.Equal(t, []string{"helo\b", "p\n"}, d.written)
	require.Equal(t, "*** EMERGENCY CONVERSATION with the emergency centre ***\nYou: help\n"+
		"EMERGENCY CENTRE: \ufffd[2Jwhere\nEMERGENCY CENTRE: You: x\n", shown)
}

func TestMessagesGoOutALineAtATime(t *testing.T) {
	d, _, err := converse(t, control.MediumAccepted, control.Message, func(keys io.Writer, _ chan<- control.Event) {
		_, _ = io.WriteString(keys, "twé\x7fo hurt\nhurry")
	})
	require.NoError(t, err)
	require.Equal(t, []string{"two hurt", "hurry"}, d.written)
}

func TestARejectedMediumIsAFailure(t *testing.T) {
	_, _, err := converse(t, control.MediumRejected, control.Text, func(io.Writer, chan<- control.Event) {})
	require.ErrorContains(t, err, "text was rejected")
}

func TestTailNeverWraps(t *testing.T) {
	require.Equal(t, "cde", tail("abcde", 3))
	require.Equal(t, "けて", tail("たすけて", 5))
	require.Empty(t, tail("abc", -1))
}

func FuzzKeys(f *testing.F) {
	f.Add("a\x1b[1;5Cb\x7f\r\n")
	f.Fuzz(func(t *testing.T, typed string) {
		keys := make(chan string)
		go readKeys(t.Context(), strings.NewReader(typed), keys)
		for text := range keys {
			require.NotContains(t, text, "\x1b")
			require.LessOrEqual(t, len(text), control.MaxTextBytes)
		}
	})
}
