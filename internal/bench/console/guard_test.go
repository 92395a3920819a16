package console_test

import (
	"bufio"
	"io"
	"net"
	"net/http"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

type answer struct {
	status int
	header http.Header
	body   string
}

// ask sends a GET, or with a body a POST of JSON. Headers come as name and value in turn.
func ask(t *testing.T, url, body string, headers ...string) answer {
	t.Helper()
	method := http.MethodGet
	if body != "" {
		method = http.MethodPost
	}
	request, err := http.NewRequestWithContext(t.Context(), method, url, strings.NewReader(body))
	require.NoError(t, err)
	request.Header.Set("Content-Type", "application/json")
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	request.Host, request.Close = request.Header.Get("Host"), true
	response, err := http.DefaultClient.Do(request)
	require.NoError(t, err)
	defer response.Body.Close()
	data, err := io.ReadAll(response.Body)
	require.NoError(t, err)
	return answer{response.StatusCode, response.Header, string(data)}
}

// reachedTheDesk is the status of an action that got past every guard, as the broken desk refuses all.
const reachedTheDesk = http.StatusConflict

func TestOnlyLoopbackNamesAreServed(t *testing.T) {
	url := serve(t, brokenDesk())
	for host, want := range map[string]int{
		"127.0.0.1:8112": http.StatusOK, "localhost:9": http.StatusOK, "LOCALHOST": http.StatusOK, "[::1]:8112": http.StatusOK,
		"bench.example": http.StatusMisdirectedRequest, "localhost.example:8112": http.StatusMisdirectedRequest,
		"127.0.0.1.example": http.StatusMisdirectedRequest, "192.0.2.7:8112": http.StatusMisdirectedRequest,
	} {
		require.Equal(t, want, ask(t, url+"/", "", "Host", host).status, host)
		require.Equal(t, want, ask(t, url+"/api/scene", "", "Host", host).status, host)
	}
}

func TestAnotherSiteCanNeitherActNorRead(t *testing.T) {
	url := serve(t, brokenDesk())
	post := func(headers ...string) int { return ask(t, url+"/api/action", `{"name":"confirm"}`, headers...).status }
	require.Equal(t, reachedTheDesk, post("Origin", url, "Sec-Fetch-Site", "same-origin"))
	require.Equal(t, http.StatusForbidden, post("Sec-Fetch-Site", "cross-site"))
	require.Equal(t, http.StatusForbidden, post("Sec-Fetch-Site", "same-site"), "another port of localhost")
	require.Equal(t, http.StatusForbidden, post("Origin", "http://other.example"))
	require.Equal(t, http.StatusForbidden, post("Origin", "null"))
	require.Equal(t, http.StatusUnsupportedMediaType, post("Content-Type", "text/plain"))
	require.Equal(t, http.StatusMethodNotAllowed, ask(t, url+"/api/action?name=confirm", "").status)
	require.Equal(t, http.StatusForbidden, ask(t, url+"/api/scene", "", "Sec-Fetch-Site", "cross-site").status)
	require.Equal(t, http.StatusOK, ask(t, url+"/", "", "Sec-Fetch-Site", "cross-site").status, "a link")
}

func TestEveryAnswerForbidsFramesAndOutsideContent(t *testing.T) {
	url := serve(t, brokenDesk())
	for _, path := range []string{"/", "/main.js", "/api/scene", "/missing"} {
		header := ask(t, url+path, "").header
		policy := header.Get("Content-Security-Policy")
		require.Contains(t, policy, "default-src 'none'", path)
		require.Contains(t, policy, "frame-ancestors 'none'", path)
		require.NotContains(t, policy, "unsafe", path)
		require.Equal(t, "nosniff", header.Get("X-Content-Type-Options"), path)
		require.Empty(t, header.Get("Access-Control-Allow-Origin"), path)
	}
}

func TestOnlyTheListedActionsAreTaken(t *testing.T) {
	url := serve(t, brokenDesk()) + "/api/action"
	for body, want := range map[string]string{
		`{"name":"dial 112"}`:                            "unknown action",
		`{"name":"call-back","number":"112"}`:            `unknown field "number"`,
		`{"name":"codec","codec":"g711a loss=100"}`:      "this build has the codecs",
		`{"name":"quality","loss_percent":101}`:          "at most",
		`{"name":"quality","round_trip_ms":-1}`:          "cannot read",
		`{"name":"manner","manner":"rude"}`:              "not one of",
		`{"name":"answer","answer":"ack\nbye"}`:          "cannot read",
		`{"name":"allow"}`:                               "medium is missing",
		`{"name":"restart","profile":"../profile.toml"}`: "unknown personality",
		`{"name":"desk-text","text":" "}`:                "1 to 500 characters",
		`[`:                                              "cannot read",
	} {
		got := ask(t, url, body)
		require.Equal(t, http.StatusBadRequest, got.status, body)
		require.Contains(t, got.body, want)
	}
	require.Contains(t, ask(t, url, `{"name":"crash"}`).body, "does not apply", "a desk has no vehicle")
	require.Equal(t, http.StatusRequestEntityTooLarge, ask(t, url, `{"text":"`+strings.Repeat("x", 5000)+`"}`).status)
}

func TestTheSixtyFifthConnectionWaits(t *testing.T) {
	address := strings.TrimPrefix(serve(t, brokenDesk()), "http://")
	connections := make([]net.Conn, 65)
	for i := range connections {
		var err error
		connections[i], err = net.Dial("tcp", address)
		require.NoError(t, err)
		defer connections[i].Close()
	}
	last := connections[64]
	_, err := io.WriteString(last, "GET / HTTP/1.1\r\nHost: localhost\r\n\r\n")
	require.NoError(t, err)
	require.NoError(t, last.SetReadDeadline(time.Now().Add(100*time.Millisecond)))
	_, err = last.Read(make([]byte, 1))
	require.ErrorIs(t, err, os.ErrDeadlineExceeded)

	connections[0].Close()
	require.NoError(t, last.SetReadDeadline(time.Time{}))
	status, err := bufio.NewReader(last).ReadString('\n')
	require.NoError(t, err)
	require.Contains(t, status, "200 OK")
}
