//go:build !oto

package device

import "io"

const otoBuilt = false

func openOto(int) (io.ReadWriteCloser, error) { return nil, errNoOto }
