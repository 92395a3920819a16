package gnss

import (
	"encoding/json"
	"math"
	"time"

	"github.com/ecall/ecall/msd"
)

const (
	gpsdWatch = `?WATCH={"enable":true,"json":true}` + "\n"
	// maxGPSDLine has room for a SKY message that lists every satellite.
	maxGPSDLine = 32 << 10
	gpsdMode2D  = 2
)

// gpsdQuality holds the values of "status" that are not a plain fix.
var gpsdQuality = map[int]quality{5: deadReckoning, 7: invented, 8: invented}

// parseGPSD reports whether line is a message that came from a receiver. The
// rest, such as VERSION, show only that gpsd itself is running.
func parseGPSD(line []byte) (report, bool) {
	r, nan := emptyReport(), math.NaN()
	m := struct {
		Class, Time                                 string
		Mode, Status                                int
		Lat, Lon, Speed, Track, EPH, EPX, EPY, HDOP float64
	}{Lat: nan, Lon: nan, Speed: nan, Track: nan, EPH: nan, EPX: nan, EPY: nan, HDOP: nan}
	if json.Unmarshal(line, &m) != nil {
		return r, false
	}
	switch {
	case m.Class == "SKY":
		r.hdop = m.HDOP
	case m.Class != "TPV":
		return r, false
	case m.Mode >= gpsdMode2D:
		r.quality = max(satellites, gpsdQuality[m.Status])
		r.position, r.speed, r.course = msd.PositionFromDegrees(m.Lat, m.Lon), m.Speed, m.Track
		if r.radius = math.Hypot(m.EPX, m.EPY); math.IsNaN(r.radius) {
			r.radius = m.EPH
		}
		r.utc, _ = time.Parse(time.RFC3339, m.Time)
	}
	return r, true
}
