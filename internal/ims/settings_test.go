package ims

import (
	"testing"

	"github.com/stretchr/testify/require"
)

// FuzzAddresses checks that no setting can break out of a SIP header.
func FuzzAddresses(f *testing.F) {
	for _, text := range []string{"[fe80::1%a\r\nb]:5060", "pcscf.example:5060", "[2001:db8::1]", "localhost:5070", "sip:+441632960001@ims.example;user=phone"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		var s settings
		if s.parseProxy(text) == nil {
			require.NotZero(t, s.proxyPort)
			require.NotRegexp(t, `[\s<>]`, s.domain.String())
		}
		if s.parseIdentity(text) == nil {
			require.NotRegexp(t, `[\s<>]`, s.identity.String())
		}
		if s.parseListen(text) == nil {
			require.False(t, s.listen.Addr().IsUnspecified())
		}
	})
}
