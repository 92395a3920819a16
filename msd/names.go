package msd

import (
	"fmt"
	"slices"
	"strings"
)

// names are the words for an enumeration's values, in wire order.
type names []string

func (n names) of(index uint8) string {
	if int(index) < len(n) {
		return n[index]
	}
	return fmt.Sprintf("invalid-%d", index)
}

// find ignores letter case and surrounding space.
func (n names) find(name string) (uint8, error) {
	index := slices.IndexFunc(n, func(known string) bool { return strings.EqualFold(known, strings.TrimSpace(name)) })
	if index < 0 {
		return 0, fmt.Errorf("%.40q is not one of %s", name, strings.Join(n, ", "))
	}
	return uint8(index), nil
}

// store finishes an UnmarshalText method: it keeps what parse made of text.
func store[T any](into *T, text []byte, parse func(string) (T, error)) error {
	value, err := parse(string(text))
	if err == nil {
		*into = value
	}
	return err
}
