package modem

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var syncEvent, msdEvent = Event{Kind: EventSync}, Event{Kind: EventMSD}

func askingPSAP(config PSAPConfig) *PSAP {
	m := NewPSAP(bench, config)
	m.Request()
	return m
}

func TestThePSAPsSideOfATransfer(t *testing.T) {
	heard := slices.Concat(controls(t, bench, times(3, send)...), uplink(t, bench, randomMSD(1), Fast, 1), silence(12*messageSamples))
	for name, test := range map[string]struct {
		config PSAPConfig
		acks   []control
	}{
		"reference counts":    {PSAPConfig{}, slices.Concat(times(5, ack), times(5, higherACK(0)))},
		"no link-layer ACK":   {PSAPConfig{SkipLinkACK: true, ACKValue: 2}, times(5, higherACK(2))},
		"no higher-layer ACK": {PSAPConfig{NoHigherLayerACK: true}, times(5, ack)},
		"other counts":        {PSAPConfig{LinkACKs: 2, HigherLayerACKs: 1}, []control{ack, ack, higherACK(0)}},
	} {
		m := NewPSAP(bench, test.config)
		events, output := play(m, heard)
		assert.Equal(t, []Event{{Kind: EventSend}, syncEvent, msdEvent}, events, name)
		assert.Equal(t, [MSDBytes]byte(randomMSD(1)), m.MSD(), name)
		assert.Equal(t, slices.Concat(times(3, start), times(2, nack), test.acks), messagesIn(output), name)
		assert.False(t, m.Transmitting(), name)
	}
}

func TestThePSAPAsksOnlyAfterEnoughSends(t *testing.T) {
	for config, sends := range map[PSAPConfig]int{{}: 1, {Sends: 4}: 3, {IgnoreSend: true}: 5} {
		m := NewPSAP(bench, config)
		play(m, controls(t, bench, times(sends, send)...))
		assert.False(t, m.Transmitting(), "%+v", config)
	}
}

func TestThePSAPGivesUpButHearsTheAnswerToItsLastStart(t *testing.T) {
	events, output := play(askingPSAP(PSAPConfig{Starts: 3}), silence(10*messageSamples))
	assert.Equal(t, []Event{{Kind: EventUnanswered}}, events)
	assert.Equal(t, times(3, start), messagesIn(output))

	events, _ = play(askingPSAP(PSAPConfig{Starts: 1}), slices.Concat(silence(2*messageSamples), uplink(t, bench, nil, Fast, 1)))
	assert.Equal(t, []Event{syncEvent, msdEvent}, events)
}

func TestASendCutShortIsNotTakenForTheMSD(t *testing.T) {
	for cut := 0; cut <= messageSamples; cut += FrameSamples {
		events, _ := play(askingPSAP(PSAPConfig{}), slices.Concat(controls(t, bench, send)[:cut], uplink(t, bench, randomMSD(1), Fast, 1)))
		assert.Equal(t, []Event{syncEvent, msdEvent}, events, "cut at %d", cut)
	}
}

func TestDataBeforeAFragmentIsNotTakenForASyncFrame(t *testing.T) {
	for seed := range uint64(40) {
		events, _ := play(askingPSAP(PSAPConfig{}), uplink(t, bench, randomMSD(seed), Fast, 1))
		require.Equal(t, []Event{syncEvent, msdEvent}, events, "MSD %d", seed)
	}
}

func TestThePSAPAsksAgainAfterAFailedTransmission(t *testing.T) {
	for kind, heard := range map[EventKind][]int16{
		EventUndecoded: slices.Concat(uplink(t, otherTables(t), randomMSD(1), Fast, Versions), silence(2*messageSamples)),
		EventLockLost:  slices.Concat(uplink(t, bench, randomMSD(1), Fast, 1)[:6000], silence(7*messageSamples)),
	} {
		events, output := play(askingPSAP(PSAPConfig{}), heard)
		assert.Equal(t, []Event{syncEvent, {Kind: kind}}, events)
		assert.Equal(t, []control{start, nack, start}, slices.Compact(messagesIn(output)))
	}
}

func TestAcknowledgeWaitsForTheMessageInProgressAndStopDoesNot(t *testing.T) {
	m := askingPSAP(PSAPConfig{})
	play(m, silence(FrameSamples))
	m.Acknowledge(2)
	var began []control
	var frame Frame
	for frames := 0; m.Transmitting(); frames++ {
		m.Process(new(Frame), &frame)
		if message, value := m.Began(); message != NoMessage {
			began = append(began, control{message, value})
			assert.Equal(t, 19, frames%20)
		}
	}
	assert.Equal(t, times(5, higherACK(2)), began)

	m.Request()
	play(m, silence(FrameSamples))
	m.Stop()
	assert.False(t, m.Transmitting())
	_, output := play(m, silence(FrameSamples))
	assert.Equal(t, silence(FrameSamples), output)
}
