package scenario

import (
	"errors"
	"fmt"
	"strings"

	"github.com/ecall/ecall/internal/bench/rig"
)

// pattern picks entries of the timeline.
type pattern struct {
	source     rig.Source
	name       string
	conditions conditions
}

func parsePattern(words []string) (p pattern, err error) {
	if len(words) < 2 {
		return p, errors.New(`a source and a name are needed, such as "psap msd"`)
	}
	var names map[string]fields
	if p.source, names, err = lookUp("source", vocabulary(), words[0]); err != nil {
		return p, err
	}
	var known fields
	if p.name, known, err = lookUp("entry of "+string(p.source), names, words[1]); err != nil {
		return p, err
	}
	p.conditions, err = parseConditions(words[2:], known)
	return p, err
}

func (p pattern) names(e rig.Entry) bool { return e.Source == p.source && e.Name == p.name }

func (p pattern) matches(e rig.Entry) bool { return p.names(e) && p.conditions.hold(e.Fields) }

func (p pattern) String() string {
	return strings.TrimSpace(fmt.Sprintf("%s %s %s", p.source, p.name, p.conditions))
}

// describe shows an entry as the pattern sees it.
func (p pattern) describe(e rig.Entry) string {
	seen := strings.TrimSpace(fmt.Sprintf("%s %s %s", e.Source, e.Name, p.conditions.found(e.Fields)))
	return fmt.Sprintf("%s at %s (%s)", seen, seconds(e.At), e.Text)
}
