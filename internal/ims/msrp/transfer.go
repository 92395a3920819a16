package msrp

import (
	"context"
	"crypto/rand"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A small window keeps a file from filling the uplink's queue ahead of speech.
const (
	window     = 64 << 10
	maxPending = 32
)

type pendingChunk struct {
	transaction string
	end         int64
	deadline    time.Time
}

// transfer is an outgoing message and what the peer has confirmed of it.
type transfer struct {
	message
	session *Session
	id      string
	ctx     context.Context
	refuse  context.CancelCauseFunc
	// confirmations carries the identifier of an answered transaction, or of
	// the message when a success report covers its end.
	confirmations chan string
	// Through a relay a 200 speaks only for the next hop, so a report is needed.
	wantsReport, reportDue bool

	sent, confirmed int64
	pending         []pendingChunk
}

func (s *Session) begin(ctx context.Context, m message) (t *transfer, finish func()) {
	relayed := len(s.config.Remote) > 1 && m.size > 0
	t = &transfer{message: m, session: s, id: rand.Text(), confirmations: make(chan string, maxPending+1), wantsReport: relayed, reportDue: relayed}
	t.ctx, t.refuse = context.WithCancelCause(ctx)
	stop := context.AfterFunc(s.ctx, func() { t.refuse(s.Err()) })
	s.route(t.id, t)
	return t, func() {
		stop()
		t.refuse(nil)
		s.mu.Lock()
		defer s.mu.Unlock()
		maps.DeleteFunc(s.outgoing, func(_ string, other *transfer) bool { return other == t })
	}
}

func (s *Session) route(id string, t *transfer) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.outgoing[id] = t
}

// settle passes a response or a report to the transfer that it is about.
func (s *Session) settle(h head) {
	id, status := h.transaction, h.status
	if h.method == methodReport {
		fields := strings.Fields(h.headers["status"])
		if len(fields) < 2 {
			return
		}
		code, _ := strconv.Atoi(fields[1])
		id, status = h.headers["message-id"], statusError(code)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	t := s.outgoing[id]
	if t == nil {
		return
	}
	if status != statusOK {
		t.refuse(status)
		return
	}
	if r, err := parseByteRange(h.headers["byte-range"]); h.method == methodReport && (err != nil || r.end < t.size) {
		return
	}
	delete(s.outgoing, id)
	t.confirmations <- id // has room for every identifier that is routed
}

func (t *transfer) expect(transaction string) {
	t.pending = append(t.pending, pendingChunk{transaction, t.sent, time.Now().Add(responseTimeout)})
}

// await takes confirmations until the condition holds and none is waiting.
func (t *transfer) await(satisfied func() bool) error {
	for {
		// What was confirmed stands, even if the peer then hung up.
		if len(t.confirmations) > 0 {
			t.confirm(<-t.confirmations)
			continue
		}
		if satisfied() && (t.ctx.Err() == nil || t.sent == t.size) {
			return nil
		}
		if t.ctx.Err() != nil {
			if len(t.confirmations) > 0 {
				continue
			}
			return context.Cause(t.ctx)
		}
		patience := responseTimeout
		if len(t.pending) > 0 {
			patience = time.Until(t.pending[0].deadline)
		}
		select {
		case id := <-t.confirmations:
			t.confirm(id)
		case <-t.ctx.Done():
		case <-time.After(patience):
			return errTimeout
		}
	}
}

func (t *transfer) confirm(id string) {
	t.reportDue = t.reportDue && id != t.id
	i := slices.IndexFunc(t.pending, func(chunk pendingChunk) bool { return chunk.transaction == id })
	if i < 0 {
		return
	}
	end := t.pending[i].end
	t.pending = slices.Delete(t.pending, i, i+1)
	if end > t.confirmed {
		t.confirmed = end
		if t.progress != nil {
			t.progress(end)
		}
	}
}
