package rig

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// TestNumber is from a range that is kept for fiction.
const TestNumber = "+15555550100"

// VIN is the simulated vehicle's.
const VIN = "WVWZZZ1KZAW000001"

// Settings are those of a daemon: TOML values by their full keys. An empty
// value leaves the key out.
type Settings map[string]string

// TOML writes the settings as a configuration file.
func (s Settings) TOML() string {
	tables := map[string][]string{}
	for _, key := range slices.Sorted(maps.Keys(s)) {
		if dot := strings.LastIndexByte(key, '.'); s[key] != "" {
			table := key[:max(dot, 0)]
			tables[table] = append(tables[table], fmt.Sprintf("%s = %s\n", key[dot+1:], s[key]))
		}
	}
	var out strings.Builder
	for _, table := range slices.Sorted(maps.Keys(tables)) {
		if table != "" {
			fmt.Fprintf(&out, "\n[%s]\n", table)
		}
		out.WriteString(strings.Join(tables[table], ""))
	}
	return out.String()
}

// Settings returns the configuration of a daemon that is wired to this rig.
// Its mode is live, since every port that it names is simulated.
func (r *Rig) Settings() Settings {
	cabin := strconv.Quote("serial:" + r.ports.path(cabinPort))
	network := "serial:" + r.ports.path(pcmPort)
	if r.config.Wideband {
		network += "?rate=16000"
	}
	s := Settings{
		"mode":               `"live"`,
		"test_number":        strconv.Quote(TestNumber),
		"state_dir":          strconv.Quote(r.ports.path("state")),
		"control_socket":     strconv.Quote(r.ports.path(controlSocket)),
		"vehicle.vin":        strconv.Quote(VIN),
		"vehicle.type":       `"M1"`,
		"vehicle.propulsion": `["diesel"]`,
		"cellular.port":      strconv.Quote(r.ports.path(atPort)),
		"cellular.profile":   strconv.Quote(r.config.Personality.String()),
		"audio.network":      strconv.Quote(network),
		"audio.microphone":   cabin,
		"audio.loudspeaker":  cabin,
		"modem.tables":       `"bench"`,
		"gnss.source":        strconv.Quote("serial:" + r.ports.path(gnssPort)),
	}
	if !r.config.External {
		maps.Copy(s, wiringSettings())
	}
	if r.sip != nil {
		s["ims.proxy"] = strconv.Quote(r.sip.Addr(r.config.Transport))
		s["ims.transport"] = strconv.Quote(string(r.config.Transport))
		s["ims.identity"] = `"sip:car42@ims.example"`
	}
	maps.Copy(s, r.equipmentSettings())
	maps.Copy(s, r.config.Settings)
	r.locked(func() { maps.Copy(s, r.changed) })
	return s
}
