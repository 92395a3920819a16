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
	"github.com/ecall/ecall/internal/ims/body"
	"github.com/ecall/ecall/internal/ims/sipua"
	"github.com/ecall/ecall/ivs"
)

func TestWholeECallWithCallBack(t *testing.T) {
	for _, transport := range transports {
		bubble(t, transport, func(t *testing.T) {
			r := newRig(t, over(transport)).connect()
			carrier := sipua.TCP // the INVITE is too large for UDP
			if transport == sipua.TLS {
				carrier = transport
			}
			assert.Contains(t, r.desk.all(), sippsap.Invited{
				Target: "urn:service:sos.ecall.automatic", From: "sip:car42@ims.example", Transport: carrier, CanResend: true,
				Location: &body.Location{Entity: "sip:car42@ims.example", Latitude: 48.25, Longitude: -3.5},
			})
			assert.Contains(t, r.desk.all(), sippsap.MSDReceived{MSD: []byte(awkwardMSD)})
			r.requireCallIntact(first)
			stream := r.Speech(first)
			r.operator("bye")
			r.expect(t, ivs.Ended{Call: first, Cause: ivs.Released})
			assert.Error(t, stream.ReadFrame(new([160]int16)))
			assert.Nil(t, r.Speech(first))

			r.Do(ivs.Standby{Register: true, CallBack: true})
			pass(55 * time.Minute)
			r.desk.take()
			r.operator("call-back")
			r.expect(t, ivs.Incoming{Call: callBack})
			r.Do(ivs.Answer{Call: callBack})
			r.expect(t, ivs.Connected{Call: callBack, Via: ivs.Signalling})
			r.requireCallIntact(callBack)
			r.Do(ivs.HangUp{Call: callBack})
			r.expect(t, ivs.Ended{Call: callBack, Cause: ivs.Released})
			assert.Contains(t, r.desk.all(), sippsap.Ended{Reason: sippsap.ByVehicle})
			assert.Zero(t, r.sent("REGISTER"), "there are no credentials")
		})
	}
}

func TestFinalResponses(t *testing.T) {
	inBand := []ivs.Event{ivs.Connected{Call: first, Via: ivs.InBand}}
	busy := []ivs.Event{acknowledged(first), ivs.Ended{Call: first, Cause: ivs.Busy}}
	refused := []ivs.Event{ivs.Ended{Call: first, Cause: ivs.Refused}}
	for command, events := range map[string][]ivs.Event{
		"answer no-ack": inBand, "answer negative-ack": inBand, "answer wrong-ack": inBand,
		"answer busy-486": busy, "answer busy-600": busy, "answer busy-603": busy,
		"answer busy-no-ack": refused, "answer refuse": refused, "accept none": refused, "challenge on": refused,
	} {
		bubble(t, command, func(t *testing.T) {
			r := newRig(t)
			r.operator(command)
			r.Do(eCall())
			r.expect(t, append([]ivs.Event{ivs.Dialling{Call: first}}, events...)...)
			assert.Equal(t, 1, r.sent("ACK"))
		})
	}
}

func TestSilenceIsUnreachable(t *testing.T) {
	for answer, test := range map[string]struct {
		wait    time.Duration
		cancels int
	}{"silent": {6 * time.Second, 0}, "trying": {6 * time.Second, 1}, "ring": {3 * time.Minute, 1}} {
		bubble(t, answer, func(t *testing.T) {
			r := newRig(t, func(c *ims.Config, _ *sippsap.Config) { c.SetupTimeout = 6 * time.Second })
			r.operator("answer " + answer)
			r.Do(eCall())
			pass(test.wait - 1100*time.Millisecond)
			r.expect(t, ivs.Dialling{Call: first})
			r.expect(t, ivs.Ended{Call: first, Cause: ivs.Unreachable})
			assert.Equal(t, test.cancels, r.sent("CANCEL"))
			pass(time.Minute)
			r.expect(t)
		})
	}
}

func TestRingingOutlastsTheSetUpTimeout(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := newRig(t)
		r.operator("ring-for 40s")
		r.Do(eCall())
		pass(40 * time.Second)
		r.expect(t, ivs.Dialling{Call: first}, acknowledged(first), ivs.Connected{Call: first, Via: ivs.Signalling})
	})
}

func TestAnswerThatCrossesCancelIsCleared(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := newRig(t)
		r.operator("ring-for 1s")
		r.Do(eCall())
		pass(time.Second + 3*oneWay + oneWay/2) // the 200 is on its way
		r.Do(ivs.HangUp{Call: first})
		r.expect(t, ivs.Dialling{Call: first}, ivs.Ended{Call: first, Cause: ivs.Released})
		assert.Contains(t, r.desk.all(), sippsap.Connected{Confirmed: true})
		assert.Contains(t, r.desk.all(), sippsap.Ended{Reason: sippsap.ByVehicle})
		assert.Equal(t, []int{1, 1, 1}, []int{r.sent("CANCEL"), r.sent("ACK"), r.sent("BYE")})
	})
}

func TestHangUpThenDialKeepsOrder(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := newRig(t).connect()
		dial := eCall()
		dial.Call = second
		r.Do(ivs.HangUp{Call: first})
		r.Do(dial)
		r.expect(t, ivs.Ended{Call: first, Cause: ivs.Released}, ivs.Dialling{Call: second}, acknowledged(second),
			ivs.Connected{Call: second, Via: ivs.Signalling})
		r.requireCallIntact(second)
	})
}

func TestRequestsThatCannotBeServed(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := newRig(t).connect()
		r.operator("request honk", "request send-data VEDS")
		r.Do(ivs.SendMSD{Call: first, Via: ivs.Signalling, MSD: []byte("unasked")})
		r.expect(t, ivs.TransportFailed{Call: first, Via: ivs.Signalling})
		r.operator("request-msd")
		r.Do(ivs.SendMSD{Call: first, Via: ivs.Signalling})
		r.expect(t, ivs.MSDRequested{Call: first, Via: ivs.Signalling})
		assert.Equal(t, []sippsap.ActionRefused{
			{Action: "honk", Reason: "unsupported"}, {Action: "send-data", Reason: "data-unsupported"}, {Action: "send-data", Reason: "unable"},
		}, only[sippsap.ActionRefused](r.desk.all()))
		assert.Len(t, only[sippsap.MSDReceived](r.desk.all()), 1)
	})
}

func TestDeadPathDropsTheCall(t *testing.T) {
	for _, transport := range transports {
		bubble(t, transport, func(t *testing.T) {
			r := newRig(t, over(transport)).connect()
			r.operator("dead on")
			pass(6 * time.Second)
			r.expect(t)
			pass(time.Second)
			r.expect(t, ivs.Ended{Call: first, Cause: ivs.Dropped})
			r.operator("dead off")
			r.connect().requireCallIntact(first)
		})
	}
}

func TestPeerWithoutMediaIsNotDead(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := newRig(t).connect()
		r.network.SetConditions(memnet.Conditions{Drop: func(p memnet.Packet) bool { return p.To.Addr().String() == "192.0.2.42" && p.To.Port() != 5060 }})
		pass(time.Minute)
		r.expect(t)
		assert.Greater(t, r.sent("OPTIONS"), 5)
	})
}

func TestShortOutageKeepsTheCall(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := newRig(t).connect()
		r.network.SetConditions(memnet.Conditions{Down: true})
		pass(8700 * time.Millisecond) // past the last probe, but not its deadline
		r.network.SetConditions(memnet.Conditions{})
		pass(10 * time.Second)
		r.requireCallIntact(first)
	})
}

func TestFlawedMessagesLeaveTheCallUp(t *testing.T) {
	statuses := map[sippsap.Flaw]int{sippsap.OversizedSIP: 513, sippsap.UnknownPackage: 469, sippsap.MalformedSDP: 488}
	for _, transport := range transports {
		bubble(t, transport, func(t *testing.T) {
			r := newRig(t, over(transport)).connect()
			for _, flaw := range sippsap.Flaws() {
				r.operator("send " + string(flaw))
				status, special := statuses[flaw]
				if !special {
					status = 400
				}
				if flaw != sippsap.MalformedRTP {
					assert.Contains(t, r.desk.take(), sippsap.Responded{To: string(flaw), Status: status})
				}
			}
			r.requireCallIntact(first)
		})
	}
}

func TestShutdownClearsTheCallQuietly(t *testing.T) {
	for _, transport := range transports {
		bubble(t, transport, func(t *testing.T) {
			r := newRig(t, over(transport)).connect()
			r.stop()
			r.expect(t)
			require.Contains(t, r.desk.all(), sippsap.Ended{Reason: sippsap.ByVehicle})
		})
	}
}
