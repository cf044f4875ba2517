package newton

import (
	"context"
	"slices"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/number/block"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/sys/parallel"
)

const (
	// panelWidth is the number of columns that go into one dense product.
	panelWidth = 192
	// bandWidth is the number of the Schur complement's columns that one task forms.
	bandWidth = 256
)

// schurFormer forms an angular back end's Schur complement.
//
// Near an optimum one column of most blocks has a huge θ, and its term of B·Θ·Bᵀ
// would cancel against M·W·Mᵀ, leaving noise. Centring the columns bⱼ on their
// block's mean m turns the difference into a sum, in which nothing cancels:
//
//	Σ θⱼ·bⱼ·bⱼᵀ − W·m·mᵀ  =  Σ θⱼ·(bⱼ − eⱼ·m)·(bⱼ − eⱼ·m)ᵀ + r·m·mᵀ
type schurFormer[T arith.Field[T]] struct {
	*angular[T]
	// Part k sums the groups bounds[k] to bounds[k+1]−1 into sums[k], negated.
	// The parts depend on the shape alone, and are added up in order.
	bounds []int32
	sums   []block.Matrix[T]
	panels []*panel[T] // for each worker

	memberTheta, share []T // θ and −θ·e/W, in member's order
	minusE             []T
	blockR             []T
}

// parts returns into how many sums to split the work: enough to occupy many
// threads, while they stay small beside their terms.
func (s *angularShape) parts() int {
	const most, fewestColumns = 32, 1024
	return max(1, min(most, len(s.member)/max(fewestColumns, 8*len(s.linking))))
}

func newSchurFormer[T arith.Field[T]](s *angular[T]) *schurFormer[T] {
	size, members := len(s.linking), len(s.member)
	f := &schurFormer[T]{
		angular: s, bounds: parallel.Split(s.start, s.parts()), panels: make([]*panel[T], len(s.kernels)),
		memberTheta: make([]T, members), share: make([]T, members), minusE: make([]T, members),
		blockR: make([]T, len(s.convexity)),
	}
	s.ops.Scale(f.minusE, s.minusOne, s.memberE)
	for range s.parts() {
		f.sums = append(f.sums, block.NewMatrix[T](size, size))
	}
	return f
}

// form sets inverse, share and values, the last without the linking rows' r.
func (f *schurFormer[T]) form(ctx context.Context, r []T) {
	parallel.For(len(f.kernels), len(f.sums), func(_, part int) { f.weigh(f.bounds[part], f.bounds[part+1], r) })
	bands := (len(f.linking) + bandWidth - 1) / bandWidth
	parallel.For(len(f.kernels), len(f.sums)*bands, func(worker, task int) {
		f.sumBand(ctx, worker, task%len(f.sums), task/len(f.sums)*bandWidth)
	})
	total := f.sums[0]
	for _, sum := range f.sums[1:] {
		f.ops.Add(total.Data, total.Data, sum.Data)
	}
	start := f.schur.lower.Start
	for i := range f.linking {
		f.ops.Scale(f.values[start[i]:start[i+1]], f.minusOne, total.Column(i)[i:])
	}
	f.addSingles()
}

// weigh sets the weights of the groups first to last−1.
func (f *schurFormer[T]) weigh(first, last int32, r []T) {
	ops, from := f.ops, f.start[first]
	theta, share := f.memberTheta[from:f.start[last]], f.share[from:f.start[last]]
	ops.Gather(theta, f.theta, f.member[from:])
	ops.Mul(share, theta, f.memberE[from:])

	first, last = f.blocksOf(first, last)
	blockR, w, inverse := f.blockR[first:last], f.blockScratch[first:last], f.inverse[first:last]
	ops.Gather(blockR, r, f.convexity[first:])
	ops.Dots(w, f.start[first:], f.start[first+1:], f.member, f.share, f.e)
	ops.Add(w, w, blockR)
	vec.Fill(inverse, f.minusOne)
	ops.Quo(inverse, inverse, w)

	from, to, inverses := f.start[first], f.start[last], f.sides[0].byColumn
	for k, j := range f.member[from:to] {
		inverses[int(from)+k] = f.inverse[f.blockOf[j]]
	}
	ops.Mul(f.share[from:to], f.share[from:], inverses[from:])
}

// sumBand forms a part's columns from top on, as many as a band has.
func (f *schurFormer[T]) sumBand(ctx context.Context, worker, part, top int) {
	rows := len(f.linking) - top
	if f.panels[worker] == nil {
		f.panels[worker] = newPanel(len(f.linking), f.kernels[worker])
	}
	p := f.panels[worker]
	p.begin(f.sums[part].View(top, top, rows, min(bandWidth, rows)))
	for group := f.bounds[part]; group < f.bounds[part+1] && !p.cancelled; group++ {
		if int(group) < len(f.convexity) {
			f.addBlock(ctx, p, group, top)
			continue
		}
		for k := f.start[group]; k < f.start[group+1]; k++ {
			copy(p.add(ctx, f.memberTheta[k]), f.b.Column(int(f.member[k]))[top:])
		}
	}
	p.flush(ctx)
}

// addBlock adds a block's centred columns and its mean, from the row top down.
func (f *schurFormer[T]) addBlock(ctx context.Context, p *panel[T], index int32, top int) {
	first, last := f.start[index], f.start[index+1]
	mean := p.spare[top:]
	clear(mean)
	b, stride := f.b.Data[top:], f.b.Stride
	for k := first; k < last; {
		run := int32(1) // of neighbouring columns
		for k+run < last && f.member[k+run] == f.member[k]+run {
			run++
		}
		columns := block.Matrix[T]{Rows: len(mean), Columns: int(run), Stride: stride, Data: b[int(f.member[k])*stride:]}
		p.kernels.SubTimes(mean, columns, f.share[k:])
		k += run
	}
	for k := first; k < last; k++ {
		f.ops.AddScaled(p.add(ctx, f.memberTheta[k]), b[int(f.member[k])*stride:], f.minusE[k], mean)
	}
	copy(p.add(ctx, f.blockR[index]), mean)
}

func (f *schurFormer[T]) addSingles() {
	for _, j := range f.singles {
		row, _ := slices.BinarySearch(f.linking, f.a.Index[f.a.Start[j]])
		entry, diagonal := f.b.Column(int(j))[row], &f.values[f.schur.lower.Start[row]]
		*diagonal = (*diagonal).Add(f.theta[j].Mul(entry).Mul(entry))
	}
}

// panel collects weighted columns c, and subtracts weight·c·cᵀ from a band of a
// lower triangle for many of them at once.
type panel[T arith.Field[T]] struct {
	kernels   *block.Kernels[T]
	band      block.Matrix[T]
	columns   block.Matrix[T]
	weights   []T
	spare     []T
	cancelled bool
}

func newPanel[T arith.Field[T]](rows int, kernels *block.Kernels[T]) *panel[T] {
	return &panel[T]{kernels: kernels, columns: block.NewMatrix[T](rows, panelWidth), weights: make([]T, 0, panelWidth), spare: make([]T, rows)}
}

// begin clears band and makes it the target.
func (p *panel[T]) begin(band block.Matrix[T]) {
	for j := range band.Columns {
		clear(band.Column(j))
	}
	p.band, p.cancelled = band, false
}

// add returns a column for the caller to fill.
func (p *panel[T]) add(ctx context.Context, weight T) []T {
	if len(p.weights) == panelWidth {
		p.flush(ctx)
	}
	column := p.columns.Data[len(p.weights)*p.columns.Stride:][:p.band.Rows]
	p.weights = append(p.weights, weight)
	return column
}

func (p *panel[T]) flush(ctx context.Context) {
	filled := p.columns.View(0, 0, p.band.Rows, len(p.weights))
	p.kernels.SubProduct(ctx, p.band, filled, filled.View(0, 0, p.band.Columns, filled.Columns), p.weights, true)
	p.weights, p.cancelled = p.weights[:0], ctx.Err() != nil
}
