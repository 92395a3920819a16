package module

import (
	"encoding/binary"
	"time"
)

const (
	narrowRate = 8000
	wideRate   = 16000

	frameTime   = 20 * time.Millisecond
	burstFrames = 10
)

type frame = [160]int16

// audio is the voice path of the answered call.
type audio struct {
	call   *Call
	ticker *time.Ticker
	ticks  <-chan time.Time

	partial  []byte // of the host's next frame
	uplink   *frameQueue
	downlink []byte // not yet sent to the host
	up, down lowPass
	modem    *builtInModem

	heard, spoken frame
}

func (m *Module) startAudio(c *Call) {
	ticker := time.NewTicker(frameTime)
	m.audio = audio{call: c, ticker: ticker, ticks: ticker.C, uplink: new(frameQueue)}
	m.startBuiltIn(c)
}

func (m *Module) stopAudio() {
	if m.audio.ticker != nil {
		m.audio.ticker.Stop()
	}
	m.audio = audio{}
	if m.config.Personality == SIMCom {
		m.pcmOn = false
	}
}

func (m *Module) routesAudio() bool { return m.pcm != nil && (m.pcmOn || !m.dialect().switchesAudio) }

func (m *Module) frameBytes() int { return 2 * len(frame{}) * m.rate / narrowRate }

func (m *Module) receiveAudio(from *port, data []byte) {
	if !m.has(UplinkBlocks) {
		from.readOn()
	}
	a := &m.audio
	if from != m.pcm || a.call == nil || !m.routesAudio() || m.has(AudioStall) {
		return
	}
	a.partial = append(a.partial, data...)
	for size := m.frameBytes(); len(a.partial) >= size; a.partial = a.partial[:copy(a.partial, a.partial[size:])] {
		var f frame
		for i := range size / 2 {
			sample := int16(binary.LittleEndian.Uint16(a.partial[2*i:]))
			if m.rate == wideRate {
				f[i/2] = a.up.filter(float64(sample))
			} else {
				f[i] = sample
			}
		}
		a.uplink.put(&f)
	}
}

func (m *Module) exchangeFrame() {
	a := &m.audio
	a.uplink.take(&a.heard)
	if a.modem != nil {
		m.runBuiltIn(&a.spoken, &a.heard)
	}
	a.spoken = frame{}
	if a.call.far != nil {
		a.call.far.Exchange(&a.heard, &a.spoken)
	}
	if !m.routesAudio() || m.has(AudioStall) {
		return
	}
	add := func(sample int16) { a.downlink = binary.LittleEndian.AppendUint16(a.downlink, uint16(sample)) }
	if a.downlink == nil {
		a.downlink = make([]byte, 0, m.frameBytes())
	}
	for _, sample := range a.spoken {
		if m.rate == wideRate {
			add(a.down.filter(2 * float64(sample)))
			add(a.down.filter(0))
		} else {
			add(sample)
		}
	}
	frames := m.dialect().framesAtOnce
	if m.has(AudioBurst) {
		frames = burstFrames
	}
	if len(a.downlink) >= frames*m.frameBytes() {
		m.pcm.send(piece{data: a.downlink})
		a.downlink = nil
	}
}
