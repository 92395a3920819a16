package console

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/modem"
	"github.com/ecall/ecall/msd"
)

func TestTheJournalIsBoundedAndPollingCrowdsNothingOut(t *testing.T) {
	j := NewJournal()
	j.Add(rig.Entry{Source: rig.Vehicle, Name: "crash", Text: strings.Repeat("é", 1000)})
	for i := range mostLevels + 10 {
		j.Add(rig.Entry{Source: rig.AT, Name: "command", Text: "> AT+CLCC"})
		j.Tap(time.Duration(i), new(modem.Frame), &modem.Frame{-32768})
	}
	all := j.since("", 0)
	require.Len(t, all.Lines, 1+mostLines)
	require.Len(t, []rune(all.Lines[0].Text), mostLineRunes+1)
	require.Len(t, all.Levels, mostLevels)
	require.Equal(t, level{0, 0, 0, 256, 20}, all.Levels[0])

	j.Add(rig.Entry{Source: rig.Network, Name: "answer"})
	require.Len(t, j.since(all.Run, all.Serial).Lines, 1)
	require.Empty(t, j.since(all.Run, all.Serial).Levels)
	require.Len(t, j.since("an earlier run", all.Serial).Lines, 2+mostLines)
}

func TestANewCallerDoesNotInheritTheLastOnesData(t *testing.T) {
	j := NewJournal()
	message := msd.Message{Position: msd.PositionFromDegrees(48, 11), Direction: 45, Recent: []msd.Delta{{Latitude: -10}, {}}}
	j.Add(rig.Entry{Source: rig.PSAP, Name: "msd", MSD: &message, Bytes: []byte{3}})
	j.Add(rig.Entry{Source: rig.PSAP, Name: "text", Fields: rig.Fields{"text": "help"}})
	first := j.since("", 0)
	require.InDelta(t, 90, *first.MSD.Plot.Heading, 0)
	require.Len(t, first.MSD.Plot.Recent, 1)
	require.InDeltaSlice(t, []float64{0, -30.9}, first.MSD.Plot.Recent[0][:], 0.1, "a second of arc to the south")

	j.Add(rig.Entry{Source: rig.Network, Name: "invite"})
	require.Nil(t, j.since("", 0).MSD)
	require.Empty(t, j.since("", 0).Desk)
}

func TestRealTimeTextIsShownAsItIsTyped(t *testing.T) {
	var c chat
	c.hear("text", "\bTwo of ü")
	c.say("Go on")
	c.hear("text", "\bus\nOne\u202e")
	c.hear("message", "whole")
	c.hear("medium", "no chat")
	require.Equal(t, chat{{Text: "Two of us"}, {Own: true, Text: "Go on"}, {Text: "One\ufffd"}, {Text: "whole"}}, c)

	c.hear("text", strings.Repeat("x", 100*mostRemarkBytes))
	require.Len(t, c, mostRemarks)
	require.Len(t, c[0].Text, mostRemarkBytes)
}

func FuzzReadAction(f *testing.F) {
	f.Add(`{"name":"desk-text","text":"two\nlines"}`)
	f.Add(`{"name":"restart","bearer":"ims","profile":"telit"}`)
	f.Fuzz(func(t *testing.T, body string) {
		if a, err := readAction(strings.NewReader(body)); err == nil {
			require.NotContains(t, a.Text, "\n")
			require.NotEmpty(t, a.Name)
		}
	})
}
