package rtpio

import "math"

// Sizes are in samples.
const (
	historySize    = 256
	shortestPeriod = 40  // 200 Hz; a higher voice matches at a multiple
	longestPeriod  = 120 // 67 Hz
	fadeTime       = 3 * frameSamples
)

// concealer fills a gap by repeating the last pitch period as it fades to
// silence. It adds no delay, and never alters a sample that did arrive.
type concealer struct {
	history  [historySize]int16
	end      uint8 // wraps with history
	period   int
	invented int
}

func (c *concealer) hear(sample int16) {
	c.history[c.end] = sample
	c.end++
	c.invented = 0
}

func (c *concealer) invent() int16 {
	if c.invented == fadeTime {
		return 0
	}
	if c.invented == 0 {
		c.period = c.pitch()
	}
	sample := c.ago(c.period-c.invented%c.period) * (fadeTime - c.invented) / fadeTime
	c.invented++
	return int16(sample)
}

func (c *concealer) ago(samples int) int { return int(c.history[c.end-uint8(samples)]) }

// pitch finds the lag at which the latest samples differ least from earlier ones.
func (c *concealer) pitch() int {
	best, least := shortestPeriod, math.MaxInt
	for period := shortestPeriod; period <= longestPeriod; period++ {
		distance := 0
		for i := 1; i <= longestPeriod; i++ {
			difference := c.ago(i) - c.ago(i+period)
			distance += max(difference, -difference)
		}
		if distance < least {
			best, least = period, distance
		}
	}
	return best
}
