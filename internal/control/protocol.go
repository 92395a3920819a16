// Package control is the daemon's control socket, both ends. A client sends one
// request as a line of JSON and reads replies, one a line, until the daemon
// closes the connection. The daemon never waits for a client.
package control

import (
	"errors"

	"github.com/ecall/ecall/ivs"
)

// DefaultSocket is where a packaged daemon listens.
const DefaultSocket = "/run/ecall/control.sock"

const (
	maxRequestBytes = 32 << 10
	maxReplyBytes   = 1 << 20
	// MaxTextBytes is the most text in one request.
	MaxTextBytes = 4096
	// maxFileBytes is the largest file that can be sent.
	maxFileBytes = 100 << 20
)

type command string

const (
	commandTrigger command = "trigger"
	commandCancel  command = "cancel"
	commandStatus  command = "status"
	commandRecords command = "records"
	commandEvents  command = "events"
	commandMedia   command = "media"
	commandSend    command = "send" // the file's bytes follow the request
)

type request struct {
	Command command       `json:"command"`
	Trigger *Trigger      `json:"trigger,omitzero"`
	Media   *MediaRequest `json:"media,omitzero"`
	File    *File         `json:"file,omitzero"`
}

type reply struct {
	Error    string       `json:"error,omitzero"`
	BadInput bool         `json:"bad_input,omitzero"`
	Refused  bool         `json:"refused,omitzero"`
	Event    *Event       `json:"event,omitzero"`
	Status   *Status      `json:"status,omitzero"`
	Records  []ivs.Record `json:"records,omitzero"`
	Sent     *int64       `json:"sent,omitzero"` // bytes of a file so far
	Done     bool         `json:"done,omitzero"`
}

// ErrBadRequest marks a request that could never succeed as it stands.
var ErrBadRequest = errors.New("bad request")

// ErrRefused marks a trigger or a cancellation that the call rules turned down.
var ErrRefused = errors.New("refused")

// remoteError is an error as the daemon worded it.
type remoteError struct{ reply reply }

func (e remoteError) Error() string { return e.reply.Error }

func (e remoteError) Is(target error) bool {
	return (e.reply.BadInput && target == ErrBadRequest) || (e.reply.Refused && target == ErrRefused)
}
