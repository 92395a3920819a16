// Package scenario reads and runs the bench's scenarios: short files of steps
// and expectations, played against the simulated rig in virtual time. The
// language is described in docs/scenarios.md.
package scenario

import (
	"time"

	"github.com/ecall/ecall/internal/bench/rig"
)

// Extension ends the name of a scenario file.
const Extension = ".scenario"

// The limits of a file, and of one run of it.
const (
	maxFileBytes = 64 << 10
	maxLines     = 500
	maxVariants  = 256
	maxAllLines  = 10_000 // of all its variants together
	maxProblems  = 20

	maxVirtualTime = 48 * time.Hour
	maxRealTime    = 2 * time.Minute
	maxEntries     = 500_000
	maxLogBytes    = 32 << 20
)

// Scenario is one variant of a file, ready to run.
type Scenario struct {
	// Family is the file's name without its extension, and Variant its choices.
	Family, Variant string
	// File is where it came from, for messages.
	File         string
	Title, About string
	// Script has the lines that are run, with the variant's values filled in.
	Script []Line

	setup rig.Config
}

// Name is unique among the variants of a file.
func (s *Scenario) Name() string {
	if s.Variant == "" {
		return s.Family
	}
	return s.Family + ":" + s.Variant
}

// Line is a line of a file, without its comment.
type Line struct {
	Number int
	Text   string

	do instruction // nil for the lines that describe the rig
}

// instruction is what a line does. It returns nil if all is well.
type instruction func(*session) *Failure
