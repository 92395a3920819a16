package module

import (
	"fmt"
	"slices"
	"strings"
)

// The card's files, by the decimal identifiers that +CRSM takes.
const (
	efECC = 28599
	efUST = 28472
	efEST = 28502
	efFDN = 28475
	efSDN = 28489
)

// cardFile is hex: one string for a file of plain bytes, or one for each record.
type cardFile struct {
	content   []string
	inRecords bool
}

func (c card) file(id int) (cardFile, bool) {
	const ustServices = "0A" + "00000000000000000000" + "01" // 2 and 4, and 89
	unusedEntry := strings.Repeat("FF", 18)
	numbers := []string{phoneBookEntry(c.TestNumber), phoneBookEntry(c.ReconfigurationNumber)}
	switch {
	case id == efECC:
		return c.emergencyCodes(), true
	case c.SIM == SIM2G:
		return cardFile{content: []string{strings.Repeat("FF", 15)}}, id == efUST // its EF_SST
	case id == efUST && c.TestNumber+c.ReconfigurationNumber == "":
		return cardFile{content: []string{"0A00"}}, true
	case id == efUST:
		return cardFile{content: []string{ustServices}}, true
	case id == efEST:
		return cardFile{content: []string{fmt.Sprintf("%02X", bit(c.SIM == SIMECallOnly))}}, true
	case id == efFDN && c.SIM == SIMECallOnly:
		return cardFile{append(numbers, unusedEntry), true}, true
	case id == efFDN:
		return cardFile{[]string{unusedEntry}, true}, true
	case id == efSDN:
		return cardFile{slices.Concat([]string{phoneBookEntry("01632960999")}, numbers, []string{unusedEntry}), true}, true
	}
	return cardFile{}, false
}

func (c card) emergencyCodes() cardFile {
	file := cardFile{inRecords: c.SIM != SIM2G}
	for _, entry := range append(slices.Clone(c.EmergencyNumbers), EmergencyNumber{Category: 0xff}) {
		code := swapped(entry.Number, 3)
		if file.inRecords {
			code += fmt.Sprintf("534F53FF%02X", entry.Category) // named "SOS"
		}
		file.content = append(file.content, code)
	}
	if !file.inRecords {
		file.content = []string{strings.Join(file.content, "")}
	}
	return file
}

func phoneBookEntry(number string) string {
	digits, international := strings.CutPrefix(number, "+")
	return fmt.Sprintf("4E616DFF%02X%02X%sFFFF", 1+(len(digits)+1)/2, 0x81+0x10*bit(international), swapped(digits, 10))
}

// swapped writes digits in so many bytes, each pair exchanged.
func swapped(digits string, bytes int) string {
	text := []byte(digits + strings.Repeat("F", 2*bytes))[:2*bytes]
	for pair := range slices.Chunk(text, 2) {
		slices.Reverse(pair)
	}
	return string(text)
}

func (m *Module) accessFile(r request) result {
	id := r.number(1)
	if obstacle := m.card.obstacle(); obstacle == noSIM || obstacle != 0 && id != efECC {
		return m.refuse(obstacle)
	}
	status, data := m.card.access(r)
	switch {
	case data == "":
		return m.inform("+CRSM: " + status)
	case m.has(OddSpelling):
		return m.inform("+CRSM: " + status + "," + strings.ToLower(data))
	}
	return m.inform(fmt.Sprintf("+CRSM: %s,%q", status, data))
}

func (c card) access(r request) (status, data string) {
	const readBinary, readRecord, describe, success = 176, 178, 192, "144,0"
	command, id, record, length := r.number(0), r.number(1), r.number(2), r.number(4)
	file, exists := c.file(id)
	switch {
	case !exists && c.SIM == SIM2G:
		return "148,4", ""
	case !exists:
		return "106,130", ""
	}
	size := len(file.content[0]) / 2
	switch {
	case command == describe && c.SIM == SIM2G:
		return success, fmt.Sprintf("0000%04X%04X04000AFFAA01020000", size, id)
	case command == describe && file.inRecords:
		return success, fmt.Sprintf("62128205422100%02X%02X8302%04X8A01058002%04X", size, len(file.content), id, size*len(file.content))
	case command == describe:
		return success, fmt.Sprintf("620F820241218302%04X8A01058002%04X", id, size)
	case command != readBinary && command != readRecord, file.inRecords != (command == readRecord):
		return "105,129", ""
	case !file.inRecords && length > 0 && length <= size:
		return success, file.content[0][:2*length]
	case length != size:
		return "103,0", ""
	case record < 1 || record > len(file.content):
		return "106,131", ""
	}
	return success, file.content[record-1]
}
