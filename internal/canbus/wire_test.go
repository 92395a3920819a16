package canbus

import (
	"bytes"
	"io"
	"testing"

	"github.com/stretchr/testify/require"
	"go.einride.tech/can"
	"go.einride.tech/can/pkg/socketcan"
)

func FuzzReadFrameAgreesWithTheLibrary(f *testing.F) {
	const data = "\x00\x00\x00\x01\x02\x03\x04\x05\x06\x07\x08"
	f.Add([]byte("\x23\x01\x00\x00\x08" + data)) // standard
	f.Add([]byte("\x00\xf1\xfe\x98\x02" + data)) // extended
	f.Add([]byte("\x23\x01\x00\x40\x00" + data)) // remote
	f.Add([]byte("\x40\x00\x00\x20\x08" + data + "\x23\x01\x00\x00\xff" + data + "cut"))
	f.Fuzz(func(t *testing.T, stream []byte) {
		ours, theirs := bytes.NewReader(stream), socketcan.NewReceiver(readOnly{Reader: bytes.NewReader(stream)})
		for theirs.Receive() {
			if theirs.HasErrorFrame() {
				continue
			}
			want := theirs.Frame()
			want.Length = min(want.Length, can.MaxDataLength)
			got, err := readFrame(ours)
			require.NoError(t, err)
			if !got.IsExtended {
				got.ID &= can.MaxID // the kernel sets no more bits than these
			}
			require.Equal(t, want, got)
		}
		_, err := readFrame(ours)
		require.Error(t, err)
	})
}

type readOnly struct {
	io.Reader
	io.Closer
}
