package problem

// Store is the state behind an lp.Model. Its zero value is the empty problem.
type Store struct {
	snapshot *Named
}

// NewStore returns a store that starts as named, which it never changes.
func NewStore(named *Named) *Store { return &Store{snapshot: named} }

// Snapshot returns the problem as it stands. Later edits do not change it.
// Several goroutines may call Snapshot at once.
func (s *Store) Snapshot() *Named {
	if s == nil || s.snapshot == nil {
		empty := new(Named)
		empty.Start = []int32{0}
		return empty
	}
	return s.snapshot
}
