package modem

import (
	"slices"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var startEvent = Event{Kind: EventStart}

func hear(t *testing.T, m *IVS, messages ...control) []Event {
	t.Helper()
	events, _ := play(m, controls(t, bench, messages...))
	return events
}

// sendingIVS has just answered a START.
func sendingIVS(t *testing.T) *IVS {
	t.Helper()
	m := NewIVS(bench, IVSConfig{})
	require.Equal(t, []Event{startEvent}, hear(t, m, start))
	require.NoError(t, m.Send(randomMSD(1)))
	return m
}

func TestPushSendsFiveMessagesInTwoSeconds(t *testing.T) {
	m := NewIVS(bench, IVSConfig{})
	m.Push()
	assert.True(t, m.Transmitting())
	_, output := play(m, silence(7*messageSamples))
	assert.True(t, slices.Equal(controls(t, bench, send, send, send, send, send, gap, gap), output))
	assert.False(t, m.Transmitting())
}

func TestStartEndsThePushAndRepeatsUntilAnswered(t *testing.T) {
	m := NewIVS(bench, IVSConfig{})
	m.Push()
	assert.Equal(t, []Event{startEvent}, hear(t, m, start))
	assert.False(t, m.Transmitting())
	assert.Equal(t, []Event{startEvent}, hear(t, m, start))
}

func TestThreeStartLockNeedsTheSameTimingThrice(t *testing.T) {
	m := NewIVS(bench, IVSConfig{ThreeStartLock: true})
	assert.Empty(t, hear(t, m, start, start))
	play(m, silence(FrameSamples))
	assert.Empty(t, hear(t, m, start, start))
	assert.Equal(t, []Event{startEvent}, hear(t, m, start))
}

func TestSendPlaysTheUplinkSignal(t *testing.T) {
	m, want := sendingIVS(t), uplink(t, bench, randomMSD(1), Fast, Versions)
	require.ErrorIs(t, m.Send(make([]byte, MSDBytes+1)), ErrMSDTooLong)
	_, output := play(m, silence(len(want)))
	assert.True(t, slices.Equal(want, output))
}

func TestWhatEndsATransfer(t *testing.T) {
	confirmed := Event{Kind: EventHigherLayerACK}
	for name, test := range map[string]struct {
		heard []control
		want  []Event
	}{
		"one ACK does not":        {[]control{nack, ack, nack, ack}, nil},
		"stale STARTs do not":     {[]control{start, start, start, start, nack}, nil},
		"our own echo does not":   {times(3, send), nil},
		"one clear-down does not": {[]control{higherACK(2), higherACK(0), higherACK(2)}, nil},
		"two ACKs":                {times(5, ack), []Event{{Kind: EventLinkACK}}},
		"two ACKs round a loss":   {[]control{ack, gap, ack}, []Event{{Kind: EventLinkACK}}},
		"no link-layer ACK":       {times(5, higherACK(0)), []Event{confirmed}},
		"both ACKs, then clear-down": {
			slices.Concat(times(2, ack), times(3, higherACK(0)), times(3, higherACK(2))),
			[]Event{{Kind: EventLinkACK}, confirmed, {Kind: EventHigherLayerACK, Value: 2}},
		},
	} {
		m := sendingIVS(t)
		assert.Equal(t, test.want, hear(t, m, test.heard...), name)
		assert.Equal(t, test.want == nil, m.Transmitting(), name)
	}
}

func TestAHigherLayerACKCountsAgainOnlyInANewRun(t *testing.T) {
	m, value := NewIVS(bench, IVSConfig{}), higherACK(0)
	assert.Len(t, hear(t, m, value, value, gap, value, value), 1)
	assert.Empty(t, hear(t, m, slices.Concat(times(6, gap), times(1, value), times(6, gap))...))
	assert.Len(t, hear(t, m, value, value), 1)
	assert.Len(t, hear(t, m, start, value, value), 2)
}

func TestANewRequestAfterTheACKIsHeardAtOnce(t *testing.T) {
	assert.Equal(t, []Event{{Kind: EventLinkACK}, startEvent}, hear(t, sendingIVS(t), ack, ack, start))
}

func TestStartsInFlightAtStopGiveNoEvent(t *testing.T) {
	m := sendingIVS(t)
	m.Stop()
	assert.False(t, m.Transmitting())
	assert.Empty(t, hear(t, m, times(4, start)...))
	assert.NotEmpty(t, hear(t, m, start, start), "the PSAP really is asking")

	m = NewIVS(bench, IVSConfig{})
	m.Push()
	m.Stop()
	assert.Equal(t, []Event{startEvent}, hear(t, m, start), "nothing is stale after a mere push")
}

func TestRestartShiftsTheSignalAndTurnsRobustAfterTenNACKs(t *testing.T) {
	m := sendingIVS(t)
	for attempt, mode := range []Mode{Fast, Robust} {
		assert.Empty(t, hear(t, m, slices.Concat(times(5, nack), times(2, start))...))
		events, output := play(m, controls(t, bench, start, nack))
		require.Equal(t, []Event{{Kind: EventRestart, Mode: mode}}, events)
		began := messageSamples - 2*FrameSamples + (attempt+1)*restartShift%FrameSamples
		assert.True(t, slices.Equal(uplink(t, bench, nil, mode, 0), output[began:][:syncSamples]))
	}
}

func TestTheIVSKeepsSendingWhenThePSAPFallsSilent(t *testing.T) {
	m := sendingIVS(t)
	assert.Equal(t, []Event{{Kind: EventLockLost}, {Kind: EventRestart}}, hear(t, m, times(30, gap)...))
	assert.True(t, m.Transmitting())
	m.Reset()
	assert.True(t, *m == *NewIVS(bench, IVSConfig{}))
}

func TestHearingComesWithinTwoFramesAndHolds(t *testing.T) {
	for onset := 0; onset < FrameSamples; onset += 13 {
		m := NewIVS(bench, IVSConfig{})
		var hearing []bool
		eachFrame(slices.Concat(noise(1, FrameSamples+onset, 3000), controls(t, bench, start, higherACK(0), gap)), func(frame *Frame) {
			m.Process(frame, frame)
			hearing = append(hearing, m.Hearing())
		})
		assert.False(t, hearing[0])
		assert.NotContains(t, hearing[3:43], false)
		assert.NotContains(t, hearing[47:], true)
	}
}

func TestASteadyToneDoesNotMuteForGood(t *testing.T) {
	m, tone := NewIVS(bench, IVSConfig{}), silence(messageSamples)
	repeat(tone, sinePeriod(16))
	play(m, tone)
	assert.False(t, m.Hearing())
}

func TestTheIVSIsSmallAndNeverAllocates(t *testing.T) {
	assert.Less(t, unsafe.Sizeof(IVS{}), uintptr(20000))
	m, msd := NewIVS(bench, IVSConfig{}), randomMSD(1)
	heard := controls(t, bench, start, nack, start, start, start, ack, ack, higherACK(0), higherACK(0))
	var out Frame
	assert.Zero(t, testing.AllocsPerRun(1, func() {
		m.Push()
		for at := 0; at < len(heard); at += FrameSamples {
			if m.Process((*Frame)(heard[at:]), &out) == startEvent {
				_ = m.Send(msd)
			}
		}
	}))
}
