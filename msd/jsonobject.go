package msd

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// member ties a JSON key to a variable. Struct tags will not do: encoding/json
// lets missing, repeated and miscapitalised keys pass, and a default of zero
// would say "emergency, at 0 N 0 E".
type member struct {
	key               string
	required, written bool
	encode            func() ([]byte, error)
	decode            func([]byte) error
}

func optional[T any](key string, variable *T, written bool) member {
	return member{
		key: key, written: written,
		encode: func() ([]byte, error) { return json.Marshal(*variable) },
		decode: func(data []byte) error { return decodeValue(data, variable) },
	}
}

func required[T any](key string, variable *T) member {
	m := optional(key, variable, true)
	m.required = true
	return m
}

func encodeObject(members []member) ([]byte, error) {
	var pairs []string
	for _, m := range members {
		if !m.written {
			continue
		}
		value, err := m.encode()
		if err != nil {
			return nil, &FieldError{m.key, err}
		}
		pairs = append(pairs, fmt.Sprintf("%q:%s", m.key, value))
	}
	return []byte("{" + strings.Join(pairs, ",") + "}"), nil
}

func decodeObject(data []byte, members []member) error {
	decoder := json.NewDecoder(bytes.NewReader(data))
	if opening, err := decoder.Token(); err != nil || opening != json.Delim('{') {
		return errors.New("must be a JSON object")
	}
	var problems []error
	absent := slices.Clone(members)
	var unknown []string
	for decoder.More() {
		token, err := decoder.Token()
		var value json.RawMessage
		if err == nil {
			err = decoder.Decode(&value)
		}
		if err != nil {
			return err
		}
		key := fmt.Sprint(token)
		named := func(m member) bool { return m.key == key }
		switch i := slices.IndexFunc(absent, named); {
		case i >= 0:
			problems = append(problems, absent[i].read(value))
			absent = slices.Delete(absent, i, i+1)
		case slices.ContainsFunc(members, named):
			problems = append(problems, &FieldError{key, errors.New("given twice")})
		default:
			unknown = append(unknown, key)
		}
	}
	return errors.Join(append(problems, keyErrors(unknown, absent)...)...)
}

func (m member) read(value json.RawMessage) error {
	switch {
	case string(value) != "null":
		if err := m.decode(value); err != nil {
			return &FieldError{m.key, err}
		}
	case m.required:
		return &FieldError{m.key, errors.New("needs a value, not null")}
	}
	return nil
}

func keyErrors(unknown []string, absent []member) []error {
	var problems []error
	var unused []string
	for _, m := range absent {
		unused = append(unused, m.key)
		if m.required {
			problems = append(problems, &FieldError{m.key, errors.New("missing")})
		}
	}
	hint := ""
	if len(unused) > 0 {
		hint = " (not given: " + strings.Join(unused, ", ") + ")"
	}
	for i, key := range unknown {
		problems = slices.Insert(problems, i, fmt.Errorf("unknown key %.40q%s", key, hint))
	}
	return problems
}
