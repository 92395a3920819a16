package video

import (
	"context"
	"fmt"
	"time"

	"github.com/pion/rtp/codecs"

	"github.com/ecall/ecall/internal/ims/rtpio"
)

const (
	// maxLag is the age at which a picture is no longer worth sending.
	maxLag    = time.Second
	sendQueue = 32
	// packetOverhead is the IPv6, UDP and RTP headers.
	packetOverhead = 60
	// burstTime is the credit that makes up for timers firing late.
	burstTime = 2 * time.Millisecond
)

// transmit sends the source until it fails or the context ends.
func (s *Stream) transmit(ctx context.Context) (err error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	queue := make(chan picture, sendQueue)
	go func() {
		defer close(queue)
		defer func() {
			if cause := recover(); cause != nil {
				err = fmt.Errorf("panic: %v", cause)
			}
		}()
		err = capture(ctx, s.config, queue)
	}()
	sender := sender{Stream: s}
	for p := range queue {
		sender.send(ctx, p)
	}
	return err
}

type sender struct {
	*Stream
	gate keyGate
	// free is when the bit rate allows the next packet.
	free         time.Time
	lastCaptured time.Time
}

func (s *sender) send(ctx context.Context, p picture) {
	if p.data = s.gate.pass(p.data); time.Since(p.captured) > maxLag {
		s.gate.open = false
		return
	}
	// Pictures that were read in one go still need timestamps of their own.
	if earliest := s.lastCaptured.Add(time.Millisecond); p.captured.Before(earliest) {
		p.captured = earliest
	}
	s.lastCaptured = p.captured

	// With aggregation on, pion drops parameter sets that it cannot pair up.
	payloader := codecs.H264Payloader{DisableStapA: true}
	var payloads [][]byte
	for nal := range nalUnits(p.data) {
		payloads = append(payloads, payloader.Payload(rtpio.MaxPayload, nal)...)
	}
	for i, payload := range payloads {
		if !sleepUntil(ctx, s.free) {
			return
		}
		params := s.current()
		if floor := time.Now().Add(-burstTime); s.free.Before(floor) {
			s.free = floor
		}
		s.free = s.free.Add(time.Duration(8*(len(payload)+packetOverhead)) * time.Second / time.Duration(params.BitRate))
		_ = s.Send(rtpio.Outgoing{ // fails only once closed, which ends the context too
			PayloadType: params.PayloadType, Marker: i == len(payloads)-1,
			Timestamp: s.Timestamp(p.captured), Sampled: p.captured, Payload: payload,
		})
	}
}
