package campaign

import (
	"math"
	"slices"
	"time"

	"github.com/ecall/ecall/modem"
)

const reportVersion = 1

// Report is what a campaign found.
type Report struct {
	Version     int           `json:"version"`
	Tables      modem.Origin  `json:"tables"`
	Seed        uint64        `json:"seed"`
	Trials      int           `json:"trials"`
	Cells       []Cell        `json:"cells"`
	FalseAlarms []FalseAlarms `json:"false_alarms"`
	Targets     []Target      `json:"targets"`
}

// Cell is one codec under one condition, with each of the IVS's two locks.
type Cell struct {
	Condition   string `json:"condition"`
	Codec       string `json:"codec"`
	OneStart    Result `json:"one_start"`
	ThreeStarts Result `json:"three_starts"`

	condition condition
}

// Result sums up some transfers. Its times are of those that were delivered.
type Result struct {
	// Delivered counts the MSDs that reached the PSAP within T7.
	Delivered   int     `json:"delivered"`
	SuccessRate float64 `json:"success_rate"`
	// Acknowledged counts the transfers whose ACK also reached the IVS within T7.
	Acknowledged int `json:"acknowledged"`
	Wrong        int `json:"wrong"`
	Restarts     int `json:"restarts"`
	// FromAnswer is the time from the answer to the MSD at the PSAP.
	FromAnswer Seconds `json:"answer_to_msd"`
	// FromSync is the time from the first sync frame's arrival to the MSD.
	FromSync Seconds `json:"sync_to_msd"`
}

// Seconds describes a set of times; it is zero for none.
type Seconds struct {
	Mean float64 `json:"mean"`
	P95  float64 `json:"p95"`
	Max  float64 `json:"max"`
}

func summarise(outcomes []outcome) Result {
	var result Result
	var fromAnswer, fromSync []time.Duration
	for _, o := range outcomes {
		result.Wrong += o.wrong
		result.Restarts += o.restarts
		if o.acknowledged {
			result.Acknowledged++
		}
		if o.deliveredAt != 0 {
			fromAnswer, fromSync = append(fromAnswer, o.deliveredAt), append(fromSync, o.deliveredAt-o.sentAt-o.oneWay)
		}
	}
	result.Delivered, result.SuccessRate = len(fromAnswer), float64(len(fromAnswer))/float64(len(outcomes))
	result.FromAnswer, result.FromSync = describe(fromAnswer), describe(fromSync)
	return result
}

// describe takes the 95th percentile by nearest rank.
func describe(times []time.Duration) Seconds {
	if len(times) == 0 {
		return Seconds{}
	}
	slices.Sort(times)
	var total time.Duration
	for _, t := range times {
		total += t
	}
	seconds := func(d time.Duration) float64 { return math.Round(d.Seconds()*1000) / 1000 }
	return Seconds{
		Mean: seconds(total / time.Duration(len(times))),
		P95:  seconds(times[(len(times)*95+99)/100-1]),
		Max:  seconds(times[len(times)-1]),
	}
}
