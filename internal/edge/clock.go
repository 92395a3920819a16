package edge

import "time"

// ClockIsSet reports whether t can be the present time. Boards without a
// working clock start in 1970 or 2000, a GPS week roll-over goes back 19 years,
// and the MSD's timestamp ends in 2106.
func ClockIsSet(t time.Time) bool {
	year := t.UTC().Year()
	return year >= 2025 && year < 2106
}
