package gpio

import (
	"fmt"
	"time"

	"github.com/ecall/ecall/internal/edge"
)

// checkEvery is how often a quiet line is tested, and the longest pause before
// a failed one is claimed again.
const checkEvery = 10 * time.Second

// claim holds a pin, and takes it again after a failure.
type claim struct {
	line    Line
	open    func() (Pin, error)
	health  edge.Health
	backoff edge.Backoff

	pin     Pin
	retryAt time.Time
}

func newClaim(part Part, line Line, health func(Part, error)) claim {
	return claim{
		line:    line,
		health:  edge.Health{Notify: func(err error) { health(part, err) }},
		backoff: edge.Backoff{Longest: checkEvery},
	}
}

// use runs do on the pin, if it can be had, and reports whether that worked.
func (c *claim) use(m *moment, do func(pin Pin, fresh bool) error) bool {
	var err error
	fresh := c.pin == nil
	if fresh {
		if !m.reached(c.retryAt) {
			return false
		}
		c.pin, err = c.open()
	}
	if err == nil {
		err = do(c.pin, fresh)
	}
	if err == nil {
		c.backoff.Reset()
		m.reached(m.now.Add(checkEvery))
		return true
	}
	c.release()
	c.retryAt = m.now.Add(c.backoff.Next())
	m.reached(c.retryAt)
	c.health.Report(fmt.Errorf("line %d of %s: %w", c.line.Offset, c.line.Chip, err))
	return false
}

func (c *claim) release() {
	if c.pin != nil {
		_ = c.pin.Close()
		c.pin = nil
	}
}
