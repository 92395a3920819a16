package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"

	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/control"
	"github.com/ecall/ecall/internal/ims/sipua"
)

const mebibyte = 1 << 20

// peakMemory is the most that has been resident, the program's own pages included, in MiB.
func (p *process) peakMemory() float64 {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", p.command.Process.Pid))
	require.NoError(p.tb, err)
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	var kibibytes float64
	_, err = fmt.Sscan(rest, &kibibytes)
	require.NoError(p.tb, err)
	return kibibytes / 1024
}

// cpuTime reads the clock that clock_getcpuclockid(3) would name.
func (p *process) cpuTime() time.Duration {
	const scheduled = 2
	var used unix.Timespec
	require.NoError(p.tb, unix.ClockGettime(int32(^p.command.Process.Pid<<3|scheduled), &used))
	return time.Duration(used.Nano())
}

func BenchmarkPeakMemory(b *testing.B) {
	peak := func(b *testing.B, use func() *unit) {
		var most float64
		for b.Loop() {
			most = max(most, use().daemon.peakMemory())
		}
		report(b, most, "MiB")
	}
	resendAndEnd := func(u *unit) *unit {
		u.msd(u.do("psap request"))
		u.talk()
		u.clearDown()
		return u
	}
	b.Run("in-band", func(b *testing.B) {
		peak(b, func() *unit {
			u := newUnit(b, rig.Config{}).boot()
			u.crash()
			return resendAndEnd(u)
		})
	})
	overTLS := func(b *testing.B) *unit {
		u := newUnit(b, rig.Config{Transport: sipua.TLS, FilesDir: b.TempDir()}).boot()
		u.crash()
		u.ask("text Two of us are hurt")
		u.ask("send " + u.write("cabin.jpg", string(noise(8*mebibyte))))
		return resendAndEnd(u)
	}
	b.Run("sip", func(b *testing.B) { peak(b, func() *unit { return overTLS(b) }) })
	// One call ends before the heap has reached its working size.
	b.Run("sip-and-30-more", func(b *testing.B) {
		peak(b, func() *unit {
			u := overTLS(b)
			for range 30 {
				u.briefCall(rig.Network, "invite")
			}
			return u
		})
	})
}

func BenchmarkIdleCPU(b *testing.B) {
	const settling, window = 3 * time.Second, time.Minute
	u := newUnit(b, rig.Config{Transport: sipua.UDP}).boot()
	u.until("a position", func(s control.Status) bool { return s.PositionTrusted })
	time.Sleep(settling)
	before := u.daemon.cpuTime()
	for b.Loop() {
		time.Sleep(window)
	}
	report(b, 100*(u.daemon.cpuTime()-before).Seconds()/b.Elapsed().Seconds(), "%-of-a-core")
}

func BenchmarkARMBinary(b *testing.B) {
	for _, variant := range []struct{ name, tags string }{{"with-sip", ""}, {"without-sip", "nosip"}} {
		b.Run(variant.name, func(b *testing.B) {
			arm := shipped("GOARCH=arm", "GOARM=7")
			arm.flags = append(arm.flags, "-tags="+variant.tags)
			for b.Loop() {
				dir, err := arm.build("ecalld")
				require.NoError(b, err)
				info, err := os.Stat(filepath.Join(dir, "ecalld"))
				require.NoError(b, err)
				report(b, float64(info.Size())/mebibyte, "MiB")
			}
		})
	}
}
