package station_test

import (
	"io"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/bench/station"
	"github.com/ecall/ecall/msd"
)

func printed(asJSON bool) string {
	var out strings.Builder
	printer := station.NewPrinter(&out, asJSON)
	printer.Add(rig.Entry{Source: rig.AT, Name: "command", Text: "> AT+CLCC"})
	printer.Add(rig.Entry{Source: rig.SIP, Name: "sent", Text: "> INVITE \x1b[2J"})
	printer.Add(rig.Entry{At: 3480 * time.Millisecond, Source: rig.PSAP, Name: "msd", Text: "MSD 1", Bytes: []byte{3, 0xAB}, MSD: &msd.Message{ID: 1, VehicleType: msd.VehicleM1}})
	printer.Close()
	return out.String()
}

func TestTheTimelineForPeopleAndPrograms(t *testing.T) {
	text := printed(false)
	require.Contains(t, text, "passenger car (M1)")
	require.NotContains(t, text, "CLCC")
	require.NotContains(t, text, "\x1b")

	lines := strings.Split(strings.TrimSpace(printed(true)), "\n")
	require.Len(t, lines, 2)
	require.JSONEq(t, `{"at":0,"source":"sip","event":"sent","text":"> INVITE \u001b[2J"}`, lines[0])
	require.Contains(t, lines[1], `{"at":3.48,"source":"psap","event":"msd","text":"MSD 1","hex":"03AB","msd":{`)
}

func TestAReaderThatStopsHoldsNothingUp(t *testing.T) {
	reader, writer := io.Pipe()
	printer := station.NewPrinter(writer, false)
	for range 5000 {
		printer.Add(rig.Entry{Source: rig.PSAP})
	}
	go func() { printer.Close(); writer.Close() }()
	text, err := io.ReadAll(reader)
	require.NoError(t, err)
	require.Contains(t, string(text), "later entries were lost")
}
