package msdtext

import (
	"encoding/hex"
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// separators are what logs, C arrays and spreadsheets put around bytes.
const separators = ":,;-\"'`[]{}()"

func isSeparator(r rune) bool {
	return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) || strings.ContainsRune(separators, r)
}

var prefixes = strings.NewReplacer("0x", " ", "0X", " ", `\x`, " ")

// parseHex reads bytes as they are pasted from logs: in either case, with
// spaces, line breaks, colons, commas, brackets or 0x prefixes. A digit that
// stands alone is a byte ("0x3, 0x24") only if no group has more than two.
func parseHex(text string) ([]byte, error) {
	groups := strings.FieldsFunc(prefixes.Replace(text), isSeparator)
	if len(groups) == 0 {
		return nil, errors.New("there are no hex digits")
	}
	bytewise := len(groups) > 1
	for _, group := range groups {
		if i := strings.IndexFunc(group, func(r rune) bool { return !unicode.Is(unicode.ASCII_Hex_Digit, r) }); i >= 0 {
			r, _ := utf8.DecodeRuneInString(group[i:])
			return nil, fmt.Errorf("%q in %.24q is not a hex digit", r, group)
		}
		bytewise = bytewise && len(group) <= 2
	}
	var digits []byte
	for _, group := range groups {
		if bytewise && len(group) == 1 {
			digits = append(digits, '0')
		}
		digits = append(digits, group...)
	}
	if len(digits)%2 != 0 {
		return nil, fmt.Errorf("there are %d hex digits, an odd number: one is missing or extra", len(digits))
	}
	return hex.AppendDecode(nil, digits)
}
