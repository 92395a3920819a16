package module_test

import (
	"context"
	"io"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/module"
)

// host is a module with a terminal on it, and a network that does as setup says.
type host struct {
	*module.Module
	t       *testing.T
	at, pcm module.MemoryPort
	port    io.ReadWriteCloser
	setup   func(*module.Call)
	answer  func()

	mu       sync.Mutex
	received []byte
	endings  []module.Ending
}

func newHost(t *testing.T, config module.Config) *host {
	h := &host{t: t, setup: func(*module.Call) {}}
	config.AT, config.PCM, config.Network = &h.at, &h.pcm, h
	var err error
	h.Module, err = module.New(config)
	require.NoError(t, err)
	h.port, err = h.at.Open()
	require.NoError(t, err)
	ctx, stop := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() { h.Run(ctx) })
	running.Go(func() { _, _ = io.Copy(h, h.port) })
	t.Cleanup(func() {
		stop()
		running.Wait()
	})
	return h
}

func (h *host) Setup(c *module.Call)  { h.setup(c) }
func (h *host) Answered(*module.Call) { h.answer() }
func (h *host) Ended(_ *module.Call, e module.Ending) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.endings = append(h.endings, e)
}

func (h *host) Write(b []byte) (int, error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.received = append(h.received, b...)
	return len(b), nil
}

// step sends a command, or applies a control, and returns 3 s of lines.
func (h *host) step(text string) string {
	if control, err := module.ParseControl(text); err == nil {
		control(h.Module)
	} else {
		_, err = io.WriteString(h.port, text+"\r")
		require.NoError(h.t, err)
	}
	time.Sleep(3 * time.Second)
	synctest.Wait()
	h.mu.Lock()
	defer h.mu.Unlock()
	lines := strings.FieldsFunc(string(h.received), func(r rune) bool { return r == '\r' || r == '\n' })
	h.received = nil
	return strings.Join(lines, " | ")
}

func TestTranscripts(t *testing.T) {
	for name, test := range map[string]struct {
		personality module.Personality
		steps       []string // each is "sent => received"
	}{
		"q1":  {0, []string{"quirk q1 => ", "AT+CREG? => +CREG: 1 | +CREG: 0,1 | OK"}},
		"q3":  {0, []string{"AT+CREG=2 => OK", "quirk q3 => ", "AT+CREG? => AT+CREG? | +CREG: 0,1 | OK"}},
		"q4":  {0, []string{"quirk q4 => ", "AT+CLCC => RDY | +CFUN: 1 | +CPIN: READY"}},
		"q5":  {0, []string{"service none => ", "ATD5550100; => NO CARRIER"}},
		"q6":  {0, []string{"quirk q6 => ", "ATD5550100; => OK", `AT+CLCC => +CLCC: 1,1,0,1,0,"",128 | +CLCC: 2,0,2,0,0,"5550100",129 | OK`}},
		"q8":  {module.SIMCom, []string{"quirk q8 => ", "ATD5550100; => OK", "ATH => OK", "AT+CVHU=0 => OK", "ATH => VOICE CALL: END | OK"}},
		"q10": {module.Quectel, []string{"quirk q10 => ", "sim locked => ", `AT+QURCCFG="urcport","all" => OK`, "sim normal => +CPIN: READY"}},
		"q11": {0, []string{"quirk q11 => ", "AT+CREG? => +CREG: 0,3 | OK", "AT+CEREG? => +CEREG: 0,1 | OK"}},
		"q12": {0, []string{"quirk q12 => ", "ATD5550100; => ", "AT+CLCC => ", "AT+CLCC => OK"}},
		"q14": {0, []string{"quirk q14 => ", "AT+CREG=2;+CREG? => +CREG:2,001,00a1,b02 | OK"}},
		"card": {0, []string{
			`AT+CRSM=178,28599,1,4,8 => +CRSM: 144,0,"11F2FF534F53FF00" | OK`, "AT+CRSM=176,28599,0,0,3 => +CRSM: 105,129 | OK",
			"sim absent => +CPIN: NOT READY", "AT+CPIN? => ERROR", "AT+CMEE=2;+CPIN? => +CME ERROR: SIM not inserted",
		}},
		"pin": {0, []string{
			"sim locked => +CPIN: SIM PIN", `AT+CPIN="1" => ERROR`, `AT+CPIN="2" => ERROR`, `AT+CPIN="3" => ERROR`,
			`AT+CPIN="1234" => ERROR`, "AT+CPIN? => +CPIN: SIM PUK | OK",
		}},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				h := newHost(t, module.Config{Personality: test.personality})
				require.Equal(t, "ATE0 | OK", h.step("ATE0"))
				for _, step := range test.steps {
					sent, want, _ := strings.Cut(step, " => ")
					require.Equal(t, want, h.step(sent), sent)
				}
			})
		})
	}
}

func TestEveryWayToDialAnEmergencyIsCounted(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		h := newHost(t, module.Config{Personality: module.Telit})
		h.step("network-numbers 0800112112")
		h.step("test-number 911")
		for i, command := range []string{"ATD112;", "atd 911;", "ATE0D112I;", "AT+CMEE=1;D0800112112;", "AT+CECALL=2", "AT+CECALL=0", "AT#EMRGD=1"} {
			h.step(command)
			require.Equal(t, i+1, h.State().EmergencyDials, command)
		}
	})
}

func TestAnUnregisteredModuleCannotBeRung(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		h := newHost(t, module.Config{})
		h.step("AT+COPS=2")
		h.Ring("5550100", nil)
		require.NotContains(t, h.step("AT"), "RING")
		require.Equal(t, []module.Ending{{Cause: module.CauseNoResponse}}, h.endings)
	})
}

func TestControlMistakes(t *testing.T) {
	for text, want := range map[string]string{
		"": "no module control", "explode": "want one of reboot, vanish", "sim": `want "sim normal|`, "sim gone": `unknown card "gone"`,
		"quirk q16": "unknown quirk", "quirk mute maybe": "unknown switch", "country 1000": "mobile country code",
		"sim-numbers 1234567": "up to 6 digits", "network-numbers 110:army": "unknown category", "latency soon": "not a time",
	} {
		_, err := module.ParseControl(text)
		require.ErrorContains(t, err, want)
	}
	for _, quirk := range module.Quirks() {
		_, err := module.ParseControl(" QUIRK  " + quirk.String() + " Off")
		require.NoError(t, err)
		require.NotEmpty(t, quirk.Help())
	}
}

func FuzzCommandsAndControls(f *testing.F) {
	f.Add(uint8(3), "quirk q2\nAT#MSDSEND\n01\x1a\nAT#EMRGD=64\nAT+CRSM=178,28489,2,4,18\nreboot\nAT+COPS=?")
	f.Fuzz(func(t *testing.T, personality uint8, script string) {
		synctest.Test(t, func(t *testing.T) {
			h := newHost(t, module.Config{Personality: module.Personality(personality % 5)})
			for line := range strings.Lines(script) {
				if control, err := module.ParseControl(line); err == nil {
					control(h.Module)
				} else {
					_, _ = io.WriteString(h.port, line+"\r") // the port may have been made to vanish
				}
				time.Sleep(time.Second)
			}
			require.LessOrEqual(t, h.State().Calls, 1)
		})
	})
}
