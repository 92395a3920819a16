package control

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ecall/ecall/internal/textfile"
	"github.com/ecall/ecall/ivs"
)

// EventName is an ivs.Step, or one of the names below.
type EventName string

// The events that are not steps of a call.
const (
	EventReady        EventName = "ready"
	EventIdle         EventName = "idle" // the incident is closed
	EventFault        EventName = "fault"
	EventFaultCleared EventName = "fault-cleared"
	EventMedium       EventName = "medium"
	EventMediumFailed EventName = "medium-failed"
	EventNoMedia      EventName = "no-media" // the PSAP accepted none
	EventText         EventName = "text"
	EventMessage      EventName = "message"
	EventFileReceived EventName = "file-received"
)

// Event is something that happened in the daemon. Only Text can be personal.
type Event struct {
	Time        time.Time      `json:"time"`
	Name        EventName      `json:"event"`
	Kind        ivs.Kind       `json:"kind,omitzero"`
	Reason      string         `json:"reason,omitzero"`
	MessageID   uint8          `json:"message_id,omitzero"`
	Via         *ivs.Transport `json:"via,omitzero"`
	WaitSeconds float64        `json:"wait_seconds,omitzero"`
	Part        Part           `json:"part,omitzero"`
	Medium      Medium         `json:"medium,omitzero"`
	State       MediumState    `json:"state,omitzero"`
	Text        string         `json:"text,omitzero"`
}

// Is reports whether the event is the given step of a call.
func (e Event) Is(step ivs.Step) bool { return e.Name == EventName(step) }

// ProgressEvent is the event for a step of a call.
func ProgressEvent(at time.Time, p ivs.Progress) Event {
	event := Event{Time: at, Name: EventName(p.Step), Kind: p.Kind, Reason: p.Reason, MessageID: p.MessageID, WaitSeconds: p.Wait.Seconds()}
	if p.MessageID != 0 {
		event.Via = &p.Via
	}
	return event
}

// String is the event without its time, safe for a terminal.
func (e Event) String() string {
	var details []string
	if e.Is(ivs.StepTriggered) || e.Is(ivs.StepJoined) || e.Is(ivs.StepKept) || e.Is(ivs.StepResumed) {
		details = append(details, e.Kind.String())
	}
	if e.Via != nil {
		details = append(details, fmt.Sprintf("MSD %d, %s", e.MessageID, e.Via))
	}
	details = append(details, string(e.Part), strings.TrimSpace(fmt.Sprintf("%s %s", e.Medium, e.State)), e.Reason)
	if e.WaitSeconds > 0 {
		details = append(details, time.Duration(e.WaitSeconds*float64(time.Second)).Round(100*time.Millisecond).String())
	}
	if e.Text != "" {
		details = append(details, strconv.Quote(e.Text))
	}
	line := string(e.Name)
	if details = slices.DeleteFunc(details, func(d string) bool { return d == "" }); len(details) > 0 {
		line += ": " + strings.Join(details, "; ")
	}
	return textfile.Printable(line)
}
