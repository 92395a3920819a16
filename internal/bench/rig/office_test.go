package rig_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/psap"
	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/modem"
	"github.com/ecall/ecall/msd"
)

// An office has no car and no module, so what it does with an MSD must need neither.
func TestAnOfficeOnItsOwnDecodesAnMSD(t *testing.T) {
	var timeline rig.Timeline
	office := rig.OpenOffice(rig.Config{Tables: modem.BenchTables(), Observe: timeline.Add}, psap.Pull)
	defer office.Close()
	far, vacate := office.Seat(false)
	require.True(t, office.View().Answered)

	data, err := msd.Message{ID: 1, VehicleType: msd.VehicleM1, Position: msd.PositionFromDegrees(48, 11)}.Marshal()
	require.NoError(t, err)
	unit := modem.NewIVS(modem.BenchTables(), modem.IVSConfig{})
	var uplink, downlink modem.Frame
	for range 250 {
		if unit.Process(&downlink, &uplink).Kind == modem.EventStart {
			require.NoError(t, unit.Send(data))
		}
		far.Exchange(&uplink, &downlink)
	}
	require.True(t, slices.ContainsFunc(timeline.Entries(), rig.Is(rig.PSAP, "msd", "id", "1")))
	vacate()
	require.False(t, office.View().Calling)
}

func TestPollingIsToldFromNews(t *testing.T) {
	const transcript = `poll > AT+CLCC
poll < +CLCC: 1,0,0,0,0,"112",129
news < RING
news < +CREG: 1
poll < OK
news < NO CARRIER
news > AT+CECALL=3
news < OK
poll > AT+CPIN?
poll < +CME ERROR: 10
news < +CPIN: READY
poll > AT+CGMI
poll < Quectel
poll < OK`
	var polling rig.Polling
	for line := range strings.SplitSeq(transcript, "\n") {
		want, text, _ := strings.Cut(line, " ")
		entry := rig.Entry{Source: rig.AT, Name: map[byte]string{'>': "command", '<': "reply"}[text[0]], Text: text}
		require.Equal(t, want == "poll", polling.Is(entry), line)
	}
}
