package at

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestMask(t *testing.T) {
	for line, want := range map[string]string{
		`AT+CPIN="1234"`:                        `AT+CPIN=***`,
		`at+cpin=1234`:                          `at+cpin=***`,
		`AT+CLCK="SC",0,"1234"`:                 `AT+CLCK=***`,
		`ATD+15555550100;`:                      `ATD***;`,
		`+CLIP: "+15555550100",145,,,,0`:        `+CLIP:***`,
		`+CLCC: 2,0,3,0,0,"5550100",129,"Home"`: `+CLCC: 2,0,3,0,***`,
		`+QIND: "ccinfo",2,1,4,0,0,"5550",129`:  `+QIND: "ccinfo",2,1,4,0,0,***,129`,
		`^DSCI: 1,1,4,0,5550,129`:               `^DSCI: 1,1,4,0,***`,
		`MISSED_CALL: 09:15AM 5550100`:          `MISSED_CALL: 09:15AM ***`,
		`+CRSM: 144,0,"11F2FF00"`:               `+CRSM: 144,0,***`,
		`+CRSM:144,0,0481214365ff`:              `+CRSM:144,0,***`,
		`AT+QECMSD="0324101A01C614A2873C52AB"`:  `AT+QECMSD="***"`,
		`+CREG: 2,1,"00A1","0B02"`:              `+CREG: 2,1,***`,
		`+CREG: 1,00A1,B02,7`:                   `+CREG: 1,***`,
	} {
		assert.Equal(t, want, Mask(line))
	}
	for _, line := range []string{"AT+CPIN?", "+CPIN: SIM PIN", "AT+CRSM=178,28599,1,4,4", "+CREG: 2,1", `+COPS: 0,2,"310260",7`, "+CRSM: 106,130"} {
		assert.Equal(t, line, Mask(line))
	}
}

func TestSplit(t *testing.T) {
	fields := Split(`+COPS:002, "a, b" ,,99999999999`)
	require.Equal(t, Fields{{"002", false}, {"a, b", true}, {}, {"99999999999", false}}, fields)
	for i, want := range []bool{true, false, false, false, false} {
		_, ok := fields.Int(i)
		require.Equal(t, want, ok)
	}
	require.Empty(t, Split("RING"))
}

func TestNoiseAfterAValueStaysVisible(t *testing.T) {
	require.Equal(t, "+CEN2: 1,11??", clean([]byte("+CEN2: 1,11\xfe\x00")))
	require.Equal(t, "RDY", clean([]byte("\x00RDY\xff")))
}

func FuzzLines(f *testing.F) {
	f.Add([]byte("\r\n+CREG: 2,1,\"00A1\r\r\n\xffOK\n> \x1b[2J"))
	f.Fuzz(func(t *testing.T, stream []byte) {
		var framer framer
		for _, b := range stream {
			if line := framer.add(b); line != "" {
				require.LessOrEqual(t, len(line), maxLine)
				require.False(t, strings.ContainsFunc(Mask(line), unprintable))
				require.LessOrEqual(t, len(Split(line)), strings.Count(line, ",")+1)
			}
		}
	})
}
