package sippsap

import (
	"context"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/memnet"
	"github.com/ecall/ecall/internal/ims/media"
)

// The PSAP's calls are tested with the bearer, in internal/ims.

func TestCommandsWithoutACall(t *testing.T) {
	p, err := Open(Config{Network: memnet.New(1)})
	require.NoError(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	stopped := make(chan struct{})
	go func() { p.Run(ctx); close(stopped) }()
	for _, line := range []string{" Answer  BUSY-600", "ring-for 2s", "challenge on", "accept speech, text"} {
		assert.NoError(t, p.Do(line))
	}
	assert.Equal(t, Behaviour{Busy600, 2 * time.Second, true, []media.Medium{media.Message, media.File, media.Video}}, p.Behaviour())
	for _, line := range []string{"request-msd", "bye", "add text", "text hello", "file a.png 10", "send malformed-xml"} {
		assert.ErrorIs(t, p.Do(line), media.ErrNoCall, line)
	}
	assert.ErrorContains(t, p.Do("call-back"), "no vehicle")
	cancel()
	<-stopped
	assert.ErrorContains(t, p.Do("bye"), "stopped")
}

func TestMistakesShowTheUsage(t *testing.T) {
	for line, complaint := range map[string]string{
		"": "unknown PSAP command", "answer yes": "want one of ack, no-ack", "bye now": "usage: bye", "accept": "usage: accept",
		"add video sideways": "unknown direction", "file a.png -1": "usage: file NAME BYTES", "send flowers": "unknown flaw",
	} {
		_, err := ParseCommand(line)
		assert.ErrorContains(t, err, complaint)
	}
	for _, answer := range allAnswers() {
		assert.Contains(t, Usage, string(answer))
	}
}

func FuzzParseCommand(f *testing.F) {
	for line := range strings.Lines(Usage) {
		f.Add(line)
	}
	f.Fuzz(func(t *testing.T, line string) {
		command, err := ParseCommand(line)
		require.NotEqual(t, command == nil, err == nil)
	})
}
