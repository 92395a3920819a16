package ivs_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/ivs"
	"github.com/ecall/ecall/msd"
)

func onModuleModem(t *testing.T) *unit {
	u := ready(t, liveConfig())
	u.send(ivs.Trigger{Kind: ivs.Automatic})
	u.send(ivs.Connected{Call: u.call, Via: ivs.ModuleModem})
	u.forget()
	return u
}

func TestAModulesModemIsKeptLoadedWithTheNextMSD(t *testing.T) {
	u := onModuleModem(t)
	request := ivs.MSDRequested{Call: u.call, Via: ivs.ModuleModem}
	u.send(request)
	u.forget()
	u.send(ivs.Acknowledged{Call: u.call, Via: ivs.ModuleModem})
	require.EqualValues(t, 2, u.sent().ID)

	u.forget()
	moved := msd.PositionFromDegrees(49, 12)
	u.send(ivs.Observed{Position: moved})
	u.wait(10 * time.Second)
	require.EqualValues(t, 2, u.sent().ID)
	require.Equal(t, moved, u.sent().Position)
	require.Empty(t, u.steps(), "loading is not sending")

	u.send(request)
	u.forget()
	u.wait(19 * time.Second)
	require.Empty(t, all[ivs.SendMSD](u), "the bytes stay as they are during a transfer")
	u.end(ivs.Released)
	u.wait(time.Minute)
	require.Empty(t, all[ivs.SendMSD](u))
}

func TestAModuleThatReportsNothingMayHaveSentItsMSD(t *testing.T) {
	u := onModuleModem(t)
	u.wait(24 * time.Second)
	require.Empty(t, all[ivs.SendMSD](u))
	u.wait(time.Second)
	require.EqualValues(t, 2, u.sent().ID)
	require.Zero(t, u.machine.Records()[0].MSDsDelivered)

	u = onModuleModem(t)
	u.wait(10 * time.Second)
	u.end(ivs.Released)
	u.ring(1)
	var held msd.Message
	require.NoError(t, held.Unmarshal(only[ivs.Answer](u).MSD))
	require.EqualValues(t, 2, held.ID)
}

func TestAModuleThatIsTakenOverSoonHoldsAPosition(t *testing.T) {
	u := onModuleModem(t)
	u.send(ivs.Acknowledged{Call: u.call, Via: ivs.ModuleModem})
	u.restart(time.Second, true)
	u.send(ivs.Found{Call: foundCall}, ivs.Connected{Call: foundCall, Via: ivs.ModuleModem})
	u.forget()
	u.send(ivs.Observed{Position: msd.PositionFromDegrees(49, 12)})
	u.wait(2 * time.Second)
	require.True(t, u.sent().Position.Known())
}

func TestAModuleThatIsTakenOverBeforeTheACKPushesAndIsHeard(t *testing.T) {
	for _, requested := range []bool{false, true} {
		u := onModuleModem(t)
		if requested {
			u.send(ivs.MSDRequested{Call: u.call, Via: ivs.ModuleModem})
		}
		u.restart(time.Second, true)
		u.send(ivs.Found{Call: foundCall}, ivs.Connected{Call: foundCall, Via: ivs.ModuleModem})
		require.Equal(t, ivs.Initiate{Call: foundCall, Via: ivs.ModuleModem}, only[ivs.Initiate](u))
		u.send(ivs.Acknowledged{Call: foundCall, Via: ivs.ModuleModem})
		require.EqualValues(t, 1, u.machine.Records()[0].Confirmations[0].MessageID)
	}
}
