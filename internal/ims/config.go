package ims

import (
	"cmp"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"time"

	"github.com/ecall/ecall/internal/ims/media"
	"github.com/ecall/ecall/internal/ims/rtpio"
	"github.com/ecall/ecall/internal/ims/sipua"
	"github.com/ecall/ecall/internal/textfile"
	"github.com/ecall/ecall/ivs"
)

const (
	// The bounds of the timer emerg-request of TS 24.229, from memory. The
	// default lets an INVITE go out five times over UDP.
	minSetupTimeout     = 5 * time.Second
	maxSetupTimeout     = 15 * time.Second
	defaultSetupTimeout = 8 * time.Second

	minMediaTimeout     = time.Second
	defaultMediaTimeout = 5 * time.Second

	maxCAFile = 1 << 20
)

// Transport is "udp", "tcp" or "tls".
type Transport = sipua.Transport

// Trace is the first line of a SIP message that was sent or received.
type Trace = sipua.Trace

// Config describes a [Bearer]. Only Proxy is required.
type Config struct {
	// Live permits emergency calls. Without it none can leave the bearer.
	Live bool
	// EmergencyNumbers returns the numbers known beyond the built-in ones.
	EmergencyNumbers func() []ivs.EmergencyNumber

	// Proxy is the HOST:PORT that gets every request.
	Proxy string
	// Transport is UDP by default.
	Transport Transport
	// CAFile holds the authorities, in PEM, that vouch for a TLS proxy in
	// place of the system's.
	CAFile string
	// Listen is ADDRESS or ADDRESS:PORT, for SIP and media. The default is the
	// address that routes to the proxy.
	Listen string
	// Identity is the sip: URI of the unit. Without it calls are anonymous.
	Identity string
	// Password turns on registration. User defaults to that of the identity.
	User, Password string

	// SetupTimeout is how long an INVITE may go without ringing or an answer.
	SetupTimeout time.Duration
	// MediaTimeout is how long a call may go without RTP or RTCP before the
	// far end is asked whether it is still there.
	MediaTimeout time.Duration

	// Offer lists the media that the first INVITE offers beside speech.
	// Listing video is consent to start the camera.
	Offer []media.Medium
	// Policy says what to do about each medium that the PSAP adds. The default
	// is to ask; speech is always allowed.
	Policy map[media.Medium]media.Policy
	Media  media.Options

	// Network is the operating system's by default.
	Network rtpio.Network
	Log     *slog.Logger

	// The callbacks are optional, come from one goroutine and must not block.
	Emit func(ivs.Event)
	// OnMedia gets the events of every medium.
	OnMedia func(ivs.CallID, media.Event)
	// Health gets what is wrong whenever that changes, and nil once it is well.
	Health func(error)
	Trace  func(Trace)
}

// Validate returns all that is wrong with c. It reads the CA file, and does
// not use the network.
func (c Config) Validate() error {
	_, err := c.withDefaults().check()
	return errors.Join(err, c.checkMedia())
}

// checkMedia finds mistakes that cost only a medium, and so do not stop Run.
func (c Config) checkMedia() error {
	var errs []error
	if slices.Contains(c.Offer, media.File) {
		errs = append(errs, errors.New("a file is offered when it is sent, not with the call"))
	}
	if slices.Contains(c.Offer, media.Video) && c.Media.Camera.IsZero() && c.Media.Screen == nil {
		errs = append(errs, errors.New("video cannot be offered without a source or a sink"))
	}
	if c.Policy[media.File] == media.Allow && c.Media.Folder == "" {
		errs = append(errs, errors.New("files cannot be allowed without a folder for them"))
	}
	return errors.Join(errs...)
}

func (c Config) withDefaults() Config {
	c.Transport = cmp.Or(c.Transport, sipua.UDP)
	c.SetupTimeout = cmp.Or(c.SetupTimeout, defaultSetupTimeout)
	c.MediaTimeout = cmp.Or(c.MediaTimeout, defaultMediaTimeout)
	c.Log = cmp.Or(c.Log, slog.New(slog.DiscardHandler))
	if c.Network == nil {
		c.Network = rtpio.System{}
	}
	if c.EmergencyNumbers == nil {
		c.EmergencyNumbers = func() []ivs.EmergencyNumber { return nil }
	}
	if c.Emit == nil {
		c.Emit = func(ivs.Event) {}
	}
	if c.OnMedia == nil {
		c.OnMedia = func(ivs.CallID, media.Event) {}
	}
	if c.Health == nil {
		c.Health = func(error) {}
	}
	return c
}

// check parses the settings that signalling depends on.
func (c Config) check() (settings, error) {
	var s settings
	errs := []error{s.transport.UnmarshalText([]byte(c.Transport))}
	errs = append(errs, s.parseProxy(c.Proxy), s.parseListen(c.Listen), s.parseIdentity(c.Identity), s.loadTLS(c.CAFile))
	if c.Password != "" && c.Identity == "" {
		errs = append(errs, errors.New("a password needs an identity to register"))
	}
	if c.User != textfile.Printable(c.User) {
		errs = append(errs, errors.New("the user name holds a control character"))
	}
	if c.SetupTimeout < minSetupTimeout || c.SetupTimeout > maxSetupTimeout {
		errs = append(errs, fmt.Errorf("set-up timeout %v: want %v to %v", c.SetupTimeout, minSetupTimeout, maxSetupTimeout))
	}
	if c.MediaTimeout < minMediaTimeout {
		errs = append(errs, fmt.Errorf("media timeout %v: want at least %v", c.MediaTimeout, minMediaTimeout))
	}
	return s, errors.Join(errs...)
}

func (s *settings) loadTLS(caFile string) error {
	s.tls = &tls.Config{ServerName: s.proxyHost, MinVersion: tls.VersionTLS12}
	if caFile == "" {
		return nil
	}
	if s.transport != sipua.TLS {
		return errors.New("a CA file is of use only with the transport tls")
	}
	text, err := textfile.Read(caFile, maxCAFile)
	if err != nil {
		return fmt.Errorf("CA file: %w", err)
	}
	if s.tls.RootCAs = x509.NewCertPool(); !s.tls.RootCAs.AppendCertsFromPEM(text) {
		return fmt.Errorf("CA file %s holds no PEM certificate", textfile.Printable(caFile))
	}
	return nil
}
