package msd

import (
	"encoding"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
)

// decodeValue is json.Unmarshal with errors that speak of JSON, not of Go types.
func decodeValue[T any](data []byte, into *T) error {
	err := json.Unmarshal(data, into)
	// A nested object's errors are already worded.
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("must be %s", expected(mismatch.Type))
	}
	return err
}

func expected(t reflect.Type) string {
	text := reflect.TypeFor[encoding.TextUnmarshaler]()
	if t.Implements(text) || reflect.PointerTo(t).Implements(text) {
		t = reflect.TypeFor[string]()
	}
	switch t.Kind() {
	case reflect.Bool:
		return "true or false"
	case reflect.String:
		return "text in quotes"
	case reflect.Slice:
		return "a list in square brackets"
	case reflect.Uint8, reflect.Uint32:
		return fmt.Sprintf("a whole number from 0 to %d", uint64(1)<<t.Bits()-1)
	default:
		return "a whole number within the field's range"
	}
}
