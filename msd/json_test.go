package msd_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/msd"
)

const leastJSON = `{"message_id":1,"automatic":true,"test_call":false,"position_trusted":true,"vehicle_type":"l3E",
"vin":"wvwzzz1kzaw000001","propulsion":["Diesel"],"timestamp":5,"latitude_mas":6,"longitude_mas":7,"direction":8}`

func TestJSONDefaultsAndLetterCase(t *testing.T) {
	var got msd.Message
	require.NoError(t, json.Unmarshal([]byte(leastJSON), &got))
	require.Equal(t, msd.Message{
		Version: 3, ID: 1, Automatic: true, PositionTrusted: true, VehicleType: msd.VehicleL3e, VIN: "WVWZZZ1KZAW000001",
		Propulsion: msd.Diesel, Timestamp: 5, Position: msd.Position{Latitude: 6, Longitude: 7}, Direction: 8,
	}, got)
}

func TestJSONMistakesAreNamed(t *testing.T) {
	for _, c := range []struct{ old, changed, want string }{
		{`"test_call":false,`, ``, "test_call: missing"},
		{`"test_call"`, `"testcall"`, `unknown key "testcall" (not given: version, test_call,`},
		{`"vin"`, `"VIN"`, `unknown key "VIN"`},
		{`false`, `null`, "test_call: needs a value"},
		{`false`, `"no"`, "test_call: must be true or false"},
		{`:1,`, `:256,`, "message_id: must be a whole number from 0 to 255"},
		{`:6,`, `:52.2,`, "latitude_mas: must be a whole number"},
		{`"l3E"`, `3`, "vehicle_type: must be text"},
		{`"l3E"`, `"car"`, `vehicle_type: "car" is not one of M1,`},
		{`["Diesel"]`, `"diesel"`, "propulsion: must be a list"},
		{`"Diesel"`, `"coal"`, `propulsion: "coal" is not one of`},
		{`:8`, `:8,"direction":9`, "direction: given twice"},
		{`:8`, `:8,"recent_locations":[{"lat_delta":1}]`, "recent_locations: lon_delta: missing"},
		{`:8`, `:8,"recent_locations":[null]`, "recent_locations: must be a JSON object"},
		{`:8`, `:8,"additional_data":{"oid":"1","data":"ABC"}`, "additional_data: data: must be pairs of hex digits"},
		{leastJSON, `[]`, "must be a JSON object"},
	} {
		err := json.Unmarshal([]byte(strings.Replace(leastJSON, c.old, c.changed, 1)), new(msd.Message))
		require.ErrorContains(t, err, c.want)
	}
}

func FuzzUnmarshalJSON(f *testing.F) {
	f.Add(leastJSON)
	f.Add(`{"additional_data":{"oid":"1.2","data":"00"},"recent_locations":[{"lat_delta":1,"lon_delta":2}],` + leastJSON[1:])
	f.Fuzz(func(t *testing.T, text string) {
		var m msd.Message
		if m.UnmarshalJSON([]byte(text)) != nil {
			return
		}
		if wire, err := m.Marshal(); err == nil {
			require.NoError(t, m.Unmarshal(wire))
		}
	})
}
