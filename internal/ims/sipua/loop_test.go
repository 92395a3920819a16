package sipua

import (
	"context"
	"log/slog"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestLoopOutlivesAPanic(t *testing.T) {
	var log strings.Builder
	loop := NewLoop(slog.New(slog.NewTextHandler(&log, nil)))
	ctx, cancel := context.WithCancel(t.Context())
	loop.Post(func() { panic("odd header") })
	loop.Post(cancel)
	loop.Run(ctx, func() {})
	assert.Contains(t, log.String(), "odd header")
	assert.False(t, loop.Call(func() {}), "it has stopped")
}
