package canbus

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.einride.tech/can"
	"golang.org/x/sys/unix"
)

// walk reads a signal bit by bit, as a DBC editor draws it.
func walk(s Signal, data []byte) (raw int64, present bool) {
	bit := s.Start
	for i := range s.Length {
		if bit/8 >= len(data) {
			return 0, false
		}
		value := int64(data[bit/8] >> (bit % 8) & 1)
		switch {
		case s.Order != BigEndian:
			raw, bit = raw|value<<i, bit+1
		case bit%8 == 0:
			raw, bit = raw<<1|value, bit+15
		default:
			raw, bit = raw<<1|value, bit-1
		}
	}
	if s.Signed && raw>>(s.Length-1) == 1 {
		raw -= 1 << s.Length
	}
	return raw, true
}

func FuzzEveryLayout(f *testing.F) {
	f.Add([]byte{0x9d, 0x42, 0xe7, 0x18, 0xa5, 0x3c, 0x6f, 0xd1}, true)
	f.Add([]byte{0x9d, 0x42, 0xe7}, false)
	f.Fuzz(func(t *testing.T, data []byte, signed bool) {
		var frame can.Frame
		frame.Length = uint8(copy(frame.Data[:], data))
		for layout := range 2 * 64 * maxLength {
			s := Signal{Order: []ByteOrder{LittleEndian, BigEndian}[layout%2], Start: layout / 2 % 64, Length: 1 + layout/128, Signed: signed}
			_, fits := walk(s, frame.Data[:])
			require.Equal(t, fits, binding{Signal: &s}.validate() == nil, s)
			want, wantPresent := walk(s, frame.Data[:frame.Length])
			got, present := s.raw(frame)
			require.Equal(t, wantPresent, present, s)
			require.Equal(t, want, got, s)
		}
	})
}

func TestKernelFilters(t *testing.T) {
	all := filters(vehicleConfig().bindings())
	assert.Contains(t, all, unix.CanFilter{Id: 0x050, Mask: 0xc00007ff})
	assert.Contains(t, all, unix.CanFilter{Id: 0x98fef100, Mask: 0xdfffffff})
}

func TestMissingInterfaceIsAnError(t *testing.T) {
	_, err := openSocket("ecall-absent", vehicleConfig().bindings())
	assert.Error(t, err)
}

func TestValidateNamesTheSetting(t *testing.T) {
	require.NoError(t, DefaultConfig().Validate())
	for want, change := range map[string]func(*Config){
		"interface: signals":    func(c *Config) { c.Interface = "" },
		"interface: no signal":  func(c *Config) { *c = Config{Interface: "can0"} },
		"max_age:":              func(c *Config) { c.MaxAge = 0 },
		"silence:":              func(c *Config) { c.Silence = -1 },
		"rearm:":                func(c *Config) { c.Rearm = 0 },
		"crash.id:":             func(c *Config) { c.Crash.ID = 0x800 },
		"occupants.id:":         func(c *Config) { c.Occupants.ID = 0x98fef100 },
		"crash.order:":          func(c *Config) { c.Crash.Order = "middle" },
		"crash.length:":         func(c *Config) { c.Crash.Length = 0 },
		"delta_v_x.start:":      func(c *Config) { c.DeltaVX.Start = 63 },
		"delta_v_y.scale:":      func(c *Config) { c.DeltaVY.Offset = math.NaN() },
		"rollover.scale:":       func(c *Config) { c.Rollover.Scale = 2 },
		"crash.values: the":     func(c *Config) { c.Crash.Values = nil },
		"crash.values: 4 is":    func(c *Config) { c.Crash.Values[4] = "on" },
		"ignition.values: 1:":   func(c *Config) { c.Ignition.Values[1] = "run" },
		"impact.values: 3:":     func(c *Config) { c.Impact.Values[3] = "left" },
		"occupants.values: 14:": func(c *Config) { c.Occupants.Values[14] = "many" },
	} {
		config := vehicleConfig()
		change(&config)
		assert.ErrorContains(t, config.Validate(), want)
	}
}
