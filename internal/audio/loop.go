// Package audio joins a call's network audio, the cabin, the prompts and the
// in-band modem.
//
//	          link                    elastic
//	network ------->  modem, gate  -----------> + prompts -> loudspeaker
//	network <-------  modem or     <----------- microphone
//
// The downlink is the clock of the middle: each frame received makes one to
// send. Every device has goroutines of its own, and the middle waits for none.
package audio

import (
	"cmp"
	"context"
	"sync"
	"time"

	"github.com/ecall/ecall/internal/audio/device"
)

// Loop is the audio of one unit. Its commands may be given from any goroutine:
// they never block, and take effect in order.
type Loop struct {
	config  Config
	health  *health
	cabin   *cabin
	network *port // nil if the module gives the host no PCM

	mu       sync.Mutex
	commands []func(context.Context)
	wake     chan struct{}

	// The rest belongs to Run.
	workers     sync.WaitGroup
	tag         Tag
	call        *call // nil unless there is network audio
	speech      bool
	modemRetest *time.Timer
}

// NewLoop opens nothing; Run does.
func NewLoop(config Config) *Loop {
	if config.Open == nil {
		config.Open = device.Open
	}
	if config.OnEvent == nil {
		config.OnEvent = func(Event) {}
	}
	config.SelfTestInterval = cmp.Or(max(config.SelfTestInterval, 0), defaultSelfTestInterval)
	l := &Loop{
		config:      config,
		health:      &health{notify: config.OnHealth, faulty: map[Part]bool{}},
		wake:        make(chan struct{}, 1),
		modemRetest: stoppedTimer(),
	}
	l.cabin = newCabin(&l.config, l.health)
	if config.Network.Kind != device.None {
		l.network = &port{
			spec: config.Network, direction: device.Duplex, capturePart: PartNetwork, playPart: PartNetwork,
			test:   func() flows { return flows{sink: func(context.Context, *Frame) {}} },
			config: &l.config, health: l.health,
		}
	}
	return l
}

// Run works until ctx ends, and returns once every device is closed.
func (l *Loop) Run(ctx context.Context) {
	defer l.workers.Wait()
	defer l.dropCall()
	for p := range map[*port]bool{l.network: true, l.cabin.microphone: true, l.cabin.loudspeaker: true} {
		if p != nil {
			l.workers.Go(func() { p.run(ctx) })
		}
	}
	for ctx.Err() == nil {
		l.await(ctx)
	}
}

// await handles the next thing that happens.
func (l *Loop) await(ctx context.Context) {
	var downlink <-chan Frame
	var stalled <-chan time.Time
	c := l.call
	if c != nil {
		downlink, stalled = c.link.down, c.standby.C
	}
	select {
	case <-ctx.Done():
	case <-l.wake:
		l.obey(ctx)
	case frame := <-downlink:
		c.standby.fed()
		c.uplink.slack = c.standby.patience
		l.step(ctx, c, &frame)
	case <-stalled:
		c.standby.ticked()
		// After a pause of the host itself both may be ready, and the downlink is not stalled.
		if len(downlink) == 0 {
			l.step(ctx, c, &Frame{})
		}
	case <-l.cabin.prompts.expiry.C:
		l.cabin.prompts.expire()
		l.cabin.demand(c != nil)
	case <-l.modemRetest.C:
		l.newModem(func(Event) {}).selfTest()
		l.planModemRetest()
	}
}

// step first obeys what was commanded before the frame came: a mute is never late.
func (l *Loop) step(ctx context.Context, c *call, in *Frame) {
	if l.obey(ctx); l.call == c {
		c.in = *in
		c.step(l.speech)
	}
}

func (l *Loop) obey(ctx context.Context) {
	l.mu.Lock()
	commands := l.commands
	l.commands = nil
	l.mu.Unlock()
	for _, command := range commands {
		command(ctx)
	}
	if len(commands) > 0 {
		l.cabin.demand(l.call != nil)
	}
}

func (l *Loop) newModem(emit func(Event)) *guardedModem {
	return &guardedModem{build: l.config.NewModem, emit: emit, health: l.health}
}

func (l *Loop) planModemRetest() {
	if l.health.isFaulty(PartModem) {
		l.modemRetest.Reset(l.config.SelfTestInterval)
	}
}
