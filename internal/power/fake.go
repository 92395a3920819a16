package power

import (
	"io/fs"
	"sync"
)

// Fake is a supply in memory. Use its Read in Config.
type Fake struct {
	mu    sync.Mutex
	files attributes
}

// NewFake returns a healthy, charged battery.
func NewFake() *Fake {
	return &Fake{files: attributes{"present": "1", "health": "Good", "capacity": "100", "voltage_now": "4100000"}}
}

// Set changes an attribute, such as "capacity". An empty value removes it.
func (f *Fake) Set(attribute, value string) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.files[attribute] = value
}

// Read returns an attribute as sysfs would.
func (f *Fake) Read(attribute string) ([]byte, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.files[attribute] == "" {
		return nil, fs.ErrNotExist
	}
	return []byte(f.files[attribute] + "\n"), nil
}
