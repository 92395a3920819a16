package config

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
)

// Keys returns every setting's full key.
func Keys() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(keyTypes())), isTable)
}

func keyTypes() map[string]reflect.Type {
	types := map[string]reflect.Type{}
	var walk func(prefix string, table reflect.Type)
	walk = func(prefix string, table reflect.Type) {
		for field := range table.Fields() {
			held := field.Type
			if held.Kind() == reflect.Pointer {
				held = held.Elem()
			}
			if field.Anonymous {
				walk(prefix, held)
				continue
			}
			key := prefix + field.Tag.Get("toml")
			types[key] = held
			if holdsTable(held) {
				walk(key+".", held)
			}
		}
	}
	walk("", reflect.TypeFor[Settings]())
	return types
}

func holdsTable(t reflect.Type) bool {
	return t != nil && t.Kind() == reflect.Struct
}

func isTable(key string) bool { return holdsTable(keyTypes()[key]) }

// explain words the library's complaint about a value for someone who knows
// the file and not the program.
func explain(key, line, complaint string) string {
	held, known := keyTypes()[key]
	switch {
	case strings.ContainsRune(line, '\u00a0'):
		return "the line has a no-break space, as pasted text may; type a plain one"
	case !startsEntry(line) && (key == "" || isTable(key)):
		return "the line is not a setting (key = value), a [table] or a # comment"
	case !known || strings.Contains(complaint, "already"):
		return complaint
	}
	var wanted string
	switch kind := held.Kind(); {
	case held == reflect.TypeFor[Duration]():
		wanted = `a time in quotes, such as "5s"`
	case kind == reflect.Struct || kind == reflect.Map:
		wanted = fmt.Sprintf("a table, such as [%s]", key)
	case kind == reflect.String:
		wanted = `text in straight quotes ("...")`
	case kind == reflect.Bool:
		wanted = "true or false"
	case kind == reflect.Slice:
		wanted = `a list, such as ["...", "..."]`
	case kind == reflect.Float64:
		wanted = "a number"
	default:
		wanted = "a whole number in range"
	}
	if strings.Contains(complaint, "config.") || strings.Contains(complaint, "cannot ") {
		return "must be " + wanted
	}
	return fmt.Sprintf("must be %s (%s)", wanted, complaint)
}

// unknownKey names the known key that is nearest. The same name in another
// table counts as near, since a key below the wrong header is a common slip.
func unknownKey(key string) string {
	const tooLong = 100
	key = key[:min(len(key), tooLong)]
	leaf := func(key string) string { return key[strings.LastIndexByte(key, '.')+1:] }
	score := func(known string) int { return 2*distance(leaf(key), leaf(known)) + min(distance(key, known), 4) }
	nearest := slices.MinFunc(slices.Sorted(maps.Keys(keyTypes())), func(a, b string) int { return score(a) - score(b) })
	if strings.Contains(key, ".") && !strings.Contains(nearest, ".") && !isTable(nearest) {
		return fmt.Sprintf("unknown key; the nearest known is %s, which goes above the first [table]", nearest)
	}
	return "unknown key; the nearest known is " + nearest
}

// distance is Levenshtein's.
func distance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0]++
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
