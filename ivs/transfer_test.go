package ivs_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/ivs"
	"github.com/ecall/ecall/msd"
)

func TestInitiationEndsWithT3AndSpeechOpensWithT5(t *testing.T) {
	u := answered(t)
	u.wait(2*time.Second - 1)
	require.Empty(t, all[ivs.StopSending](u))
	u.wait(1)
	only[ivs.StopSending](u)
	u.wait(3*time.Second - 1)
	require.Empty(t, all[ivs.Speech](u))
	u.wait(1)
	require.True(t, only[ivs.Speech](u).On)
}

func TestSpeechOpensWhateverBecameOfTheMSD(t *testing.T) {
	for name, tc := range map[string]struct {
		then  func(*unit)
		after time.Duration
		step  ivs.Step
	}{
		"confirmed":       {func(u *unit) { u.send(ivs.MSDReceived{Call: u.call}, ivs.Acknowledged{Call: u.call}) }, 0, ivs.StepMSDConfirmed},
		"no link ACK":     {func(u *unit) { u.send(ivs.Acknowledged{Call: u.call}) }, 0, ivs.StepMSDConfirmed},
		"T6":              {func(u *unit) { u.send(ivs.MSDReceived{Call: u.call}) }, 5 * time.Second, ivs.StepMSDFailed},
		"T7":              {func(*unit) {}, 20 * time.Second, ivs.StepMSDFailed},
		"modem failure":   {func(u *unit) { u.send(ivs.TransportFailed{Call: u.call}) }, 0, ivs.StepMSDFailed},
		"a later version": {func(u *unit) { u.send(ivs.Acknowledged{Call: u.call, Value: 0x3}) }, 0, ivs.StepMSDFailed},
	} {
		t.Run(name, func(t *testing.T) {
			u := answered(t)
			u.request()
			tc.then(u)
			if tc.after > 0 {
				u.wait(tc.after - 1)
				require.Empty(t, all[ivs.Speech](u))
				u.wait(1)
			}
			require.True(t, only[ivs.Speech](u).On)
			require.Contains(t, u.steps(), tc.step)
			require.Empty(t, all[ivs.HangUp](u))
		})
	}
}

func TestResendIsRefreshedButKeepsTheIncidentsTime(t *testing.T) {
	u := answered(t)
	u.deliver()
	first := u.sent()
	require.Equal(t, msd.TimestampOf(noon), first.Timestamp)
	require.True(t, first.Automatic && first.PositionTrusted && !first.TestCall)
	require.EqualValues(t, 1, first.ID)

	u.wait(time.Minute)
	moved := msd.PositionFromDegrees(48.1, 11)
	u.send(ivs.Observed{UTC: noon.Add(time.Hour), Position: moved})
	u.forget()
	u.request()
	require.False(t, only[ivs.Speech](u).On)
	second := u.sent()
	require.EqualValues(t, 2, second.ID)
	require.Equal(t, moved, second.Position)
	require.Equal(t, first.Timestamp, second.Timestamp)
}

func TestIdentifierGoesOnAtOneAfter255(t *testing.T) {
	u := answered(t)
	for range 255 {
		u.deliver()
	}
	u.forget()
	u.request()
	require.EqualValues(t, 1, u.sent().ID)
	require.Len(t, u.machine.Records()[0].Confirmations, 16)
}

func TestConfirmationIsRecordedOnceWithItsTime(t *testing.T) {
	u := answered(t)
	u.wait(3 * time.Second)
	u.deliver()
	u.wait(time.Second)
	u.send(ivs.Acknowledged{Call: u.call})
	require.Equal(t, []ivs.Confirmation{{MessageID: 1, At: noon.Add(3 * time.Second)}}, u.machine.Records()[0].Confirmations)
}

func TestAcknowledgementOfNothingConfirmsNothing(t *testing.T) {
	u := answered(t)
	u.send(ivs.MSDReceived{Call: u.call}, ivs.Acknowledged{Call: u.call})
	require.Equal(t, []ivs.Step{ivs.StepSpeech}, u.steps())
	require.Zero(t, u.machine.Records()[0].MSDsDelivered)
}

func TestOnlyClearDownAndT2HangUp(t *testing.T) {
	u := answered(t)
	u.deliver()
	u.send(ivs.Cancel{}, ivs.Ignition{On: false}, ivs.Trigger{Kind: ivs.Test}, ivs.Acknowledged{Call: u.call, Value: 0x3})
	u.wait(time.Hour - 1)
	require.Empty(t, all[ivs.HangUp](u))
	u.wait(time.Hour)
	require.Equal(t, u.call, only[ivs.HangUp](u).Call)
	require.Empty(t, all[ivs.Dial](u))

	u = answered(t)
	u.send(ivs.Acknowledged{Call: u.call, Value: 0xE}) // reserved bits are ignored
	u.wait(time.Hour)
	only[ivs.HangUp](u)
	require.Empty(t, all[ivs.Dial](u))
}

func TestEndlessRequestsLeaveMostOfTheCallToSpeech(t *testing.T) {
	u := answered(t)
	var talking time.Duration
	const step = 400 * time.Millisecond
	for range 1500 {
		u.request()
		if u.state() == ivs.Talking {
			talking += step
		}
		u.wait(step)
	}
	require.Greater(t, talking, 7*time.Minute)
	require.Greater(t, len(all[ivs.SendMSD](u)), 3, "requests are still served")
}

func TestPartsThatDoNotEncodeAreLeftOut(t *testing.T) {
	config := liveConfig()
	config.Vehicle.VIN = "NOT A VIN"
	u := ready(t, config)
	u.send(ivs.Trigger{Kind: ivs.Automatic, Additional: &msd.AdditionalData{OID: "1.2", Data: make([]byte, 200)}})
	u.connect()
	u.request()
	message := u.sent()
	require.Equal(t, msd.UnknownVIN, message.VIN)
	require.Nil(t, message.Additional)
	require.Equal(t, msd.PositionFromDegrees(48, 11), message.Position)
	require.Contains(t, all[ivs.Progress](u), ivs.Progress{
		Step: ivs.StepMSDDegraded, Kind: ivs.Automatic, Reason: "would not encode: VIN, additional data",
	})
}

func TestIncidentIsDatedOnceTheClockIsSet(t *testing.T) {
	u := ready(t, liveConfig())
	u.send(ivs.Observed{Position: msd.UnknownPosition}, ivs.Trigger{Kind: ivs.Manual})
	u.connect()
	u.deliver()
	require.Zero(t, u.sent().Timestamp)
	u.wait(time.Minute)
	u.forget()
	u.send(ivs.Observed{UTC: noon, Position: msd.UnknownPosition})
	u.request()
	require.Equal(t, msd.TimestampOf(noon.Add(-time.Minute)), u.sent().Timestamp)
}
