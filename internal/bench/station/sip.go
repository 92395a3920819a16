package station

import (
	"fmt"
	"net/netip"
	"strings"

	"github.com/ecall/ecall/internal/bench/sippsap"
	"github.com/ecall/ecall/internal/ims/rtpio"
	"github.com/ecall/ecall/internal/ims/sipua"
)

// SIP describes the station's SIP endpoint, which asks for no credentials.
type SIP struct {
	// Listen is for UDP and TCP.
	Listen netip.AddrPort
	// TLSPort is at the same address; 0 takes a free one.
	TLSPort uint16
	// FilesDir, if set, takes the files that a unit sends.
	FilesDir string
	// Network is the operating system's by default.
	Network rtpio.Network
}

func (s *SIP) place(config *sippsap.Config) {
	config.Listen, config.TLSPort, config.Network = s.Listen.String(), s.TLSPort, s.Network
	config.Password, config.Media.Folder = "", s.FilesDir
}

// SIPAddress returns the HOST:PORT that a unit takes as its proxy.
func (s *Station) SIPAddress(transport sipua.Transport) string { return s.sip.Addr(transport) }

// CertificatePEM returns the self-signed certificate that TLS presents.
func (s *Station) CertificatePEM() []byte { return s.sip.CertificatePEM() }

// ParseAddress reads ADDRESS:PORT, or a port alone, which is on loopback.
func ParseAddress(text string) (netip.AddrPort, error) {
	full := strings.Replace(strings.ToLower(strings.TrimSpace(text)), "localhost:", "127.0.0.1:", 1)
	if port := strings.TrimPrefix(full, ":"); strings.Trim(port, "0123456789") == "" {
		full = "127.0.0.1:" + port
	}
	address, err := netip.ParseAddrPort(full)
	if err != nil {
		return address, fmt.Errorf("%.80q is neither a port nor an IP address with a port", text)
	}
	return address, nil
}
