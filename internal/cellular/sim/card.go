// Package sim reads a card's state and its eCall files through AT commands.
package sim

import (
	"errors"
	"slices"
	"strings"

	"github.com/ecall/ecall/internal/at"
	"github.com/ecall/ecall/internal/cellular/reply"
	"github.com/ecall/ecall/ivs"
)

// The files and services of TS 31.102.
const (
	fileECC file = 0x6fb7
	fileUST file = 0x6f38
	fileEST file = 0x6f56
	fileFDN file = 0x6f3b
	fileSDN file = 0x6f49

	serviceFDN          = 2
	serviceSDN          = 4
	serviceECall        = 89
	serviceECallOverIMS = 112
	enabledFDN          = 1
)

// State asks whether there is a card and whether it is locked. WantsPIN is
// true only if it is the PIN that would unlock it.
func State(ask reply.Ask) (state ivs.SIMState, wantsPIN bool, err error) {
	line, err := ask.Line("AT+CPIN?", "+CPIN:")
	switch code := at.Split(line).Text(0); {
	case at.NoSIM.Matches(err), at.SIMFailure.Matches(err), at.SIMWrong.Matches(err), code == "NOT INSERTED", code == "SIM REMOVED":
		return ivs.SIMAbsent, false, nil
	case at.PINNeeded.Matches(err), code == "SIM PIN":
		return ivs.SIMLocked, true, nil
	case at.PUKNeeded.Matches(err):
		return ivs.SIMLocked, false, nil
	case code == "READY", code == "SIM PIN2", code == "SIM PUK2":
		return ivs.SIMReady, false, nil
	case err != nil:
		return ivs.SIMUnknown, false, err
	case !strings.HasSuffix(code, "PIN") && !strings.HasSuffix(code, "PUK"):
		return ivs.SIMUnknown, false, reply.ErrUnreadable
	}
	return ivs.SIMLocked, false, nil
}

// Read reads what a card in the given state lets us. A file that the card
// lacks is no error; one that could not be read this time is.
func Read(ask reply.Ask, state ivs.SIMState) (ivs.Subscription, error) {
	card := ivs.Subscription{SIM: state}
	if state != ivs.SIMReady && state != ivs.SIMLocked {
		return card, nil
	}
	files := files{ask}
	var err error
	if card.EmergencyNumbers, err = files.emergencyCodes(); err == nil || errors.Is(err, errNoFile) {
		err = nil
		if state == ivs.SIMReady { // EF_ECC alone can be read without the PIN
			err = files.eCallData(&card)
		}
	}
	if errors.Is(err, errNoFile) {
		err = nil
	}
	return card, err
}

func (f files) emergencyCodes() ([]ivs.EmergencyNumber, error) {
	layout, err := f.layout(fileECC)
	if err != nil {
		return nil, err
	}
	var numbers []ivs.EmergencyNumber
	add := func(code []byte, category byte) {
		if number := ivs.Number(digits(code)); number.Valid() {
			if category == unused {
				category = 0
			}
			numbers = append(numbers, ivs.EmergencyNumber{Number: number, Services: reply.Services(int(category))})
		}
	}
	if layout.recordLength == 0 { // a 2G SIM
		data, err := f.binary(fileECC, layout)
		for code := range slices.Chunk(data, emergencyCodeLength) {
			add(code, 0)
		}
		return numbers, err
	}
	for n := 1; n <= layout.records() && layout.recordLength > emergencyCodeLength; n++ {
		record, err := f.record(fileECC, layout, n)
		if err != nil {
			return numbers, err
		}
		add(record[:emergencyCodeLength], record[len(record)-1])
	}
	return numbers, nil
}

func (f files) eCallData(card *ivs.Subscription) error {
	available, err := f.serviceTable(fileUST)
	if err != nil || !available.has(serviceECall) && !available.has(serviceECallOverIMS) {
		return err
	}
	enabled, err := f.serviceTable(fileEST)
	if err != nil && !errors.Is(err, errNoFile) {
		return err
	}
	var numbers [2]ivs.Number
	switch {
	case available.has(serviceFDN) && enabled.has(enabledFDN):
		card.ECallOnly = true
		numbers, err = f.twoNumbers(fileFDN, false)
	case available.has(serviceSDN):
		numbers, err = f.twoNumbers(fileSDN, true)
	}
	card.TestNumber, card.ReconfigurationNumber = numbers[0], numbers[1]
	return err
}

// twoNumbers returns a phone book's first two entries, or its last two.
func (f files) twoNumbers(id file, last bool) (numbers [2]ivs.Number, err error) {
	layout, err := f.layout(id)
	found := 0
	for i := 0; err == nil && i < layout.records() && found < len(numbers); i++ {
		n := i + 1
		if last {
			n = layout.records() - i
		}
		var record []byte
		record, err = f.record(id, layout, n)
		if number := diallingNumber(record); number.Valid() {
			numbers[found] = number
			found++
		}
	}
	if last && found == len(numbers) {
		slices.Reverse(numbers[:])
	}
	return numbers, err
}
