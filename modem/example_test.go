package modem_test

import (
	"fmt"

	"github.com/ecall/ecall/modem"
)

// A whole transfer, with the two ends joined by a perfect line.
func Example() {
	tables := modem.BenchTables()
	vehicle := modem.NewIVS(tables, modem.IVSConfig{})
	psap := modem.NewPSAP(tables, modem.PSAPConfig{})

	var uplink, downlink modem.Frame
	vehicle.Push()
	for range 300 {
		switch event := vehicle.Process(&downlink, &uplink); event.Kind {
		case modem.EventStart:
			if err := vehicle.Send([]byte("an encoded MSD")); err != nil {
				fmt.Println(err)
			}
		case modem.EventHigherLayerACK:
			fmt.Println("the vehicle has its confirmation:", event.Value)
		default:
		}
		if psap.Process(&uplink, &downlink).Kind == modem.EventMSD {
			msd := psap.MSD()
			fmt.Printf("the PSAP has %q\n", msd[:14])
		}
	}
	// Output:
	// the PSAP has "an encoded MSD"
	// the vehicle has its confirmation: 0
}
