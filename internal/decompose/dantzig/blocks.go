package dantzig

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/sparse"
)

// Block is a block with variables x of its own, which cost Cost·x and add Link·x
// to the linking rows. Minimize is colgen.Oracle's.
type Block[T any] struct {
	Cost     []T
	Link     *sparse.Matrix[T]
	Minimize func(ctx context.Context, cost []T) (x []T, ray bool, err error)
}

// ReducedCost returns the cost that b's oracle is to minimize at prices.
func (b *Block[T]) ReducedCost(ops vec.Ops[T], prices Prices[T]) []T {
	a, cost, charge := b.Link, make([]T, len(b.Cost)), make([]T, len(b.Cost))
	if !prices.Costless {
		copy(cost, b.Cost)
	}
	ops.Dots(charge, a.Start, a.Start[1:], a.Index, a.Value, prices.Dual)
	ops.Sub(cost, cost, charge)
	return cost
}

// PriceBlocks returns the pricer that asks the blocks' oracles, and checks their answers.
func PriceBlocks[T arith.Field[T]](blocks []Block[T], like T) Pricer[T] {
	ops := vec.For(like)
	return func(ctx context.Context, _, block int, prices Prices[T], usage []T) (Proposal[T], error) {
		b := &blocks[block]
		x, ray, err := b.Minimize(ctx, b.ReducedCost(ops, prices))
		switch {
		case err != nil:
		case len(x) != len(b.Cost):
			err = fmt.Errorf("the oracle returned %d values for %d variables", len(x), len(b.Cost))
		case !ops.Finite(ops.MaxAbs(x)):
			err = errors.New("the oracle returned a value that is not finite")
		}
		if err != nil {
			return Proposal[T]{}, fmt.Errorf("block %d: %w", block, err)
		}
		clear(usage)
		ops.Combine(usage, x, b.Link.Start, b.Link.Start[1:], b.Link.Index, b.Link.Value)
		return Proposal[T]{Cost: ops.Dot(b.Cost, x), Ray: ray, Point: slices.Clone(x)}, nil
	}
}
