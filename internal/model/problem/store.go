package problem

import (
	"slices"
	"sync"
)

// Store is the state behind an lp.Model: a snapshot to solve, a draft to edit,
// or both. Each is made from the other when it is first needed. The zero value
// and a nil pointer are the empty problem. A Store is safe for concurrent use.
type Store struct {
	mutex    sync.Mutex
	snapshot *Named
	draft    *Draft
	warnings []string
}

// NewStore returns a store that starts as named, which it never changes.
// The warnings are those of the file that it came from.
func NewStore(named *Named, warnings ...string) *Store {
	return &Store{snapshot: named, warnings: slices.Clone(warnings)}
}

// Replace makes the store, which must not be nil, as [NewStore] would.
func (s *Store) Replace(named *Named, warnings []string) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.snapshot, s.draft, s.warnings = named, nil, slices.Clone(warnings)
}

// Warnings returns a copy of those that the store began with.
func (s *Store) Warnings() []string {
	if s == nil {
		return nil
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return slices.Clone(s.warnings)
}

// Snapshot returns the problem as it stands. Later edits do not change it.
func (s *Store) Snapshot() *Named {
	if s == nil {
		return new(Draft).snapshot()
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.snapshot == nil {
		s.snapshot = s.open().snapshot()
		if s.draft.mostlyDeleted() {
			s.draft = nil
		}
	}
	return s.snapshot
}

// Summary returns what is known of the problem without building anything.
func (s *Store) Summary() Summary {
	if s == nil {
		return Summary{}
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if p := s.snapshot; p != nil {
		return Summary{p.Rows, p.Columns, p.Maximize, p.Offset}
	}
	d := s.open()
	return Summary{len(d.Rows.index), len(d.Columns.index), d.Maximize, d.Offset}
}

// View calls read, which must not change the problem or keep the draft.
func (s *Store) View(read func(*Draft) error) error {
	if s == nil {
		return read(new(Draft))
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return read(s.open())
}

// Edit calls change, which must leave the problem as it was if it fails.
// The store must not be nil.
func (s *Store) Edit(change func(*Draft) error) error {
	return s.View(func(d *Draft) error {
		err := change(d)
		if err == nil {
			s.snapshot = nil
		}
		return err
	})
}

// TakeBounds gives the problem all the bounds of an edit of a snapshot. It reports
// false, and changes nothing, if that snapshot is no longer the problem.
func (s *Store) TakeBounds(snapshot *Named, edited *Problem) bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.snapshot != snapshot {
		return false
	}
	p := *snapshot
	p.Lower, p.Upper, p.RowLower, p.RowUpper = edited.Lower, edited.Upper, edited.RowLower, edited.RowUpper
	s.snapshot, s.draft = &p, nil
	return true
}

func (s *Store) open() *Draft {
	if s.draft == nil {
		s.draft = newDraft(s.snapshot)
	}
	return s.draft
}
