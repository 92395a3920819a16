package config

import (
	"regexp"
	"strings"
)

// These only place a problem in the file. The TOML library does the parsing.
var (
	headerLine = regexp.MustCompile(`^\s*\[+\s*([A-Za-z][\w.\s"-]*)`)
	entryLine  = regexp.MustCompile(`^\s*([\w"'][\w.\s"'-]*?)\s*[=:]|^\s*([A-Za-z_]\w*)\s`)
)

func isHeader(line string) bool { return headerLine.MatchString(line) }

func startsEntry(line string) bool { return isHeader(line) || entryLine.MatchString(line) }

// keysByLine gives each line the full key of the setting or table it is in.
func keysByLine(lines []string) []string {
	tidy := strings.NewReplacer(`"`, "", "'", "", " ", "", "\t", "")
	keys := make([]string, len(lines))
	table, key, open := "", "", 0
	for i, line := range lines {
		if header := headerLine.FindStringSubmatch(line); header != nil {
			key = strings.ToLower(tidy.Replace(header[1]))
			table = key + "."
		} else if entry := entryLine.FindStringSubmatch(line); entry != nil {
			key = table + strings.ToLower(tidy.Replace(entry[1]+entry[2]))
		} else if open <= 0 {
			key = strings.TrimSuffix(table, ".")
		}
		if startsEntry(line) {
			open = 0
		}
		open += strings.Count(line, "[") + strings.Count(line, "{") - strings.Count(line, "]") - strings.Count(line, "}")
		keys[i] = key
	}
	return keys
}
