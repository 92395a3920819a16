package campaign

import (
	"cmp"
	"math/rand/v2"
	"time"

	"github.com/ecall/ecall/internal/bench/campaign/sound"
	"github.com/ecall/ecall/internal/bench/channel"
	"github.com/ecall/ecall/modem"
)

const (
	frameTime = time.Second * modem.FrameSamples / modem.SampleRate
	timerT4   = 5 * time.Second  // the PSAP's wait for SEND
	timerT7   = 20 * time.Second // the longest that the IVS sends
	// speechLead is how long the speech condition talks before the answer.
	speechLead = 1500 * time.Millisecond
)

// An outcome is what became of one transfer. Times count from the answer.
type outcome struct {
	sentAt, deliveredAt time.Duration // zero for never
	oneWay              time.Duration
	acknowledged        bool
	restarts, wrong     int
}

// A transfer is one call, from the answer until the IVS stops sending.
//
// It keeps a real line's timing: in each step both ends take the 20 ms that have
// just arrived and give the next 20 ms, so no frame is heard before it has been
// played in full.
type transfer struct {
	outcome
	condition condition
	msd       [modem.MSDBytes]byte
	ivs       *modem.IVS
	psap      *modem.PSAP
	line      *channel.Channel
	now       time.Duration

	slipAt, slip time.Duration
	speech       []int16
	psapBegan    bool

	ivsHeard, psapHeard, psapSpoken modem.Frame
}

func runTransfer(tables *modem.Tables, config modem.IVSConfig, c condition, codec string, seed uint64) (outcome, error) {
	random := rand.New(rand.NewPCG(seed, 0))
	t := &transfer{condition: c, ivs: modem.NewIVS(tables, config), psap: modem.NewPSAP(tables, c.psap)}
	for i := range t.msd {
		t.msd[i] = byte(random.Uint32())
	}
	if c.slip {
		t.slipAt, t.slip = frameTime*time.Duration(random.IntN(150)), frameTime*time.Duration(2*random.IntN(2)-1)
	}
	if c.speech {
		t.now, t.speech = -speechLead, sound.Babble(random, int((speechLead+timerT4)/frameTime)*modem.FrameSamples)
	}
	line := c.line
	line.Seed, line.Codec, line.RandomPhase, line.RoundTrip = random.Uint64(), codec, true, cmp.Or(line.RoundTrip, usualRoundTrip)
	if c.tandem {
		line.Tandem = tandemCodec()
	}
	t.oneWay = line.RoundTrip / 2
	var err error
	t.line, err = channel.New(line, channel.PartyFunc(func(heard, spoken *modem.Frame) { t.psapHeard, *spoken = *heard, t.psapSpoken }))
	for ; err == nil && !t.acknowledged && t.now < t.sentAt+timerT7; t.now += frameTime {
		err = t.step()
	}
	return t.outcome, err
}

func (t *transfer) step() error {
	if t.now == t.slipAt {
		t.line.Slip(t.slip)
	}
	t.stepPSAP()
	var spoken modem.Frame
	err := t.stepIVS(&spoken)
	if t.now < 0 {
		copy(spoken[:], t.speech)
	}
	if !t.psapBegan && len(t.speech) > 0 {
		t.speech = t.speech[copy(t.psapSpoken[:], t.speech):]
	}
	t.line.Exchange(&spoken, &t.ivsHeard)
	return err
}

func (t *transfer) stepPSAP() {
	if !t.psapBegan && t.now == cmp.Or(t.condition.pullAt, timerT4) {
		t.psap.Request()
	}
	event := t.psap.Process(&t.psapHeard, &t.psapSpoken)
	t.psapBegan = t.psapBegan || t.psap.Transmitting()
	switch {
	case event.Kind != modem.EventMSD:
	case t.psap.MSD() != t.msd:
		t.wrong++
	case t.deliveredAt == 0:
		t.deliveredAt = t.now
	}
}

func (t *transfer) stepIVS(spoken *modem.Frame) error {
	if t.now == 0 {
		t.ivs.Push()
	}
	switch t.ivs.Process(&t.ivsHeard, spoken).Kind {
	case modem.EventStart:
		t.sentAt = cmp.Or(t.sentAt, t.now+frameTime)
		return t.ivs.Send(t.msd[:])
	case modem.EventRestart:
		t.restarts++
	case modem.EventLinkACK, modem.EventHigherLayerACK:
		t.acknowledged = true
	default:
	}
	return nil
}
