// Package edge holds what the daemon's device packages have in common:
// reporting health, reopening a device, judging a clock, and hearing a child's
// complaint.
package edge

// Health passes changes of health on, and drops repeats. It is for use by one
// goroutine at a time.
type Health struct {
	// Notify, if set, gets an error to raise a fault and nil to clear it.
	// The first report always reaches it.
	Notify func(error)

	reported bool
	last     string
}

// Report records the present health.
func (h *Health) Report(err error) {
	text := ""
	if err != nil {
		text = err.Error()
	}
	if h.reported && text == h.last {
		return
	}
	h.reported, h.last = true, text
	if h.Notify != nil {
		h.Notify(err)
	}
}
