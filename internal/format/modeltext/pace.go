package modeltext

import (
	"errors"
	"math"

	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/sys/machine"
)

// Pace sizes the lists that fill as a file is read. It takes a list to go on at
// its rate to the file's end, so that its last copy is a small one: untouched
// room costs less than copies do, in time and in resident memory.
type Pace struct {
	scanner *textfile.Scanner
	start   int64
}

// StartPace returns the Pace of lists that start to fill at s's current line.
func StartPace(s *textfile.Scanner) Pace {
	start, _ := s.Progress()
	return Pace{s, start}
}

// Append adds element to list.
func Append[E any](p *Pace, list *[]E, element E) {
	if len(*list) == cap(*list) {
		room := make([]E, p.nextSize(len(*list)))
		machine.PreferHugePages(room)
		*list = room[:copy(room, *list)]
	}
	*list = append(*list, element)
}

func (p *Pace) nextSize(length int) int {
	const smallest, largestStep = 128, 16
	if done, left := p.scanner.Progress(); left > 0 && done > p.start && length > 0 {
		expected := 1.05 * float64(length) * (1 + float64(left)/float64(done-p.start))
		for expected > largestStep*float64(length) {
			expected /= largestStep / 2
		}
		return int(min(max(expected, 1.25*float64(length)), math.MaxInt32))
	}
	return max(2*length, smallest)
}

// MaxCount bounds the rows, the columns and the entries of a model.
const MaxCount = math.MaxInt32 - 1

// ErrTooLarge is the refusal of a model beyond [MaxCount].
var ErrTooLarge = errors.New("the model has more than 2³¹ − 2 rows, columns or entries")
