package viprcheck

import (
	"cmp"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xprec/xprec/internal/format/textfile"
)

// parser takes a file's words in turn. Nothing is allocated for a count before
// its items have been read, so a false count costs nothing.
type parser struct {
	scanner *textfile.Scanner
	words   []string // the rest of the line
}

// stop is the panic that carries the first error up to [Check], so that no step can go on after one.
type stop struct{ error }

func (p *parser) malformed(format string, args ...any) {
	panic(stop{p.scanner.Errorf(format, args...)})
}

func (p *parser) reject(format string, args ...any) {
	panic(stop{&textfile.Error{File: p.scanner.Name(), Line: p.scanner.Number(), Err: Flaw(fmt.Sprintf(format, args...))}})
}

func quote(word string) string { return textfile.Quote([]byte(word)) }

// peek returns the next word, or "" at the end of the file.
func (p *parser) peek() string {
	for len(p.words) == 0 && p.scanner.Scan() {
		p.words = strings.Fields(string(p.scanner.Line()))
		if comment := slices.IndexFunc(p.words, func(word string) bool { return word[0] == '%' }); comment >= 0 {
			p.words = p.words[:comment]
		}
	}
	if len(p.words) > 0 {
		return p.words[0]
	}
	if err := p.scanner.Err(); err != nil {
		panic(stop{err})
	}
	return ""
}

func (p *parser) word() string {
	word := p.peek()
	if word == "" {
		p.malformed("the certificate is cut short")
	}
	p.words = p.words[1:]
	return word
}

// skip takes the next word if it is the given one.
func (p *parser) skip(word string) bool { return p.peek() == word && p.word() == word }

// expect takes the next word, which must be one of those given.
func (p *parser) expect(words ...string) string {
	word := p.word()
	if !slices.Contains(words, word) {
		p.malformed("expected %s, not %s", strings.Join(words, " or "), quote(word))
	}
	return word
}

func (p *parser) count() int {
	word := p.word()
	n, err := strconv.Atoi(word)
	if err != nil || n < 0 {
		p.malformed("expected a count or an index, not %s", quote(word))
	}
	return n
}

// index reads the index of one of so many things.
func (p *parser) index(things int) int {
	k := p.count()
	if k >= things {
		p.reject("the index %d is not below %d", k, things)
	}
	return k
}

// decimal keeps out the other bases that math/big reads, and exponents that would fill the memory.
var decimal = regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?$`)

func (p *parser) number() *big.Rat {
	const longest = 1_000_000 // the time to read a number grows with the square of its length
	word := p.word()
	if len(word) > longest {
		p.malformed("a number has more than %d characters", longest)
	}
	above, below, isFraction := strings.Cut(word, "/")
	if !isFraction {
		below = "1"
	}
	numerator, hasNumerator := new(big.Int).SetString(above, 10)
	denominator, hasDenominator := new(big.Int).SetString(below, 10)
	if hasNumerator && hasDenominator && denominator.Sign() > 0 {
		return new(big.Rat).SetFrac(numerator, denominator)
	}
	if decimal.MatchString(word) {
		if x, ok := new(big.Rat).SetString(word); ok {
			return x
		}
	}
	p.malformed("expected a fraction, or a decimal with an exponent of at most 3 digits, not %s", quote(word))
	return nil
}

// numberOr returns nil for the given word.
func (p *parser) numberOr(infinite string) *big.Rat {
	if p.skip(infinite) {
		return nil
	}
	return p.number()
}

// terms reads a count, and then so many pairs of an index and a value.
func (p *parser) terms(index func() int) (v vector) {
	for range p.count() {
		v = append(v, term{index(), p.number()})
	}
	slices.SortFunc(v, func(a, b term) int { return cmp.Compare(a.index, b.index) })
	for k := 1; k < len(v); k++ {
		if v[k].index == v[k-1].index {
			p.reject("a list has an index twice")
		}
	}
	return slices.DeleteFunc(v, func(t term) bool { return t.value.Sign() == 0 })
}
