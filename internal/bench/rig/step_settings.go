package rig

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/ecall/ecall/internal/cellular/profile"
	"github.com/ecall/ecall/internal/config"
)

// settable are the keys that name no file, program, device or address. The rig
// supplies the others, so that a step can reach nothing real; a new key is
// refused until it is added here.
var settable = regexp.MustCompile(`^(mode|test_number|discreet|modem\.three_start_lock` +
	`|(call|timers|can|gpio)\..+` +
	`|vehicle\.(vin|type|propulsion|msd_version|delta_v_limit)` +
	`|cellular\.(profile|pin|msd|ecall_only|trace)` +
	`|gnss\.(silence|max_age|max_error|min_speed|spacing)` +
	`|power\.(min_capacity|min_voltage|every)` +
	`|ims\.(identity|user|password|setup_timeout|media_timeout|offer|policy\..+|frame_rate|max_file_bytes))$`)

var allKeys = sync.OnceValue(config.Keys)

func settingForms() []form {
	return []form{
		{"set KEY = VALUE", "a setting, in TOML, for the daemon's next start", builtIn(parseSet)},
		{"unset KEY", "leave a setting out, also one that the rig supplies", builtIn(func(args arguments) (Step, error) {
			key := strings.ToLower(args.text())
			return change(key, ""), checkKey(key)
		})},
		{"tables bench|missing|damaged", "the modem's table file at the daemon's next start", builtIn(choice(map[string]string{
			"bench": "", "missing": "no-such-file", "damaged": damagedTables,
		}, (*Rig).useTables))},
	}
}

func change(key, value string) Step {
	return func(r *Rig) error {
		r.locked(func() { r.changed[key] = value })
		return nil
	}
}

func parseSet(args arguments) (Step, error) {
	key, value, _ := strings.Cut(args.text(), "=")
	key, value = strings.ToLower(strings.TrimSpace(key)), strings.TrimSpace(value)
	if err := checkKey(key); err != nil {
		return nil, err
	}
	if !settable.MatchString(key) {
		return nil, fmt.Errorf("%s is the rig's to supply", key)
	}
	if value == "" {
		return nil, errors.New("the value is missing")
	}
	alone, err := readAlone(key, value)
	if name := alone.Cellular.Profile; name != "" && !slices.Contains(profile.Names(), strings.ToLower(name)) {
		err = fmt.Errorf("the profile must be one of %s", strings.Join(profile.Names(), ", "))
	}
	return change(key, value), err
}

func checkKey(key string) error {
	if slices.Contains(allKeys(), key) {
		return nil
	}
	if _, err := readAlone(key, "0"); err != nil && strings.Contains(err.Error(), "unknown key") {
		return err // it names the nearest
	}
	return fmt.Errorf("%.60q is not the key of a setting", key)
}

// readAlone finds mistakes of syntax and type. Whether a value will do is for
// the daemon to say, since what it makes of a bad one is worth a scenario.
func readAlone(key, value string) (*config.File, error) {
	file := config.Parse("", []byte(Settings{key: value}.TOML()))
	for _, problem := range file.Problems() {
		if problem.Key != "mode" || key == "mode" {
			problem.Line = 0
			return file, errors.New(problem.String())
		}
	}
	return file, nil
}
