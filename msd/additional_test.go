package msd_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/msd"
)

func TestEuroNCAP(t *testing.T) {
	block := msd.EuroNCAP{Impact: msd.ImpactDriverSide, Rollover: new(true), RangeLimit: 126, DeltaVX: -21, DeltaVY: 12}
	encoded, err := block.AdditionalData()
	require.NoError(t, err)
	require.Equal(t, &msd.AdditionalData{OID: "8.1", Data: fromHex(t, "521A7542C0")}, encoded)
	decoded, err := encoded.EuroNCAP()
	require.NoError(t, err)
	require.Equal(t, block, decoded)

	_, err = msd.AdditionalData{OID: "8.1", Data: encoded.Data[:4]}.EuroNCAP()
	require.ErrorIs(t, err, msd.ErrTruncated)
	_, err = encoded.ERAGLONASS()
	require.ErrorContains(t, err, "oid 8.1")
	_, err = msd.EuroNCAP{RangeLimit: 99}.AdditionalData()
	requireField(t, "delta-V range limit", err)
	_, err = msd.EuroNCAP{RangeLimit: 100, DeltaVY: 256}.AdditionalData()
	requireField(t, "delta-V Y", err)
}

func TestImpactLocationAsText(t *testing.T) {
	var got msd.ImpactLocation
	require.NoError(t, got.UnmarshalText([]byte("Non-Driver-Side")))
	require.ErrorContains(t, got.UnmarshalText([]byte("left")), "front, rear")
	require.Equal(t, msd.ImpactNonDriverSide, got)
}

func TestERAGLONASS(t *testing.T) {
	crash := map[msd.ERACrash]bool{msd.CrashFront: true, msd.CrashRollover: false}
	for data, block := range map[string]msd.ERAGLONASS{
		"51F51100": {OID: "1.4.1", Severity: new(uint16(250)), Crash: crash},
		"50FA8880": {OID: "1.4.2", Severity: new(uint16(250)), Crash: crash},
		"4FFF80":   {OID: "1.4.2", Severity: new(uint16(2047)), PZ90: true},
		"22020010": {OID: "1.4.2", Faults: map[msd.ERAFault]bool{msd.FaultMicrophone: false, msd.FaultBatteryLow: true}},
	} {
		encoded, err := block.AdditionalData()
		require.NoError(t, err)
		require.Equal(t, &msd.AdditionalData{OID: block.OID, Data: fromHex(t, data)}, encoded)
		decoded, err := encoded.ERAGLONASS()
		require.NoError(t, err)
		require.Equal(t, block, decoded)
	}
	for field, block := range map[string]msd.ERAGLONASS{
		"crash severity":    {Severity: new(uint16(2048))},
		"coordinate system": {OID: "1.4.1", PZ90: true},
		"diagnostics":       {Faults: map[msd.ERAFault]bool{msd.FaultOtherNonCritical + 1: true}},
		"additional_data":   {OID: "8.1"},
	} {
		_, err := block.AdditionalData()
		requireField(t, field, err)
	}
}

func FuzzTypedBlocks(f *testing.F) {
	f.Add(fromHex(f, "521A7542C0"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if block, err := (msd.AdditionalData{OID: msd.OIDEuroNCAP, Data: data}).EuroNCAP(); err == nil {
			_, err = block.AdditionalData()
			require.NoError(t, err)
		}
		if block, err := (msd.AdditionalData{OID: msd.OIDERAGLONASS2, Data: data}).ERAGLONASS(); err == nil {
			_, err = block.AdditionalData()
			require.NoError(t, err)
		}
	})
}
