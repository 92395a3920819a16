package media

// Event is news of a call's media: one of the types below.
type Event interface{ mediaEvent() }

// Status is how one medium stands. It comes as an event whenever it changes.
type Status struct {
	Medium Medium `json:"medium"`
	State  State  `json:"state"`
	// Direction is what flows or, while it is offered or waiting, what would.
	// Send for video means the camera.
	Direction Direction `json:"direction,omitzero"`
	// Name is that of the latest file, safe to print.
	Name string `json:"name,omitzero"`
}

// NoneAccepted says that the far end took none of the media of a new call.
type NoneAccepted struct{}

// TextReceived is the next piece of real-time text. It holds no control
// characters but '\n' and '\b' (erase); U+FFFD marks a loss.
type TextReceived struct{ Text string }

// MessageReceived is a message, with no control characters but '\n'.
type MessageReceived struct{ Text string }

// MessageDelivered says that the far end has taken a message that we sent.
type MessageDelivered struct{ Text string }

// FileProgress says how much of a file has passed, at most once a per cent.
type FileProgress struct {
	Name       string
	Direction  Direction
	Done, Size int64
}

// FileSent says that the far end has taken the whole of a file.
type FileSent struct{ Name string }

// FileReceived says that a whole file is at Path, inside the folder.
type FileReceived struct {
	Name, Type, Path string
	Size             int64
}

// Failed says that something asked of a medium was not done, or that the
// medium broke down. Speech and the MSD are not affected.
type Failed struct {
	Medium Medium
	// Name is that of the file, if it is about one.
	Name string
	Err  error
}

func (Status) mediaEvent()           {}
func (NoneAccepted) mediaEvent()     {}
func (TextReceived) mediaEvent()     {}
func (MessageReceived) mediaEvent()  {}
func (MessageDelivered) mediaEvent() {}
func (FileProgress) mediaEvent()     {}
func (FileSent) mediaEvent()         {}
func (FileReceived) mediaEvent()     {}
func (Failed) mediaEvent()           {}
