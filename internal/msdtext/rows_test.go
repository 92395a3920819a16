package msdtext

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/msd"
)

func TestDescribe(t *testing.T) {
	got := Describe(msd.Message{
		ID: 2, Automatic: true, PositionTrusted: true, VehicleType: msd.VehicleN2, VIN: "WVWZZZ1KZAW000001",
		Propulsion: msd.Diesel | msd.CNG, Timestamp: 1579992331, Position: msd.PositionFromDegrees(-60, -70.5), Direction: 22,
		Recent: []msd.Delta{{Latitude: -10, Longitude: -20}, {}}, Occupants: new(uint8(3)),
		Additional: &msd.AdditionalData{OID: msd.OIDEuroNCAP, Data: []byte{0x52, 0x1a, 0x75, 0x42, 0xc0}},
	})
	require.Equal(t, `Call             emergency, started automatically
Time             2020-01-25 22:45:31 UTC
Position         60.000000° S, 70.500000° W (trusted)
Direction        44° (north-east)
Just before      60.000278° S, 70.500556° W (44 m south-west of the position)
Before that      the same place, or not recorded
Vehicle          heavy goods vehicle (N2)
VIN              WVWZZZ1KZAW000001
Propulsion       diesel, natural gas (CNG)
Occupants        3
Additional data  Euro NCAP (8.1), 5 bytes
Impact           driver side
Rollover         yes
Delta-V          -21 km/h lengthways, 12 km/h sideways (measured up to 126)
Message          number 2 of this call, MSD version 3
`, got.String())
}

func TestDescribeInventsNothing(t *testing.T) {
	got := Describe(msd.Message{
		TestCall: true, PositionTrusted: true, Position: msd.UnknownPosition, Direction: msd.UnknownDirection,
		Recent: []msd.Delta{{Latitude: 1}}, Occupants: new(uint8(255)),
	})
	require.Contains(t, got, Row{"Call", "TEST, not an emergency, started by hand"})
	for _, label := range []string{"Time", "Position", "Direction", "VIN", "Propulsion", "Occupants"} {
		require.Contains(t, got, Row{label, "unknown"})
	}
	require.NotContains(t, got.String(), "before")
}

func TestDescribeOddities(t *testing.T) {
	block := func(oid msd.OID, data ...byte) msd.Message {
		return msd.Message{Additional: &msd.AdditionalData{OID: oid, Data: data}}
	}
	for want, message := range map[string]msd.Message{
		"clock was probably not set":             {Timestamp: 802},
		"NOT trusted":                            {Position: msd.PositionFromDegrees(1, 1)},
		"unknown (sent as 0, 0":                  {},
		"sent as 200":                            {Direction: 200},
		"31 m east":                              {Position: msd.PositionFromDegrees(0, 180), Recent: []msd.Delta{{Longitude: 10}}},
		"521A6B8C (unreadable: delta-V Y":        block(msd.OIDEuroNCAP, 0x52, 0x1a, 0x6b, 0x8c),
		"2.50 (ASI15)\nCrash            front\n": block(msd.OIDERAGLONASS1, 0x51, 0xf5, 0x11, 0),
		"Unit faults      battery voltage low\n": block(msd.OIDERAGLONASS2, 0x22, 0x02, 0, 0x10),
		"PZ-90":                                  block(msd.OIDERAGLONASS2, 0x4f, 0xff, 0x80),
		"unknown layout (1.2), 2 bytes: 1B5B":    block("1.2", 0x1b, '['),
	} {
		require.Contains(t, Describe(message).String(), want)
	}
}
