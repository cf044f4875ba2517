//go:build !purego

package bigfloat

import "math/bits"

// tile is the plan for tileRows × tileColumns entries of a limbProduct. A set of
// its entries has a byte for each column.
type tile struct {
	limbs          int
	chosen, others uint32 // the entries for which the limbs are enough, and those that go term by term
}

// limbsFor returns the limbs that an entry with this deficit needs. With n of them a
// term is off by n+1 units of the last, and the largest term's mantissa is at least ¼.
func limbsFor(prec uint16, deficit int32) int {
	needed := int(prec) + int(deficit) + 4
	return (needed + bits.Len(uint(needed/limbBits+2)) + limbBits - 1) / limbBits
}

// planTile returns the plan for the tile whose first entry is (i, j).
func (m *limbProduct) planTile(i, j int) tile {
	a, b := &m.left[i/tileRows], &m.right[j/tileRows]
	var wanted uint32
	for column := range min(tileColumns, len(m.columns)-j) {
		hidden := min(max(j+column-m.above-i, 0), a.count)
		wanted |= (1<<a.count - 1<<hidden) << (column * tileRows)
	}
	if wanted == 0 || !a.plain || !b.plain {
		return tile{others: wanted}
	}
	least := largestTermsAVX2(&m.largest[0], &a.exponents[0], &b.exponents[j%tileRows], a.depth, absent)
	if least > 0 { // every term is 0
		return tile{}
	}
	if limbs := limbsFor(m.prec, -least); limbs <= m.fewest+1 {
		return tile{limbs: limbs, chosen: wanted}
	}
	return m.planUneven(i, j, wanted)
}

// planUneven finds the number of limbs that makes a tile cheapest. An entry of C that
// dwarfs its terms lowers their deficit.
func (m *limbProduct) planUneven(i, j int, wanted uint32) tile {
	const choices = 32
	var enough [choices]uint32 // the entries that need just fewest+k limbs
	for set := wanted; set != 0; set &= set - 1 {
		entry := bits.TrailingZeros32(set)
		row, column, largest := i+entry%tileRows, j+entry/tileRows, m.largest[entry]
		if largest == absent {
			wanted &^= 1 << entry
			continue
		}
		if c := &m.column(column)[m.rows[row]]; c.regular() {
			largest = max(largest, int32(c.exponent())-m.left[row/tileRows].top[row%tileRows]-m.right[column/tileRows].top[column%tileRows])
		}
		if more := limbsFor(m.prec, max(-largest, 0)) - m.fewest; more < choices {
			enough[more] |= 1 << entry
		}
	}
	// As measured, a tile of n limbs costs as much as 6·(n/fewest)² entries done term by term.
	cost := func(t tile) int { return 6*t.limbs*t.limbs + bits.OnesCount32(t.others)*m.fewest*m.fewest }
	best, next := tile{others: wanted}, tile{others: wanted}
	for more, entries := range enough {
		next = tile{m.fewest + more, next.chosen | entries, next.others &^ entries}
		if entries != 0 && cost(next) < cost(best) {
			best = next
		}
	}
	return best
}

// planResidues returns the limbs of the basis that saves most, or 0 if none does.
// Costs count the terms of a tile's integer product, with allowances for storing one.
func (m *limbProduct) planResidues() (best int) {
	var tiles [maxResidueLimbs + 1]int // by their limbs
	for _, t := range m.tiles {
		if t.limbs <= maxResidueLimbs {
			tiles[t.limbs]++
		}
	}
	depth, covered, byLimbs, mostSaved := m.a.Columns, 0, 0, 0
	for limbs := m.fewest; limbs <= min(maxResidueLimbs, 3*m.fewest); limbs++ {
		covered += tiles[limbs]
		byLimbs += tiles[limbs] * limbs * (depth*(limbs+1)/2 + 5)
		moduli, strips := 2*limbs+1, len(m.left)
		if basis := m.right[0].basis; basis == nil || basis.limbs != limbs {
			strips += len(m.right)
		}
		byResidues := covered*moduli*(depth+limbs+20) + strips*depth*groups(moduli)*(limbs+8)
		if saved := byLimbs - byResidues; saved > mostSaved {
			best, mostSaved = limbs, saved
		}
	}
	return best
}
