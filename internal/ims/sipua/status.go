package sipua

import "github.com/emiago/sipgo/sip"

// StatusBadInfoPackage refuses an INFO of an unknown package (RFC 6086).
const StatusBadInfoPackage = 469

var reasonPhrases = map[int]string{
	sip.StatusTrying:                       "Trying",
	sip.StatusRinging:                      "Ringing",
	sip.StatusOK:                           "OK",
	sip.StatusBadRequest:                   "Bad Request",
	sip.StatusUnauthorized:                 "Unauthorized",
	sip.StatusForbidden:                    "Forbidden",
	sip.StatusMethodNotAllowed:             "Method Not Allowed",
	sip.StatusProxyAuthRequired:            "Proxy Authentication Required",
	sip.StatusBadExtension:                 "Bad Extension",
	StatusBadInfoPackage:                   "Bad Info Package",
	sip.StatusTemporarilyUnavailable:       "Temporarily Unavailable",
	sip.StatusCallTransactionDoesNotExists: "Call/Transaction Does Not Exist",
	sip.StatusBusyHere:                     "Busy Here",
	sip.StatusRequestTerminated:            "Request Terminated",
	sip.StatusNotAcceptableHere:            "Not Acceptable Here",
	sip.StatusRequestPending:               "Request Pending",
	sip.StatusInternalServerError:          "Server Internal Error",
	sip.StatusServiceUnavailable:           "Service Unavailable",
	sip.StatusMessageTooLarge:              "Message Too Large",
	sip.StatusGlobalBusyEverywhere:         "Busy Everywhere",
	sip.StatusGlobalDecline:                "Decline",
}
