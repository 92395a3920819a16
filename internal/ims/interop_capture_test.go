//go:build interop

package ims_test

import (
	"encoding/binary"
	"net/netip"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/memnet"
	"github.com/ecall/ecall/internal/bench/sippsap"
	"github.com/ecall/ecall/internal/ims"
	"github.com/ecall/ecall/internal/ims/media"
	"github.com/ecall/ecall/internal/ims/video"
	"github.com/ecall/ecall/ivs"
)

// pcap wraps what the sockets sent in IPv4 and UDP or TCP, without checksums.
func pcap(packets []memnet.Packet) []byte {
	const rawIP, udp, tcp, pushAck = 101, 17, 6, 0x5018
	var out []byte
	put := func(fields ...any) {
		for _, field := range fields {
			out, _ = binary.Append(out, binary.BigEndian, field)
		}
	}
	put([]uint32{0xa1b2c3d4, 2<<16 | 4, 0, 0, 1 << 16, rawIP})
	sent := map[[2]netip.AddrPort]uint32{}
	for i, p := range packets {
		protocol, size := uint16(udp), 28+len(p.Data)
		if p.TCP {
			protocol, size = tcp, 40+len(p.Data)
		}
		put([]uint32{uint32(i / 1000), uint32(i % 1000 * 1000), uint32(size), uint32(size)})
		put([]uint16{0x4500, uint16(size), 0, 0, 64<<8 | protocol, 0}, p.From.Addr().As4(), p.To.Addr().As4(), p.From.Port(), p.To.Port())
		if forth, back := [2]netip.AddrPort{p.From, p.To}, [2]netip.AddrPort{p.To, p.From}; p.TCP {
			put(1+sent[forth], 1+sent[back], []uint16{pushAck, 0xffff, 0, 0})
			sent[forth] += uint32(len(p.Data))
		} else {
			put([]uint16{uint16(8 + len(p.Data)), 0})
		}
		put(p.Data)
	}
	return out
}

// TestInteropEveryMedium gives one call's traffic to tshark, and its video to
// ffmpeg.
func TestInteropEveryMedium(t *testing.T) {
	const pictures = 50
	clip := filepath.Join(t.TempDir(), "camera.h264")
	ffmpeg(t, "-f", "lavfi", "-i", "testsrc=size=640x360:rate=25:duration=2", "-pix_fmt", "yuv420p", "-profile:v", "baseline", "-g", "25", clip)
	camera, err := video.ParseSource("file:" + clip)
	require.NoError(t, err)

	var wire journal[memnet.Packet]
	var screen recording
	synctest.Test(t, func(t *testing.T) {
		r := newRig(t, offering(media.Text, media.Message), folders("", t.TempDir()), passwords("secret", "secret"),
			func(c *ims.Config, p *sippsap.Config) { c.Media.Camera, p.Media.Screen = camera, screen.open })
		r.network.Tap(wire.add)
		r.Do(ivs.Standby{Register: true})
		r.connect().operator("text Are you hurt?", "message Help is coming", "add video receive", "request honk")
		require.NoError(t, r.Media().Allow(media.Video))
		require.NoError(t, r.Media().SendText("No\n"))
		require.NoError(t, r.Media().SendFile(media.Upload{Name: "note.txt", Content: strings.NewReader(strings.Repeat("note ", 2000))}))
		pass(6 * time.Second)
		r.requireCallIntact(first)
		require.Len(t, only[media.FileReceived](r.deskMedia()), 1)
		r.operator("bye")
	})

	t.Run("ffmpeg", func(t *testing.T) {
		checksums := func(path string) []string {
			return regexp.MustCompile(`(?m)[0-9a-f]{32}$`).FindAllString(string(ffmpeg(t, "-i", path, "-f", "framemd5", "-")), pictures)
		}
		sent := checksums(clip)
		require.Len(t, sent, pictures)
		assert.Equal(t, sent, checksums(writeFile(t, "received.h264", screen.bytes())))
	})
	t.Run("tshark", func(t *testing.T) {
		capture := writeFile(t, "call.pcap", pcap(wire.all()))
		tshark := func(args ...string) string {
			return string(tool(t, "tshark", append([]string{"-n", "-r", capture}, args...)...))
		}
		assert.Empty(t, tshark("-Y", "_ws.malformed"))
		// tshark remarks on the MSD's zero bytes, and does not look into slices.
		harmless := strings.NewReplacer("Trailing stray characters", "", "[Not decoded yet]", "", ",", "", "\n", "")
		assert.Empty(t, harmless.Replace(tshark("-Y", "_ws.expert.severity >= warning", "-T", "fields", "-e", "_ws.expert.message")))
		assert.Contains(t, tshark("-Y", "rtp.p_type == 112", "-V"), "PT=t140")
		stacks := tshark("-T", "fields", "-e", "frame.protocols")
		for _, protocol := range []string{"udp:sip", "tcp:sip", ":sdp", ":xml", "udp:rtp\n", "udp:rtcp", "rtp:h264", "tcp:msrp"} {
			assert.Contains(t, stacks, protocol)
		}
		assert.NotRegexp(t, `(udp|:data)\n`, stacks, "nothing is left unrecognised")
	})
}
