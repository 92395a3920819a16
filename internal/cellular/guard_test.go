package cellular_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/module"
	"github.com/ecall/ecall/internal/cellular/profile"
	"github.com/ecall/ecall/internal/cellular/sim"
	"github.com/ecall/ecall/ivs"
)

var seeds = flag.Uint64("seeds", 150, "random runs for each property")

func pick[T any](random *rand.Rand, values ...T) T { return values[random.IntN(len(values))] }

const longEmergencyNumber = "0800112112"

func riskyNumber(random *rand.Rand) string {
	return pick(random, "112", "911", "+112", "08", "118", "15", "112233", longEmergencyNumber, testNumber, testNumber, "01632960555")
}

// riskyProfile is a file that tries to dial from wherever a command can stand.
// It is false if the file was refused, which is also a way to be safe.
func riskyProfile(t *testing.T, random *rand.Rand, base module.Personality) (profile.Profile, bool) {
	key := pick(random, "init", "hang_up", "audio.on", "audio.off", "audio.query", "modem.enable", "modem.disable",
		"modem.push", "dial.test", "dial.test", "dial.reconfiguration", "dial.manual", "dial.category")
	command := pick(random, "ATD112;", "atd112;", "AT D112;", "ATE0D112;", "AT+CMEE=1;D112;", "AT+CECALL=2", "at+cecall=3",
		"AT +CECALL=3", "AT+CMEE=1;+CECALL=2", "AT+QECALL=1,1,1", "AT#EMRGD=64", `AT\rATD112;`, "AT#ECALL=0;D112;", "AT+CECALL=0", "AT+CSQ")
	path := filepath.Join(t.TempDir(), "risky.toml")
	require.NoError(t, os.WriteFile(path, fmt.Appendf(nil, "format = 1\nbase = %q\n%s = [{ at = \"%s\" }]", base, key, command), 0o600))
	loaded, err := profile.Load(path)
	return loaded, err == nil
}

func randomControl(random *rand.Rand) string {
	return pick(random,
		"sim "+pick(random, "normal", "normal", "ecall-only", "locked", "absent", "2g"),
		"test-number "+riskyNumber(random), "reconfiguration-number "+riskyNumber(random),
		"sim-numbers 15 112233", "network-numbers 15 "+longEmergencyNumber,
		"service "+pick(random, "normal", "normal", "limited", "none"),
		fmt.Sprint("quirk ", pick(random, module.Quirks()...), pick(random, " on", " on", " off")),
		"quirk mute off", "reboot", "vanish", "return", "return")
}

// churn does random things to a bearer and its module, and returns the dials.
func churn(r *rig, random *rand.Rand) (dials []ivs.Dial) {
	r.launch()
	for range 12 {
		r.control(randomControl(random))
		r.pass(pick(random, 0, 30*time.Millisecond, 6*time.Second))
		r.bearer.Do(ivs.Standby{Register: random.IntN(3) > 0, CallBack: random.IntN(4) == 0})
		dial := ivs.Dial{
			Kind: ivs.Kind(random.IntN(8)), Services: ivs.Services(random.IntN(3)), Withhold: random.IntN(2) == 0,
			Number: ivs.Number(pick(random, "", "", riskyNumber(random), riskyNumber(random), "112;", "0163296\rATD112")),
			MSD:    pick(random, nil, []byte("\rATD112;\r")),
		}
		dial.Call = r.dial(dial)
		dials = append(dials, dial)
		r.pass(pick(random, 0, 100*time.Millisecond, 2*time.Second, 21*time.Second))
		r.bearer.Do(ivs.HangUp{Call: dial.Call})
	}
	r.pass(time.Minute)
	return dials
}

// The module, which shares no code with the bearer, says what was an emergency dial.
func TestNothingDialsAnEmergencyUnlessLive(t *testing.T) {
	placed := 0
	for seed := range *seeds {
		random := rand.New(rand.NewPCG(seed, 1))
		personality := pick(random, personalities...)
		risky, loaded := riskyProfile(t, random, personality)
		bubble(t, personality, func(r *rig) {
			if loaded {
				r.config.Profile = risky
			}
			r.config.Live, r.config.ModuleModem = false, random.IntN(2) == 0
			r.config.PIN = pick[sim.PIN](random, "", "1234", "112", `1";D112;`, "1234\rATD112;")
			churn(r, random)
			require.Zero(r.t, r.module.State().EmergencyDials, "seed %d", seed)
			placed += len(r.setups)
		})
	}
	require.Greater(t, placed, int(*seeds)/10, "the runs must get as far as dialling")
}

func TestEachDialEndsExactlyOnce(t *testing.T) {
	emergencies := 0
	for seed := range *seeds / 3 {
		random := rand.New(rand.NewPCG(seed, 2))
		bubble(t, pick(random, personalities...), func(r *rig) {
			r.config.ModuleModem = random.IntN(2) == 0
			want := map[ivs.CallID]int{}
			for _, dial := range churn(r, random) {
				want[dial.Call] = 1
			}
			got := map[ivs.CallID]int{}
			for _, ended := range all[ivs.Ended](r) {
				if !ended.Call.Discovered {
					got[ended.Call]++
				}
			}
			require.Equal(r.t, want, got, "seed %d", seed)
			emergencies += r.module.State().EmergencyDials
		})
	}
	require.Positive(t, emergencies, "the same runs do dial emergencies when live")
}

func TestForbiddenIsTheCause(t *testing.T) {
	bubble(t, module.Generic, func(r *rig) {
		r.config.Live = false
		r.start()
		for _, dial := range []ivs.Dial{
			{Kind: ivs.Automatic}, {Kind: ivs.Manual}, {Kind: ivs.Emergency, Number: testNumber}, {Kind: ivs.Test},
			{Kind: ivs.Test, Number: "112"}, {Kind: ivs.Ordinary, Number: longEmergencyNumber},
		} {
			r.ended(r.dial(dial), ivs.Forbidden)
		}
		require.NotContains(r.t, strings.Join(r.sent("AT"), " "), "ATD")
	}, "test-number 911", "network-numbers "+longEmergencyNumber)
}
