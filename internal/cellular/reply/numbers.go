package reply

import (
	"strings"

	"github.com/ecall/ecall/internal/at"
	"github.com/ecall/ecall/ivs"
)

// Services keeps the bits of a service category octet that name a service.
func Services(category int) ivs.Services {
	const all = ivs.Police | ivs.Ambulance | ivs.Fire | ivs.Marine | ivs.Mountain
	return ivs.Services(category) & all
}

// NetworkNumbers reads the reply to AT+CEN?. The module may repeat the list
// unsolicited within it; each +CEN1 line begins it afresh.
func NetworkNumbers(lines []string) (list ivs.NetworkNumbers) {
	for _, line := range lines {
		fields := at.Split(line)
		switch {
		case strings.HasPrefix(line, "+CEN1:"):
			list = ivs.NetworkNumbers{}
			if country, ok := fields.Int(1); ok && country > 0 && country < 1000 {
				list.Country = uint16(country)
			}
		case strings.HasPrefix(line, "+CEN2:"):
			category, _ := fields.Int(0)
			if number := ivs.Number(fields.Text(1)); number.Valid() {
				list.Numbers = append(list.Numbers, ivs.EmergencyNumber{Number: number, Services: Services(category)})
			}
		}
	}
	return list
}
