//go:build !codecs

package channel

func gsmOpener() func() codec { return nil }

func amrOpener(int, bool) func() codec { return nil }
