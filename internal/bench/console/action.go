package console

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/ecall/ecall/internal/bench/channel"
	"github.com/ecall/ecall/internal/bench/module"
	"github.com/ecall/ecall/internal/bench/psap"
	"github.com/ecall/ecall/internal/bench/sippsap"
	"github.com/ecall/ecall/internal/ims/media"
	"github.com/ecall/ecall/internal/textfile"
	"github.com/ecall/ecall/ivs"
)

const mostTyped = 500 // characters in a line of chat

// actionName is one of the things that the page can ask for. It can send no
// step, path, address or number of its own.
type actionName string

const (
	restart actionName = "restart"

	crash       actionName = "crash"
	redButton   actionName = "red-button"
	cancelCall  actionName = "cancel"
	ignitionOn  actionName = "ignition-on"
	ignitionOff actionName = "ignition-off"
	vehicleChat actionName = "vehicle-chat"
	vehicleText actionName = "vehicle-text"
	allowMedium actionName = "allow"
	denyMedium  actionName = "deny"

	setCodec     actionName = "codec"
	setQuality   actionName = "quality"
	dropCall     actionName = "drop"
	cutIP        actionName = "cut-ip"
	restoreIP    actionName = "restore-ip"
	removeSIM    actionName = "remove-sim"
	insertSIM    actionName = "insert-sim"
	rebootModule actionName = "reboot"

	confirm   actionName = "confirm"
	askAgain  actionName = "ask-again"
	clearDown actionName = "clear-down"
	hangUp    actionName = "hang-up"
	callBack  actionName = "call-back"
	deskChat  actionName = "desk-chat"
	deskText  actionName = "desk-text"
	setManner actionName = "manner"
	setAnswer actionName = "answer"
)

// plainSteps are the actions that take no argument, and stand for one step.
var plainSteps = map[actionName]string{
	crash: "crash", redButton: "button hold", cancelCall: "button press",
	ignitionOn: "ignition on", ignitionOff: "ignition off", vehicleChat: "media add text",
	dropCall: "network drop", cutIP: "ip down", restoreIP: "ip up",
	removeSIM: "module sim absent", insertSIM: "module sim normal", rebootModule: "module reboot",
	confirm: "psap confirm", askAgain: "psap request", clearDown: "psap clear-down", hangUp: "psap release",
	deskChat: "sip add text",
}

// action is a name, with the fields that it needs.
type action struct {
	Name    actionName         `json:"name"`
	Text    string             `json:"text"`
	Medium  media.Medium       `json:"medium"`
	Codec   string             `json:"codec"`
	Manner  psap.Manner        `json:"manner"`
	Answer  sippsap.Answer     `json:"answer"`
	Bearer  ivs.Bearer         `json:"bearer"`
	Profile module.Personality `json:"profile"`
	quality
}

// quality is that of the voice channel and of the packet path alike.
type quality struct {
	RoundTripMS uint16 `json:"round_trip_ms"`
	LossPercent uint8  `json:"loss_percent"`
}

func readAction(body io.Reader) (action, error) {
	var a action
	decoder := json.NewDecoder(body)
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&a); err != nil {
		return a, fmt.Errorf("cannot read the action: %w", err)
	}
	a.Text = textfile.Printable(strings.Join(strings.Fields(a.Text), " "))
	return a, a.validate()
}

func (a action) validate() error {
	switch a.Name {
	case vehicleText, deskText:
		return demand(a.Text != "" && utf8.RuneCountInString(a.Text) <= mostTyped, fmt.Sprintf("a line has 1 to %d characters", mostTyped))
	case allowMedium, denyMedium:
		return demand(a.Medium != "", "the medium is missing")
	case setCodec:
		return demand(slices.Contains(channel.Codecs(), a.Codec), "this build has the codecs "+strings.Join(channel.Codecs(), ", "))
	case setQuality:
		most := channel.MaxRoundTrip.Milliseconds()
		return demand(int64(a.RoundTripMS) <= most && a.LossPercent <= 100, fmt.Sprintf("the round trip is at most %d ms, and the loss 100%%", most))
	case setManner:
		_, err := psap.ParseManner(string(a.Manner))
		return err
	case setAnswer:
		return demand(a.Answer != "", "the answer is missing")
	case restart, callBack:
		return nil
	default:
		return demand(plainSteps[a.Name] != "", fmt.Sprintf("unknown action %.40q", a.Name))
	}
}

func demand(ok bool, otherwise string) error {
	if !ok {
		return errors.New(otherwise)
	}
	return nil
}
