package sim

import (
	"fmt"
	"log/slog"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/at"
	"github.com/ecall/ecall/internal/cellular/reply"
	"github.com/ecall/ecall/ivs"
)

// transcript answers each command with one literal line. Other files do not exist.
func transcript(replies map[string]string) reply.Ask {
	return func(command at.Command) ([]string, error) {
		line, found := replies[command.Text]
		switch {
		case !found:
			return []string{"+CRSM: 106,130"}, nil
		case strings.Contains(line, "ERROR"):
			return nil, &at.ResultError{Result: line}
		}
		return []string{line}, nil
	}
}

func eCallOnlyUSIM() map[string]string {
	return map[string]string{
		"AT+CRSM=192,28599":        `+CRSM: 144,0,"621C8205422100040283026FB7A5038001718A01058B036F060180020008"`,
		"AT+CRSM=178,28599,1,4,4":  `+CRSM: 144,0,"11F2FF00"`,
		"AT+CRSM=178,28599,2,4,4":  `+CRSM: 145,12,11f0ff01`,
		"AT+CRSM=192,28472":        `+CRSM: 144,0,"6208820241218002000C"`,
		"AT+CRSM=176,28472,0,0,12": `+CRSM: 144,0,"020000000000000000000001"`,
		"AT+CRSM=192,28502":        `+CRSM: 144,0,"62088202412180020001"`,
		"AT+CRSM=176,28502,0,0,1":  `+CRSM: 144,0,"01"`,
		"AT+CRSM=192,28475":        `+CRSM: 144,0,"620B82054221000E028002001C"`,
		"AT+CRSM=178,28475,1,4,14": `+CRSM: 144,0,"0481214365FFFFFFFFFFFFFFFFFF"`,
		"AT+CRSM=178,28475,2,4,14": `+CRSM: 144,0,"07915155550501F0FFFFFFFFFFFF"`,
	}
}

func TestAnECallOnlyUSIM(t *testing.T) {
	card, err := Read(transcript(eCallOnlyUSIM()), ivs.SIMReady)
	require.NoError(t, err)
	require.Equal(t, ivs.Subscription{
		SIM: ivs.SIMReady, ECallOnly: true, TestNumber: "123456", ReconfigurationNumber: "+15555550100",
		EmergencyNumbers: []ivs.EmergencyNumber{{Number: "112"}, {Number: "110", Services: ivs.Police}},
	}, card)
}

func TestAFileThatCouldNotBeReadIsNotAnAbsentOne(t *testing.T) {
	for _, line := range []string{`+CRSM: 144,0,"0"`, `+CRSM: 144,0`, `+CRSM: 111,0`, "+CME ERROR: 14"} {
		replies := eCallOnlyUSIM()
		replies["AT+CRSM=176,28502,0,0,1"] = line
		_, err := Read(transcript(replies), ivs.SIMReady)
		require.Error(t, err, line)
	}
}

func TestA2GSIM(t *testing.T) {
	card, err := Read(transcript(map[string]string{
		"AT+CRSM=192,28599":       `+CRSM: 144,0,"000000096FB704000AFFAA01020000"`,
		"AT+CRSM=176,28599,0,0,9": `+CRSM: 144,0,"11F2FFFFFFFF19F1FF"`,
		"AT+CRSM=192,28472":       `+CRSM: 144,0,"0000000F6F3804001AFFAA01020000"`,
	}), ivs.SIMReady)
	require.NoError(t, err)
	require.Equal(t, ivs.Subscription{SIM: ivs.SIMReady, EmergencyNumbers: []ivs.EmergencyNumber{{Number: "112"}, {Number: "911"}}}, card)
}

func TestState(t *testing.T) {
	for line, want := range map[string]string{
		"+CPIN: READY": "ready false true", "+CPIN: SIM PIN": "locked true true", `+CPIN:"SIM PUK"`: "locked false true",
		"+CPIN: PH-NET PIN": "locked false true", "+CME ERROR: 10": "absent false true", "+CME ERROR: SIM failure": "absent false true",
		"+CME ERROR: 14": "unknown false false", "+CPIN: NOT READY": "unknown false false", "+CPIN: REA??": "unknown false false",
	} {
		state, wantsPIN, err := State(transcript(map[string]string{"AT+CPIN?": line}))
		require.Equal(t, want, fmt.Sprint(state, wantsPIN, err == nil), line)
	}
}

func TestPINText(t *testing.T) {
	var pin PIN
	require.NoError(t, pin.UnmarshalText([]byte(" 0042 ")))
	require.EqualValues(t, "0042", pin)
	require.Equal(t, "***", slog.AnyValue(pin).Resolve().String())
	require.EqualError(t, pin.UnmarshalText([]byte("112")), "a PIN has 4 to 8 digits")
}

func FuzzFiles(f *testing.F) {
	f.Add([]byte("\x62\x0b\x82\x05\x42\x21\x00\x0e\x02\x80\x02\x00\x1c"), []byte("\x04\x81\x21\x43\x65\xff\xff\xff\xff\xff\xff\xff\xff\xff"))
	f.Fuzz(func(t *testing.T, description, content []byte) {
		card, _ := Read(func(command at.Command) ([]string, error) {
			if strings.HasPrefix(command.Text, "AT+CRSM=192") {
				return []string{fmt.Sprintf("+CRSM: 144,0,%X", description)}, nil
			}
			return []string{fmt.Sprintf("+CRSM: 144,0,%X", content)}, nil
		}, ivs.SIMReady)
		require.True(t, card.TestNumber == "" || card.TestNumber.Valid())
		for _, entry := range card.EmergencyNumbers {
			require.True(t, entry.Number.Valid())
		}
		require.LessOrEqual(t, len(diallingNumber(content)), 21)
	})
}
