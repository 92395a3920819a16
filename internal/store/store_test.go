package store

import (
	"context"
	"strings"
	"sync"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var newYear = time.Date(2026, 1, 1, 0, 0, 0, 0, time.UTC)

type state struct {
	Records []string `json:"records"`
}

func records(names ...string) state { return state{names} }

// unit is a running store whose disk already holds the record "old".
type unit struct {
	*Store[state]
	disk  FakeDisk
	clock *FakeClock
	stop  func() error

	mu    sync.Mutex
	fault error
}

func withUnit(t *testing.T, test func(*testing.T, *unit)) {
	synctest.Test(t, func(t *testing.T) {
		u := &unit{clock: NewFakeClock(newYear)}
		u.start()
		u.Save(records("old"))
		require.NoError(t, u.health())
		test(t, u)
		_ = u.stop()
	})
}

func (u *unit) start() {
	config := DefaultConfig()
	config.Disk, config.Clock = &u.disk, u.clock.Now
	u.Store = New[state](config, func(err error) {
		u.mu.Lock()
		defer u.mu.Unlock()
		u.fault = err
	})
	ctx, cancel := context.WithCancel(context.Background())
	done := make(chan error)
	go func() { done <- u.Run(ctx) }()
	u.stop = sync.OnceValue(func() error { cancel(); return <-done })
}

func (u *unit) health() error {
	synctest.Wait()
	u.mu.Lock()
	defer u.mu.Unlock()
	return u.fault
}

func (u *unit) onDisk(t *testing.T) state {
	synctest.Wait()
	saved, err := decode[state](u.disk.Files()[FileName])
	require.NoError(t, err)
	return saved.Value
}

func TestSlowDiskNeitherBlocksNorQueues(t *testing.T) {
	withUnit(t, func(t *testing.T, u *unit) {
		u.disk.SetFaults(DiskFaults{Delay: time.Second})
		began := time.Now()
		value := records("")
		for i := range 100 {
			value.Records[0] = strings.Repeat("x", i)
			u.Save(value)
			synctest.Wait()
		}
		value.Records[0] = "changed after saving"
		assert.Zero(t, time.Since(began))
		assert.False(t, u.Settled())

		time.Sleep(11 * time.Second) // two writes of five steps
		assert.True(t, u.Settled())
		u.disk.SetFaults(DiskFaults{})
		loaded, err := u.Load(t.Context())
		require.NoError(t, err)
		assert.Equal(t, Loaded[state]{Value: records(strings.Repeat("x", 99)), Elapsed: 11 * time.Second, ElapsedKnown: true}, loaded)
	})
}

func TestFailedWriteKeepsTheOldValueAndIsRetried(t *testing.T) {
	for cause, faults := range map[error]DiskFaults{syscall.ENOSPC: {Full: true}, syscall.EROFS: {ReadOnly: true}} {
		withUnit(t, func(t *testing.T, u *unit) {
			u.disk.SetFaults(faults)
			u.Save(records("new"))
			require.ErrorIs(t, u.health(), cause)
			assert.Equal(t, records("old"), u.onDisk(t))
			assert.Len(t, u.disk.Files(), 1)

			u.disk.SetFaults(DiskFaults{})
			time.Sleep(time.Second)
			require.NoError(t, u.health())
			assert.Equal(t, records("new"), u.onDisk(t))
		})
	}
}

func TestErasureHappensOnAFullDisk(t *testing.T) {
	withUnit(t, func(t *testing.T, u *unit) {
		u.disk.SetFaults(DiskFaults{ReadOnly: true})
		u.SaveErasing(records())
		synctest.Wait()
		u.Save(records("later")) // must not cancel the erasure that is owed
		synctest.Wait()
		u.disk.SetFaults(DiskFaults{Full: true})
		time.Sleep(time.Second)
		require.ErrorIs(t, u.health(), syscall.ENOSPC)
		u.disk.RestorePower(false)
		assert.Empty(t, u.disk.Files())

		u.disk.SetFaults(DiskFaults{})
		time.Sleep(longestRetry)
		assert.Equal(t, records("later"), u.onDisk(t))
	})
}

func TestDamagedFileIsErasedEvenOnAFullDisk(t *testing.T) {
	withUnit(t, func(t *testing.T, u *unit) {
		u.disk.Corrupt()
		_, err := u.Load(t.Context())
		require.ErrorIs(t, err, ErrCorrupt)
		u.disk.SetFaults(DiskFaults{Full: true})
		u.Save(records())
		synctest.Wait()
		assert.Empty(t, u.disk.Files())
	})
}

func TestPowerCutAtEveryStep(t *testing.T) {
	const stepsInAWrite = 5
	for steps := range stepsInAWrite + 1 {
		for _, keepUnsynced := range []bool{false, true} {
			withUnit(t, func(t *testing.T, u *unit) {
				u.disk.CutPower(steps)
				u.Save(records("new"))
				written := u.stop() == nil
				assert.Equal(t, steps == stepsInAWrite, written)
				u.disk.RestorePower(keepUnsynced)
				u.start()
				if got := u.onDisk(t); written {
					assert.Equal(t, records("new"), got)
				} else {
					assert.Contains(t, []state{records("old"), records("new")}, got)
				}
				assert.Len(t, u.disk.Files(), 1, "no temporary file is left")
			})
		}
	}
}

func TestHungDiskIsAFaultAndDoesNotHoldUpShutdown(t *testing.T) {
	withUnit(t, func(t *testing.T, u *unit) {
		u.disk.SetFaults(DiskFaults{Delay: time.Hour})
		u.Save(records("new"))
		time.Sleep(stalledAfter)
		require.ErrorIs(t, u.health(), errStalled)
		began := time.Now()
		require.ErrorIs(t, u.stop(), errStalled)
		assert.Equal(t, DefaultConfig().FlushTimeout, time.Since(began))
	})
}

func TestIdleDiskIsTested(t *testing.T) {
	withUnit(t, func(t *testing.T, u *unit) {
		u.disk.SetFaults(DiskFaults{ReadOnly: true})
		time.Sleep(time.Hour)
		require.ErrorIs(t, u.health(), syscall.EROFS)
		u.disk.SetFaults(DiskFaults{})
		u.Check()
		require.NoError(t, u.health())
		assert.Equal(t, records("old"), u.onDisk(t))
	})
}

func TestOversizedValueIsAFault(t *testing.T) {
	withUnit(t, func(t *testing.T, u *unit) {
		u.Save(records(strings.Repeat("x", maxFileSize)))
		require.ErrorIs(t, u.health(), errTooLarge)
		assert.Equal(t, records("old"), u.onDisk(t))
	})
}

func TestRebootIntoAnUnsetClock(t *testing.T) {
	withUnit(t, func(t *testing.T, u *unit) {
		time.Sleep(time.Hour)
		u.clock.Reboot()
		u.clock.SetWall(time.Unix(0, 0))
		time.Sleep(5 * time.Second)
		loaded, err := u.Load(t.Context())
		require.NoError(t, err)
		assert.Equal(t, Loaded[state]{Value: records("old"), Elapsed: 5 * time.Second, Rebooted: true}, loaded)
		assert.Equal(t, 1970, u.clock.Wall().Year())
	})
}
