package virtual_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/virtual"
)

func TestAProgramCanSleepForAYear(t *testing.T) {
	var woke time.Time
	require.NoError(t, virtual.InProgram(func() {
		time.Sleep(366 * 24 * time.Hour)
		woke = time.Now()
	}))
	require.Equal(t, 2001, woke.UTC().Year())
}

func TestAPanicOrALeakIsAnError(t *testing.T) {
	require.ErrorContains(t, virtual.InProgram(func() { panic("oh dear") }), "oh dear")
	require.ErrorContains(t, virtual.InProgram(func() { go time.Sleep(time.Hour) }), "left waiting")
}
