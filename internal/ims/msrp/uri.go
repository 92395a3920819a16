package msrp

import (
	"crypto/rand"
	"fmt"
	"net"
	"net/netip"
	"net/url"
	"slices"
	"strconv"
	"strings"
)

const (
	defaultPort = 2855
	maxPath     = 2048
)

// URI names one end of a session, or a relay.
type URI struct {
	TLS     bool
	Host    string
	Port    uint16
	Session string
}

// NewURI makes a local URI with a session identifier that cannot be guessed.
func NewURI(address netip.AddrPort, tls bool) URI {
	return URI{TLS: tls, Host: address.Addr().Unmap().WithZone("").String(), Port: address.Port(), Session: rand.Text()}
}

// Address is HOST:PORT.
func (u URI) Address() string { return net.JoinHostPort(u.Host, strconv.Itoa(int(u.Port))) }

func (u URI) String() string {
	text := "msrp://" + u.Address()
	if u.TLS {
		text = "msrps://" + u.Address()
	}
	if u.Session != "" {
		text += "/" + u.Session
	}
	return text + ";tcp"
}

// Path is the value of a=path: the next hop first, the far end last.
type Path []URI

// ParsePath reads one or more URIs, normalised so that == compares them.
func ParsePath(text string) (Path, error) {
	fields := strings.Fields(text)
	if len(fields) == 0 || len(text) > maxPath {
		return nil, fmt.Errorf("an MSRP path must have 1 to %d characters", maxPath)
	}
	path := make(Path, len(fields))
	for i, field := range fields {
		var ok bool
		if path[i], ok = parseURI(field); !ok {
			return nil, fmt.Errorf("%.80q is not like msrp://HOST:PORT/ID;tcp", field)
		}
	}
	return path, nil
}

func parseURI(text string) (URI, bool) {
	parts := strings.Split(text, ";")
	if len(parts) < 2 || !strings.EqualFold(parts[1], "tcp") {
		return URI{}, false
	}
	parsed, err := url.Parse(parts[0])
	if err != nil || !slices.Contains([]string{"msrp", "msrps"}, parsed.Scheme) {
		return URI{}, false
	}
	uri := URI{TLS: parsed.Scheme == "msrps", Host: strings.ToLower(parsed.Hostname()), Port: defaultPort, Session: strings.TrimPrefix(parsed.Path, "/")}
	if ip, err := netip.ParseAddr(uri.Host); err == nil {
		uri.Host = ip.WithZone("").String()
	} else if uri.Host == "" || !madeOf(uri.Host, "-._") {
		return URI{}, false
	}
	if parsed.Port() != "" {
		port, err := strconv.ParseUint(parsed.Port(), 10, 16)
		if err != nil {
			return URI{}, false
		}
		uri.Port = uint16(port)
	}
	return uri, madeOf(uri.Session, "-._~+=/")
}

func (p Path) String() string {
	uris := make([]string, len(p))
	for i, uri := range p {
		uris[i] = uri.String()
	}
	return strings.Join(uris, " ")
}

// madeOf reports whether text has only ASCII letters, digits and the extras.
func madeOf(text, extras string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool {
		return (r < 'a' || r > 'z') && (r < 'A' || r > 'Z') && (r < '0' || r > '9') && !strings.ContainsRune(extras, r)
	})
}
