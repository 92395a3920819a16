package rig

import (
	"fmt"
	"strconv"
	"time"

	"github.com/ecall/ecall/ivs"
	"github.com/ecall/ecall/msd"
)

// noteMSD tells of an MSD that reached the PSAP, so long after the answer.
func (r *Rig) noteMSD(data []byte, via ivs.Transport, age time.Duration) {
	var message msd.Message
	if err := message.Unmarshal(data); err != nil {
		r.tell(Entry{Source: PSAP, Name: "bad-msd", Text: "an MSD that does not decode: " + err.Error(), Bytes: data})
		return
	}
	text := fmt.Sprintf("MSD %d received by SIP", message.ID)
	if via != ivs.Signalling {
		text = fmt.Sprintf("MSD %d decoded in-band, %.2f s after the answer", message.ID, age.Seconds())
	}
	fields := msdFields(message)
	fields["via"], fields["seconds"] = via.String(), strconv.FormatFloat(age.Seconds(), 'f', 2, 64)
	r.tell(Entry{Source: PSAP, Name: "msd", Text: text, Fields: fields, MSD: &message, Bytes: data})
}

func msdFields(m msd.Message) Fields {
	fields := Fields{
		"id": strconv.Itoa(int(m.ID)), "version": strconv.Itoa(int(m.Version)),
		"automatic": yesNo(m.Automatic), "test": yesNo(m.TestCall), "trusted": yesNo(m.PositionTrusted),
		"vin": string(m.VIN), "type": m.VehicleType.String(), "timestamp": strconv.FormatUint(uint64(m.Timestamp), 10),
		"position": "unknown", "occupants": "unknown", "impact": "unknown",
	}
	if m.Position.Known() {
		fields["position"] = "known"
	}
	if m.Occupants != nil {
		fields["occupants"] = strconv.Itoa(int(*m.Occupants))
	}
	if m.Additional == nil {
		return fields
	}
	if crash, err := m.Additional.EuroNCAP(); err == nil {
		fields["impact"] = crash.Impact.String()
		fields["delta-v-x"], fields["delta-v-y"] = strconv.Itoa(int(crash.DeltaVX)), strconv.Itoa(int(crash.DeltaVY))
		if crash.Rollover != nil {
			fields["rollover"] = yesNo(*crash.Rollover)
		}
	}
	return fields
}
