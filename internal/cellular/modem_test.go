package cellular_test

import (
	"os"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/module"
	"github.com/ecall/ecall/internal/cellular/profile"
	"github.com/ecall/ecall/ivs"
	"github.com/ecall/ecall/modem"
)

// psap keeps the first byte of each MSD that it receives.
type psap struct {
	mu       sync.Mutex
	modem    *modem.PSAP
	received []byte
}

func newPSAP() *psap { return &psap{modem: modem.NewPSAP(modem.BenchTables(), modem.PSAPConfig{})} }

func (p *psap) Exchange(heard, spoken *modem.Frame) {
	p.with(func() {
		if p.modem.Process(heard, spoken).Kind == modem.EventMSD {
			p.received = append(p.received, p.modem.MSD()[0])
		}
	})
}

func (p *psap) with(do func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	do()
}

func (p *psap) got() (received []byte) {
	p.with(func() { received = p.received })
	return received
}

func (r *rig) useProfile(text string) {
	path := filepath.Join(r.t.TempDir(), "own.toml")
	require.NoError(r.t, os.WriteFile(path, []byte(text), 0o600))
	var err error
	r.config.Profile, err = profile.Load(path)
	require.NoError(r.t, err)
}

func TestTheModulesOwnModemIsFollowed(t *testing.T) {
	bubble(t, module.Telit, func(r *rig) {
		r.config.ModuleModem = true
		r.start()
		far := newPSAP()
		id := r.dial(ivs.Dial{Kind: ivs.Automatic, MSD: []byte{1}})
		r.setup().Answer(far)
		require.Equal(r.t, ivs.Connected{Call: id, Via: ivs.ModuleModem}, next[ivs.Connected](r))
		for fresh := range byte(2) {
			require.Equal(r.t, ivs.MSDRequested{Call: id, Via: ivs.ModuleModem}, next[ivs.MSDRequested](r))
			r.bearer.Do(ivs.SendMSD{Call: id, Via: ivs.ModuleModem, MSD: []byte{2 + fresh}})
			next[ivs.MSDReceived](r)
			require.Equal(r.t, ivs.Acknowledged{Call: id, Via: ivs.ModuleModem}, next[ivs.Acknowledged](r))
			r.pass(5 * time.Second)
			if fresh == 0 {
				far.with(far.modem.Request)
			}
		}
		require.Equal(r.t, []byte{1, 2}, far.got(), "each request is answered with what was loaded before it")
		far.with(func() { far.modem.Acknowledge(2) })
		require.Equal(r.t, ivs.AckClearDown, next[ivs.Acknowledged](r).Value)
	})
}

func TestAModemWhoseLinesAreNotKnownSendsAndIsNotReported(t *testing.T) {
	forEach(t, []module.Personality{module.Quectel, module.UBlox}, func(t *testing.T, personality module.Personality) {
		bubble(t, personality, func(r *rig) {
			r.config.ModuleModem = true
			r.start()
			far := newPSAP()
			_, call := r.talk(ivs.Dial{Kind: ivs.Manual, MSD: []byte{7}}, far)
			r.pass(10 * time.Second)
			require.Equal(r.t, []byte{7}, far.got())
			require.Empty(r.t, all[ivs.Acknowledged](r))
			call.Release()
			next[ivs.Ended](r)

			r.talk(ivs.Dial{Kind: ivs.Manual}, far)
			far.with(far.modem.Request)
			r.pass(10 * time.Second)
			require.Equal(r.t, []byte{7}, far.got(), "an earlier incident's MSD is never sent")
		})
	})
}

func TestAFileCanSupplyTheModemsLines(t *testing.T) {
	bubble(t, module.Quectel, func(r *rig) {
		r.useProfile("format = 1\nbase = 'quectel'\nmodem.acknowledged = [{ line = '+QECIND: simulated ACK,{value}' }]")
		r.config.ModuleModem = true
		r.start()
		id, _ := r.talk(ivs.Dial{Kind: ivs.Test, MSD: []byte{7}}, newPSAP())
		require.Equal(r.t, id, next[ivs.Acknowledged](r).Call)
	})
}

func TestTheHostsModemStandsInForOneThatTakesNoMSD(t *testing.T) {
	bubble(t, module.Telit, func(r *rig) {
		r.config.ModuleModem = true
		r.start()
		r.dial(ivs.Dial{Kind: ivs.Automatic, MSD: []byte{1}})
		r.setup().Answer(nil)
		require.Equal(r.t, ivs.InBand, next[ivs.Connected](r).Via)
		require.NotEmpty(r.t, r.lastHealth().ModemProblem)
	}, "quirk reject-msd")
}
