package main

import (
	"fmt"
	"io"
	"net"
	"net/netip"

	"github.com/ecall/ecall/internal/bench/station"
	"github.com/ecall/ecall/internal/cli"
)

func listenForConsole(flag, given string, warnings io.Writer) (net.Listener, error) {
	address, err := listenAddress(flag, given, "see and drive the console, which has no password", warnings)
	if err != nil {
		return nil, err
	}
	listener, err := net.Listen("tcp", address.String())
	if err != nil {
		return nil, fmt.Errorf("%w\nchoose another address with %s", err, flag)
	}
	return listener, nil
}

// listenAddress warns of an address beyond loopback, with what others could then do.
func listenAddress(flag, given, risk string, warnings io.Writer) (netip.AddrPort, error) {
	address, err := station.ParseAddress(given)
	if err != nil {
		return address, cli.BadInput(fmt.Errorf("%s: %w", flag, err))
	}
	if !address.Addr().IsLoopback() {
		fmt.Fprintf(warnings, "warning: %s is not loopback: anyone who can reach it can %s\n", address, risk)
	}
	return address, nil
}

func consoleURL(listener net.Listener) string {
	address := netip.MustParseAddrPort(listener.Addr().String())
	if address.Addr().IsUnspecified() {
		return fmt.Sprintf("http://localhost:%d/", address.Port())
	}
	return fmt.Sprintf("http://%s/", address)
}
