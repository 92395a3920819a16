package msrp

import (
	"errors"
	"fmt"
)

// statusError is an MSRP status code. All but 200 are refusals.
type statusError int

// The refusals of RFC 4975, section 10, that this package gives.
const (
	errBadRequest    statusError = 400
	errStop          statusError = 413
	errMediaType     statusError = 415
	errNoSession     statusError = 481
	errUnknownMethod statusError = 501
	errAlreadyBound  statusError = 506

	statusOK statusError = 200 //nolint:errname // the one status that is no error
)

// errTimeout means that the peer did not confirm a chunk in time.
var errTimeout = errors.New("no MSRP confirmation within 30 s")

func (e statusError) Error() string { return fmt.Sprintf("MSRP status %d (%s)", int(e), e.phrase()) }

func (e statusError) phrase() string {
	switch e {
	case statusOK:
		return "OK"
	case errBadRequest:
		return "Bad request"
	case errStop:
		return "Stop sending"
	case errMediaType:
		return "Unsupported media type"
	case errNoSession:
		return "No such session"
	case errUnknownMethod:
		return "Unknown method"
	case errAlreadyBound:
		return "Session already bound"
	default:
		return "Refused"
	}
}

// statusOf is the answer to give. A local failure, such as a full disk, asks
// the peer to stop.
func statusOf(err error) statusError {
	if err == nil {
		return statusOK
	}
	if status, ok := errors.AsType[statusError](err); ok {
		return status
	}
	return errStop
}
