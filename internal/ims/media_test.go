package ims_test

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/memnet"
	"github.com/ecall/ecall/internal/bench/sippsap"
	"github.com/ecall/ecall/internal/ims"
	"github.com/ecall/ecall/internal/ims/media"
	"github.com/ecall/ecall/ivs"
)

func offering(offer ...media.Medium) setting {
	return func(c *ims.Config, _ *sippsap.Config) { c.Offer = offer }
}

func policy(medium media.Medium, policy media.Policy) setting {
	return func(c *ims.Config, _ *sippsap.Config) { c.Policy = map[media.Medium]media.Policy{medium: policy} }
}

func folders(vehicle, desk string) setting {
	return func(c *ims.Config, p *sippsap.Config) { c.Media.Folder, p.Media.Folder = vehicle, desk }
}

func textOf(events []media.Event) string {
	var text strings.Builder
	for _, piece := range only[media.TextReceived](events) {
		text.WriteString(piece.Text)
	}
	return text.String()
}

// history returns the states that a medium has been through.
func history(events []media.Event, medium media.Medium) []media.State {
	var states []media.State
	for _, status := range only[media.Status](events) {
		if status.Medium == medium {
			states = append(states, status.State)
		}
	}
	return slices.Compact(states)
}

func TestTextAndMessagesBothWays(t *testing.T) {
	for name, offer := range map[string][]media.Medium{"in the INVITE": {media.Text, media.Message}, "added by sending": nil} {
		bubble(t, name, func(t *testing.T) {
			r := newRig(t, offering(offer...)).connect()
			require.NoError(t, r.Media().SendText("Hjälp\n"))
			require.NoError(t, r.Media().SendMessage("two of us"))
			pass(2 * time.Second)
			r.operator("text On \x1b[2Jour way", "message Stay in the car")
			assert.Equal(t, "Hjälp\n", textOf(r.deskMedia()))
			assert.Contains(t, r.deskMedia(), media.MessageReceived{Text: "two of us"})
			assert.Contains(t, r.media.all(), media.MessageDelivered{Text: "two of us"})
			assert.Contains(t, r.media.all(), media.MessageReceived{Text: "Stay in the car"})
			assert.Regexp(t, `^On [[:print:]]*our way\n$`, textOf(r.media.all()))

			require.NoError(t, r.Media().Remove(media.Text))
			pass(time.Second)
			r.operator("remove message")
			pass(5 * time.Second)
			assert.Equal(t, []media.State{media.Offered, media.Accepted, media.Closed}, history(r.media.all(), media.Text))
			assert.Equal(t, []media.State{media.Offered, media.Accepted, media.Dropped}, history(r.media.all(), media.Message))
			assert.Equal(t, media.Dropped, statusOf(r.psap.Media(), media.Text).State)
			assert.Empty(t, only[media.Failed](r.media.all()))
			r.requireCallIntact(first)
		})
	}
}

func TestRejectedMediumReportsWhatWasNotSent(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := newRig(t).connect()
		r.operator("accept speech")
		require.NoError(t, r.Media().SendText("help"))
		require.NoError(t, r.Media().SendMessage("help"))
		require.NoError(t, r.Media().SendFile(media.Upload{Name: "a.txt", Content: strings.NewReader("help")}))
		pass(2 * time.Second)
		var failed []media.Medium
		for _, failure := range only[media.Failed](r.media.all()) {
			failed = append(failed, failure.Medium)
			assert.ErrorContains(t, failure.Err, "did not accept")
			assert.Equal(t, media.Rejected, r.state(failure.Medium).State)
		}
		assert.ElementsMatch(t, []media.Medium{media.Text, media.Message, media.File}, failed)
		r.requireCallIntact(first)
	})
}

func TestNoMediumAccepted(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := newRig(t, offering(media.Text))
		r.operator("accept none")
		r.Do(eCall())
		r.expect(t, ivs.Dialling{Call: first}, ivs.Ended{Call: first, Cause: ivs.Refused})
		assert.Equal(t, 2, r.sent("INVITE"), "speech is tried alone too")
		assert.Len(t, only[media.NoneAccepted](r.media.all()), 1)
		assert.Equal(t, []media.State{media.Offered, media.Rejected}, history(r.media.all(), media.Speech))
	})
}

func TestMediumAddedByThePSAP(t *testing.T) {
	for name, test := range map[string]struct {
		policy media.Policy
		decide func(media.Controls, media.Medium) error
		want   []media.State
	}{
		"allowed":         {"", media.Controls.Allow, []media.State{media.Waiting, media.Offered, media.Accepted}},
		"denied":          {media.Ask, media.Controls.Deny, []media.State{media.Waiting, media.Rejected}},
		"policy to allow": {media.Allow, nil, []media.State{media.Accepted}},
		"policy to deny":  {media.Deny, nil, []media.State{media.Rejected}},
	} {
		for _, medium := range []media.Medium{media.Text, media.Message} {
			bubble(t, string(medium)+" "+name, func(t *testing.T) {
				r := newRig(t, policy(medium, test.policy)).connect()
				r.operator("add " + string(medium))
				pass(70 * time.Second) // longer than any transaction lasts
				r.requireCallIntact(first)
				if test.decide != nil {
					require.NoError(t, test.decide(r.Media(), medium))
				}
				pass(time.Second)
				assert.Equal(t, test.want, history(r.media.all(), medium))
				assert.Equal(t, r.state(medium).State, statusOf(r.psap.Media(), medium).State)
				assert.ErrorIs(t, r.Media().Allow(medium), media.ErrNotWaiting)
			})
		}
	}
}

func TestCrossingOffersAreBothServed(t *testing.T) {
	for _, theirs := range []media.Medium{media.Text, media.Message} {
		bubble(t, theirs, func(t *testing.T) {
			r := newRig(t, policy(theirs, media.Allow)).connect()
			require.NoError(t, r.Media().SendMessage("from the car"))
			r.operator("add " + string(theirs))
			pass(6 * time.Second)
			assert.Contains(t, r.trace.all(), ims.Trace{Method: "INVITE", Line: "SIP/2.0 491 Request Pending"})
			assert.Equal(t, media.Accepted, r.state(theirs).State)
			assert.Contains(t, r.deskMedia(), media.MessageReceived{Text: "from the car"})
			r.requireCallIntact(first)
		})
	}
}

func TestFilesToThePSAP(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		folder, content := t.TempDir(), bytes.Repeat([]byte("\x00\r\n-------picture$"), 5000)
		r := newRig(t, folders("", folder)).connect()
		const files = 20 // more than a call has lines
		for i := range files {
			upload := media.Upload{Name: "/photos/cabin.jpg", Content: bytes.NewReader(content)}
			if i%2 == 1 {
				upload.Size, upload.Content = int64(len(content)), io.MultiReader(upload.Content) // cannot seek
			}
			require.NoError(t, r.Media().SendFile(upload))
			pass(2 * time.Second)
		}
		require.Empty(t, only[media.Failed](append(r.media.all(), r.deskMedia()...)))
		assert.Len(t, only[media.FileSent](r.media.all()), files)
		size := int64(len(content))
		assert.Contains(t, r.media.all(), media.FileProgress{Name: "cabin.jpg", Direction: media.Send, Done: size, Size: size})
		received := only[media.FileReceived](r.deskMedia())
		require.Len(t, received, files)
		assert.Equal(t, media.FileReceived{Name: "cabin.jpg", Type: "image/jpeg", Path: filepath.Join(folder, "cabin.jpg"), Size: size}, received[0])
		for _, file := range received {
			stored, err := os.ReadFile(file.Path)
			require.NoError(t, err)
			require.Equal(t, content, stored)
		}
	})
}

func TestFileFromThePSAPWaitsForConsent(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		folder := t.TempDir()
		r := newRig(t, folders(folder, "")).connect()
		r.operator("file first-aid.png 30000")
		assert.Equal(t, media.Status{Medium: media.File, State: media.Waiting, Direction: media.Receive, Name: "first-aid.png"}, r.state(media.File))
		assert.NoFileExists(t, filepath.Join(folder, "first-aid.png"))
		require.NoError(t, r.Media().Allow(media.File))
		pass(2 * time.Second)
		assert.Contains(t, r.media.all(),
			media.FileReceived{Name: "first-aid.png", Type: "image/png", Path: filepath.Join(folder, "first-aid.png"), Size: 30000})
		assert.Contains(t, r.deskMedia(), media.FileSent{Name: "first-aid.png"})
		r.operator("file another.png 10")
		assert.Equal(t, media.Waiting, r.state(media.File).State, "consent is for one file")
	})
}

type panickingReader struct{}

func (panickingReader) Read([]byte) (int, error) { panic("bad sector") }

func TestBrokenFileCostsOnlyTheFile(t *testing.T) {
	for name, content := range map[string]io.Reader{"short": io.LimitReader(strings.NewReader("abc"), 3), "panic": panickingReader{}} {
		bubble(t, name, func(t *testing.T) {
			r := newRig(t, folders("", t.TempDir())).connect()
			require.NoError(t, r.Media().SendFile(media.Upload{Name: "clip.mp4", Size: 1000, Content: content}))
			pass(10 * time.Second)
			failures := only[media.Failed](r.media.all())
			require.Len(t, failures, 1)
			assert.Equal(t, "clip.mp4", failures[0].Name)
			assert.Empty(t, only[media.FileReceived](r.deskMedia()))
			r.requireCallIntact(first)
		})
	}
}

func TestDeadPathDropsEveryMedium(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := newRig(t, offering(media.Text, media.Message)).connect()
		r.network.SetConditions(memnet.Conditions{Down: true})
		pass(10 * time.Second)
		r.expect(t, ivs.Ended{Call: first, Cause: ivs.Dropped})
		for _, medium := range []media.Medium{media.Speech, media.Text, media.Message} {
			assert.Equal(t, []media.State{media.Offered, media.Accepted, media.Dropped}, history(r.media.all(), medium))
		}
		assert.ErrorIs(t, r.Media().SendText("anyone?"), media.ErrNoCall)
	})
}
