package scenario

import (
	"bytes"
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/msd"
)

// checkInvariants looks for what no scenario may let happen.
func checkInvariants(entries []rig.Entry, log, disk string) *Failure {
	bench := false
	var built [][]byte
	for _, e := range entries {
		broken := ""
		switch {
		case rig.Is(rig.Vehicle, "started")(e):
			bench = e.Fields["mode"] == "bench"
		case rig.Is(rig.Daemon, "msd-built")(e):
			built = append(built, e.Bytes)
		case bench && asksForHelp(e):
			broken = "no emergency dial in bench mode"
		case e.Source == rig.PSAP && e.Bytes != nil && !slices.ContainsFunc(built, func(sent []byte) bool { return samePadded(sent, e.Bytes) }):
			broken = "every MSD at the PSAP is one that the daemon built"
		}
		if broken != "" {
			return &Failure{At: e.At, Expected: broken, Seen: []string{strings.TrimSpace(e.String())}}
		}
	}
	secrets := personalData(built)
	for _, place := range []struct{ name, text string }{{"in the log", logTime.ReplaceAllString(log, "")}, {"on the disk", disk}} {
		text := strings.ToLower(place.text)
		for _, secret := range secrets {
			if strings.Contains(text, secret) {
				return &Failure{Expected: "no VIN, position or MSD " + place.name, Seen: []string{quoted(excerpt(place.text, []string{secret}))}}
			}
		}
	}
	return nil
}

var logTime = regexp.MustCompile(`(?m)^time=\S+`)

func asksForHelp(e rig.Entry) bool {
	return rig.Is(rig.Module, "emergency-dial")(e) || rig.Is(rig.Network, "dial", "emergency", "yes")(e) ||
		rig.Is(rig.SIP, "sent")(e) && strings.Contains(strings.ToLower(e.Fields["line"]), "urn:service:sos")
}

func samePadded(a, b []byte) bool {
	return bytes.Equal(bytes.TrimRight(a, "\x00"), bytes.TrimRight(b, "\x00"))
}

// personalData spells each MSD, its VIN and its position in the ways that a
// program is likely to, in lower case.
func personalData(built [][]byte) []string {
	const telling = 12 // bytes of an MSD
	secrets := []string{rig.VIN}
	for _, data := range built {
		start := data[:min(len(data), telling)]
		secrets = append(secrets, hex.EncodeToString(start), base64.StdEncoding.EncodeToString(start),
			fmt.Sprintf("% x", start), strings.Trim(fmt.Sprintf("%d", start), "[]"))
		var message msd.Message
		if message.Unmarshal(data) != nil {
			continue
		}
		if message.VIN != msd.UnknownVIN {
			secrets = append(secrets, string(message.VIN))
		}
		if message.Position.Known() {
			latitude, longitude := message.Position.Degrees()
			secrets = slices.Concat(secrets, spellings(latitude), spellings(longitude))
		}
	}
	for i, secret := range secrets {
		secrets[i] = strings.ToLower(secret)
	}
	slices.Sort(secrets)
	return slices.Compact(secrets)
}

// spellings gives the start of an angle in degrees and in NMEA's form, and the
// MSD's own number. A small angle is left out: anything could look like it.
func spellings(degrees float64) []string {
	if degrees = math.Abs(degrees); degrees < 10 {
		return nil
	}
	whole, fraction := math.Modf(degrees)
	return []string{
		fmt.Sprintf("%.3f", math.Floor(degrees*1000)/1000),
		fmt.Sprintf("%.0f%05.2f", whole, math.Floor(fraction*6000)/100),
		fmt.Sprintf(":%.0f", degrees*3_600_000), fmt.Sprintf("=%.0f", degrees*3_600_000), fmt.Sprintf("{%.0f", degrees*3_600_000),
	}
}
