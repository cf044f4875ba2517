package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// sweep is the state of a pass over a matrix, a few columns at a time: as many as
// there are registers for.
type sweep struct {
	*blockGenerator
	matrix          operand.Mem // the current columns, from the first row still to do
	stride, stride3 reg.Register
	rows            reg.Register
	packed          bool // the columns follow each other in memory, as a rule
}

func (b *blockGenerator) sweepRoutines() {
	b.subTimesRoutine()
	b.subTransposedTimesRoutine()
	b.forwardRoutine()
	b.backwardRoutine()
}

// newSweep begins a routine, and returns its vectors and its number of columns too.
func (b *blockGenerator) newSweep(name string, twoVectors bool) (s *sweep, x operand.Mem, columns reg.Register) {
	if twoVectors {
		b.routine(name, "func(y, a, x *%[1]s, stride, rows, columns int)")
	} else {
		b.routine(name, "func(x, a *%[1]s, stride, rows, columns int)")
	}
	s = &sweep{blockGenerator: b, matrix: b.place("a"), stride: b.inBytes(b.integer("stride")), rows: b.integer("rows")}
	s.packed = !twoVectors
	s.stride3 = b.pointer(operand.Mem{Base: s.stride}.Idx(s.stride, 2)).Base
	return s, b.place("x"), b.integer("columns")
}

// column returns the place j < 4 columns to the right of m.
func (s *sweep) column(m operand.Mem, j int) operand.Mem {
	switch j {
	case 0:
		return m
	case 3:
		return m.Idx(s.stride3, 1)
	}
	return m.Idx(s.stride, uint8(j))
}

// entry returns entry (i, j) of the current columns in every lane.
func (s *sweep) entry(i, j int) pair {
	return s.lone().load(s.column(s.matrix.Offset(i*s.size()), j))
}

// shift moves the current columns right by count, or left if that is negative.
func (s *sweep) shift(count int) {
	step := s.GP64()
	s.IMUL3Q(operand.U32(max(count, -count)), s.stride, step)
	if count > 0 {
		s.ADDQ(step, s.matrix.Base)
	} else {
		s.SUBQ(step, s.matrix.Base)
	}
}

// skip moves a pointer on by count steps of the given number of bytes.
func (s *sweep) skip(m operand.Mem, count, step reg.Register) {
	distance := s.clone(count)
	s.IMULQ(step, distance)
	s.ADDQ(distance, m.Base)
}

// lookAhead returns a step that fetches what follows (direction 1) or precedes (-1)
// the current count columns, at the pace at which they are read. The processor
// does not foresee several short streams.
func (s *sweep) lookAhead(direction, count int) func() {
	if !s.packed {
		return func() {}
	}
	next, bytes := s.pointer(s.matrix), count*s.lanes*s.size()
	if direction > 0 {
		s.LEAQ(next.Idx(s.stride, uint8(count)), next.Base)
	}
	return func() {
		s.prefetch(next, (bytes+63)/64)
		s.move(next.Base, direction*bytes)
	}
}

// subtractColumns subtracts the current columns, times weights, from y.
func (s *sweep) subtractColumns(y operand.Mem, weights []pair) {
	a, left := s.pointer(s.matrix), s.clone(s.rows)
	y = s.pointer(y)
	step := func(rows access) {
		sum := rows.load(y)
		for j, weight := range weights {
			s.deduct(sum, rows.load(s.column(a, j)), weight)
		}
		rows.store(s.n.normalize(sum), y)
	}
	fetch := s.lookAhead(1, len(weights))
	s.countDown(left, s.lanes, func() {
		fetch()
		step(s.whole())
		s.move(a.Base, s.lanes*s.size())
		s.move(y.Base, s.lanes*s.size())
	})
	s.when(left, 1, func() { step(s.partial(left)) })
}

// subtractDots returns y[j] − column j · x for count columns, in every lane. It goes
// up the rows, as a backward solve has only just finished the first of x.
func (s *sweep) subtractDots(y, x operand.Mem, count int) []pair {
	sums := make([]pair, count)
	for j := range sums {
		sums[j] = s.n.zero()
	}
	left, odd := s.clone(s.rows), s.clone(s.rows)
	s.ANDQ(operand.I8(-s.lanes), left)
	s.SUBQ(left, odd)
	offset := s.inBytes(s.clone(left))
	a := s.pointer(s.matrix.Idx(offset, 1))
	x = s.pointer(x.Idx(offset, 1))
	step := func(rows access) {
		weights := rows.load(x)
		for j, sum := range sums {
			s.deduct(sum, rows.load(s.column(a, j)), weights)
		}
	}
	s.when(odd, 1, func() { step(s.partial(odd)) })
	fetch := s.lookAhead(-1, count)
	s.countDown(left, s.lanes, func() {
		fetch()
		s.move(a.Base, -s.lanes*s.size())
		s.move(x.Base, -s.lanes*s.size())
		step(s.whole())
	})
	for j, sum := range sums {
		sums[j] = s.n.looseSum(s.lone().load(y.Offset(j*s.size())), s.total(sum))
	}
	return sums
}

func (b *blockGenerator) subTimesRoutine() {
	s, x, columns := b.newSweep("subTimes", true)
	y := b.place("y")
	b.inGroups(columns, 4/b.words, func(count int) {
		weights := make([]pair, count)
		for j := range weights {
			weights[j] = b.lone().load(x.Offset(j * b.size()))
		}
		s.subtractColumns(y, weights)
		s.shift(count)
		b.move(x.Base, count*b.size())
	})
	b.ret()
}

func (b *blockGenerator) forwardRoutine() {
	s, x, columns := b.newSweep("forward", false)
	b.inGroups(columns, 4/b.words, func(count int) {
		solved := make([]pair, count)
		for i := range solved {
			solved[i] = b.lone().load(x.Offset(i * b.size()))
			for j := range i {
				b.deduct(solved[i], s.entry(i, j), solved[j])
			}
			if i > 0 {
				solved[i] = b.n.normalize(solved[i])
				b.lone().store(solved[i], x.Offset(i*b.size()))
			}
		}
		b.move(x.Base, count*b.size())
		b.move(s.matrix.Base, count*b.size())
		b.move(s.rows, -count)
		s.subtractColumns(x, solved)
		s.shift(count)
	})
	b.ret()
}

func (b *blockGenerator) subTransposedTimesRoutine() {
	s, x, columns := b.newSweep("subTransposedTimes", true)
	y := b.place("y")
	s.skip(s.matrix, columns, s.stride)
	b.ADDQ(b.inBytes(b.clone(columns)), y.Base)
	b.inGroups(columns, 4/b.words, func(count int) {
		s.shift(-count)
		b.move(y.Base, -count*b.size())
		for j, sum := range s.subtractDots(y, x, count) {
			b.lone().store(b.n.normalize(sum), y.Offset(j*b.size()))
		}
	})
	b.ret()
}

func (b *blockGenerator) backwardRoutine() {
	s, x, columns := b.newSweep("backward", false)
	s.skip(s.matrix, columns, s.stride)
	width := b.inBytes(b.clone(columns))
	b.ADDQ(width, s.matrix.Base)
	b.ADDQ(width, x.Base)
	b.SUBQ(columns, s.rows)
	b.inGroups(columns, 4/b.words, func(count int) {
		s.shift(-count)
		solved := s.subtractDots(x.Offset(-count*b.size()), x, count)
		b.move(x.Base, -count*b.size())
		b.move(s.matrix.Base, -count*b.size())
		b.move(s.rows, count)
		for j := count - 1; j >= 0; j-- {
			for i := count - 1; i > j; i-- {
				b.deduct(solved[j], s.entry(i, j), solved[i])
			}
			solved[j] = b.n.normalize(solved[j])
			b.lone().store(solved[j], x.Offset(j*b.size()))
		}
	})
	b.ret()
}
