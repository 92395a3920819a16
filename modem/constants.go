package modem

// The figures of TS 26.267 and TS 26.268. Those marked "unconfirmed" are from
// memory: no public excerpt of the standard gives them.

const (
	// SampleRate is the rate of all audio, in samples a second.
	SampleRate = 8000
	// FrameSamples is the length of a frame: 20 ms.
	FrameSamples = 160
	// MSDBytes is the size of every transfer; a shorter MSD is padded with zeros.
	MSDBytes = 140
	// Versions is the number of redundancy versions in a transmission.
	Versions = 8
)

// Frame is 20 ms of mono audio.
type Frame = [FrameSamples]int16

// Uplink coding.
const (
	msdBits        = 8 * MSDBytes
	crcBits        = 28
	blockBits      = msdBits + crcBits
	tailBits       = 3
	trellisSteps   = blockBits + tailBits
	codedBits      = 3*blockBits + 4*tailBits
	versionBits    = 1380
	symbolBits     = 3
	symbolValues   = 1 << symbolBits
	versionSymbols = versionBits / symbolBits

	crcGenerator    = 0x1587C919 // unconfirmed
	turboIterations = 8
)

// Where the parts of the coded buffer begin, after the systematic bits (unconfirmed).
const (
	tail1At   = blockBits
	tail2At   = tail1At + tailBits
	parity1At = tail2At + tailBits
	parity2At = parity1At + trellisSteps
)

// pulseShape is the basic waveform of both directions (unconfirmed).
var pulseShape = [...]int16{40, -200, 560, -991, -1400, 7636, 15000, 7636, -1400, -991, 560, -200, 40}

// The sync frame. Its amplitudes and the length of a fragment are unconfirmed.
const (
	syncSamples      = 13 * FrameSamples
	toneSamples      = 512
	toneAmplitude    = 10000
	syncTableSamples = 10 * FrameSamples

	preambleSigns   = "----+-+--++-++++-+-++--+---++++-+-++--+---++++-+-++--+----+-+--++-+++"
	preamblePulses  = len(preambleSigns)
	pulseSpacing    = 22
	preambleSpan    = (preamblePulses - 1) * pulseSpacing
	pulseAmplitude  = 20000
	downlinkLift    = 5000  // added to each pulse of a control message's preamble
	downlinkResting = 12000 // the level between those pulses

	fragmentFrames  = 4
	fragmentSamples = 576 // the end of the preamble, after zeros
	fragmentPulses  = (fragmentSamples-1)/pulseSpacing + 1
	trackingSpan    = 240 // how far timing may jump, either way
)

// A format is the shape of one uplink mode.
type format struct {
	symbolSamples int
	pulseAt       int // unconfirmed
	tonePeriod    int
	versionFrames int
	partAt        [versionParts]int // the frame where each data part begins (unconfirmed)
}

const versionParts = 3

var (
	partSymbols = [versionParts]int{150, 150, 160}
	formats     = [...]format{
		Fast:   {symbolSamples: 16, pulseAt: 3, tonePeriod: 16, versionFrames: 66, partAt: [...]int{1, 22, 43}},
		Robust: {symbolSamples: 32, pulseAt: 5, tonePeriod: 10, versionFrames: 116, partAt: [...]int{1, 39, 77}},
	}
)

// Control messages. Places count from the end of the sync frame.
const (
	messageSamples = 20 * FrameSamples
	fieldSamples   = 3 * FrameSamples
	digitSamples   = 32
	linkFieldAt    = 3 * FrameSamples
	firstFieldAt   = 1 * FrameSamples // of a higher-layer ACK
	secondFieldAt  = firstFieldAt + fieldSamples
)

// codeWords are those of START, NACK, ACK and SEND.
var codeWords = [...]uint64{0xA72F29841FAB376, 0x4C41FD66ED27179, 0x97A8C41FAB37693, 0xDBE9397946107EA}

// The reference modem's counts. How it uses them is unconfirmed.
const (
	pushMessages        = 5
	lockMessages        = 3
	lockMisses          = 4
	restartStarts       = 3
	restartShift        = 87 // samples
	robustNACKs         = 10
	endingACKs          = 2
	reliableHigherACKs  = 2
	doubtfulHigherACKs  = 3
	triggeringSends     = 2
	referenceStarts     = 500
	referenceLinkACKs   = 5
	referenceHigherACKs = 5
)
