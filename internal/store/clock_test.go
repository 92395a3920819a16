package store

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestElapsedTime(t *testing.T) {
	wall := func(offset time.Duration) int64 { return newYear.Add(offset).UnixMilli() }
	const minute, hour = time.Minute, time.Hour
	saved := Instant{"a", minute, wall(0)}
	for name, c := range map[string]struct {
		then, now Instant
		elapsed   time.Duration
		known     bool
	}{
		"same boot, clock jumped forward": {saved, Instant{"a", 3 * minute, wall(99 * hour)}, 2 * minute, true},
		"same boot, clock at 1970":        {saved, Instant{"a", 3 * minute, 0}, 2 * minute, true},
		"reboot with a good clock":        {saved, Instant{"b", minute, wall(hour)}, hour, true},
		"reboot into 1970":                {saved, Instant{"b", minute, 60_000}, minute, false},
		"saved in 1970":                   {Instant{"a", minute, 60_000}, Instant{"b", minute, wall(0)}, minute, false},
		"reboot, clock went backwards":    {saved, Instant{"b", minute, wall(-hour)}, minute, false},
		"reboot, clock behind the uptime": {saved, Instant{"b", hour, wall(minute)}, hour, false},
		"no boot id":                      {Instant{Wall: wall(0)}, Instant{"", hour, wall(minute)}, minute, true},
		"no boot id and no clock":         {Instant{}, Instant{Uptime: hour}, 0, false},
	} {
		elapsed, known := c.now.since(c.then)
		assert.Equal(t, c.elapsed, elapsed, name)
		assert.Equal(t, c.known, known, name)
	}
}
