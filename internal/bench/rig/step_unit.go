package rig

import (
	"time"

	"github.com/ecall/ecall/internal/store"
)

const slowDisk = 300 * time.Millisecond

// unitForms act on the box that the built-in daemon runs on.
func unitForms() []form {
	forms := []form{
		{"daemon start", "start it", plain((*Rig).startDaemon)},
		{"daemon stop", "stop it cleanly", plain(func(r *Rig) error { r.stopDaemon(); return nil })},
		{"daemon kill", "end it with no warning; the module runs on", plain(func(r *Rig) error {
			r.note(Vehicle, "killed", "the daemon is killed", nil)
			r.killDaemon(true)
			return nil
		})},
		{"power off", "cut the power of the unit and its module", plain((*Rig).powerOff)},
		{"power on", "boot the unit, and start the daemon", plain((*Rig).powerOn)},
		{"disk corrupt", "damage the state file", plain(func(r *Rig) error { r.unit.disk.Corrupt(); return nil })},
		{"disk ok|full|read-only|slow", "a slow disk takes 300 ms for each operation", choice(map[string]store.DiskFaults{
			"ok": {}, "full": {Full: true}, "read-only": {ReadOnly: true}, "slow": {Delay: slowDisk},
		}, func(r *Rig, _ string, faults store.DiskFaults) error {
			r.unit.disk.SetFaults(faults)
			return nil
		})},
		{"clock unset", "set the unit's clock to 1970", plain(func(r *Rig) error { r.unit.clock.SetWall(time.Unix(0, 0)); return nil })},
		{"clock jump TIME", "move the unit's clock, forward or back", func(args arguments) (Step, error) {
			jump, err := args.duration()
			return func(r *Rig) error { r.unit.clock.SetWall(r.unit.clock.Wall().Add(jump)); return nil }, err
		}},
		{"modem panic on|off", "make the in-band modem panic on every frame", onOff(func(r *Rig, _ string, on bool) error {
			r.unit.modemPanics.Store(on)
			return nil
		})},
	}
	for i := range forms {
		forms[i].parse = builtIn(forms[i].parse)
	}
	return forms
}

func (r *Rig) powerOff() error {
	r.note(Vehicle, "power-off", "the power is cut", nil)
	r.module.Vanish()
	r.killDaemon(false)
	r.module.Reboot()
	return nil
}

func (r *Rig) powerOn() error {
	r.note(Vehicle, "power-on", "the power is back", nil)
	r.unit.clock.Reboot()
	r.module.Return()
	r.module.Reboot()
	return r.startDaemon()
}
