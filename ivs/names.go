package ivs

import (
	"fmt"
	"strings"
)

// names spells the values of a small enumeration, in order from zero.
type names[T ~uint8] []string

func (n names[T]) of(value T) string {
	if int(value) < len(n) {
		return n[value]
	}
	return fmt.Sprintf("unknown(%d)", uint8(value))
}

func (n names[T]) parse(into *T, what string, text []byte) error {
	for i, name := range n {
		if strings.EqualFold(name, strings.TrimSpace(string(text))) {
			*into = T(i)
			return nil
		}
	}
	return fmt.Errorf("unknown %s %.40q: want one of %s", what, text, strings.Join(n, ", "))
}
