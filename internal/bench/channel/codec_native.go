//go:build codecs

package channel

import "github.com/ecall/ecall/internal/bench/channel/native"

func gsmOpener() func() codec { return func() codec { return native.NewGSM() } }

func amrOpener(mode int, dtx bool) func() codec {
	return func() codec { return native.NewAMR(mode, dtx) }
}
