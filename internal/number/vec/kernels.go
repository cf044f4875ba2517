package vec

// Kernels holds assembly versions of the methods of [Ops] with the same names.
// They check no lengths.
type Kernels[T any] struct {
	Add, Sub, Mul, Quo    func(dst, x, y []T)
	AddMul, SubMul        func(dst, x, y, z []T)
	AddScaled             func(dst, x []T, a T, y []T)
	Scale, Shift          func(dst []T, a T, x []T)
	Abs                   func(dst, x []T)
	Clamp                 func(dst, x []T, lo, hi T)
	Dot, AbsDot, MinRatio func(x, y []T) T
	MaxAbs                func(x []T) T
	Dots                  func(dst []T, from, to, index []int32, value, x []T)
	Combine               func(dst, weight []T, from, to, index []int32, value []T)
}

// Over returns portable with its methods replaced by the kernels, if there are any.
func (k *Kernels[T]) Over(portable Ops[T]) Ops[T] {
	if k == nil {
		return portable
	}
	return &accelerated[T]{portable, *k}
}

// accelerated reslices each operand, so that no kernel leaves its memory.
type accelerated[T any] struct {
	Ops[T]
	k Kernels[T]
}

func (o *accelerated[T]) Add(dst, x, y []T) { o.k.Add(dst, x[:len(dst)], y[:len(dst)]) }
func (o *accelerated[T]) Sub(dst, x, y []T) { o.k.Sub(dst, x[:len(dst)], y[:len(dst)]) }
func (o *accelerated[T]) Mul(dst, x, y []T) { o.k.Mul(dst, x[:len(dst)], y[:len(dst)]) }
func (o *accelerated[T]) Quo(dst, x, y []T) { o.k.Quo(dst, x[:len(dst)], y[:len(dst)]) }

func (o *accelerated[T]) AddMul(dst, x, y, z []T) {
	o.k.AddMul(dst, x[:len(dst)], y[:len(dst)], z[:len(dst)])
}

func (o *accelerated[T]) SubMul(dst, x, y, z []T) {
	o.k.SubMul(dst, x[:len(dst)], y[:len(dst)], z[:len(dst)])
}

func (o *accelerated[T]) AddScaled(dst, x []T, a T, y []T) {
	o.k.AddScaled(dst, x[:len(dst)], a, y[:len(dst)])
}

func (o *accelerated[T]) Scale(dst []T, a T, x []T)  { o.k.Scale(dst, a, x[:len(dst)]) }
func (o *accelerated[T]) Shift(dst []T, a T, x []T)  { o.k.Shift(dst, a, x[:len(dst)]) }
func (o *accelerated[T]) Abs(dst, x []T)             { o.k.Abs(dst, x[:len(dst)]) }
func (o *accelerated[T]) Clamp(dst, x []T, lo, hi T) { o.k.Clamp(dst, x[:len(dst)], lo, hi) }

func (o *accelerated[T]) Dot(x, y []T) T      { return o.k.Dot(x, y[:len(x)]) }
func (o *accelerated[T]) AbsDot(x, y []T) T   { return o.k.AbsDot(x, y[:len(x)]) }
func (o *accelerated[T]) MaxAbs(x []T) T      { return o.k.MaxAbs(x) }
func (o *accelerated[T]) MinRatio(d, x []T) T { return o.k.MinRatio(d, x[:len(d)]) }

func (o *accelerated[T]) Dots(dst []T, from, to, index []int32, value, x []T) {
	o.k.Dots(dst, from[:len(dst)], to[:len(dst)], index, value, x)
}

func (o *accelerated[T]) Combine(dst, weight []T, from, to, index []int32, value []T) {
	o.k.Combine(dst, weight, from[:len(weight)], to[:len(weight)], index, value)
}
