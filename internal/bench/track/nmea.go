package track

import (
	"fmt"
	"math"
)

const (
	knotsPerMetreASecond = 3600.0 / 1852
	garbage              = "\xf8\x80\x00\xfe$GNRMC,\x9e\x1b[2J,A,4807.0,N*00\r\n$$*\xe6\x98\xff\x06\x60\x86"
)

// epoch returns one second's output.
func epoch(c Config) []byte {
	now := c.Clock().UTC()
	clock, date := now.Format("150405.00"), now.Format("020106")
	hdop := "0.90"
	switch c.Condition {
	case Silent:
		return nil
	case Garbage:
		return []byte(garbage)
	case NoFix:
		return sentences("GNRMC,"+clock+",V,,,,,,,"+date+",,,N", "GNGGA,"+clock+",,,,,0,00,99.99,,,,,,")
	case PoorFix:
		hdop = "25.00"
	case Fixed:
	}
	course := math.Mod(math.Mod(c.Heading, 360)+360, 360)
	if c.Speed == 0 {
		course = float64(now.Second() * 97 % 360) // at rest, a real receiver's course wanders
	}
	position := angle(c.Latitude, 2, "NS") + "," + angle(c.Longitude, 3, "EW")
	return sentences(
		fmt.Sprintf("GNRMC,%s,A,%s,%.3f,%.2f,%s,,,A", clock, position, c.Speed*knotsPerMetreASecond, course, date),
		fmt.Sprintf("GNGGA,%s,%s,1,11,%s,560.0,M,47.0,M,,", clock, position, hdop),
	)
}

// angle rounds before it splits, so that the minutes never reach 60.
func angle(degrees float64, width int, hemispheres string) string {
	const perMinute = 100_000
	hemisphere := hemispheres[0]
	if degrees < 0 {
		hemisphere = hemispheres[1]
	}
	units := int64(math.Round(math.Abs(degrees) * 60 * perMinute))
	minutes := units / perMinute
	return fmt.Sprintf("%0*d%02d.%05d,%c", width, minutes/60, minutes%60, units%perMinute, hemisphere)
}

func sentences(bodies ...string) []byte {
	var text []byte
	for _, body := range bodies {
		var sum byte
		for _, b := range []byte(body) {
			sum ^= b
		}
		text = fmt.Appendf(text, "$%s*%02X\r\n", body, sum)
	}
	return text
}
