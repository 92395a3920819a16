package control

import (
	"errors"
	"fmt"

	"github.com/ecall/ecall/ivs"
	"github.com/ecall/ecall/msd"
)

// Trigger asks for a call.
type Trigger struct {
	Kind     ivs.Kind     `json:"kind"`
	Number   ivs.Number   `json:"number,omitzero"`
	Services ivs.Services `json:"services,omitzero"`
	Crash
}

// Crash is what the vehicle knows of an incident. Nil means not known.
type Crash struct {
	Occupants *uint8              `json:"occupants,omitzero"`
	DeltaVX   *int16              `json:"delta_v_x,omitzero"`
	DeltaVY   *int16              `json:"delta_v_y,omitzero"`
	Impact    *msd.ImpactLocation `json:"impact,omitzero"`
	Rollover  *bool               `json:"rollover,omitzero"`
}

// Validate refuses a trigger that is ambiguous about which call it wants.
// Doubtful crash data are no reason to refuse a call.
func (t Trigger) Validate() error {
	var err error
	switch {
	case t.Kind == 0:
		err = errors.New("a trigger needs a kind")
	case t.Kind == ivs.Ordinary && (!t.Number.Valid() || t.Services != 0):
		err = errors.New("an ordinary call needs a telephone number, and no services")
	case t.Kind != ivs.Ordinary && t.Number != "":
		err = fmt.Errorf("a %s call takes no number", t.Kind)
	case t.Kind != ivs.Emergency && t.Services != 0:
		err = fmt.Errorf("a %s call takes no services", t.Kind)
	default:
		return nil
	}
	return fmt.Errorf("%w: %w", ErrBadRequest, err)
}
