//go:build !amd64 || purego

package bigfloat

func loopsFor(prec uint16) loops { return kernels{prec} }

func multiplyColumns(z, x, y []uint64) { multiplyWordsPortably(z, x, y) }

func multiplyWide([]uint64, *Float, *Float) bool { return false }

func addWords(z, x []uint64, shift uint, below, mask uint64) {
	addWordsPortably(z, x, shift, below, mask)
}

func (*Float) quickDot([]Float, *partners, bool, *workspace) bool { return false }

// limbProduct stands for a method that pays only with vector instructions.
type limbProduct struct{}

func (*limbProduct) subtract(*piece) bool { return false }
