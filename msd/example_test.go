package msd_test

import (
	"fmt"
	"log"
	"time"

	"github.com/ecall/ecall/msd"
)

func Example() {
	here := msd.PositionFromDegrees(52.22123, 5.2387)
	sent := msd.Message{
		ID:              1,
		Automatic:       true,
		PositionTrusted: true,
		VehicleType:     msd.VehicleM1,
		VIN:             "ECALLEXAMPLE02020",
		Propulsion:      msd.Gasoline | msd.Electric,
		Timestamp:       msd.TimestampOf(time.Date(2020, 1, 25, 22, 45, 31, 0, time.UTC)),
		Position:        here,
		Direction:       msd.DirectionFromDegrees(90),
		Recent:          here.Deltas(msd.PositionFromDegrees(52.22123, 5.23898), msd.PositionFromDegrees(52.22123, 5.23981)),
		Occupants:       new(uint8(2)),
	}
	wire, err := sent.Marshal()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%X\n", wire)

	var received msd.Message
	if err := received.Unmarshal(wire); err != nil {
		log.Fatal(err)
	}
	fmt.Println(received.Position.Degrees())
	// Output:
	// 0324101A01C614A2873C52ABA870010010089AF166285C59A4C86408FE29C16C01054010F010
	// 52.22123 5.2387
}

func ExampleEuroNCAP() {
	block, err := msd.EuroNCAP{Impact: msd.ImpactFront, RangeLimit: 125, DeltaVX: -45, DeltaVY: 10}.AdditionalData()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s %X\n", block.OID, block.Data)
	// Output: 8.1 0832D28480
}
