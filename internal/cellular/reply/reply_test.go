package reply

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/at"
	"github.com/ecall/ecall/ivs"
)

func TestRegistrationByShape(t *testing.T) {
	for line, want := range map[string]Registration{
		`+CREG: 2`:                       {Status: 2},
		`+CREG: 2,,`:                     {Status: 2},
		`+CREG: 5,"00A1","0B02",7`:       {Status: 5},
		`+CREG: 1,0001,0002,0`:           {Status: 1},
		`+CREG: 1,5,B02`:                 {Status: 1},
		`+CREG: 0,1`:                     {1, true, 0},
		`+CREG: 2,1,"00A1","0B02"`:       {1, true, 2},
		`+CREG:002,001,"00a1","0b02"`:    {1, true, 2},
		`+CREG: 2,1,00A1,B02`:            {1, true, 2},
		`+CEREG: 2,1,"00A1","0B02C03",7`: {1, true, 2},
	} {
		got, ok := ParseRegistration(line)
		assert.True(t, ok, line)
		assert.Equal(t, want, got, line)
	}
	for _, line := range []string{"+CREG:", "+CREG: ,,,", "+CREG: 99", "+CREG: -1"} {
		_, ok := ParseRegistration(line)
		assert.False(t, ok, line)
	}
}

func TestCalls(t *testing.T) {
	calls, whole := Calls([]string{
		`+CLCC: 1,1,0,1,0,"",128`, `+CLCC: 2,0,2,0,0,"5550100",129`, `+CLCC: 2,0,3,0,0,"5550100",129`,
		`+CLCC: 3,1,6,0,0,"5550101",129`, `+CLCC:4,1,5,0,0`,
	})
	require.True(t, whole)
	require.Equal(t, []Call{{2, false, Alerting}, {4, true, Waiting}}, calls)
	_, whole = Calls([]string{"+CLCC: 1,0,0"})
	require.False(t, whole)
}

func TestReleaseCause(t *testing.T) {
	for line, want := range map[string]ivs.Cause{
		`+CEER: Normal call clearing`:                                     ivs.Released,
		`+CEER: 0,16`:                                                     ivs.Released,
		`+CEER: "CC disconnect",17,"User busy"`:                           ivs.Busy,
		`+CEER: User alerting, no answer`:                                 ivs.Unreachable,
		`+CEER: 16,41`:                                                    ivs.Dropped,
		`+CEER: RR release abnormal, unspecified`:                         ivs.Dropped,
		`+CEER: "No report available"`:                                    ivs.Dropped,
		`+CEER: "No report available",0,"No cause information available"`: ivs.Dropped,
	} {
		assert.Equal(t, want, ReleaseCause(line), line)
	}
}

func TestNetworkNumbers(t *testing.T) {
	got := NetworkNumbers([]string{"+CEN1: 1,208", `+CEN2: 2,"15"`, "+CEN1: 0,001,01F", `+CEN2: 1,"110"`, "+CEN2: 100,112", `+CEN2: 1,"1;D"`})
	want := []ivs.EmergencyNumber{{Number: "110", Services: ivs.Police}, {Number: "112", Services: ivs.Fire}}
	require.Equal(t, ivs.NetworkNumbers{Country: 1, Numbers: want}, got)
}

func TestOperators(t *testing.T) {
	for line, want := range map[string]Operator{
		`+COPS: 0,2,"310260",7`: {Network: "310260"}, `+COPS: 0,0,"Some, name"`: {}, "+COPS: 2": {Deregistered: true},
	} {
		got, ok := ParseOperator(line)
		require.True(t, ok)
		require.Equal(t, want, got)
	}
	require.EqualValues(t, 310, PLMN("310260").Country())
	require.Equal(t, []PLMN{"26201", "26202"}, Scanned(`+COPS: (1,"B (x)","B","26202",0),(2,"A","A","26201",2),(1,"A","A","26201",7),,(0-4),(0-2)`))
}

func TestIdentityAmongUnsolicitedLines(t *testing.T) {
	replies := map[string][]string{"AT+CGMI": {`+CGMI: "Quectel"`}, "AT+CGMM": {"EC25", "RING", "+CREG: 1"}, "AT+CGMR": {"Revision: EC25EFAR06"}}
	identity, err := ReadIdentity(func(command at.Command) (lines []string, _ error) {
		for _, line := range replies[command.Text] {
			if command.Reply(line) {
				lines = append(lines, line)
			}
		}
		return lines, nil
	})
	require.NoError(t, err)
	require.Equal(t, "Quectel EC25 EC25EFAR06", identity.String())
}

func FuzzReplies(f *testing.F) {
	f.Add("+CEN1: 0,001\n+CEN2: 4,112\n+CLCC: 1,0,0,0\n+COPS: 0,2,\"26201\"")
	f.Fuzz(func(t *testing.T, text string) {
		lines := strings.Split(text, "\n")
		calls, _ := Calls(lines)
		require.LessOrEqual(t, len(calls), len(lines))
		for _, number := range NetworkNumbers(lines).Numbers {
			require.True(t, number.Number.Valid())
		}
		registration, _ := ParseRegistration(text)
		require.NotEmpty(t, registration.Status.String())
		operator, _ := ParseOperator(text)
		for _, network := range append(Scanned(text), operator.Network) {
			require.Less(t, network.Country(), uint16(1000))
		}
		require.LessOrEqual(t, Signal(text), 0)
		require.NotEqual(t, ivs.Forbidden, ReleaseCause(text))
	})
}
