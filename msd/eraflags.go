package msd

// ERAFault is one item of an ERA-GLONASS unit's self-test.
type ERAFault uint8

// The self-test's items, in wire order.
const (
	FaultMicrophoneConnection ERAFault = iota
	FaultMicrophone
	FaultRightSpeaker
	FaultLeftSpeaker
	FaultSpeakers
	FaultIgnitionLine
	FaultSIM
	FaultStatusIndicator
	FaultBattery
	FaultBatteryLow
	FaultCrashSensor
	FaultFirmware
	FaultModuleInterface
	FaultGNSSReceiver
	FaultRAIM
	FaultGNSSAntenna
	FaultModule
	FaultEventMemoryFull
	FaultCrashMemoryFull
	FaultOtherCritical
	FaultOtherNonCritical
)

var eraFaultNames = names{
	"microphone connection", "microphone", "right speaker", "left speaker", "speakers",
	"ignition line", "SIM", "status indicator", "battery", "battery voltage low",
	"crash sensor", "firmware image", "communication module interface", "GNSS receiver", "GNSS integrity",
	"GNSS antenna", "communication module", "event memory full", "crash profile memory full",
	"other critical fault", "other non-critical fault",
}

func (f ERAFault) String() string { return eraFaultNames.of(uint8(f)) }

// ERACrash is a kind of crash that an ERA-GLONASS unit reports.
type ERACrash uint8

// The kinds of crash, in wire order.
const (
	CrashFront ERACrash = iota
	CrashLeft
	CrashRight
	CrashRear
	CrashRollover
	CrashSide
	CrashFrontOrSide
	CrashOther
)

var eraCrashNames = names{"front", "left", "right", "rear", "rollover", "side", "front or side", "another type"}

func (c ERACrash) String() string { return eraCrashNames.of(uint8(c)) }
