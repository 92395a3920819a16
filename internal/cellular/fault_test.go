package cellular_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/module"
	"github.com/ecall/ecall/ivs"
)

func TestCallsGoThroughEachQuirk(t *testing.T) {
	quirks := []string{
		"q1", "q2", "q5", "q6", "q8", "q9", "q10", "q12", "q13", "q14", "q15",
		"late-replies", "missing-lines", "damaged-lines", "garbage", "endless-lines", "no-call-list",
	}
	forEach(t, personalities, func(t *testing.T, personality module.Personality) {
		forEach(t, quirks, func(t *testing.T, quirk string) {
			bubble(t, personality, func(r *rig) {
				r.start()
				r.pass(time.Minute)
				require.Equal(r.t, ivs.Number(testNumber), last[ivs.Subscription](r).TestNumber)
				require.Equal(r.t, ivs.Network{Registered: true, Country: 1}, last[ivs.Network](r))

				id, call := r.talk(crash, nil)
				require.True(r.t, r.module.State().AudioOn)
				r.pass(10 * time.Second)
				require.Empty(r.t, all[ivs.Ended](r))
				call.Release()
				require.Equal(r.t, id, next[ivs.Ended](r).Call)

				id, _ = r.talk(crash, nil)
				r.bearer.Do(ivs.HangUp{Call: id})
				r.ended(id, ivs.Released)
				require.Zero(r.t, r.module.State().Calls)
				require.Empty(r.t, all[ivs.Found](r))
				require.Empty(r.t, all[ivs.Ready](r))
			}, "quirk "+quirk)
		})
	})
}

func TestAnUnknownCauseIsADrop(t *testing.T) {
	bubble(t, module.Generic, func(r *rig) {
		r.start()
		id, call := r.talk(crash, nil)
		call.Release()
		r.ended(id, ivs.Dropped)
	}, "quirk odd-report")
}

func TestRebootInEveryState(t *testing.T) {
	forEach(t, []module.Personality{module.Generic, module.Quectel, module.Telit}, func(t *testing.T, personality module.Personality) {
		forEach(t, []string{"reboot", "quirk q3", "quirk q4", "quirk q7"}, func(t *testing.T, control string) {
			forEach(t, []string{"idle", "dialling", "talking", "ringing"}, func(t *testing.T, state string) {
				bubble(t, personality, func(r *rig) {
					r.start()
					var id ivs.CallID
					switch state {
					case "dialling":
						id = r.dial(crash)
						r.setup()
					case "talking":
						id, _ = r.talk(crash, nil)
					case "ringing":
						r.module.Ring("", nil)
						id = next[ivs.Incoming](r).Call
					}
					r.control(control)
					if state != "idle" {
						r.ended(id, ivs.Dropped)
					}
					r.pass(30 * time.Second)
					r.talk(crash, nil)
					require.True(r.t, r.module.State().AudioOn)
					require.True(r.t, r.lastHealth().Responding)
					require.Empty(r.t, all[ivs.Ended](r))
				})
			})
		})
	})
}

func TestRebootAtAnyInstantOfStartingAndDialling(t *testing.T) {
	for instant := range 60 {
		t.Run(fmt.Sprint(instant), func(t *testing.T) {
			bubble(t, module.Quectel, func(r *rig) {
				r.launch()
				id := r.dial(crash)
				r.pass(time.Duration(instant) * 5 * time.Millisecond)
				r.control([]string{"reboot", "quirk q3", "quirk q7"}[instant%3])
				r.pass(40 * time.Second)
				ended := all[ivs.Ended](r)
				require.Equal(r.t, 1, len(ended)+r.module.State().Calls, "the call is either up or reported over")
				if len(ended) == 0 {
					r.bearer.Do(ivs.HangUp{Call: id})
				}
				r.setups = nil
				r.talk(crash, nil)
				require.True(r.t, r.module.State().AudioOn)
			}, "latency 10ms")
		})
	}
}

func TestACallThatSurvivesKeepsItsID(t *testing.T) {
	for name, test := range map[string]struct {
		fault, repair string
		lasts         time.Duration
	}{
		"vanished port": {"vanish", "return", 20 * time.Second},
		"mute module":   {"quirk mute", "quirk mute off", 2 * time.Minute},
		"lost settings": {"quirk forget-settings", "return", time.Second},
	} {
		t.Run(name, func(t *testing.T) {
			bubble(t, module.SIMCom, func(r *rig) {
				r.start()
				id, call := r.talk(crash, nil)
				r.control(test.fault)
				r.pass(test.lasts)
				r.control(test.repair)
				r.pass(10 * time.Second)
				require.Empty(r.t, all[ivs.Ended](r))
				require.Empty(r.t, all[ivs.Found](r))
				require.Empty(r.t, all[ivs.Connected](r))
				require.True(r.t, r.module.State().AudioOn)
				call.Release()
				r.ended(id, ivs.Released)
			})
		})
	}
}

func TestAPortThatStaysAway(t *testing.T) {
	bubble(t, module.Generic, func(r *rig) {
		r.start()
		id, _ := r.talk(crash, nil)
		r.control("vanish")
		r.ready(false)
		r.ended(id, ivs.Dropped)
		require.Contains(r.t, r.lastHealth().Problem, "cannot open")
		r.ended(r.dial(crash), ivs.Unreachable)

		r.control("return")
		require.Equal(r.t, next[ivs.Found](r).Call, next[ivs.Connected](r).Call)
	})
}

func TestAHangUpWaitsForTheModule(t *testing.T) {
	bubble(t, module.Generic, func(r *rig) {
		r.start()
		id, _ := r.talk(crash, nil)
		r.control("vanish")
		r.bearer.Do(ivs.HangUp{Call: id})
		r.ended(id, ivs.Released)
		r.pass(time.Minute)
		r.control("return")
		r.pass(5 * time.Second)
		require.Zero(r.t, r.module.State().Calls)
		require.Empty(r.t, all[ivs.Found](r))
		require.Empty(r.t, all[ivs.Ended](r))
	})
}

func TestALostDialResult(t *testing.T) {
	forEach(t, personalities, func(t *testing.T, personality module.Personality) {
		bubble(t, personality, func(r *rig) {
			r.start()
			began := time.Now()
			r.talk(crash, nil)
			if personality != module.Generic {
				require.Less(r.t, time.Since(began), 3*time.Second, "the vendor's line tells of the answer")
			}
		}, "quirk lost-dial-result")
	})
}

func TestADialThatWasKilledGetsLongerNextTime(t *testing.T) {
	bubble(t, module.Generic, func(r *rig) {
		r.start()
		r.ended(r.dial(crash), ivs.Unreachable)
		r.setup()
		id := r.dial(crash)
		r.pass(50 * time.Second)
		r.setup().Answer(nil)
		require.Equal(r.t, id, next[ivs.Connected](r).Call)
	}, "quirk dial-blocks")
}

func TestReadyComesBeforeTheCardIsRead(t *testing.T) {
	forEach(t, personalities, func(t *testing.T, personality module.Personality) {
		bubble(t, personality, func(r *rig) {
			began := time.Now()
			r.launch()
			r.ready(true)
			require.Less(r.t, time.Since(began), 200*time.Millisecond)
			require.Empty(r.t, r.sent("AT+CRSM"))
		}, "latency 10ms")
	})
}

func TestADialInterruptsTheReadingOfTheCard(t *testing.T) {
	bubble(t, module.Generic, func(r *rig) {
		r.launch()
		r.until("a file to be read", func() bool { return len(r.commands) > 0 && r.commands[len(r.commands)-1] == "AT+CRSM=192,28599" })
		id, call := r.talk(crash, nil)
		commands := r.sent("AT")
		require.Equal(r.t, "AT+CRSM=192,28599", commands[slices.Index(commands, "AT+CECALL=3")-1])
		call.Release()
		r.ended(id, ivs.Released)
		require.Equal(r.t, ivs.Number(testNumber), next[ivs.Subscription](r).TestNumber)
	}, "latency 50ms")
}

func TestIdleIsQuiet(t *testing.T) {
	bubble(t, module.Generic, func(r *rig) {
		r.start()
		before := len(r.sent("AT"))
		r.pass(time.Hour)
		require.Less(r.t, len(r.sent("AT"))-before, 1000)
		require.Equal(r.t, "Bench Module simulated", r.lastHealth().Identity.String())
	})
}

func TestADialThatUncoversASilentResetStillGetsItsAudio(t *testing.T) {
	bubble(t, module.Quectel, func(r *rig) {
		r.start()
		r.control("quirk silent-reset")
		r.talk(crash, nil)
		require.True(r.t, r.module.State().AudioOn)
	})
}

func TestAnUnconfirmedHangUpNeverEndsTheNextCall(t *testing.T) {
	bubble(t, module.Generic, func(r *rig) {
		r.start()
		test := r.dial(ivs.Dial{Kind: ivs.Test})
		r.setup()
		r.control("latency 900ms")
		r.bearer.Do(ivs.HangUp{Call: test})
		id := r.dial(crash)
		call := r.setup()
		r.pass(10 * time.Second)
		call.Answer(nil)
		require.Equal(r.t, id, next[ivs.Connected](r).Call)
		require.Equal(r.t, []ivs.Ended{{Call: test, Cause: ivs.Released}}, all[ivs.Ended](r))
	})
}
