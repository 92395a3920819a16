package msd_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/msd"
)

// framed packs a body, written as 0s and 1s, into a version 2 or 3 message.
func framed(version byte, fields ...string) []byte {
	bits := strings.ReplaceAll(strings.Join(fields, ""), " ", "")
	body := make([]byte, (len(bits)+7)/8)
	for i, bit := range []byte(bits) {
		body[i/8] |= (bit - '0') << (7 - i%8)
	}
	return append([]byte{version, byte(len(body))}, body...)
}

var (
	idAndFlags   = "00000001 101"
	vinOfOnes    = strings.Repeat("000001", 17)
	noPropulsion = "0 0000000"
	// Timestamp 7, latitude 2, longitude 3.
	timeAndPlace = strings.Repeat("0", 29) + "111" + "1" + strings.Repeat("0", 29) + "10" + "1" + strings.Repeat("0", 29) + "11"
	oneDelta     = "1000000001 0111111111"
	// Two additions, of which the second is present and holds one byte.
	extensionBlock = "0 000001 01 00000001 11111111"
)

func TestExtensionsOfALaterEditionAreSkipped(t *testing.T) {
	var got msd.Message
	require.NoError(t, got.Unmarshal(framed(3,
		"1 1 1 1", idAndFlags, "1 0 000101", vinOfOnes, "1 1100000 01", extensionBlock,
		timeAndPlace, "00000100", oneDelta, oneDelta, "00000010", extensionBlock,
		"00000001 00001001 00000001 10101010", extensionBlock)))
	later, err := msd.ParseVehicleType("extension-5")
	require.NoError(t, err)
	delta := msd.Delta{Latitude: 1, Longitude: -1}
	require.Equal(t, msd.Message{
		Version: 3, ID: 1, Automatic: true, PositionTrusted: true, VehicleType: later, VIN: "11111111111111111",
		Propulsion: msd.Diesel, Timestamp: 7, Position: msd.Position{Latitude: 2, Longitude: 3}, Direction: 4,
		Recent: []msd.Delta{delta, delta}, Occupants: new(uint8(2)), Additional: &msd.AdditionalData{OID: "9", Data: []byte{0xaa}},
	}, got)

	wire, err := got.Marshal()
	require.NoError(t, err)
	require.NoError(t, got.Unmarshal(wire))
	require.Equal(t, "extension-5", got.VehicleType.String())
}

func TestAnInvalidDirectionAndALoneN2DoNotCostTheMessage(t *testing.T) {
	var got msd.Message
	require.NoError(t, got.Unmarshal(framed(2,
		"0 0 0 0 1 1", idAndFlags, "0 0000", vinOfOnes, noPropulsion, timeAndPlace, "11001000", oneDelta, "00000010")))
	require.False(t, got.Direction.Known())
	require.Empty(t, got.Recent)
	require.Equal(t, uint8(2), *got.Occupants)
}

func TestUnmarshalNamesTheField(t *testing.T) {
	start := "0 0 0 0" + idAndFlags
	whole := "0 1 0 0" + idAndFlags + "0 00000" + vinOfOnes + noPropulsion + timeAndPlace + "00000000" + oneDelta + oneDelta
	for _, c := range []struct {
		field string
		wire  []byte
	}{
		{"version", nil},
		{"version", []byte{0, 0}},
		{"length", []byte{3, 0xc1, 0}},
		{"vehicle_type", framed(3, start, "0 10111")},
		{"vin", framed(3, start, "0 00000", "100001")},
		{"timestamp", append(framed(3, start, "0 00000", vinOfOnes, noPropulsion), make([]byte, 100)...)},
		{"additional_data", framed(3, whole, "00000001 10000001 00000000")},
		{"additional_data", framed(3, whole, "00000001 00000001 01111000 00000000")},
	} {
		requireField(t, c.field, new(msd.Message).Unmarshal(c.wire))
	}
}

func FuzzUnmarshal(f *testing.F) {
	f.Add(framed(3, "0 0 0 0", idAndFlags, "0 00000", vinOfOnes, noPropulsion, timeAndPlace, "00000000", oneDelta, oneDelta))
	f.Add(append([]byte{1, 0x5c}, make([]byte, 60)...))
	f.Fuzz(func(t *testing.T, wire []byte) {
		var first, second msd.Message
		if first.Unmarshal(wire) != nil {
			return
		}
		if canonical, err := first.Marshal(); err == nil {
			require.LessOrEqual(t, len(canonical), msd.MaxBytes)
			require.NoError(t, second.Unmarshal(canonical))
			require.Equal(t, first, second)
		}
	})
}
