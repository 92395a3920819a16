package track

import (
	"bytes"
	"context"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestOneMinuteOfLatitude(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		receiver := New(Config{Motion: Motion{Latitude: -33.5, Longitude: -70.25, Heading: 180, Speed: 1853.2488 / 60}})
		ctx, cancel := context.WithTimeout(t.Context(), 60500*time.Millisecond)
		defer cancel()
		var port bytes.Buffer
		require.NoError(t, receiver.Run(ctx, &port))
		lines := strings.Fields(port.String())
		require.Len(t, lines, 2*61)
		assert.Regexp(t, `^\$GNRMC,000100.00,A,3331.00000,S,07015.00000,W,60.040,180.00,010100,,,A\*..$`, lines[120])
	})
}

func TestMinutesRoundUpIntoDegrees(t *testing.T) {
	assert.Equal(t, "01200.00000,E", angle(11.99999999, 3, "EW"))
}

func TestChecksum(t *testing.T) {
	assert.Equal(t, "$GNGGA,,,,,,0,00,99.99,,,,,,*56\r\n", string(sentences("GNGGA,,,,,,0,00,99.99,,,,,,")))
}
