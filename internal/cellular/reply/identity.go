package reply

import (
	"strings"

	"github.com/ecall/ecall/internal/at"
)

// Identity is what a module says it is. It leaves out the serial number.
type Identity struct {
	Manufacturer string `json:"manufacturer"`
	Model        string `json:"model"`
	Revision     string `json:"revision"`
}

func (i Identity) String() string {
	return strings.Join(strings.Fields(i.Manufacturer+" "+i.Model+" "+i.Revision), " ")
}

// ReadIdentity asks the module. What it refuses to tell stays empty.
func ReadIdentity(ask Ask) (Identity, error) {
	var identity Identity
	for _, part := range []struct {
		name string
		into *string
	}{{"+CGMI", &identity.Manufacturer}, {"+CGMM", &identity.Model}, {"+CGMR", &identity.Revision}} {
		// The reply has no prefix, so it is whatever does not look unsolicited.
		isReply := func(line string) bool {
			return strings.HasPrefix(line, part.name+":") || line != "RING" && !strings.ContainsAny(line[:1], "+^#%*$?")
		}
		lines, err := ask(at.Command{Text: "AT" + part.name, Reply: isReply})
		if err != nil && at.Result(err) == "" {
			return Identity{}, err
		}
		if len(lines) > 0 {
			text := strings.TrimPrefix(strings.TrimPrefix(lines[len(lines)-1], part.name+":"), "Revision:")
			*part.into = strings.Trim(text, `" `)
		}
	}
	return identity, nil
}
