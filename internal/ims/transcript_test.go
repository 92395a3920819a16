package ims_test

import (
	"fmt"
	"io"
	"net"
	"net/netip"
	"regexp"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/memnet"
	"github.com/ecall/ecall/internal/ims"
	"github.com/ecall/ecall/internal/ims/media"
	"github.com/ecall/ecall/ivs"
)

// script is a proxy that takes only UDP and shares no code with the bearer:
// it sends literal text and reads with regular expressions.
type script struct {
	*vehicle
	t       *testing.T
	network *memnet.Network
	socket  net.PacketConn
	invite  string
	seq     int
}

func newScript(t *testing.T, config ims.Config) *script {
	s := &script{t: t, network: memnet.New(1)}
	s.socket = s.listen("127.0.0.1:5060")
	config.Proxy, config.Listen, config.Identity, config.Network = "127.0.0.1:5060", "127.0.0.1:5070", "sip:car42@ims.example", s.network
	s.vehicle = startVehicle(t, config)
	s.expect(t, ivs.Ready{Bearer: ivs.Packet, Ready: true})
	return s
}

func (s *script) listen(address string) net.PacketConn {
	socket, err := s.network.Host(netip.MustParseAddrPort(address).Addr()).ListenPacket("udp", address)
	require.NoError(s.t, err)
	return socket
}

// read returns the next message, which must start like this.
func (s *script) read(start string) string {
	s.t.Helper()
	buffer := make([]byte, 8192)
	require.NoError(s.t, s.socket.SetReadDeadline(time.Now().Add(5*time.Second)))
	n, _, err := s.socket.ReadFrom(buffer)
	require.NoError(s.t, err)
	require.Regexp(s.t, "^"+regexp.QuoteMeta(start), string(buffer[:n]))
	return string(buffer[:n])
}

func (s *script) write(text string) {
	_, err := s.socket.WriteTo([]byte(strings.ReplaceAll(text, "\n", "\r\n")), &net.UDPAddr{IP: net.IPv4(127, 0, 0, 1), Port: 5070})
	require.NoError(s.t, err)
}

func header(message, name string) string {
	return regexp.MustCompile(`(?m)^` + name + `: (.*)\r$`).FindStringSubmatch(message)[1]
}

// respond uses the compact header names, and leaves out Content-Length.
func (s *script) respond(request, status, rest string) {
	to := strings.TrimSuffix(header(request, "To"), ";tag=desk") + ";tag=desk"
	s.write(fmt.Sprintf("SIP/2.0 %s\nv: %s\nf: %s\nt: %s\ni: %s\nCSeq: %s\n%s",
		status, header(request, "Via"), header(request, "From"), to, header(request, "Call-ID"), header(request, "CSeq"), rest))
}

// request sends a request in the dialog of the vehicle's INVITE.
func (s *script) request(method, rest string) {
	if method != "ACK" {
		s.seq++
	}
	s.write(fmt.Sprintf("%[1]s sip:car42@127.0.0.1:5070 SIP/2.0\nVia: SIP/2.0/UDP 127.0.0.1:5060;branch=z9hG4bK%[1]s%[2]d\n"+
		"From: <urn:service:sos>;tag=desk\nTo: %[3]s\nCall-ID: %[4]s\nCSeq: %[2]d %[1]s\n%[5]s",
		method, s.seq, header(s.invite, "From"), header(s.invite, "Call-ID"), rest))
}

const (
	speechSDP = "v=0\no=- 1 1 IN IP4 127.0.0.1\ns=-\nc=IN IP4 127.0.0.1\nt=0 0\nm=audio 4000 RTP/AVP 0\n"
	plainSDP  = "Contact: <sip:desk3@198.51.100.7>\nContent-Type: application/sdp\n\n"
)

func (s *script) dial() {
	s.Do(eCall())
	s.invite = s.read("INVITE urn:service:sos.ecall.automatic SIP/2.0\r\n")
}

func (s *script) connect() *script {
	s.dial()
	s.respond(s.invite, "200 OK", plainSDP+speechSDP)
	s.read("ACK ")
	s.expect(s.t, ivs.Dialling{Call: first}, ivs.Connected{Call: first, Via: ivs.InBand})
	return s
}

func TestTranscriptThroughLossyProxies(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := newScript(t, ims.Config{Live: true})
		s.dial()
		assert.Equal(t, s.invite, s.read("INVITE"), "it is sent again")
		id := strings.Trim(header(s.invite, "Content-ID"), "<>")
		assert.Contains(t, s.invite, "Call-Info: <cid:"+id+">;purpose=EmergencyCallData.eCall.MSD\r\n")
		assert.Contains(t, s.invite, "Content-Type: application/EmergencyCallData.eCall.MSD\r\nContent-ID: <"+id+
			">\r\nContent-Disposition: by-reference;handling=optional\r\n\r\n"+awkwardMSD+"\r\n--")
		assert.Equal(t, "EmergencyCallData.eCall.MSD", header(s.invite, "Recv-Info"))

		s.respond(s.invite, "183 Session Progress", plainSDP+speechSDP)
		answer := `Record-Route: <sip:far.example;lr>, <sip:127.0.0.1;lr>
m: <sip:desk3@198.51.100.7>
c: Multipart/Mixed; boundary="a b"

--a b
content-type: application/emergencyCallData.eCall.control+xml; charset=UTF-8

<?xml version="1.0" encoding="ISO-8859-1"?>
<c:emergencyCallData.control xmlns:c="urn:ietf:params:xml:ns:EmergencyCallData:control">
  <c:ack received="1" ref="cid:` + id + `"/>
</c:emergencyCallData.control>
--a b--`
		for range 2 { // as if the first ACK were lost
			s.respond(s.invite, "200 OK", answer)
			assert.Contains(t, s.read("ACK sip:desk3@198.51.100.7 "), "Route: <sip:127.0.0.1;lr>\r\nRoute: <sip:far.example;lr>\r\n")
		}
		s.expect(t, ivs.Dialling{Call: first}, acknowledged(first), ivs.Connected{Call: first, Via: ivs.Signalling})

		for range 2 { // as if the first 200 were lost
			s.seq = 0
			s.request("INFO", "info-package: emergencycalldata.ecall.msd\nContent-Type: application/EmergencyCallData.Control+xml\n\n"+
				`<EmergencyCallData.Control><request action="send-data" datatype="eCall.MSD"/></EmergencyCallData.Control>`)
			s.read("SIP/2.0 200 ")
		}
		s.Do(ivs.SendMSD{Call: first, Via: ivs.Signalling, MSD: []byte(awkwardMSD)})
		info := s.read("INFO sip:desk3@198.51.100.7 ")
		assert.Equal(t, "Info-Package", header(info, "Content-Disposition"))
		s.respond(info, "500 Server Internal Error", "\n")
		s.expect(t, ivs.MSDRequested{Call: first, Via: ivs.Signalling}, ivs.TransportFailed{Call: first, Via: ivs.Signalling})
	})
}

func TestTranscriptOfHoldAndRefresh(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := newScript(t, ims.Config{Live: true, MediaTimeout: time.Minute}).connect()
		s.request("INVITE", plainSDP+speechSDP+"a=sendonly\nm=application 5000 TCP/BFCP *\n")
		answer := s.read("SIP/2.0 200 ")
		s.request("ACK", "\n")
		assert.Regexp(t, `(?s)o=- \d+ 2 .*m=audio \d+ RTP/AVP 0\r\n.*a=recvonly\r\nm=application 0 TCP/BFCP \*\r\n$`, answer)

		s.request("INVITE", plainSDP+strings.Replace(speechSDP, "AVP 0", "AVP 97\na=rtpmap:97 AMR/8000", 1))
		s.read("SIP/2.0 488 ")
		s.request("ACK", "\n")
		assert.Equal(t, media.Status{Medium: media.Speech, State: media.Accepted, Direction: media.Receive}, s.state(media.Speech))

		s.request("INVITE", "\n")
		assert.Contains(t, s.read("SIP/2.0 200 "), "a=sendrecv")
		s.read("SIP/2.0 200 ") // repeated until it is acknowledged
		s.request("ACK", plainSDP+speechSDP+"m=application 0 TCP/BFCP *\n")
		for method, status := range map[string]string{"UPDATE": "200", "REFER": "405"} {
			s.request(method, "\n")
			s.read("SIP/2.0 " + status)
		}
		assert.Equal(t, media.Both, s.state(media.Speech).Direction)
		s.expect(t)
	})
}

func TestTranscriptOfAGatewayThatWantsSDPAlone(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := newScript(t, ims.Config{Live: true})
		s.dial()
		s.respond(s.invite, "415 Unsupported Media Type", "Accept: application/sdp\n\n")
		s.read("ACK ")
		again := s.read("INVITE urn:service:sos.ecall.automatic ")
		assert.Equal(t, "application/sdp", header(again, "Content-Type"))
		s.respond(again, "200 OK", plainSDP+speechSDP)
		s.expect(t, ivs.Dialling{Call: first}, ivs.Connected{Call: first, Via: ivs.InBand})
	})
}

func TestTranscriptOfAnAnswerAfterTheTimeout(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := newScript(t, ims.Config{Live: true})
		s.dial()
		for range 4 {
			s.read("INVITE ")
		}
		s.expect(t, ivs.Dialling{Call: first}, ivs.Ended{Call: first, Cause: ivs.Unreachable})
		s.respond(s.invite, "100 Trying", "\n")
		assert.Equal(t, header(s.invite, "Via"), header(s.read("CANCEL urn:service:sos.ecall.automatic "), "Via"))
		s.respond(s.invite, "200 OK", plainSDP+speechSDP)
		s.read("ACK sip:desk3@")
		s.read("BYE sip:desk3@")
		s.expect(t)
	})
}

func TestTranscriptOfAProbe(t *testing.T) {
	for status, events := range map[string][]ivs.Event{
		"405 Method Not Allowed": nil, "481 Gone": {ivs.Ended{Call: first, Cause: ivs.Dropped}},
	} {
		bubble(t, status, func(t *testing.T) {
			s := newScript(t, ims.Config{Live: true}).connect()
			s.respond(s.read("OPTIONS sip:desk3@"), status, "\n")
			pass(3500 * time.Millisecond)
			s.expect(t, events...)
		})
	}
}

func TestTranscriptOfAnAnswerWithoutSpeech(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := newScript(t, ims.Config{Live: true})
		s.dial()
		s.respond(s.invite, "200 OK", "Contact: <sip:desk3@198.51.100.7>\nContent-Type: multipart/mixed;boundary=b\n\n--b\nWVWZZZ1KZAW000001\n\n--b--")
		s.read("ACK ")
		s.read("BYE ")
		s.expect(t, ivs.Dialling{Call: first}, ivs.Ended{Call: first, Cause: ivs.Refused})
		assert.Contains(t, string(s.log.bytes()), "malformed")
		assert.NotContains(t, string(s.log.bytes()), "WVWZZZ")
	})
}

func TestBenchModeIsNotRedirectedToAnEmergency(t *testing.T) {
	for _, status := range []string{"200 OK", "302 Moved Temporarily", "380 Alternative Service"} {
		bubble(t, status, func(t *testing.T) {
			s := newScript(t, ims.Config{})
			s.Do(ivs.Dial{Call: first, Kind: ivs.Test})
			s.respond(s.read("INVITE urn:service:test.sos.ecall "), status, "Contact: <urn:service:sos>\nContent-Type: application/sdp\n\n"+speechSDP)
			s.read("ACK urn:service:test.sos.ecall ")
			pass(time.Minute)
			for _, trace := range s.trace.all() {
				assert.NotContains(t, trace.Line, "urn:service:sos")
			}
		})
	}
}

func TestCallBackComesOnlyFromTheProxy(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := newScript(t, ims.Config{})
		proxy := s.socket
		invite := "INVITE sip:car42@127.0.0.1:5070 SIP/2.0\nVia: SIP/2.0/UDP 127.0.0.1:5060;rport;branch=z9hG4bK1\n" +
			"From: <sip:psap@ims.example>;tag=desk\nTo: <sip:car42@ims.example>\nCall-ID: back\nCSeq: 1 INVITE\n" + plainSDP + speechSDP
		for _, stranger := range []string{"127.0.0.1:5061", "127.0.0.2:5060"} {
			s.socket = s.listen(stranger)
			s.write(invite)
			s.read("SIP/2.0 403 ")
		}
		s.expect(t)
		s.socket = proxy
		s.write(invite)
		s.write(invite)
		s.expect(t, ivs.Incoming{Call: callBack})
	})
}

func TestTranscriptOfAFlood(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := newScript(t, ims.Config{Live: true}).connect()
		for range 300 { // more than are remembered
			s.request("OPTIONS", "\n")
			s.read("SIP/2.0 200 ")
			s.write("\x00\xff not SIP\n\n")
		}
		var idle []net.Conn
		for range 17 {
			conn, err := s.network.DialContext(t.Context(), "tcp", "127.0.0.1:5070")
			require.NoError(t, err)
			idle = append(idle, conn)
			pass(time.Millisecond)
		}
		_, err := idle[0].Read(make([]byte, 1))
		assert.ErrorIs(t, err, io.EOF, "the idlest connection makes room")
		s.request("BYE", "\n")
		s.expect(t, ivs.Ended{Call: first, Cause: ivs.Released})
	})
}
