package ims_test

import (
	"bytes"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/memnet"
	"github.com/ecall/ecall/internal/bench/sippsap"
	"github.com/ecall/ecall/internal/ims"
	"github.com/ecall/ecall/ivs"
)

func TestWhomEachKindCalls(t *testing.T) {
	for target, dial := range map[string]ivs.Dial{
		"urn:service:sos.ecall.manual":             {Kind: ivs.Manual},
		"urn:service:sos":                          {Kind: ivs.Emergency, Number: "112", Services: ivs.Fire | ivs.Police},
		"urn:service:sos.mountain":                 {Kind: ivs.Emergency, Services: ivs.Mountain},
		"urn:service:test.sos.ecall":               {Kind: ivs.Test},
		"sip:+441632960001@ims.example;user=phone": {Kind: ivs.Test, Number: "+441632960001"},
		"sip:5550100@ims.example":                  {Kind: ivs.Ordinary, Number: "5550100"},
	} {
		bubble(t, target, func(t *testing.T) {
			r := newRig(t)
			dial.Call, dial.MSD, dial.Location = first, eCall().MSD, eCall().Location
			r.Do(dial)
			pass(time.Second)
			invited := only[sippsap.Invited](r.desk.all())
			require.Len(t, invited, 1)
			assert.Equal(t, target, invited[0].Target)
			assert.Equal(t, dial.Kind != ivs.Ordinary, invited[0].Location != nil)
			assert.Equal(t, dial.Kind.CarriesMSD(), len(only[sippsap.MSDReceived](r.desk.all())) == 1)
		})
	}
}

func TestWithheldCallNamesNobodyAndNoPlace(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := newRig(t)
		var wire journal[[]byte]
		r.network.Tap(func(p memnet.Packet) { wire.add(p.Data) })
		dial := eCall()
		dial.Withhold = true
		r.Do(dial)
		r.expect(t, ivs.Dialling{Call: first}, acknowledged(first), ivs.Connected{Call: first, Via: ivs.Signalling})
		r.requireCallIntact(first)
		invited := only[sippsap.Invited](r.desk.all())[0]
		assert.Equal(t, "sip:anonymous@anonymous.invalid", invited.From)
		assert.True(t, invited.Private)
		for _, secret := range []string{"car42", "ims.example", "48.25", "Geolocation"} {
			assert.False(t, bytes.Contains(bytes.Join(wire.all(), nil), []byte(secret)), secret)
		}
	})
}

// TestBenchModeNeverCallsForHelp judges by what is on the wire.
func TestBenchModeNeverCallsForHelp(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		listed := []ivs.EmergencyNumber{{Number: "7654321"}}
		r := newRig(t, func(c *ims.Config, _ *sippsap.Config) {
			c.Live, c.EmergencyNumbers = false, func() []ivs.EmergencyNumber { return listed }
		})
		r.operator("answer refuse")
		var wire journal[string]
		r.network.Tap(func(p memnet.Packet) { wire.add(string(p.Data)) })
		random := rand.New(rand.NewPCG(6, 112))
		numbers := []ivs.Number{"", "112", "+112", "911", "08", "1120", "7654321", "+7654321", " 112", "112@x", "urn:service:sos", "1\r\n"}
		placed := 0
		for serial := range uint32(1000) {
			dial := eCall()
			dial.Call.Serial, dial.Kind, dial.Services = serial+1, ivs.Kind(random.IntN(9)), ivs.Services(random.IntN(256))
			dial.Withhold, dial.Number = random.IntN(2) == 0, ivs.Number(strconv.Itoa(random.IntN(1<<random.IntN(24))))
			if random.IntN(2) == 0 {
				dial.Number = numbers[random.IntN(len(numbers))]
			}
			r.Do(dial)
			pass(time.Second)
			ended := only[ivs.Ended](r.events.take())
			require.Len(t, ended, 1, "%+v", dial)
			if dial.Kind.IsEmergency() || dial.Kind == ivs.Test && dial.Number.Valid() && dial.Number.MayBeEmergency(listed) {
				require.Equal(t, ivs.Forbidden, ended[0].Cause, "%+v", dial)
			}
			for _, message := range wire.take() {
				require.NotContains(t, message, "urn:service:sos")
				if rest, found := strings.CutPrefix(message, "INVITE sip:"); found {
					user, _, _ := strings.Cut(rest, "@")
					require.True(t, ivs.Number(user).Valid() && !ivs.Number(user).MayBeEmergency(listed), user)
					placed++
				}
			}
		}
		assert.Greater(t, placed, 50, "harmless calls still go out")
	})
}
