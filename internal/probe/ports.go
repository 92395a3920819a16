package probe

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Port is a USB serial port.
type Port struct {
	Device string `json:"device"`
	// Stable is a name that holds when the module comes back under another.
	Stable    string `json:"stable,omitempty"`
	USB       string `json:"usb"` // vendor:product
	Interface uint8  `json:"interface"`
	// Role is "at" for the probed port, and "pcm" where its profile expects audio.
	Role string `json:"role,omitempty"`

	parent string // the USB device's directory
}

// System finds ports under a root directory, which is "/" outside tests.
type System struct{ Root string }

// A USB interface's directory ends in ":configuration.interface".
var usbInterface = regexp.MustCompile(`^(.*)/[^/]+:\d+\.(\d+)(?:/tty[^/]*)?$`)

// Ports lists the USB serial ports. It opens none of them.
func (s System) Ports() (ports []Port) {
	stable := map[string]string{}
	links, _ := filepath.Glob(filepath.Join(s.Root, "dev/serial/by-path/*"))
	for _, link := range slices.Backward(links) {
		if target, err := os.Readlink(link); err == nil {
			stable[filepath.Base(target)] = "/dev/serial/by-path/" + filepath.Base(link)
		}
	}
	terminals, _ := filepath.Glob(filepath.Join(s.Root, "sys/class/tty/tty*"))
	for _, terminal := range terminals {
		device, _ := filepath.EvalSymlinks(filepath.Join(terminal, "device"))
		match := usbInterface.FindStringSubmatch(device)
		if match == nil || attribute(match[1], "idVendor") == "" {
			continue
		}
		name, parent := filepath.Base(terminal), match[1]
		number, _ := strconv.ParseUint(match[2], 10, 8)
		ports = append(ports, Port{
			Device: "/dev/" + name, Stable: stable[name], Interface: uint8(number), parent: parent,
			USB: attribute(parent, "idVendor") + ":" + attribute(parent, "idProduct"),
		})
	}
	return ports
}

// siblings returns the ports of the USB device that has the port at path.
func (s System) siblings(path string, pcmInterface uint8) []Port {
	target, _ := filepath.EvalSymlinks(filepath.Join(s.Root, path))
	ports := s.Ports()
	i := slices.IndexFunc(ports, func(p Port) bool { return p.Device == "/dev/"+filepath.Base(target) })
	if i < 0 {
		return nil
	}
	probed := ports[i]
	ports = slices.DeleteFunc(ports, func(p Port) bool { return p.parent != probed.parent })
	for i, port := range ports {
		switch {
		case port == probed:
			ports[i].Role = roleAT
		case pcmInterface != 0 && port.Interface == pcmInterface:
			ports[i].Role = rolePCM
		}
	}
	return ports
}

func attribute(directory, name string) string {
	value, _ := os.ReadFile(filepath.Join(directory, name))
	return strings.TrimSpace(string(value))
}
