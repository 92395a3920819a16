package gpio

import (
	"time"

	"github.com/warthog618/go-gpiocdev"
	"golang.org/x/sys/unix"
)

// Device gives out lines. It deals in active and inactive: polarity is its business.
type Device interface {
	// Input calls changed, which does not block, at each edge until Close.
	Input(line Line, changed func(active bool, at time.Time)) (Pin, error)
	// Output starts inactive.
	Output(line Line) (Pin, error)
}

// Pin is a line that has been claimed. Its values are 1 for active and 0 for inactive.
type Pin interface {
	Value() (int, error)
	SetValue(int) error
	Close() error
}

// chardev is the Device of the Linux GPIO character devices.
type chardev struct{}

var biasOptions = map[Bias]gpiocdev.LineReqOption{
	BiasNone: gpiocdev.WithBiasDisabled,
	PullUp:   gpiocdev.WithPullUp,
	PullDown: gpiocdev.WithPullDown,
}

func (chardev) Input(line Line, changed func(bool, time.Time)) (Pin, error) {
	return request(line, gpiocdev.AsInput, gpiocdev.WithBothEdges,
		gpiocdev.WithEventBufferSize(edgeQueue),
		gpiocdev.WithEventHandler(func(event gpiocdev.LineEvent) {
			changed(event.Type == gpiocdev.LineEventRisingEdge, kernelTime(event.Timestamp))
		}))
}

func (chardev) Output(line Line) (Pin, error) { return request(line, gpiocdev.AsOutput(0)) }

func request(line Line, options ...gpiocdev.LineReqOption) (Pin, error) {
	options = append(options, gpiocdev.WithConsumer("ecalld"))
	if line.ActiveLow {
		options = append(options, gpiocdev.AsActiveLow)
	}
	if bias, ok := biasOptions[line.Bias]; ok {
		options = append(options, bias)
	}
	pin, err := gpiocdev.RequestLine(line.Chip, line.Offset, options...)
	if err != nil {
		return nil, err
	}
	return pin, nil
}

// kernelTime converts the stamp that the kernel gave an edge, so that a busy
// processor neither stretches a glitch nor distorts a pulse rate.
func kernelTime(stamp time.Duration) time.Time {
	// Kernels before 5.7 stamp edges with the wall clock.
	for _, clock := range []int32{unix.CLOCK_MONOTONIC, unix.CLOCK_REALTIME} {
		var now unix.Timespec
		if unix.ClockGettime(clock, &now) != nil {
			continue
		}
		if age := time.Duration(now.Nano()) - stamp; age >= 0 && age < time.Minute {
			return time.Now().Add(-age)
		}
	}
	return time.Now()
}
