package module

import (
	"strconv"
	"strings"
	"time"
)

// Quirk is a way for a module to misbehave.
type Quirk uint8

// The first fifteen are also called q1 to q15. [Quirk.Help] describes each.
const (
	URCInReply Quirk = iota
	SplitLines
	SilentReset
	RebootOnCommand
	NoCarrierInReply
	DataCall
	Reenumerate
	ATHIgnored
	CRing
	URCsElsewhere
	DataOnly
	DialBlocks
	AudioRefused
	OddSpelling
	OddReport

	LateReplies
	MissingLines
	DamagedLines
	Garbage
	EndlessLines
	Mute
	ForgetSettings
	RadioOff
	RejectFlagged
	IgnoreFlagged
	LostDialResult
	NeedsRegistration
	NoCallList
	UnabortableScan
	QuietCard
	NoPINCounter
	RejectMSD
	NoAudio
	AudioStall
	AudioBurst
	AudioGone
	UplinkBlocks
)

const (
	lateBy        = 1500 * time.Millisecond
	endlessLength = 80_000
)

var quirkTable = [...]struct {
	name, help string
	every      int // it strikes at every so many chances
}{
	URCInReply:        {name: "urc-in-reply", help: "a +CREG report lands inside each reply"},
	SplitLines:        {name: "split-lines", help: "lines come in pieces, with odd line ends"},
	SilentReset:       {name: "silent-reset", help: "once: calls and settings are lost, with no banner"},
	RebootOnCommand:   {name: "reboot-on-command", help: "once: the next command gets a reboot instead of a result"},
	NoCarrierInReply:  {name: "no-carrier-in-reply", help: "NO CARRIER comes inside the next command's reply"},
	DataCall:          {name: "data-call", help: "+CLCC lists a data session as call 1"},
	Reenumerate:       {name: "reenumerate", help: "once: a reboot, with the ports away for 5 s"},
	ATHIgnored:        {name: "ath-ignored", help: "ATH leaves a call up unless +CVHU=0 was set"},
	CRing:             {name: "cring", help: "+CRING and +CLIP come instead of RING"},
	URCsElsewhere:     {name: "urcs-elsewhere", help: "unsolicited lines go to another port"},
	DataOnly:          {name: "data-only", help: "registered for LTE data, and denied for voice"},
	DialBlocks:        {name: "dial-blocks", help: "a dial has no result until the answer, and any character kills it"},
	AudioRefused:      {name: "audio-refused", help: "the first two tries in a call to switch audio on fail"},
	OddSpelling:       {name: "odd-spelling", help: "no spaces or quotes, leading zeros, errors in words"},
	OddReport:         {name: "odd-report", help: "+CEER gives no cause"},
	LateReplies:       {name: "late-replies", help: "every 7th command takes 1.5 s", every: 7},
	MissingLines:      {name: "missing-lines", help: "every 11th line is lost", every: 11},
	DamagedLines:      {name: "damaged-lines", help: "every 7th line, if it begins with +, is cut short", every: 7},
	Garbage:           {name: "garbage", help: "noise and nonsense come before every 3rd line", every: 3},
	EndlessLines:      {name: "endless-lines", help: "80 kB with no line end come before every 25th line", every: 25},
	Mute:              {name: "mute", help: "the AT port neither hears nor speaks; a call goes on"},
	ForgetSettings:    {name: "forget-settings", help: "once: settings are lost, and a call goes on"},
	RadioOff:          {name: "radio-off", help: "once: the radio is switched off, as by +CFUN=4"},
	RejectFlagged:     {name: "reject-flagged", help: "a dial with an eCall flag or a category gets ERROR"},
	IgnoreFlagged:     {name: "ignore-flagged", help: "such a dial gets OK, and no call"},
	LostDialResult:    {name: "lost-dial-result", help: "a dial places its call, and has no result"},
	NeedsRegistration: {name: "needs-registration", help: "no emergency call after +COPS=2"},
	NoCallList:        {name: "no-call-list", help: "+CLCC gets ERROR"},
	UnabortableScan:   {name: "unabortable-scan", help: "nothing ends a network scan early"},
	QuietCard:         {name: "quiet-card", help: "a change of card is not announced"},
	NoPINCounter:      {name: "no-pin-counter", help: "the PIN tries that are left cannot be read"},
	RejectMSD:         {name: "reject-msd", help: "the built-in modem takes no MSD"},
	NoAudio:           {name: "no-audio", help: "every try to switch audio on fails"},
	AudioStall:        {name: "audio-stall", help: "no audio passes either way"},
	AudioBurst:        {name: "audio-burst", help: "audio reaches the host 200 ms at a time"},
	AudioGone:         {name: "audio-gone", help: "the PCM port vanishes"},
	UplinkBlocks:      {name: "uplink-blocks", help: "the host's audio is not read, so its writes block"},
}

// Quirks lists them all.
func Quirks() []Quirk {
	quirks := make([]Quirk, len(quirkTable))
	for i := range quirks {
		quirks[i] = Quirk(i)
	}
	return quirks
}

func (q Quirk) String() string { return quirkTable[q].name }

// Help says what the quirk does.
func (q Quirk) Help() string { return quirkTable[q].help }

// UnmarshalText reads a quirk's name, or q1 to q15.
func (q *Quirk) UnmarshalText(text []byte) (err error) {
	digits, numbered := strings.CutPrefix(strings.ToLower(string(text)), "q")
	if n, err := strconv.Atoi(digits); numbered && err == nil && n >= 1 && n <= int(OddReport)+1 {
		*q = Quirk(n - 1)
		return nil
	}
	var names []string
	for _, quirk := range Quirks() {
		names = append(names, quirk.String())
	}
	*q, err = choose[Quirk]("quirk", names, string(text))
	return err
}

// SetQuirk switches a quirk on or off. Some happen once, when switched on.
func (m *Module) SetQuirk(quirk Quirk, on bool) {
	m.post(func() {
		switch {
		case !on:
			delete(m.quirks, quirk)
			m.pcm.readOn()
			if quirk == AudioGone && m.at != nil {
				m.replug()
			}
		case quirk == SilentReset:
			m.resetSilently()
		case quirk == Reenumerate:
			m.reboot(true)
		case quirk == ForgetSettings:
			m.forget()
		case quirk == RadioOff:
			m.radio.off = true
		default:
			m.quirks[quirk] = 0
		}
		if m.has(AudioGone) {
			m.pcm.close()
			m.pcm = nil
		}
		m.updateRegistration()
	})
}

// setLatency makes each command take so long.
func (m *Module) setLatency(delay time.Duration) { m.post(func() { m.delay = delay }) }

func (m *Module) has(quirk Quirk) bool {
	_, on := m.quirks[quirk]
	return on
}

// strikes gives a quirk that comes and goes one more chance.
func (m *Module) strikes(quirk Quirk) bool {
	if !m.has(quirk) {
		return false
	}
	m.quirks[quirk]++
	return m.quirks[quirk]%quirkTable[quirk].every == 0
}
