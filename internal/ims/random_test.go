package ims_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/memnet"
	"github.com/ecall/ecall/internal/ims/media"
)

// TestRandomChangesOfMedia has both ends meddle at once on a lossy path. They
// must come to agree, account for every file, and never disturb the call.
func TestRandomChangesOfMedia(t *testing.T) {
	for seed := range uint64(12) {
		bubble(t, fmt.Sprint("seed ", seed), func(t *testing.T) {
			r := newRig(t, cameras(new(recording).open), folders(t.TempDir(), t.TempDir())).connect()
			r.network.SetConditions(memnet.Conditions{Delay: oneWay, Jitter: oneWay, Loss: 0.05})
			random, files := rand.New(rand.NewPCG(seed, 0)), 0
			for range 40 {
				vehicle, controls := random.IntN(2) == 0, r.psap.Media()
				if vehicle {
					controls = r.Media()
				}
				medium := media.All()[1+random.IntN(4)]
				switch random.IntN(6) { // what does not fit the moment is refused
				case 0, 1:
					_ = controls.Add(medium, media.Direction(1+random.IntN(3)))
				case 2:
					_ = controls.Remove(medium)
				case 3:
					_ = r.Media().Allow(medium)
				case 4:
					_ = r.Media().Deny(medium)
				default:
					require.NoError(t, controls.SendFile(media.Upload{Name: fmt.Sprint(vehicle), Content: strings.NewReader("content")}))
					if vehicle {
						files++
					}
				}
				pass(time.Duration(random.IntN(500)) * time.Millisecond)
			}
			r.network.SetConditions(memnet.Conditions{Delay: oneWay})
			pass(15 * time.Second)
			for _, medium := range media.All() {
				_ = r.Media().Deny(medium)
				pass(time.Second)
				ours, theirs := r.state(medium), statusOf(r.psap.Media(), medium)
				assert.Equal(t, ours.State == media.Accepted, theirs.State == media.Accepted, "%v, %v", ours, theirs)
				assert.NotContains(t, []media.State{ours.State, theirs.State}, media.Offered)
			}
			files -= len(only[media.FileSent](r.media.all()))
			for _, failure := range only[media.Failed](r.media.all()) {
				assert.NotContains(t, failure.Err.Error(), "internal error")
				if failure.Name == "true" {
					files--
				}
			}
			assert.Zero(t, files)
			assert.Equal(t, []media.State{media.Offered, media.Accepted}, history(r.media.all(), media.Speech))
			r.requireCallIntact(first)
		})
	}
}
