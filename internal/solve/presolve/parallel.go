package presolve

import (
	"math"
	"math/bits"

	"github.com/xprec/xprec/internal/model/num"
)

// mergeDuplicates finds the rows, then the columns, that are multiples of another.
func (s *state) mergeDuplicates() {
	if s.stopped() {
		return
	}
	scratch := make([]int32, max(len(s.rows.lines), len(s.columns.lines)))
	s.pairUp(&s.rows, scratch, s.mergeRows)
	s.pairUp(&s.columns, scratch, s.mergeColumns)
	s.settle()
}

// pairUp calls merge for lines with line = ratio·earlier. Among the lines that
// are multiples of each other, earlier is the first that still exists.
func (s *state) pairUp(a *axis, scratch []int32, merge func(line, earlier int32, ratio num.Number)) {
	type slot struct {
		hash uint32 // 0 if empty
		line int32
	}
	table := make([]slot, 1<<bits.Len(uint(a.remaining+a.remaining/2)))
	mask := uint32(len(table) - 1)
	for i := range int32(len(a.lines)) {
		if a.lines[i].count == 0 || s.stopped() {
			continue
		}
		if a.lines[i].fingerprint == 0 {
			a.lines[i].fingerprint = s.fingerprint(a, i)
		}
		hash := a.lines[i].fingerprint
		k := hash >> 1 & mask
		for ; table[k].hash != 0 && table[k].hash != hash; k = (k + 1) & mask {
			s.spend(1)
		}
		if earlier := table[k].line; table[k].hash == hash {
			if ratio, ok := s.ratio(a, i, earlier, scratch); ok {
				merge(i, earlier, ratio)
			}
			if !a.lines[earlier].removed {
				continue
			}
		}
		table[k] = slot{hash, i}
	}
}

// fingerprint returns a nonzero hash that ignores the scale of line i and the
// order of its entries. Rounding may, very rarely, tell two multiples apart.
func (s *state) fingerprint(a *axis, i int32) uint32 {
	var pattern uint64
	var weighted, size float64
	for _, e := range s.entriesOf(a, i) {
		random := mix(uint64(s.across(a, e)))
		pattern += random
		weighted += float64(int32(random)) * s.entries[e].approx
		size += math.Abs(s.entries[e].approx)
	}
	shape := math.Float32bits(float32(math.Abs(weighted)/size + math.Pi))
	return uint32(mix(pattern+uint64(shape))) | 1
}

// mix scrambles the bits of x.
func mix(x uint64) uint64 {
	const odd = 0x9e3779b97f4a7c15
	hi, lo := bits.Mul64(x^odd, x*odd+odd)
	return hi ^ lo
}

// ratio returns the number by which line k must be multiplied to give line i,
// if there is one.
func (s *state) ratio(a *axis, i, k int32, scratch []int32) (ratio num.Number, ok bool) {
	if a.lines[i].count != a.lines[k].count {
		return ratio, false
	}
	base := s.entriesOf(a, k)
	for p, e := range base {
		scratch[s.across(a, e)] = int32(p)
	}
	for _, e := range s.entriesOf(a, i) {
		p := int(scratch[s.across(a, e)])
		if p >= len(base) || s.across(a, base[p]) != s.across(a, e) {
			return ratio, false
		}
		if ratio.IsZero() {
			ratio = s.value(e).Quo(s.value(base[p]))
		} else if !ratio.Mul(s.value(base[p])).Equal(s.value(e)) {
			return ratio, false
		}
	}
	return ratio, true
}
