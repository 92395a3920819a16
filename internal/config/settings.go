// Package config reads the daemon's TOML file. It knows the keys and their
// types; what the values must be is for the parts that use them to say.
//
// A nil pointer or an empty string is a setting that was left out.
package config

import (
	"fmt"
	"strings"
	"time"
)

// Settings is the whole file.
type Settings struct {
	Mode          Mode   `toml:"mode"`
	TestNumber    string `toml:"test_number"`
	StateDir      string `toml:"state_dir"`
	ControlSocket string `toml:"control_socket"`
	Discreet      bool   `toml:"discreet"`

	Vehicle  Vehicle  `toml:"vehicle"`
	Cellular Cellular `toml:"cellular"`
	Audio    Audio    `toml:"audio"`
	Modem    Modem    `toml:"modem"`
	Call     Call     `toml:"call"`
	Timers   Timers   `toml:"timers"`
	GNSS     GNSS     `toml:"gnss"`
	GPIO     GPIO     `toml:"gpio"`
	CAN      CAN      `toml:"can"`
	Power    Power    `toml:"power"`
	IMS      *IMS     `toml:"ims"`
	Log      Log      `toml:"log"`
}

// Mode says whether emergency calls may be placed.
type Mode string

// The modes.
const (
	Live  Mode = "live"
	Bench Mode = "bench"
)

// Duration is a length of time, written with its unit.
type Duration string

// Parse reads a time such as "500ms" or "1h30m".
func (d Duration) Parse() (time.Duration, error) {
	const longest = 7 * 24 * time.Hour
	length, err := time.ParseDuration(strings.ToLower(strings.ReplaceAll(string(d), " ", "")))
	if err != nil || length < 0 || length > longest {
		return 0, fmt.Errorf(`%.40q is not a time of up to a week with its unit, such as "500ms", "5s" or "1h"`, d)
	}
	return length, nil
}

// Vehicle is the fixed part of the MSD.
type Vehicle struct {
	VIN         string   `toml:"vin"`
	Type        string   `toml:"type"`
	Propulsion  []string `toml:"propulsion"`
	MSDVersion  *uint8   `toml:"msd_version"`
	DeltaVLimit *uint8   `toml:"delta_v_limit"`
}

// Cellular is the module.
type Cellular struct {
	Port      string `toml:"port"`
	Baud      int    `toml:"baud"`
	Profile   string `toml:"profile"`
	PIN       string `toml:"pin"`
	MSD       string `toml:"msd"`
	ECallOnly string `toml:"ecall_only"`
	Trace     bool   `toml:"trace"`
}

// Audio is the PCM devices and the prompts.
type Audio struct {
	Network     string `toml:"network"`
	Microphone  string `toml:"microphone"`
	Loudspeaker string `toml:"loudspeaker"`
	Prompts     string `toml:"prompts"`
}

// Modem is the in-band modem.
type Modem struct {
	Tables         string `toml:"tables"`
	ThreeStartLock bool   `toml:"three_start_lock"`
}

// Call is the rules for placing calls.
type Call struct {
	WithholdIdentity bool       `toml:"withhold_identity"`
	RedialGaps       []Duration `toml:"redial_gaps"`
	RedialRepeats    *int       `toml:"redial_repeats"`
	RedialAfterDrop  Duration   `toml:"redial_after_drop"`
}

// Timers are those of EN 16062.
type Timers struct {
	T1            Duration `toml:"t1"`
	T2            Duration `toml:"t2"`
	T3            Duration `toml:"t3"`
	T5            Duration `toml:"t5"`
	T6            Duration `toml:"t6"`
	T7            Duration `toml:"t7"`
	T9            Duration `toml:"t9"`
	T10           Duration `toml:"t10"`
	IgnitionGrace Duration `toml:"ignition_grace"`
}

// IMS is the SIP bearer.
type IMS struct {
	Proxy        string   `toml:"proxy"`
	Transport    string   `toml:"transport"`
	Identity     string   `toml:"identity"`
	Listen       string   `toml:"listen"`
	CAFile       string   `toml:"ca_file"`
	User         string   `toml:"user"`
	Password     string   `toml:"password"`
	SetupTimeout Duration `toml:"setup_timeout"`
	MediaTimeout Duration `toml:"media_timeout"`
	Offer        []string `toml:"offer"`
	Policy       Policy   `toml:"policy"`
	Camera       string   `toml:"camera"`
	FrameRate    uint8    `toml:"frame_rate"`
	VideoOut     string   `toml:"video_out"`
	FilesDir     string   `toml:"files_dir"`
	MaxFileBytes uint32   `toml:"max_file_bytes"`
}

// Policy says what to do about each medium that the PSAP adds.
type Policy struct {
	Text    string `toml:"text"`
	Message string `toml:"message"`
	File    string `toml:"file"`
	Video   string `toml:"video"`
}

// Log is the daemon's log.
type Log struct {
	Level  string `toml:"level"`
	Format string `toml:"format"`
}
