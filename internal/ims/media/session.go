package media

import (
	"errors"
	"io"
	"net/netip"
	"slices"
	"sync"
	"time"

	"github.com/ecall/ecall/internal/ims/rtpio"
	"github.com/ecall/ecall/internal/ims/sipua"
	"github.com/ecall/ecall/internal/ims/video"
)

// Options is the equipment that the media have. A medium that lacks its
// equipment is refused.
type Options struct {
	// Folder takes received files, of at most MaxFileSize bytes each.
	Folder      string
	MaxFileSize int64
	// Camera is started only with consent, and stopped as soon as that ends.
	Camera video.Source
	// FrameRate is that of a camera which is a file, in pictures a second.
	FrameRate int
	// Screen opens the sink for received H.264 (Annex B) when a stream's first
	// picture comes. It must not wait, and closing the sink must wake a Write.
	Screen func() (io.WriteCloser, error)
}

// Config describes a [Session].
type Config struct {
	Options
	Network rtpio.Network
	Local   netip.Addr
	Policy  func(Medium) Policy
	// KeepFiles holds on to a file that the far end declined, in case it asks
	// for it later, as one does that had to wait for consent.
	KeepFiles bool
	// Emit is called on the loop.
	Emit func(Event)
}

// Session is the media of one end of one call. Speech and Controls may be
// called from any goroutine, and all else only on the loop.
type Session struct {
	config Config
	loop   *sipua.Loop
	call   *rtpio.Call
	speech *rtpio.Speech
	origin origin

	slots  []*slot
	queued []*slot // waiting for the next offer
	// before is what slots was until the offer that is now open.
	before []*slot
	// stale is true if a stream has changed since the last offer.
	stale    bool
	onChange func()
	closed   bool

	consent  map[Medium]Direction
	waiting  map[Medium][]request
	declined []*upload

	mu     sync.Mutex
	status map[Medium]Status
}

// Open opens the ports for speech. Others are opened as they are needed.
func Open(loop *sipua.Loop, config Config) (*Session, error) {
	s := &Session{
		config: config, loop: loop, call: rtpio.NewCall(config.Network, config.Local), origin: newOrigin(config.Local),
		onChange: func() {}, consent: map[Medium]Direction{}, waiting: map[Medium][]request{}, status: map[Medium]Status{},
	}
	var err error
	if s.speech, err = rtpio.OpenSpeech(s.call); err != nil {
		return nil, err
	}
	return s, nil
}

// Speech returns the speech stream, which lasts as long as the session.
func (s *Session) Speech() *rtpio.Speech { return s.speech }

// OnChange sets what is called when [Session.Changed] may have become true.
func (s *Session) OnChange(f func()) { s.onChange = f }

// LastHeard is when RTP or RTCP last came, on any stream.
func (s *Session) LastHeard() time.Time {
	last := s.speech.LastHeard()
	for _, sl := range s.slots {
		if listener, ok := sl.stream.(interface{ LastHeard() time.Time }); ok && listener.LastHeard().After(last) {
			last = listener.LastHeard()
		}
	}
	return last
}

// Close ends every medium, and reports those that were open as being in the
// state last.
func (s *Session) Close(last State) {
	for _, medium := range All() {
		if len(s.waiting[medium]) > 0 {
			delete(s.waiting, medium)
			s.report(Status{Medium: medium, State: last})
		}
	}
	for _, sl := range slices.Concat(s.slots, s.queued) {
		s.shut(sl, last)
	}
	for _, file := range s.declined {
		s.giveUp(file, errNotAccepted)
	}
	s.closed = true
	s.loop.Go(func() { s.speech.Close() })
}

var errNotAccepted = errors.New("the far end did not accept it")

// whyUnsent explains the loss of what a stream held when it came to this state.
func whyUnsent(state State) error {
	if state == Rejected {
		return errNotAccepted
	}
	return errors.New("the medium was " + string(state) + " first")
}

// shut closes a slot's stream, if it is open, and reports the new state.
func (s *Session) shut(sl *slot, state State) {
	stream := sl.stream
	if stream == nil {
		return
	}
	sl.stream, sl.agreed, sl.flow = nil, false, Inactive
	s.queued = slices.DeleteFunc(s.queued, func(other *slot) bool { return other == sl })
	delete(s.consent, sl.medium)
	if sl.medium == Speech {
		stream.close()
	} else {
		s.loop.Go(func() { _ = contain(func() error { stream.close(); return nil }) })
	}
	if sl.medium != File {
		delete(s.waiting, sl.medium)
	}
	s.report(Status{Medium: sl.medium, State: state, Name: sl.name})
	if holder, ok := stream.(interface{ unsent(State) }); ok {
		holder.unsent(state)
	}
	if other := s.find(sl.medium); other != nil && other.agreed { // another file
		s.reportAccepted(other)
	}
}

// fail drops a medium that has broken down, and has the far end told.
func (s *Session) fail(sl *slot, err error) {
	if sl.stream == nil {
		return
	}
	if file, ok := sl.stream.(*fileStream); ok {
		file.abandon(err)
	} else {
		s.config.Emit(Failed{Medium: sl.medium, Err: err})
	}
	s.shut(sl, Dropped)
	s.stale = true
	s.loop.Post(s.onChange)
}

// post runs f on the loop for a stream's goroutine, if the stream is still open.
func (s *Session) post(sl *slot, f func()) {
	s.loop.Post(func() {
		if sl.stream != nil {
			f()
		}
	})
}

func (s *Session) reportAccepted(sl *slot) {
	s.report(Status{Medium: sl.medium, State: Accepted, Direction: sl.flow, Name: sl.name})
}

// report lets nothing hide a question that is still open.
func (s *Session) report(status Status) {
	if status.State != Waiting && len(s.waiting[status.Medium]) > 0 {
		return
	}
	s.mu.Lock()
	changed := s.status[status.Medium] != status
	s.status[status.Medium] = status
	s.mu.Unlock()
	if changed {
		s.config.Emit(status)
	}
}

// find returns the open slot of a medium that can have only one.
func (s *Session) find(medium Medium) *slot {
	for _, sl := range slices.Concat(s.slots, s.queued) {
		if sl.medium == medium && sl.stream != nil {
			return sl
		}
	}
	return nil
}
