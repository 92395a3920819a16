package at

import (
	"strconv"
	"strings"
)

// Field is one value of an information line.
type Field struct {
	Text   string
	Quoted bool
}

// Fields are the values of an information line.
type Fields []Field

// Split returns the values after a line's colon. A comma within quotes is text.
func Split(line string) Fields {
	_, rest, _ := strings.Cut(line, ":")
	if strings.TrimSpace(rest) == "" {
		return nil
	}
	var fields Fields
	start, inQuotes := 0, false
	for i := 0; i <= len(rest); i++ {
		if i < len(rest) && rest[i] == '"' {
			inQuotes = !inQuotes
		}
		if i == len(rest) || rest[i] == ',' && !inQuotes {
			text := strings.TrimSpace(rest[start:i])
			fields = append(fields, Field{strings.Trim(text, `"`), strings.HasPrefix(text, `"`)})
			start = i + 1
		}
	}
	return fields
}

// Text returns field i, or "" if there is none.
func (f Fields) Text(i int) string {
	if i >= len(f) {
		return ""
	}
	return f[i].Text
}

// Int returns field i as a decimal number, if it is one.
func (f Fields) Int(i int) (int, bool) {
	n, err := strconv.ParseInt(f.Text(i), 10, 32)
	if err != nil {
		return 0, false
	}
	return int(n), true
}
