package console

import (
	"github.com/ecall/ecall/internal/bench/psap"
	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/bench/sippsap"
	"github.com/ecall/ecall/internal/bench/voice"
	"github.com/ecall/ecall/internal/control"
	"github.com/ecall/ecall/internal/ims/media"
	"github.com/ecall/ecall/ivs"
)

// scene is all that the page draws. It is private to the page, and may change
// with it. Times are milliseconds on the timeline.
type scene struct {
	Now    int64               `json:"now"`
	Tables string              `json:"tables"`
	Can    map[actionName]bool `json:"can"`
	Desk   deskScene           `json:"desk"`
	// A PSAP on its own has none of these three.
	Setup   *setupScene   `json:"setup"`
	Vehicle *vehicleScene `json:"vehicle"`
	Network *networkScene `json:"network"`
	News    news          `json:"news"`
}

type deskScene struct {
	Calling  bool           `json:"calling"`
	Answered bool           `json:"answered"`
	Bearer   ivs.Bearer     `json:"bearer"`
	Manner   psap.Manner    `json:"manner"`
	Answer   sippsap.Answer `json:"answer"` // empty without SIP
	Text     media.State    `json:"text"`
}

type setupScene struct {
	Bearer   ivs.Bearer `json:"bearer"`
	Profile  string     `json:"profile"`
	Profiles []string   `json:"profiles"`
	// ConfigFile is set if the daemon is external.
	ConfigFile string `json:"config_file"`
}

type vehicleScene struct {
	// Unit is nil while no daemon answers.
	Unit *control.Status `json:"unit"`
	// Foreign is true of an external daemon that has another configuration.
	Foreign    bool        `json:"foreign"`
	StatusLamp rig.Lamp    `json:"status_lamp"`
	FaultLamp  rig.Lamp    `json:"fault_lamp"`
	Ignition   bool        `json:"ignition"`
	Hears      voice.Sound `json:"hears"`
}

type networkScene struct {
	quality
	Codec      string   `json:"codec"`
	Codecs     []string `json:"codecs"`
	SIM        bool     `json:"sim"`
	Registered bool     `json:"registered"`
	IPDown     bool     `json:"ip_down"`
}
