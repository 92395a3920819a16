package ivs_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/ivs"
)

func TestACallBackIsNotMistakenForAnAbandonedTestCall(t *testing.T) {
	u := answered(t)
	u.deliver()
	u.end(ivs.Released)
	u.send(ivs.Trigger{Kind: ivs.Test})
	u.restart(time.Second, true)
	u.send(ivs.Cancel{})
	u.ring(1) // before the module is ready, so the test call has not been looked for
	only[ivs.Answer](u)

	u.restart(time.Second, true)
	u.send(ivs.Found{Call: ivs.CallID{Discovered: true, Serial: 1}})
	require.Empty(t, all[ivs.HangUp](u))
	require.Equal(t, ivs.Connecting, u.state())
}
