package msrp

import (
	"context"
	"crypto/ed25519"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"net"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/memnet"
)

func TestStrangersDoNotHoldUpAccept(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		network := memnet.New(1)
		listener := listen(t, network)
		accepted := background(func() error {
			session, err := Accept(t.Context(), listener, Config{Local: near, Remote: Path{far}})
			if err == nil {
				session.Close()
			}
			return err
		})
		for range 2 * maxCandidates {
			dialScript(t, network)
		}
		stranger := dialScript(t, network)
		stranger.say("MSRP t123 SEND\nTo-Path: msrp://127.0.0.1:7001/guess;tcp\nFrom-Path: msrp://127.0.0.1:7002/far;tcp\nMessage-ID: m001\n-------t123$\n")
		heard := stranger.hear()
		assert.Contains(t, heard, "MSRP t123 481")
		assert.NotContains(t, heard, "near")
		assert.Empty(t, accepted)

		dialScript(t, network).say("MSRP t123 SEND\n" + fromFar + "Message-ID: m001\n-------t123$\n")
		assert.NoError(t, <-accepted)
	})
}

func TestNobodyThere(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		network := memnet.New(1)
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		_, err := Accept(ctx, listen(t, network), Config{Local: near, Remote: Path{far}})
		assert.ErrorIs(t, err, context.DeadlineExceeded)
		_, err = Dial(t.Context(), network, nil, Config{Local: far, Remote: Path{near}})
		assert.ErrorIs(t, err, syscall.ECONNREFUSED)
	})
}

func TestTLSChecksTheCertificate(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		public, private, err := ed25519.GenerateKey(nil)
		require.NoError(t, err)
		template := &x509.Certificate{NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}}
		der, err := x509.CreateCertificate(rand.Reader, template, template, public, private)
		require.NoError(t, err)
		certificate, err := x509.ParseCertificate(der)
		require.NoError(t, err)

		network, secure, roots := memnet.New(1), near, x509.NewCertPool()
		secure.TLS = true
		listener := tls.NewListener(listen(t, network), &tls.Config{Certificates: []tls.Certificate{{Certificate: [][]byte{der}, PrivateKey: private}}})
		greeted := background(func() error {
			session, err := Accept(t.Context(), listener, Config{Local: secure, Remote: Path{far}})
			if err != nil {
				return err
			}
			defer session.Close()
			return session.SendText(t.Context(), "hello")
		})
		texts, onText := collect()
		config := Config{Local: far, Remote: Path{secure}, OnText: onText}
		_, err = Dial(t.Context(), network, &tls.Config{RootCAs: roots}, config)
		assert.ErrorAs(t, err, new(x509.UnknownAuthorityError))

		roots.AddCert(certificate)
		session, err := Dial(t.Context(), network, &tls.Config{RootCAs: roots}, config)
		require.NoError(t, err)
		assert.Equal(t, "hello", <-texts)
		session.Close()
		assert.NoError(t, <-greeted)
	})
}
