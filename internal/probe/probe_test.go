package probe_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"testing"
	"testing/synctest"

	"github.com/pelletier/go-toml/v2"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/at"
	"github.com/ecall/ecall/internal/bench/module"
	"github.com/ecall/ecall/internal/probe"
	"github.com/ecall/ecall/ivs"
)

// examine probes a simulated module, and checks that it was only asked things.
func examine(t *testing.T, personality module.Personality, controls ...string) (report probe.Report, err error) {
	synctest.Test(t, func(t *testing.T) {
		var socket module.MemoryPort
		onlyQueries := func(line string) {
			assert.Regexp(t, `^AT\+(\w+=?\?|CGM.|CSQ|CLCC|CMEE=1|CRSM=(176|178|192),.*)$`, line)
		}
		simulated, setUpErr := module.New(module.Config{Personality: personality, AT: &socket, Observer: module.Observer{Command: onlyQueries}})
		require.NoError(t, setUpErr)
		ctx, stop := context.WithCancel(t.Context())
		var running sync.WaitGroup
		running.Go(func() { simulated.Run(ctx) })
		defer running.Wait()
		defer stop()
		for _, text := range controls {
			control, setUpErr := module.ParseControl(text)
			require.NoError(t, setUpErr)
			control(simulated)
		}
		synctest.Wait()
		port, setUpErr := socket.Open()
		require.NoError(t, setUpErr)
		report, err = probe.Examine(ctx, port, nil)
	})
	return report, err
}

func TestEachPersonalityGetsItsProfile(t *testing.T) {
	for personality, cecall := range map[module.Personality]bool{
		module.Generic: true, module.Quectel: false, module.SIMCom: false, module.Telit: true, module.UBlox: true,
	} {
		report, err := examine(t, personality, "quirk q1", "quirk q2", "quirk q6", "network-numbers 110:police")
		require.NoError(t, err)
		require.Equal(t, personality.String(), report.Profile)
		require.Equal(t, cecall, report.CECALL)
		require.EqualValues(t, "+441632960100", report.TestNumber)
		require.Equal(t, []ivs.EmergencyNumber{{Number: "110", Services: ivs.Police}}, report.NetworkNumbers)
		require.Equal(t, "registered", report.Voice)
		require.Zero(t, report.Calls)
	}
}

func TestNotes(t *testing.T) {
	for control, want := range map[string]string{
		"sim absent": "With no SIM", "sim locked": "# pin = ", "sim ecall-only": "ready, eCall-only",
		"quirk data-only": "not for voice", "quirk radio-off": "radio is off", "quirk reject-flagged": "plain call to 112",
		"test-number 112": `test_number = "" # fill in`,
	} {
		report, err := examine(t, module.Generic, control)
		require.NoError(t, err)
		require.NoError(t, report.Advise(probe.System{Root: t.TempDir()}, "/dev/ttyS1", 0))
		require.Contains(t, report.String(), want)
	}
}

func TestAMuteModule(t *testing.T) {
	_, err := examine(t, module.Generic, "quirk mute")
	require.ErrorIs(t, err, at.ErrMute)
}

// usbSystem lays out a SIM7600 and a serial adapter as Linux does.
func usbSystem(t *testing.T) probe.System {
	root := t.TempDir()
	place := func(path string) string {
		path = filepath.Join(root, path)
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o700))
		return path
	}
	for n, port := range []struct {
		device, vendor string
		number         int
	}{{"1-1", "1e0e", 1}, {"1-1", "1e0e", 2}, {"1-1", "1e0e", 4}, {"1-2", "0403", 4}} {
		name, device := fmt.Sprint("ttyUSB", n), "sys/devices/pci0000:00/0000:00:14.0/usb1/"+port.device
		terminal := fmt.Sprintf("%s/%s:1.%d/%s", device, port.device, port.number, name)
		require.NoError(t, os.MkdirAll(place(terminal), 0o700))
		require.NoError(t, os.WriteFile(place(device+"/idVendor"), []byte(port.vendor+"\n"), 0o600))
		require.NoError(t, os.WriteFile(place(device+"/idProduct"), []byte("9001\n"), 0o600))
		require.NoError(t, os.WriteFile(place("dev/"+name), nil, 0o600))
		require.NoError(t, os.Symlink(place(terminal), place("sys/class/tty/"+name+"/device")))
		require.NoError(t, os.Symlink("../../"+name, place(fmt.Sprintf("dev/serial/by-path/usb-%s:1.%d", port.device, port.number))))
	}
	return probe.System{Root: root}
}

func TestTheOutputIsAConfigurationWithStablePorts(t *testing.T) {
	system := usbSystem(t)
	require.Len(t, system.Ports(), 4)
	report, err := examine(t, module.SIMCom)
	require.NoError(t, err)
	require.NoError(t, report.Advise(system, "/dev/ttyUSB1", 9600))
	require.Len(t, report.Ports, 3)

	var file struct {
		Mode       string
		TestNumber string `toml:"test_number"`
		Cellular   struct {
			Port, Profile string
			Baud          int
		}
		Audio struct{ Network string }
	}
	require.NoError(t, toml.Unmarshal([]byte(report.String()), &file))
	require.Equal(t, "{bench +441632960100 {/dev/serial/by-path/usb-1-1:1.2 simcom 9600} {serial:/dev/serial/by-path/usb-1-1:1.4}}", fmt.Sprint(file))
}
