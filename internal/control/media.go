package control

// Medium is one of the media of a call over SIP.
type Medium string

// The media.
const (
	Speech  Medium = "speech"
	Text    Medium = "text"
	Message Medium = "message"
	Files   Medium = "file"
	Video   Medium = "video"
)

// MediaAction is what a MediaRequest asks for.
type MediaAction string

// The actions.
const (
	MediaAllow  MediaAction = "allow"
	MediaDeny   MediaAction = "deny"
	MediaAdd    MediaAction = "add"
	MediaRemove MediaAction = "remove"
	MediaWrite  MediaAction = "write" // real-time text, or one message
)

// MediaRequest acts on a medium of the call in progress. Allow and deny with no
// Medium answer for whichever medium is waiting.
type MediaRequest struct {
	Action MediaAction `json:"action"`
	Medium Medium      `json:"medium,omitzero"`
	Text   string      `json:"text,omitzero"`
	// SendOnly adds video one way, from the camera.
	SendOnly bool `json:"send_only,omitzero"`
}

// MediumState is where a medium stands with the PSAP.
type MediumState string

// The states.
const (
	MediumOffered  MediumState = "offered"
	MediumWaiting  MediumState = "waiting" // for the occupants' consent
	MediumAccepted MediumState = "accepted"
	MediumRejected MediumState = "rejected"
	MediumDropped  MediumState = "dropped"
	MediumClosed   MediumState = "closed" // removed by this end, finished, or ended with the call
)

// File describes a file to send to the PSAP.
type File struct {
	Name string `json:"name"`
	Type string `json:"type"`
	Size int64  `json:"size"`
}
