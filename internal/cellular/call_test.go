package cellular_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/module"
	"github.com/ecall/ecall/ivs"
)

func TestECallOnEveryPersonality(t *testing.T) {
	forEach(t, personalities, func(t *testing.T, personality module.Personality) {
		bubble(t, personality, func(r *rig) {
			r.start()
			for kind, category := range map[ivs.Kind]uint8{ivs.Manual: 0x20, ivs.Automatic: 0x40} {
				id, call := r.talk(ivs.Dial{Kind: kind}, nil)
				want := module.Setup{Emergency: true, Category: category}
				if personality == module.SIMCom {
					want = module.Setup{Emergency: true, Number: "112"}
				}
				require.Equal(r.t, want, call.Setup)
				require.Equal(r.t, personality == module.SIMCom, last[ivs.Dialling](r).Unflagged)
				require.True(r.t, r.module.State().AudioOn)
				call.Release()
				r.ended(id, ivs.Released)
			}
		})
	})
}

func TestCauses(t *testing.T) {
	forEach(t, personalities, func(t *testing.T, personality module.Personality) {
		bubble(t, personality, func(r *rig) {
			r.start()
			for sent, want := range map[module.Cause]ivs.Cause{
				module.CauseBusy: ivs.Busy, module.CauseRejected: ivs.Busy, module.CauseNoAnswer: ivs.Unreachable,
				module.CauseNoResponse: ivs.Unreachable, module.CauseNoCircuit: ivs.Refused,
			} {
				id := r.dial(crash)
				r.setup().Reject(sent)
				r.ended(id, want)
			}
			id, call := r.talk(crash, nil)
			call.Drop()
			r.ended(id, ivs.Dropped)

			id, call = r.talk(crash, nil)
			call.Reject(module.CauseTemporaryFailure)
			r.ended(id, ivs.Dropped)

			r.control("service none")
			r.ended(r.dial(crash), ivs.Refused)
			require.Empty(r.t, all[ivs.Found](r))
		})
	})
}

func TestEmergencyNeedsNoCardOrRegistration(t *testing.T) {
	forEach(t, []string{"sim absent", "sim locked", "sim ecall-only", "service limited", "quirk data-only", "quirk radio-off"}, func(t *testing.T, control string) {
		bubble(t, module.Generic, func(r *rig) {
			r.start()
			began := time.Now()
			r.dial(crash)
			require.Equal(r.t, module.Setup{Emergency: true, Category: 0x40}, r.setup().Setup)
			require.Zero(r.t, time.Since(began))
		}, control)
	})
}

func TestFallBackToAPlainEmergencyCall(t *testing.T) {
	forEach(t, []string{"quirk reject-flagged", "quirk ignore-flagged"}, func(t *testing.T, control string) {
		bubble(t, module.Generic, func(r *rig) {
			r.start()
			id, call := r.talk(crash, nil)
			require.Equal(r.t, module.Setup{Emergency: true, Number: "112"}, call.Setup)
			require.Equal(r.t, []ivs.Dialling{{Call: id}, {Call: id, Unflagged: true}}, all[ivs.Dialling](r))
		}, control)
	})
}

func TestEmergencyByNumberOrService(t *testing.T) {
	both := ivs.Dial{Kind: ivs.Emergency, Services: ivs.Police | ivs.Fire}
	for name, test := range map[string]struct {
		personality module.Personality
		dial        ivs.Dial
		want        module.Setup
		unflagged   bool
	}{
		"category":    {module.Telit, both, module.Setup{Emergency: true, Category: 5}, false},
		"no category": {module.Generic, both, module.Setup{Emergency: true, Number: "112"}, true},
		"listed":      {module.Generic, ivs.Dial{Kind: ivs.Emergency, Number: "110", Services: ivs.Police}, module.Setup{Emergency: true, Number: "110", Category: 1}, false},
		"not known":   {module.Generic, ivs.Dial{Kind: ivs.Emergency, Number: "17"}, module.Setup{Emergency: true, Number: "112"}, false},
	} {
		t.Run(name, func(t *testing.T) {
			bubble(t, test.personality, func(r *rig) {
				r.start()
				_, call := r.talk(test.dial, nil)
				require.Equal(r.t, test.want, call.Setup)
				require.Equal(r.t, test.unflagged, last[ivs.Dialling](r).Unflagged)
			}, "sim-numbers 110:police", "service limited")
		})
	}
}

func TestWithholdingLastsOneCall(t *testing.T) {
	bubble(t, module.Generic, func(r *rig) {
		r.start()
		id, call := r.talk(ivs.Dial{Kind: ivs.Emergency, Withhold: true}, nil)
		require.True(r.t, call.Withheld)
		r.bearer.Do(ivs.HangUp{Call: id})
		_, call = r.talk(crash, nil)
		require.False(r.t, call.Withheld)
	})
}

func TestTestAndReconfigurationNumbers(t *testing.T) {
	forEach(t, []string{"sim normal", "sim ecall-only"}, func(t *testing.T, control string) {
		bubble(t, module.Generic, func(r *rig) {
			r.launch() // the card has not been read yet
			for kind, number := range map[ivs.Kind]string{ivs.Test: testNumber, ivs.Reconfiguration: "+441632960101"} {
				id, call := r.talk(ivs.Dial{Kind: kind}, nil)
				require.Equal(r.t, module.Setup{Number: number}, call.Setup)
				r.bearer.Do(ivs.HangUp{Call: id})
				r.ended(id, ivs.Released)
			}
		}, control)
	})
	bubble(t, module.Generic, func(r *rig) {
		r.start()
		_, call := r.talk(ivs.Dial{Kind: ivs.Test, Number: "01632960555"}, nil)
		require.Equal(r.t, module.Setup{Number: "01632960555"}, call.Setup)
	})
}

func TestOnlyEmergenciesWithoutACard(t *testing.T) {
	forEach(t, []string{"sim absent", "sim locked"}, func(t *testing.T, control string) {
		bubble(t, module.Generic, func(r *rig) {
			r.start()
			r.ended(r.dial(ivs.Dial{Kind: ivs.Test, Number: testNumber}), ivs.Refused)
			require.Empty(r.t, r.sent("ATD"))
		}, control)
	})
}

func TestEmergencyFollowsAHangUpAtOnce(t *testing.T) {
	forEach(t, []string{"quirk ath-ignored", "quirk dial-blocks", "service limited"}, func(t *testing.T, control string) {
		bubble(t, module.Generic, func(r *rig) {
			r.start()
			test := r.dial(ivs.Dial{Kind: ivs.Test})
			r.pass(time.Second)
			r.setups = nil
			began := time.Now()
			r.bearer.Do(ivs.HangUp{Call: test})
			id := r.dial(crash)
			r.ended(test, ivs.Released)
			call := r.setup()
			require.True(r.t, call.Emergency)
			require.Less(r.t, time.Since(began), 300*time.Millisecond)
			call.Answer(nil)
			require.Equal(r.t, id, next[ivs.Connected](r).Call)
		}, control)
	})
}

func TestCallBack(t *testing.T) {
	forEach(t, personalities, func(t *testing.T, personality module.Personality) {
		forEach(t, []string{"quirk cring off", "quirk cring", "quirk urcs-elsewhere", "quirk no-call-list"}, func(t *testing.T, control string) {
			bubble(t, personality, func(r *rig) {
				r.start()
				r.bearer.Do(ivs.Standby{Register: true, CallBack: true})
				call := r.module.Ring("+441632960112", nil)
				id := next[ivs.Incoming](r).Call
				r.pass(10 * time.Second)
				require.Empty(r.t, all[ivs.Connected](r), "only the call rules answer")
				r.bearer.Do(ivs.Answer{Call: id})
				require.Equal(r.t, id, next[ivs.Connected](r).Call)
				require.True(r.t, r.module.State().AudioOn)
				call.Release()
				r.ended(id, ivs.Released)
				require.Empty(r.t, all[ivs.Incoming](r))
			}, control)
		})
	})
}

func TestARingingCallMakesWayForAnEmergency(t *testing.T) {
	bubble(t, module.Generic, func(r *rig) {
		r.start()
		r.module.Ring("", nil)
		ringing := next[ivs.Incoming](r).Call
		r.talk(crash, nil)
		r.ended(ringing, ivs.Released)
	})
}

func TestDecliningAWaitingCallKeepsTheECall(t *testing.T) {
	bubble(t, module.Generic, func(r *rig) {
		r.start()
		r.talk(crash, nil)
		r.module.Ring("", nil)
		waiting := next[ivs.Incoming](r).Call
		r.bearer.Do(ivs.HangUp{Call: waiting})
		r.ended(waiting, ivs.Released)
		r.pass(5 * time.Second)
		require.Equal(r.t, 1, r.module.State().Calls)
		require.Empty(r.t, all[ivs.Ended](r))
	})
}

func TestTakeOverAfterARestart(t *testing.T) {
	forEach(t, personalities, func(t *testing.T, personality module.Personality) {
		bubble(t, personality, func(r *rig) {
			r.start()
			r.dial(crash)
			call := r.setup()
			var id ivs.CallID
			for _, answered := range []bool{false, true} {
				r.launch()
				r.pass(time.Second)
				require.IsType(r.t, ivs.Found{}, r.events[0], "Found comes before Ready")
				id = next[ivs.Found](r).Call
				if !answered {
					require.Empty(r.t, all[ivs.Connected](r))
					call.Answer(nil)
				}
				require.Equal(r.t, id, next[ivs.Connected](r).Call)
				require.True(r.t, r.module.State().AudioOn)
				require.Empty(r.t, r.lastHealth().AudioProblem)
			}
			r.ended(r.dial(crash), ivs.Refused)
			require.Empty(r.t, r.endings)
			call.Release()
			r.ended(id, ivs.Released)
		})
	})
}

func TestAudioThatCannotBeSwitchedOnIsAFaultAndNoMore(t *testing.T) {
	bubble(t, module.SIMCom, func(r *rig) {
		r.start()
		r.talk(crash, nil)
		require.Contains(r.t, r.lastHealth().AudioProblem, "could not be switched on")
		r.control("quirk no-audio off")
		r.pass(3 * time.Second)
		require.True(r.t, r.module.State().AudioOn)
		require.Empty(r.t, r.lastHealth().AudioProblem)
		require.Empty(r.t, all[ivs.Connected](r))
	}, "quirk no-audio")
}
