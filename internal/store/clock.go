package store

import (
	"os"
	"strings"
	"time"

	"golang.org/x/sys/unix"

	"github.com/ecall/ecall/internal/edge"
)

// Instant is a reading of every clock that can date a save.
type Instant struct {
	// BootID is empty if the kernel does not give one.
	BootID string `json:"boot_id"`
	// Uptime includes time spent suspended.
	Uptime time.Duration `json:"uptime_ns"`
	// Wall is in milliseconds since 1970.
	Wall int64 `json:"wall_ms"`
}

// since returns the time from then until now. If that cannot be known, it
// returns the least that it can be.
func (now Instant) since(then Instant) (elapsed time.Duration, known bool) {
	if now.BootID != "" && then.BootID != "" {
		if now.BootID != then.BootID {
			elapsed = now.Uptime
		} else if now.Uptime >= then.Uptime {
			return now.Uptime - then.Uptime, true
		}
	}
	from, to := time.UnixMilli(then.Wall), time.UnixMilli(now.Wall)
	if edge.ClockIsSet(from) && edge.ClockIsSet(to) && to.Sub(from) >= elapsed.Truncate(time.Millisecond) {
		return to.Sub(from), true
	}
	return elapsed, false
}

func systemClock() func() Instant {
	// Without a boot id, saves are dated by the wall clock alone.
	raw, _ := os.ReadFile("/proc/sys/kernel/random/boot_id")
	bootID := strings.TrimSpace(string(raw))
	return func() Instant {
		now := Instant{Wall: time.Now().UnixMilli()}
		var uptime unix.Timespec
		if unix.ClockGettime(unix.CLOCK_BOOTTIME, &uptime) == nil {
			now.BootID, now.Uptime = bootID, time.Duration(uptime.Nano())
		}
		return now
	}
}
