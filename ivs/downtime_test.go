package ivs_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/ivs"
)

// cutInT9 returns a unit that lost its power and its clock just after an eCall.
func cutInT9(t *testing.T) *unit {
	u := answered(t)
	u.deliver()
	u.end(ivs.Released)
	u.restart(0, false)
	require.Len(t, u.machine.Records(), 1)
	return u
}

func TestTheTimeOfDayTellsHowLongAPowerCutWas(t *testing.T) {
	for cut, want := range map[time.Duration]struct{ records, answers int }{
		-time.Hour: {1, 1}, 59 * time.Minute: {1, 1}, 61 * time.Minute: {1, 0}, 13 * time.Hour: {0, 0},
	} {
		u := cutInT9(t)
		u.send(ivs.Observed{UTC: noon.Add(cut)})
		u.ring(1)
		require.Len(t, u.machine.Records(), want.records, cut)
		require.Len(t, all[ivs.Answer](u), want.answers, cut)
	}
}

func TestAT9ThatBeganAfterThePowerCutIsNotShortened(t *testing.T) {
	u := cutInT9(t)
	u.ring(1)
	u.connect()
	u.end(ivs.Released)
	u.forget()
	u.send(ivs.Observed{UTC: noon.Add(5 * time.Hour)})
	u.ring(2)
	only[ivs.Answer](u)
}

func TestARecordOfUnknownAgeGoesWithT9(t *testing.T) {
	u := cutInT9(t)
	u.wait(time.Hour)
	require.Empty(t, u.machine.Records())
}
