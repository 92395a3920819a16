package rig

import (
	"context"
	"slices"
	"sync"
)

// Timeline keeps a rig's entries, for those who wait for one. Give its Add as
// Config.Observe. The zero Timeline is ready for use.
type Timeline struct {
	mu      sync.Mutex
	entries []Entry
	grown   chan struct{}
}

// Add appends an entry.
func (t *Timeline) Add(entry Entry) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.entries = append(t.entries, entry)
	if t.grown != nil {
		close(t.grown)
		t.grown = nil
	}
}

// Entries returns all so far.
func (t *Timeline) Entries() []Entry {
	t.mu.Lock()
	defer t.mu.Unlock()
	return slices.Clip(t.entries)
}

// Await returns the first entry from an index on that is wanted, and its index.
func (t *Timeline) Await(ctx context.Context, from int, wanted func(Entry) bool) (Entry, int, error) {
	for {
		t.mu.Lock()
		if t.grown == nil {
			t.grown = make(chan struct{})
		}
		entries, grown := t.entries, t.grown
		t.mu.Unlock()
		for ; from < len(entries); from++ {
			if wanted(entries[from]) {
				return entries[from], from, nil
			}
		}
		select {
		case <-grown:
		case <-ctx.Done():
			return Entry{}, from, ctx.Err()
		}
	}
}

// Is returns a test for the entries of a source that have a name, and the
// fields given as key and value in turn.
func Is(source Source, name string, keysAndValues ...string) func(Entry) bool {
	return func(e Entry) bool {
		for pair := range slices.Chunk(keysAndValues, 2) {
			if e.Fields[pair[0]] != pair[1] {
				return false
			}
		}
		return e.Source == source && e.Name == name
	}
}
