package ivs_test

import (
	"fmt"
	"time"

	"github.com/ecall/ecall/ivs"
)

func Example() {
	machine := ivs.New(ivs.Config{Live: true})
	now := time.Unix(0, 0)
	var call ivs.CallID
	handle := func(event ivs.Event) {
		for _, action := range machine.Handle(now, event) {
			switch a := action.(type) {
			case ivs.Dial:
				call = a.Call // a real program has its bearer place the call
			case ivs.Progress:
				fmt.Println(now.Unix(), a.Step)
			}
		}
	}

	handle(ivs.Ready{Bearer: ivs.Circuit, Ready: true})
	handle(ivs.Trigger{Kind: ivs.Automatic})
	handle(ivs.Connected{Call: call, Via: ivs.InBand})
	// This PSAP never asks for the MSD, so T3 and then T5 run out.
	for range 2 {
		now, _ = machine.Deadline()
		handle(ivs.Tick{})
	}
	// Output:
	// 0 triggered
	// 0 dialling
	// 0 connected
	// 5 msd-failed
	// 5 speech
}
