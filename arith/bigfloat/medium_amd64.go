//go:build !purego

package bigfloat

import "unsafe"

// mediumKernels is narrowKernels for 257 to mediumBits bits. Only Go may store a pointer,
// so the routines write each mantissa to a slab, laid out as keep does, and publish links it.
type mediumKernels struct {
	kernels
	format format
}

const mediumBits = 512

func (k *mediumKernels) Add(dst, x, y []Float) { k.run(fusion{z: dst, x: x, y: y, step: 1}) }
func (k *mediumKernels) Mul(dst, x, y []Float) { k.run(fusion{z: dst, a: y, y: x, step: 1}) }

func (k *mediumKernels) Sub(dst, x, y []Float) {
	k.run(fusion{z: dst, x: x, y: y, step: 1, subtract: true})
}

func (k *mediumKernels) Shift(dst []Float, a Float, x []Float) {
	k.run(fusion{z: dst, x: x, y: []Float{a}})
}

func (k *mediumKernels) Scale(dst []Float, a Float, x []Float) {
	if a.isPowerOfTwo() { // the twin shares the mantissas
		k.kernels.Scale(dst, a, x)
	} else {
		k.run(fusion{z: dst, a: x, y: []Float{a}})
	}
}

func (k *mediumKernels) AddMul(dst, x, y, z []Float) {
	k.run(fusion{z: dst, x: x, a: y, y: z, step: 1})
}

func (k *mediumKernels) SubMul(dst, x, y, z []Float) {
	k.run(fusion{z: dst, x: x, a: y, y: z, step: 1, subtract: true})
}

func (k *mediumKernels) AddScaled(dst, x []Float, a Float, y []Float) {
	k.run(fusion{z: dst, x: x, a: y, y: []Float{a}})
}

func (k *mediumKernels) Combine(dst, weight []Float, from, to, index []int32, value []Float) {
	combineByBlocks(k, dst, weight, from, to, index, value)
}

func (k *mediumKernels) combine(dst, weight []Float, from, to, index []int32, value []Float, subtract bool) {
	w := newWorkspace(len(weight))
	defer w.release()
	for i := range weight {
		if p, q := from[i], to[i]; p < q {
			k.runIn(w, &fusion{z: dst, x: dst, a: value[p:q], y: weight[i:], rows: index[p:q], subtract: subtract}, int(q-p))
		}
	}
}

// fusion stands for z[r] = x[r] ± a[i]·y[i·step], where r is rows[i], or i if rows is nil.
// One of x and a may be nil, and is then left out.
type fusion struct {
	z, x, a, y []Float
	rows       []int32
	step       int
	subtract   bool
}

func (f *fusion) row(i int) int {
	if f.rows != nil {
		return int(f.rows[i])
	}
	return i
}

// pointerTo returns where s[i] is, or nil if s is. It panics unless s has length entries.
func pointerTo[T any](s []T, i, length int) *T {
	if s == nil {
		return nil
	}
	return &s[:length:len(s)][i]
}

func (k *mediumKernels) run(f fusion) {
	w := newWorkspace(len(f.z))
	defer w.release()
	k.runIn(w, &f, len(f.z))
}

// runIn makes count results.
func (k *mediumKernels) runIn(w *workspace, f *fusion, count int) {
	size := k.format.words + 2
	for i := 0; i < count; {
		w.expected = max(w.expected, count-i)
		out, first := w.reserve(k.format.words), i
		batch := min(count-i, cap(out)/size)
		if f.rows != nil {
			first = 0
		}
		left := fusedMedium(&k.format, &out[0], &f.z[first], pointerTo(f.x, first, len(f.z)), pointerTo(f.a, i, count),
			pointerTo(f.y, i*f.step, (count-1)*f.step+1), pointerTo(f.rows, i, count), f.step*floatSize, batch, signOf(f.subtract))
		for end := i + batch - left; i < end; i++ {
			if r, kept := f.row(i), w.slab[w.used:][:size]; kept[0] != 0 {
				f.z[r].publish(kept)
			} else {
				f.dropTerm(r, k.prec)
			}
			w.used += size
		}
		if w.expected -= batch; left > 0 {
			f.byTwin(i, w)
			i++
		}
	}
}

// publish completes z, whose tag and head a routine has set as if its last word were not 0.
func (z *Float) publish(kept []uint64) {
	mantissa := kept[1 : len(kept)-1]
	if z.scale != 0 {
		mantissa = trim(mantissa)
	}
	if z.scale == 0 || len(mantissa) <= headWords {
		z.head[headWords-1], z.wide = kept[headWords], nil
		return
	}
	kept[0] = uint64(len(mantissa))
	z.wide = &kept[0]
}

// dropTerm sets z[r], whose term is 0.
func (f *fusion) dropTerm(r int, prec uint16) {
	if f.x == nil {
		f.z[r] = Float{}
	} else if &f.x[r] != &f.z[r] {
		f.z[r] = f.x[r]
	}
	f.z[r].prec = max(f.z[r].prec, prec)
}

func (f *fusion) byTwin(i int, w *workspace) {
	switch r, y := f.row(i), &f.y[i*f.step]; {
	case f.a == nil:
		f.z[r].add(&f.x[r], y, y.neg != f.subtract, w)
	case f.x == nil:
		f.z[r].mul(&f.a[i], y, w)
	default:
		f.z[r].addProduct(&f.x[r], &f.a[i], y, f.subtract, w)
	}
}

// quickDot is addDot at z's precision, which is over 256 bits, unless it reports that it cannot be.
func (z *Float) quickDot(x []Float, y *partners, subtract bool, w *workspace) bool {
	if !accelerated || z.prec > mediumBits || len(x) == 0 {
		return false
	}
	step := y.stride * floatSize
	if y.index != nil {
		step = floatSize
	}
	_ = y.at(len(x) - 1)
	format := formatOf(z.prec)
	kept := w.reserve(format.words)
	if !sumMedium(&format, &kept[0], z, &x[0], &y.y[0], unsafe.SliceData(y.index), step, len(x), signOf(subtract)) {
		return false
	}
	z.publish(kept)
	w.keep(int(kept[0]))
	return true
}
