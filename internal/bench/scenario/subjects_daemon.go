package scenario

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/control"
)

// daemonSubjects are what ecall status and ecall records show.
func daemonSubjects() map[string]subject {
	timers := strings.Fields("t1 t2 t3 t5 t6 t7 t9 t10 redial")
	return map[string]subject{
		"status": {fields{
			"state": oneOf("idle cancel-window waiting-for-bearer taking-over redial-wait connecting awaiting-request sending-msd awaiting-ack talking"),
			"kind":  kinds, "bearer": oneOf("none cellular ims"), "ready": yesNo, "mode": modes, "tables": oneOf("bench none"),
			"sim": oneOf("unknown ready locked absent"), "registered": yesNo, "ecall-only": yesNo, "country": numeric,
			"networks": anyText, "numbers": anyText, "position": oneOf("unknown known trusted"),
		}, inStatus(statusFields)},
		"timers": {each(timers, numberOr("off")), inStatus(func(status control.Status) rig.Fields {
			seen := each(timers, "off")
			for name, left := range status.Timers {
				seen[strings.ToLower(name)] = fmt.Sprintf("%.2f", left)
			}
			return seen
		})},
		"faults": {each(append([]string{"parts"}, parts.values...), anyText), inStatus(faultFields)},
		"media": {each(media.values, field{values: append([]string{"none"}, mediaStates.values...)}), inStatus(func(status control.Status) rig.Fields {
			seen := each(media.values, "none")
			for medium, state := range status.Media {
				seen[string(medium)] = string(state)
			}
			return seen
		})},
		"records": {fields{
			"count": numeric, "kind": kinds, "outcome": oneOf("in-progress completed cancelled superseded failed"),
			"dials": numeric, "call-backs": numeric, "delivered": numeric, "confirmations": numeric, "confirmed-at": numberOr("unknown"),
		}, recordFields},
	}
}

func inStatus(pick func(control.Status) rig.Fields) func(*session) (rig.Fields, error) {
	return func(s *session) (rig.Fields, error) {
		status, err := ask(s, control.Daemon.Status)
		return pick(status), err
	}
}

func statusFields(status control.Status) rig.Fields {
	var numbers []string
	for _, listed := range status.EmergencyNumbers {
		numbers = append(numbers, strings.TrimSuffix(fmt.Sprintf("%s:%s", listed.Number, listed.Services), ":"))
	}
	seen := rig.Fields{
		"state": status.State.String(), "kind": status.Kind.String(), "bearer": "none", "ready": rig.YesNo(status.Ready),
		"mode": status.Mode, "tables": status.Tables, "sim": status.SIM, "registered": rig.YesNo(status.Registered),
		"ecall-only": rig.YesNo(status.ECallOnly), "country": fmt.Sprint(status.Country),
		"networks": strings.Join(status.Networks, " "), "numbers": strings.Join(numbers, " "), "position": "unknown",
	}
	if status.Bearer != nil {
		seen["bearer"] = status.Bearer.String()
	}
	if status.PositionTrusted {
		seen["position"] = "trusted"
	} else if status.PositionKnown {
		seen["position"] = "known"
	}
	return seen
}

func faultFields(status control.Status) rig.Fields {
	seen := each(parts.values, "ok")
	var faulty []string
	for _, check := range status.SelfTest {
		if check.Fault != "" {
			seen[string(check.Part)], faulty = check.Fault, append(faulty, string(check.Part))
		}
	}
	seen["parts"] = cmp.Or(strings.Join(faulty, ","), "none")
	return seen
}

// recordFields counts the records, and describes the latest.
func recordFields(s *session) (rig.Fields, error) {
	records, err := ask(s, control.Daemon.Records)
	seen := rig.Fields{"count": strconv.Itoa(len(records))}
	if len(records) == 0 {
		return seen, err
	}
	latest := records[len(records)-1]
	seen["kind"], seen["outcome"] = latest.Kind.String(), string(latest.Outcome)
	seen["dials"], seen["call-backs"] = strconv.Itoa(latest.Dials), strconv.Itoa(latest.CallBacks)
	seen["delivered"], seen["confirmations"] = strconv.Itoa(latest.MSDsDelivered), strconv.Itoa(len(latest.Confirmations))
	seen["confirmed-at"] = "unknown"
	if len(latest.Confirmations) > 0 && !latest.Confirmations[0].At.IsZero() {
		seen["confirmed-at"] = fmt.Sprintf("%.2f", latest.Confirmations[0].At.Sub(startOfDay()).Seconds())
	}
	return seen, err
}
