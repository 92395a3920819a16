package ims

import (
	"crypto/tls"
	"fmt"
	"net"
	"net/netip"
	"strconv"
	"strings"

	"github.com/emiago/sipgo/sip"

	"github.com/ecall/ecall/internal/ims/sipua"
)

const (
	hostCharacters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.-_"
	userCharacters = hostCharacters + "+!~*'()%&=$"
)

// settings is the parsed form of a Config's addresses.
type settings struct {
	transport sipua.Transport
	proxyHost string
	proxyPort uint16
	listen    netip.AddrPort
	identity  sip.Uri
	// domain is where numbers are dialled and the unit registers.
	domain sip.Uri
	tls    *tls.Config
}

func anonymous() sip.Uri { return sip.Uri{Scheme: "sip", User: "anonymous", Host: "anonymous.invalid"} }

func validHost(host string) bool {
	addr, err := netip.ParseAddr(strings.Trim(host, "[]"))
	if err == nil {
		return !addr.IsUnspecified() && strings.Trim(addr.Zone(), hostCharacters) == ""
	}
	return host != "" && strings.Trim(host, hostCharacters) == ""
}

func (s *settings) parseProxy(text string) error {
	host, port, err := net.SplitHostPort(text)
	if err != nil {
		host, port = strings.Trim(text, "[]"), strconv.Itoa(int(s.transport.DefaultPort()))
	}
	number, err := strconv.ParseUint(port, 10, 16)
	if err != nil || number == 0 || !validHost(host) || strings.EqualFold(host, "sip") {
		return fmt.Errorf("proxy %.80q: want HOST:PORT, such as pcscf.example.net:5060", text)
	}
	s.proxyHost, s.proxyPort = host, uint16(number)
	s.domain = sip.Uri{Scheme: "sip", Host: host, Port: int(number)}
	return nil
}

func (s *settings) parseListen(text string) error {
	if text == "" {
		return nil
	}
	plain := strings.Replace(text, "localhost", "127.0.0.1", 1)
	listen, err := netip.ParseAddrPort(plain)
	if err != nil {
		addr, _ := netip.ParseAddr(plain)
		listen = netip.AddrPortFrom(addr, 0)
	}
	if !listen.IsValid() || listen.Addr().IsUnspecified() {
		return fmt.Errorf("listen %.80q: want one of the unit's own IP addresses, perhaps with :PORT, and no wildcard", text)
	}
	s.listen = listen
	return nil
}

func (s *settings) parseIdentity(text string) error {
	if s.identity = anonymous(); text == "" {
		return nil
	}
	var uri sip.Uri
	err := sip.ParseUri(text, &uri)
	if err != nil || uri.Scheme != "sip" && uri.Scheme != "sips" || uri.User == "" || !validHost(uri.Host) ||
		strings.Trim(uri.User, userCharacters) != "" || strings.Trim(text, userCharacters+":@[];") != "" {
		return fmt.Errorf("identity %.80q: want a SIP address, such as sip:car42@ims.example.net", text)
	}
	if uri.Password != "" {
		return fmt.Errorf("the identity sip:%s@%s must not hold a password", uri.User, uri.Host)
	}
	s.identity, s.domain = uri, sip.Uri{Scheme: uri.Scheme, Host: uri.Host, Port: uri.Port}
	return nil
}
