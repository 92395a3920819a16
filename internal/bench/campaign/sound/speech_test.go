//go:build codecs

package sound

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestSpeechIsAudible(t *testing.T) {
	clip, err := Speech(t.Context(), rand.New(rand.NewPCG(1, 0)), clipSamples)
	require.NoError(t, err)
	assertAudible(t, "speech", clip)
}
