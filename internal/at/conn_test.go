package at

import (
	"fmt"
	"io"
	"net"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"
)

// script is a module that plays literal transcripts, one command at a time.
// In a reply, "|" separates writes, and a part such as "~2s" is a pause.
type script struct {
	*Conn
	t           *testing.T
	far         net.Conn
	wake        chan struct{}
	unsolicited []string
	trace       []string
	echoes      int
}

func play(t *testing.T, replies map[string]string, test func(*script)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		near, far := net.Pipe()
		s := &script{t: t, far: far, wake: make(chan struct{}, 1)}
		s.Conn = New(near, Options{
			Unsolicited: func(line string) { s.unsolicited = append(s.unsolicited, line) },
			Restarted:   func(line string) bool { return line == "RDY" },
			Echoed:      func() { s.echoes++ },
			Trace:       func(d Direction, line string) { s.trace = append(s.trace, string(d)+line) },
			Wake:        s.wake,
		})
		commands := make(chan string, 100)
		var module sync.WaitGroup
		module.Go(func() {
			defer close(commands)
			chunk := make([]byte, 2*maxCommand)
			for n, err := far.Read(chunk); err == nil; n, err = far.Read(chunk) {
				commands <- strings.Trim(string(chunk[:n]), "\x1b\r")
			}
		})
		module.Go(func() {
			for command := range commands {
				reply, scripted := replies[command]
				if !scripted && command == probe {
					reply = "\r\n+CMEE: 1\r\n\r\nOK\r\n"
				}
				s.send(reply)
			}
		})
		defer module.Wait()
		defer s.Close()
		test(s)
	})
}

func (s *script) send(text string) {
	for part := range strings.SplitSeq(text, "|") {
		if pause, err := time.ParseDuration(strings.TrimPrefix(part, "~")); err == nil && part[0] == '~' {
			time.Sleep(pause)
		} else if part != "" {
			_, _ = io.WriteString(s.far, part)
		}
	}
}

func (s *script) run(text, prefix string) ([]string, error) {
	return s.Exec(s.t.Context(), Command{Text: text, Reply: Prefix(prefix)})
}

func (s *script) idle(d time.Duration) error {
	return s.Idle(s.t.Context(), time.Now().Add(d), func() bool { return false })
}

func TestFraming(t *testing.T) {
	for name, reply := range map[string]string{
		"plain":          "\r\n+CSQ: 18,99\r\n\r\nOK\r\n",
		"split":          "\r\n+CS|Q: 18|~300ms|,99\r|\n\r\nO|K\r\n",
		"CR CR LF":       "\r\r\n+CSQ: 18,99\r\r\nOK\r\r\n",
		"LF alone":       "\n+CSQ: 18,99\nOK\n",
		"CR alone":       "+CSQ: 18,99\rOK\r",
		"echo":           "AT+CSQ\r\r\n+CSQ: 18,99\r\n\r\nOK\r\n",
		"noise in front": "\x00\xff+CSQ: 18,99\r\n\xf8k\x00OK\r\n",
		"spaces":         "\r\n +CSQ: 18,99 \r\nOK \r\n",
		"endless line":   "+CSQ: " + strings.Repeat("OK ", 100_000) + "\r\n+CSQ: 18,99\r\nOK\r\n",
	} {
		t.Run(name, func(t *testing.T) {
			play(t, map[string]string{"AT+CSQ": reply}, func(s *script) {
				lines, err := s.run("AT+CSQ", "+CSQ:")
				require.NoError(s.t, err)
				require.Equal(s.t, []string{"+CSQ: 18,99"}, lines)
				require.Empty(s.t, s.unsolicited)
				require.Equal(s.t, name == "echo", s.echoes == 1)
			})
		})
	}
}

func TestCallResultsEndOnlyADialOrAnAnswer(t *testing.T) {
	replies := map[string]string{
		"AT+CECALL=2": "\r\nNO CARRIER\r\n", "ATA": "\r\nBUSY\r\n", "ATD5550100;": "\r\nCONNECT 9600\r\n",
		"AT+CSQ": "\r\nNO CARRIER\r\n\r\n+CSQ: 18,99\r\n\r\nOK\r\n",
	}
	play(t, replies, func(s *script) {
		for text, want := range map[string]string{"AT+CECALL=2": NoCarrier, "ATA": Busy, "ATD5550100;": ""} {
			_, err := s.Exec(s.t.Context(), Command{Text: text, Dials: true})
			require.Equal(s.t, want, Result(err))
			require.Equal(s.t, want == "", err == nil)
		}
		lines, err := s.run("AT+CSQ", "")
		require.NoError(s.t, err)
		require.Equal(s.t, []string{"+CSQ: 18,99"}, lines)
		require.Equal(s.t, []string{NoCarrier}, s.unsolicited)
	})
}

func TestALateOKIsNeverTheNextCommands(t *testing.T) {
	for name, probeReply := range map[string]string{
		"prompt probe": "+CMEE: 1\r\nOK\r\n", "slow probe": "~50ms|+CMEE: 1\r\n|~10ms|OK\r\n", "unknown probe": "ERROR\r\n",
	} {
		for late := 1001 * time.Millisecond; late < 3500*time.Millisecond; late += 123 * time.Millisecond {
			replies := map[string]string{probe: probeReply, "AT+CSQ": fmt.Sprintf("~%s|OK\r\n", late), "AT+CECALL=3": "+CME ERROR: 3\r\n"}
			play(t, replies, func(s *script) {
				_, err := s.run("AT+CSQ", "+CSQ:")
				require.ErrorIs(s.t, err, ErrTimeout)
				_, err = s.run("AT+CECALL=3", "+CECALL:")
				require.Equal(s.t, "+CME ERROR: 3", Result(err), "%s, %s late: %v", name, late, err)
			})
		}
	}
}

func TestAMissingResultCostsOneCommand(t *testing.T) {
	play(t, map[string]string{"AT+CSQ": "\r\n+CSQ: 18,99\r\n", "AT": "OK\r\n"}, func(s *script) {
		_, err := s.run("AT+CSQ", "+CSQ:")
		require.ErrorIs(s.t, err, ErrTimeout)
		_, err = s.run("AT", "+")
		require.NoError(s.t, err)
	})
}

func TestUnsolicitedLinesKeepTheirOrderAndStayOutOfReplies(t *testing.T) {
	var want []string
	for i := range 1000 {
		want = append(want, fmt.Sprint("+CREG: ", i))
	}
	reply := strings.Join(want[:500], "\r\n") + "\r\n+CSQ: 1,1\r\nOK\r\n" + strings.Join(want[500:], "\r\n") + "\r\n"
	play(t, map[string]string{"AT+CSQ": reply}, func(s *script) {
		lines, err := s.run("AT+CSQ", "+CSQ:")
		require.NoError(s.t, err)
		require.Equal(s.t, []string{"+CSQ: 1,1"}, lines)
		require.NoError(s.t, s.idle(time.Hour))
		require.Equal(s.t, want, s.unsolicited)
	})
}

func TestAnEndlessReplyIsBounded(t *testing.T) {
	play(t, map[string]string{"AT+CLCC": strings.Repeat("+CLCC: 1,0,0,0,0\r\n", 5000) + "OK\r\n"}, func(s *script) {
		lines, err := s.run("AT+CLCC", "+CLCC:")
		require.NoError(s.t, err)
		require.Len(s.t, lines, maxReplyLines)
	})
}

func TestABannerEndsTheWait(t *testing.T) {
	play(t, map[string]string{"AT+CLCC": "\r\nRDY\r\n\r\n+CFUN: 1\r\n\r\n+CPIN: READY\r\n"}, func(s *script) {
		began := time.Now()
		_, err := s.run("AT+CLCC", "+CLCC:")
		require.ErrorIs(s.t, err, ErrRestarted)
		require.Zero(s.t, time.Since(began))
	})
}

func TestASlowCommandCanBeAbandoned(t *testing.T) {
	play(t, map[string]string{"AT+CHUP": "OK\r\n"}, func(s *script) {
		urgent := time.Now().Add(5 * time.Second)
		time.AfterFunc(time.Until(urgent), func() { s.wake <- struct{}{} })
		_, err := s.Exec(s.t.Context(), Command{Text: "AT+COPS=?", Timeout: time.Hour, Abandon: func() bool { return !time.Now().Before(urgent) }})
		require.ErrorIs(s.t, err, ErrAbandoned)
		_, err = s.run("AT+CHUP", "+")
		require.NoError(s.t, err)
		require.Zero(s.t, time.Since(urgent))
	})
}

func TestAPromptGetsThePayload(t *testing.T) {
	play(t, map[string]string{"AT#MSDSEND": "\r\n> ", "0123456789ABCDEF01\x1a": "\r\nOK\r\n"}, func(s *script) {
		_, err := s.Exec(s.t.Context(), Command{Text: "AT#MSDSEND", Payload: "0123456789ABCDEF01"})
		require.NoError(s.t, err)
		require.Equal(s.t, []string{">AT#MSDSEND", "<>", ">***", "<OK"}, s.trace[3:])
	})
}

func TestNoInjection(t *testing.T) {
	play(t, nil, func(s *script) {
		for _, command := range []Command{
			{Text: "AT\rATD112;"}, {Text: "AT\nATD112;"}, {Text: "AT+X\x08\x08D112;"}, {Text: "AT\x8d"}, {Text: "A/"}, {},
			{Text: "AT#MSDSEND", Payload: "00\x1aATD112;"}, {Text: "AT" + strings.Repeat("E0", maxCommand)},
		} {
			_, err := s.Exec(s.t.Context(), command)
			require.ErrorIs(s.t, err, errBadCommand)
		}
		require.Empty(s.t, s.trace)
	})
}

func TestMuteAndLostAreToldApart(t *testing.T) {
	play(t, map[string]string{probe: ""}, func(s *script) {
		_, err := s.run("AT", "+")
		require.ErrorIs(s.t, err, ErrMute)
		require.Contains(s.t, s.trace, ">"+textResults)
		require.NoError(s.t, s.far.Close())
		err = s.idle(time.Hour)
		require.ErrorIs(s.t, err, ErrPortLost)
		require.ErrorIs(s.t, err, io.EOF)
	})
}

func TestABlockedWriteIsTimed(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		near, _ := net.Pipe()
		conn := New(near, Options{})
		defer conn.Close()
		_, err := conn.Exec(t.Context(), Command{Text: "AT"})
		require.ErrorIs(t, err, ErrPortLost)
	})
}

func TestEquipmentErrorsInBothSpellings(t *testing.T) {
	for result, want := range map[string]bool{"+CME ERROR: 10": true, "+CME ERROR:SIM not inserted": true, "+CME ERROR: 100": false, "ERROR": false} {
		require.Equal(t, want, NoSIM.Matches(&ResultError{result}), result)
	}
}
