package store

import (
	"strconv"
	"sync"
	"time"
)

// FakeClock is the clocks of a simulated unit. They advance with the time
// package, so they also run in virtual time. Its Now serves as Config.Clock.
type FakeClock struct {
	mu       sync.Mutex
	boots    int
	bootedAt time.Time
	wall     time.Time
	wallAt   time.Time
}

// NewFakeClock returns the clocks of a unit that has just booted at the given time.
func NewFakeClock(wall time.Time) *FakeClock {
	return &FakeClock{bootedAt: time.Now(), wall: wall, wallAt: time.Now()}
}

// Now reads the clocks.
func (c *FakeClock) Now() Instant {
	c.mu.Lock()
	defer c.mu.Unlock()
	return Instant{"boot-" + strconv.Itoa(c.boots), time.Since(c.bootedAt), c.wall.Add(time.Since(c.wallAt)).UnixMilli()}
}

// Wall reads the wall clock alone.
func (c *FakeClock) Wall() time.Time { return time.UnixMilli(c.Now().Wall).UTC() }

// SetWall makes the wall clock jump.
func (c *FakeClock) SetWall(wall time.Time) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.wall, c.wallAt = wall, time.Now()
}

// Reboot changes the boot id and restarts the uptime. The wall clock runs on.
func (c *FakeClock) Reboot() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.boots++
	c.bootedAt = time.Now()
}
