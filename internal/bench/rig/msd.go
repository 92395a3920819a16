package rig

import (
	"fmt"
	"math"
	"slices"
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
	fields["via"], fields["seconds"] = via.String(), decimal(age.Seconds(), 2)
	if r.car != nil { // an office on its own has none
		r.compareWithTruth(message, fields)
	}
	r.tell(Entry{Source: PSAP, Name: "msd", Text: text, Fields: fields, MSD: &message, Bytes: data})
}

// compareWithTruth adds what only the rig can know: how far the position is
// from the car's, and when on the timeline the MSD says that the incident was.
func (r *Rig) compareWithTruth(m msd.Message, fields Fields) {
	const metresADegree = 111_195
	fields["dated"] = "unknown"
	if m.Timestamp != 0 {
		fields["dated"] = decimal(m.Timestamp.Time().Sub(r.config.Clock).Seconds(), 0)
	}
	if m.Position.Known() {
		truth := r.car.receiver.Motion()
		latitude, longitude := m.Position.Degrees()
		east := math.Remainder(longitude-truth.Longitude, 360) * math.Cos(latitude*math.Pi/180)
		fields["off-by"] = decimal(math.Hypot(latitude-truth.Latitude, east)*metresADegree, 0)
	}
}

func msdFields(m msd.Message) Fields {
	fields := Fields{
		"id": strconv.Itoa(int(m.ID)), "version": strconv.Itoa(int(m.Version)),
		"automatic": YesNo(m.Automatic), "test": YesNo(m.TestCall), "trusted": YesNo(m.PositionTrusted),
		"vin": string(m.VIN), "type": m.VehicleType.String(), "timestamp": strconv.FormatUint(uint64(m.Timestamp), 10),
		"position": "unknown", "occupants": "unknown", "impact": "unknown", "heading": "unknown",
	}
	if m.Position.Known() {
		latitude, longitude := m.Position.Degrees()
		fields["position"], fields["latitude"], fields["longitude"] = "known", decimal(latitude, 5), decimal(longitude, 5)
	}
	if m.Direction.Known() {
		fields["heading"] = decimal(m.Direction.Degrees(), 0)
	}
	moves := slices.DeleteFunc(slices.Clone(m.Recent), func(d msd.Delta) bool { return d == msd.Delta{} })
	fields["recent"] = strconv.Itoa(len(moves))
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
			fields["rollover"] = YesNo(*crash.Rollover)
		}
	}
	return fields
}
