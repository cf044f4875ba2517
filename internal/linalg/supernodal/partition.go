package supernodal

import (
	"math"

	"github.com/xprec/xprec/internal/linalg/symbolic"
)

// Costs are rough counts of processor cycles in float64.
const (
	solvesPerFactor   = 6
	minParallelFactor = 1e6 // below this, waking a thread costs more than it gains
	minParallelSolve  = 6e5 // likewise
	partsPerFactor    = 32  // about how many parts share the work
	freeThinChanges   = 1e6 // the lists of thin changes may be this long, or take as much memory as L
	widestPanel       = 256 // columns
	narrowestPanel    = 128 // columns of a supernode that is cut
	panelsPerBlock    = 12  // a dense block needs this many panels to keep a few threads busy
)

// tuning suits a layout to a class of number types.
type tuning struct {
	dearness  float64 // the time of an operation, where one in float64 takes 1
	narrowest int     // columns of a supernode that is cut
}

// Beyond double-double, threads pay on far smaller matrices, and products are quick in narrower panels.
var (
	forHardware = tuning{1, narrowestPanel}
	forSoftware = tuning{16, narrowestPanel / 2}
)

// partition sorts the supernodes into thin ones and panels, and into parts.
type partition struct {
	tuning
	thin    []bool    // a thin supernode has only thin ones below it
	height  []int32   // of a thin supernode: the columns on the longest path below it
	ready   []float64 // the cost of the dearest path from a leaf through each supernode
	members [][]int32 // the supernodes of each part, ascending; the last part is the top

	thinEntries, thinChanges int64
	panelEntries, panelRows  int64
	panelCount               int
	tallest, widest          int // of the panels
	factorCost, solveCost    float64
}

func newPartition(a *symbolic.Analysis, t tuning) *partition {
	p := classify(a, t)
	subtree := make([]float64, a.Supernodes())
	p.ready, p.height = make([]float64, a.Supernodes()), make([]int32, a.Supernodes())
	for s, parent := range a.Parent {
		factor, solve := p.costs(a, s)
		factor, solve = t.dearness*factor, t.dearness*solve
		p.factorCost += factor
		p.solveCost += solve
		subtree[s] += factor + solvesPerFactor*solve
		p.ready[s] += factor
		if parent >= 0 {
			subtree[parent] += subtree[s]
			p.ready[parent] = max(p.ready[parent], p.ready[s])
			p.height[parent] = max(p.height[parent], p.height[s]+int32(a.Width(s)))
		}
	}
	p.divide(a, subtree)
	return p
}

// classify decides which supernodes are thin, and counts the storage.
func classify(a *symbolic.Analysis, t tuning) *partition {
	for limit := symbolic.MaxThinChanges; ; limit /= 2 {
		p := classifyWithin(a, t, limit)
		addressable := p.thinEntries+int64(a.Size)+p.panelEntries <= math.MaxInt32 && p.thinChanges <= math.MaxInt32
		if limit == 0 || addressable && p.thinChanges <= max(freeThinChanges, 2*a.Nonzeros) {
			return p
		}
	}
}

// classifyWithin makes those supernodes thin that change fewer entries than limit.
func classifyWithin(a *symbolic.Analysis, t tuning, limit int) *partition {
	p := &partition{tuning: t, thin: make([]bool, a.Supernodes())}
	for s := range p.thin {
		p.thin[s] = true
	}
	for s, parent := range a.Parent {
		rows, width := int64(len(a.Rows(s))), int64(a.Width(s))
		changes := symbolic.Changes(int(rows), int(width))
		if p.thin[s] = p.thin[s] && changes < float64(limit); p.thin[s] {
			p.thinEntries += width*rows - width*(width+1)/2
			p.thinChanges += int64(changes)
			continue
		}
		if parent >= 0 {
			p.thin[parent] = false
		}
		most := int64(t.panelWidth(int(rows), int(width)))
		p.panelRows += rows
		p.tallest, p.widest = max(p.tallest, int(rows)), max(p.widest, int(most))
		for from := int64(0); from < width; from += most {
			p.panelEntries += min(most, width-from) * (rows - from)
			p.panelCount++
		}
	}
	return p
}

// costs estimates supernode s's share of a factorization and of a solve.
func (p *partition) costs(a *symbolic.Analysis, s int) (factor, solve float64) {
	rows, width := float64(len(a.Rows(s))), float64(a.Width(s))
	entries, changes := width*(rows-width/2), symbolic.Changes(len(a.Rows(s)), a.Width(s))
	if p.thin[s] {
		return 2*changes + 20*width, 3*entries + 15*width
	}
	below := rows - width
	return changes/6 + below*below/2 + 100*width + 500, entries + 4*rows + 30*width + 100
}

// divide gathers small subtrees into parts, given the cost of each subtree.
func (p *partition) divide(a *symbolic.Analysis, subtree []float64) {
	grain := (p.factorCost + solvesPerFactor*p.solveCost) / partsPerFactor
	if p.factorCost <= minParallelFactor && p.solveCost <= minParallelSolve {
		grain = -1
	}
	// The parts fill order from the front, in the room that the top leaves.
	order, below := make([]int32, a.Supernodes()), 0
	for _, cost := range subtree {
		if cost <= grain {
			below++
		}
	}
	current, top, cost := order[:0], order[below:below], 0.0
	for s, parent := range a.Parent {
		if subtree[s] > grain {
			top = append(top, int32(s))
			continue
		}
		current, below = append(current, int32(s)), below-1
		if parent >= 0 && subtree[parent] <= grain {
			continue
		}
		if cost += subtree[s]; cost >= grain/2 || below == 0 {
			p.members = append(p.members, current)
			current, cost = current[len(current):], 0
		}
	}
	p.members = append(p.members, top)
}

// panelWidth returns the width of a supernode's panels, of which the last may be
// narrower. Wide panels make quick products, but threads share work by the panel.
func (t tuning) panelWidth(rows, width int) int {
	most := min(max(rows/panelsPerBlock, t.narrowest), widestPanel)
	if width <= most {
		return width
	}
	count := (width + most - 1) / most
	return ((width+count-1)/count + 7) &^ 7
}
