package msd_test

import (
	"encoding/hex"
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/vectors"
	"github.com/ecall/ecall/msd"
)

func fromHex(tb testing.TB, text string) []byte {
	tb.Helper()
	data, err := hex.DecodeString(text)
	require.NoError(tb, err)
	return data
}

type vector struct {
	Name, Hex string
	Reencodes bool
	Fields    json.RawMessage
}

func TestVectors(t *testing.T) {
	for _, file := range []string{"msd.json", "msd-generated.json"} {
		var list []vector
		require.NoError(t, json.Unmarshal(vectors.Read(t, file), &list))
		require.NotEmpty(t, list)
		for _, v := range list {
			t.Run(v.Name, v.check)
		}
	}
}

func (v vector) check(t *testing.T) {
	wire := fromHex(t, v.Hex)
	var decoded, padded, typed msd.Message
	require.NoError(t, decoded.Unmarshal(wire))
	fields, err := json.Marshal(decoded)
	require.NoError(t, err)
	require.JSONEq(t, string(v.Fields), string(fields))

	require.NoError(t, padded.Unmarshal(append(wire, make([]byte, msd.MaxBytes)...)))
	require.Equal(t, decoded, padded)

	require.NoError(t, json.Unmarshal(v.Fields, &typed))
	require.Equal(t, decoded, typed)
	encoded, err := typed.Marshal()
	require.NoError(t, err)
	if v.Reencodes {
		require.Equal(t, wire, encoded)
	}
}
