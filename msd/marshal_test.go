package msd_test

import (
	"encoding/json"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/msd"
)

func requireField(t *testing.T, field string, err error) {
	t.Helper()
	var named *msd.FieldError
	require.ErrorAs(t, err, &named, field)
	require.Equal(t, field, named.Field)
}

func TestMarshalNamesTheField(t *testing.T) {
	for _, c := range []struct {
		field   string
		message msd.Message
	}{
		{"version", msd.Message{Version: 4}},
		{"vehicle_type", msd.Message{Version: 2, VehicleType: msd.VehicleO}},
		{"vehicle_type", msd.Message{VehicleType: msd.VehicleOther + 1}},
		{"vin", msd.Message{VIN: "WMI"}},
		{"propulsion", msd.Message{Version: 1, Propulsion: msd.OtherPropulsion}},
		{"propulsion", msd.Message{Propulsion: 0x80}},
		{"latitude_mas", msd.Message{Position: msd.Position{Latitude: 324000001}}},
		{"longitude_mas", msd.Message{Position: msd.Position{Longitude: -648000001}}},
		{"direction", msd.Message{Direction: 180}},
		{"recent_locations", msd.Message{Recent: []msd.Delta{{Longitude: 512}}}},
		{"recent_locations", msd.Message{Recent: make([]msd.Delta, 3)}},
		{"additional_data", msd.Message{Additional: &msd.AdditionalData{}}},
		{"additional_data", msd.Message{Additional: &msd.AdditionalData{OID: "1.-2"}}},
	} {
		wire, err := c.message.Marshal()
		requireField(t, c.field, err)
		require.Nil(t, wire)
	}
}

func TestDefaults(t *testing.T) {
	wire, err := msd.Message{}.Marshal()
	require.NoError(t, err)
	var got msd.Message
	require.NoError(t, got.Unmarshal(wire))
	require.Equal(t, msd.Message{Version: 3, VIN: msd.UnknownVIN, Recent: make([]msd.Delta, 2)}, got)
}

func TestEveryLengthUpToTheLimitAndNoneBeyond(t *testing.T) {
	for version := msd.Version1; version <= msd.Version3; version++ {
		longest := 0
		for size := range 300 {
			wire, err := msd.Message{Version: version, Additional: &msd.AdditionalData{OID: "1", Data: make([]byte, size)}}.Marshal()
			if err != nil {
				require.ErrorIs(t, err, msd.ErrTooLong)
				continue
			}
			longest = max(longest, len(wire))
			var got msd.Message
			require.NoError(t, got.Unmarshal(wire))
			require.Len(t, got.Additional.Data, size)
		}
		require.Equal(t, msd.MaxBytes, longest)
	}
}

func randomMessage(random *rand.Rand) msd.Message {
	coin := func() bool { return random.IntN(2) == 0 }
	m := msd.Message{
		Version: msd.Version(1 + random.IntN(3)), ID: uint8(random.Uint32()),
		Automatic: coin(), TestCall: coin(), PositionTrusted: coin(),
		VehicleType: msd.VehicleType(random.IntN(13)), Propulsion: msd.Propulsion(random.IntN(64)),
		Timestamp: msd.Timestamp(random.Uint32()), Direction: msd.Direction(random.IntN(180)),
		Position: msd.PositionFromDegrees(200*random.Float64()-100, 360*random.Float64()-180),
	}
	for range 17 {
		m.VIN += msd.VIN("0123456789ABCDEFGHJKLMNPRSTUVWXYZ"[random.IntN(33):][:1])
	}
	for len(m.Recent) < 2 && (m.Version == 3 || coin()) {
		m.Recent = append(m.Recent, msd.Delta{Latitude: int16(random.IntN(1024) - 512), Longitude: int16(random.IntN(1024) - 512)})
	}
	if coin() {
		m.Occupants = new(uint8(random.Uint32()))
	}
	if coin() {
		m.Additional = &msd.AdditionalData{OID: "0.300.36893488147419103232"}
		for range random.IntN(80) {
			m.Additional.Data = append(m.Additional.Data, byte(random.Uint32()))
		}
	}
	return m
}

func TestRandomMessagesSurviveBytesAndJSONButNotTruncation(t *testing.T) {
	random := rand.New(rand.NewPCG(15722, 0))
	for range 1000 {
		sent := randomMessage(random)
		wire, err := sent.Marshal()
		require.NoError(t, err)
		text, err := json.Marshal(sent)
		require.NoError(t, err)

		var fromWire, fromText msd.Message
		require.NoError(t, fromWire.Unmarshal(wire))
		require.ErrorIs(t, fromWire.Unmarshal(wire[:random.IntN(len(wire))]), msd.ErrTruncated)
		require.Equal(t, sent, fromWire)
		require.NoError(t, json.Unmarshal(text, &fromText))
		require.Equal(t, sent, fromText)
	}
}
