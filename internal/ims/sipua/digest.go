package sipua

import (
	"github.com/emiago/sipgo/sip"
	"github.com/icholy/digest"
)

// answerChallenge prepares credentials if response is a challenge that we can
// meet. Credentials that were refused are not tried again.
func (x *Exchange) answerChallenge(response *sip.Response) bool {
	asked, answer := "WWW-Authenticate", "Authorization"
	if response.StatusCode == sip.StatusProxyAuthRequired {
		asked, answer = "Proxy-Authenticate", "Proxy-Authorization"
	} else if response.StatusCode != sip.StatusUnauthorized {
		return false
	}
	options := &x.d.e.options
	if options.Password == "" || x.challenges == maxChallenges {
		return false
	}
	for _, header := range response.GetHeaders(asked) {
		challenge, err := digest.ParseChallenge(header.Value())
		if err != nil || !digest.CanDigest(challenge) || x.credentials[answer] != "" && !challenge.Stale {
			continue
		}
		if challenge.SupportsQOP("auth") {
			challenge.QOP = []string{"auth"}
		} else if len(challenge.QOP) > 0 {
			continue // auth-int would need a body that is not built yet
		}
		credentials, err := digest.Digest(challenge, digest.Options{
			Method: string(x.method), URI: x.tx.request.Recipient.String(), Count: 1, Username: options.User, Password: options.Password,
		})
		if err == nil {
			x.challenges++
			x.credentials[answer] = credentials.String()
			return true
		}
	}
	return false
}
