package ims_test

import (
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/memnet"
	"github.com/ecall/ecall/internal/bench/sippsap"
	"github.com/ecall/ecall/internal/ims"
	"github.com/ecall/ecall/internal/ims/sipua"
	"github.com/ecall/ecall/ivs"
)

func passwords(vehicle, registrar string) setting {
	return func(c *ims.Config, p *sippsap.Config) { c.Password, p.User, p.Password = vehicle, "car42", registrar }
}

func TestRegistrationFollowsStandby(t *testing.T) {
	for _, transport := range transports {
		bubble(t, transport, func(t *testing.T) {
			r := newRig(t, over(transport), passwords("secret", "secret"))
			pass(time.Hour)
			assert.Empty(t, r.trace.all(), "an eCall-only unit stays off the network")
			r.Do(ivs.Standby{Register: true})
			pass(21 * time.Minute)
			registered := only[sippsap.Registered](r.desk.take())
			require.Len(t, registered, 5, "at once, and then halfway through each ten minutes")
			assert.Equal(t, sippsap.Registered{Identity: "sip:car42@ims.example", Seconds: 600}, registered[4])

			r.operator("call-back")
			r.Do(ivs.HangUp{Call: callBack})
			r.expect(t, ivs.Incoming{Call: callBack}, ivs.Ended{Call: callBack, Cause: ivs.Released})
			assert.Contains(t, r.desk.take(), sippsap.Responded{To: "call-back", Status: 603})

			r.Do(ivs.Standby{})
			pass(time.Hour)
			assert.Equal(t, []sippsap.Event{sippsap.Registered{Identity: "sip:car42@ims.example"}}, r.desk.take())
			assert.Equal(t, []error{nil}, r.health.all())
		})
	}
}

func TestFailedRegistrationHoldsNoDial(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := newRig(t, passwords("wrong", "secret"))
		r.Do(ivs.Standby{Register: true})
		r.connect()
		assert.Equal(t, 2, r.sent("REGISTER"), "a refused password is not tried again at once")
		assert.ErrorContains(t, r.health.all()[1], "registrar answered 401")
	})
}

func TestRegistrationRecovers(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := newRig(t, passwords("secret", "secret"))
		r.operator("dead on")
		r.Do(ivs.Standby{Register: true})
		pass(time.Minute)
		assert.ErrorContains(t, r.health.take()[1], "no response")
		r.operator("dead off")
		pass(time.Minute)
		assert.Equal(t, []error{nil}, r.health.take())
	})
}

func TestChallengedInvite(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := newRig(t, passwords("secret", "secret"))
		r.operator("challenge on")
		r.connect().requireCallIntact(first)
		assert.Equal(t, 2, r.sent("INVITE"))
	})
}

func TestUntrustedCertificateGetsNothing(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		other, err := sippsap.Open(sippsap.Config{Network: memnet.New(1), Listen: "127.0.0.1:5060"})
		require.NoError(t, err)
		run(t, other.Run)
		r := newRig(t, over(sipua.TLS), func(c *ims.Config, _ *sippsap.Config) { c.CAFile = writeFile(t, "other.pem", other.CertificatePEM()) })
		r.Do(eCall())
		r.expect(t, ivs.Dialling{Call: first}, ivs.Ended{Call: first, Cause: ivs.Refused})
		assert.Empty(t, r.desk.all())
	})
}

func TestLostConnectionIsRestored(t *testing.T) {
	for _, transport := range transports[1:] {
		bubble(t, transport, func(t *testing.T) {
			r := newRig(t, over(transport)).connect()
			r.operator("dead on", "request honk") // which leaves a hole in the connection
			r.operator("dead off")
			pass(30 * time.Second)
			r.requireCallIntact(first)
		})
	}
}

func TestCallBackFindsARestartedUnit(t *testing.T) {
	for _, transport := range transports[:2] {
		bubble(t, transport, func(t *testing.T) {
			r := newRig(t, over(transport)).connect()
			r.stop()
			pass(time.Second)
			r.start()
			r.operator("call-back")
			r.operator("bye")
			r.expect(t, ivs.Incoming{Call: callBack}, ivs.Ended{Call: callBack, Cause: ivs.Released})
		})
	}
}
