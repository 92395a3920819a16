package cellular

import "time"

// Reopening the port.
const (
	longestReopenPause = 2 * time.Second
	pauseAfterBanner   = 100 * time.Millisecond
	steadyAfter        = 30 * time.Second
	// A USB module takes up to half a minute to come back.
	callOutlivesPort   = 30 * time.Second
	dialWaitsForModule = 10 * time.Second
)

// Listing the calls.
const (
	// The answer starts the 4 s in which the MSD should arrive.
	pollInSetUp     = 100 * time.Millisecond
	pollInCall      = 500 * time.Millisecond
	pollForCallBack = 2 * time.Second
	pollAgain       = 20 * time.Millisecond

	// One list without a call proves nothing: its line may have been lost.
	missesIfExpected   = 2
	missesIfUnexpected = 3
)

// Placing and ending calls.
const (
	callMustShowWithin  = 10 * time.Second
	assumeAnsweredAfter = 3 * time.Second
	registrationWait    = 20 * time.Second
	longestDialTimeout  = 5 * time.Minute
	answerTimeout       = 5 * time.Second
	answerAgainAfter    = 500 * time.Millisecond
	hangUpTimeout       = 3 * time.Second
	hangUpAgainAfter    = 500 * time.Millisecond
	quickHangUps        = 6
	dialWaitsForHangUp  = 2 * time.Second

	audioAgainAfter = 100 * time.Millisecond
	quickAudioTries = 5
)

// Work in the background.
const (
	// choreGrace is how long a command that cannot be aborted may keep a call waiting.
	choreGrace = 200 * time.Millisecond
	// standbyDelay lets a Dial that comes with a Standby go first.
	standbyDelay  = 50 * time.Millisecond
	promptSpacing = 500 * time.Millisecond
	retryAfter    = 2 * time.Second

	heartbeat           = 15 * time.Second
	registrationPoll    = time.Second
	surveyInterval      = time.Minute
	cardInterval        = 5 * time.Minute
	scanInterval        = 15 * time.Minute
	reconfigurationSpan = 10 * time.Minute

	radioTimeout     = 15 * time.Second
	selectionTimeout = 3 * time.Minute
)

func after(delay time.Duration) time.Time { return time.Now().Add(delay) }
