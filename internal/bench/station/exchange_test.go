package station_test

import (
	"sync"

	"github.com/ecall/ecall/internal/bench/channel"
	"github.com/ecall/ecall/internal/bench/module"
	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/modem"
)

// exchange is a network of simulated modules, whose calls pass through the voice channel.
type exchange struct {
	mu      sync.Mutex
	modules map[string]*module.Module
	others  map[*module.Call]*module.Call
	ends    map[*module.Call]channel.Party // of the calls dialled, until they are answered
}

func newExchange() *exchange {
	return &exchange{modules: map[string]*module.Module{}, others: map[*module.Call]*module.Call{}, ends: map[*module.Call]channel.Party{}}
}

func (x *exchange) add(number string, config module.Config) (*module.Module, error) {
	x.mu.Lock()
	defer x.mu.Unlock()
	config.Network = x
	m, err := module.New(config)
	x.modules[number] = m
	return m, err
}

func (x *exchange) Setup(dialled *module.Call) {
	x.mu.Lock()
	defer x.mu.Unlock()
	called := x.modules[dialled.Number]
	if called == nil {
		dialled.Reject(module.CauseUnassigned)
		return
	}
	forth, back := make(chan modem.Frame, 50), make(chan modem.Frame, 50)
	x.ends[dialled], _ = channel.New(rig.DefaultChannel(), relay(forth, back))
	ringing := called.Ring("", relay(back, forth))
	x.others[dialled], x.others[ringing] = ringing, dialled
	dialled.Alert()
}

func (x *exchange) Answered(ringing *module.Call) {
	x.mu.Lock()
	defer x.mu.Unlock()
	dialled := x.others[ringing]
	dialled.Answer(x.ends[dialled])
}

func (x *exchange) Ended(call *module.Call, _ module.Ending) {
	x.mu.Lock()
	defer x.mu.Unlock()
	if other := x.others[call]; other != nil {
		other.Release()
	}
}

// relay is one module's end of a call. The other's clock ticks at other
// moments, so it starts a few frames behind.
func relay(out chan<- modem.Frame, in <-chan modem.Frame) channel.Party {
	flowing := false
	return channel.PartyFunc(func(heard, spoken *modem.Frame) {
		if len(out) < cap(out) {
			out <- *heard
		}
		*spoken = modem.Frame{}
		if flowing = len(in) > 1 || flowing && len(in) > 0; flowing {
			*spoken = <-in
		}
	})
}
