package msrp

import (
	"errors"
	"fmt"
)

// StatusError is an MSRP status code. All but 200 are refusals.
type StatusError int

// The refusals of RFC 4975, section 10, that this package gives.
const (
	ErrBadRequest    StatusError = 400
	ErrStop          StatusError = 413
	ErrMediaType     StatusError = 415
	ErrNoSession     StatusError = 481
	ErrUnknownMethod StatusError = 501
	ErrAlreadyBound  StatusError = 506

	statusOK StatusError = 200 //nolint:errname // the one status that is no error
)

// ErrTimeout means that the peer did not confirm a chunk in time.
var ErrTimeout = errors.New("no MSRP confirmation within 30 s")

func (e StatusError) Error() string { return fmt.Sprintf("MSRP status %d (%s)", int(e), e.phrase()) }

func (e StatusError) phrase() string {
	switch e {
	case statusOK:
		return "OK"
	case ErrBadRequest:
		return "Bad request"
	case ErrStop:
		return "Stop sending"
	case ErrMediaType:
		return "Unsupported media type"
	case ErrNoSession:
		return "No such session"
	case ErrUnknownMethod:
		return "Unknown method"
	case ErrAlreadyBound:
		return "Session already bound"
	default:
		return "Refused"
	}
}

// statusOf is the answer to give. A local failure, such as a full disk, asks
// the peer to stop.
func statusOf(err error) StatusError {
	if err == nil {
		return statusOK
	}
	if status, ok := errors.AsType[StatusError](err); ok {
		return status
	}
	return ErrStop
}
