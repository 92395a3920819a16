package edge

import (
	"context"
	"errors"
	"io"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestHealthReportsChangesOnly(t *testing.T) {
	var got []error
	health := Health{Notify: func(err error) { got = append(got, err) }}
	for _, err := range []error{nil, nil, io.EOF, errors.New("EOF"), io.ErrClosedPipe, nil} {
		health.Report(err)
	}
	assert.Equal(t, []error{nil, io.EOF, io.ErrClosedPipe, nil}, got)
}

func TestKeepBacksOffAndStartsAfreshAfterALongSession(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		var pauses []int64
		failedAt := time.Now()
		Keep(ctx, time.Second, func(context.Context) error {
			pauses = append(pauses, time.Since(failedAt).Milliseconds())
			switch len(pauses) {
			case 5:
				time.Sleep(time.Minute)
			case 6:
				cancel()
			}
			return io.EOF
		}, func(error) { failedAt = time.Now() })
		assert.Equal(t, []int64{0, 250, 500, 1000, 1000, 250}, pauses)
	})
}

func TestClockIsSet(t *testing.T) {
	for year, want := range map[int]bool{1970: false, 2000: false, 2007: false, 2026: true, 2040: true, 2106: false} {
		assert.Equal(t, want, ClockIsSet(time.Date(year, 6, 1, 0, 0, 0, 0, time.UTC)), year)
	}
}
