package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/internal/format/words"
	"github.com/xprec/xprec/internal/number/ladder"
)

const (
	progressDelay    = 500 * time.Millisecond // a shorter solve shows nothing
	progressInterval = 100 * time.Millisecond
)

// progress shows a solve on standard error: a line an iteration with --verbose,
// or else one line that is rewritten on a terminal.
type progress struct {
	out      io.Writer
	verbose  bool
	width    int // of the terminal; 0 if there is none to rewrite
	target   int // digits
	next     time.Duration
	shown    int // characters on the line
	hasTitle bool
}

func newProgress(cmd *cobra.Command, flags *solveFlags) *progress {
	p := &progress{out: cmd.ErrOrStderr(), verbose: flags.verbose, target: flags.targetDigits(), next: progressDelay}
	if file, ok := p.out.(*os.File); ok && !flags.quiet && !flags.verbose {
		if width, _, err := term.GetSize(int(file.Fd())); err == nil {
			const usualWidth = 80
			p.width = cmp.Or(width, usualWidth)
		}
	}
	return p
}

// targetDigits returns the digits that the flags ask for, as [xprec.Options] has it.
func (f *solveFlags) targetDigits() int {
	return cmp.Or(f.options.Digits, ladder.ImpliedDigits(f.precision.Bits()))
}

// callback returns nil if there is nothing to show, which spares the solver the figures.
func (p *progress) callback() func(xprec.Iteration) {
	switch {
	case p.verbose:
		return p.printLine
	case p.width == 0:
		return nil
	}
	return func(it xprec.Iteration) {
		digits := min(it.Errors.Primal.Digits(), it.Errors.Dual.Digits(), it.Errors.Gap.Digits())
		p.show(it.Elapsed, digits, fmt.Sprintf("iteration %d in %s", it.Number, words.Arithmetic(it.Arithmetic)))
	}
}

func (p *progress) printLine(it xprec.Iteration) {
	if !p.hasTitle {
		p.printf("%4s  %-10s %16s %9s %9s %9s %6s %9s\n", "iter", "arithmetic", "objective", "primal", "dual", "gap", "step", "time")
		p.hasTitle = true
	}
	p.printf("%4d  %-10s %16.8e %9s %9s %9s %6.4f %9s\n", it.Number, it.Arithmetic, it.Objective,
		it.Errors.Primal, it.Errors.Dual, it.Errors.Gap, it.Step, words.Time(it.Elapsed))
}

// showPivots gives a run of the simplex method its line.
func (p *progress) showPivots(arithmetic string, pivots int) {
	if p.verbose {
		p.printf("%s in %s\n", words.Plural(pivots, "pivot"), words.Arithmetic(arithmetic))
	}
}

// show rewrites the terminal's line with the digits gained so far, if it is time to.
func (p *progress) show(elapsed time.Duration, digits float64, stage string) {
	if p.width == 0 || elapsed < p.next {
		return
	}
	p.next = elapsed + progressInterval
	const barWidth = 20
	digits = min(max(digits, 0), float64(p.target))
	bar := strings.Repeat("#", int(barWidth*digits)/p.target)
	p.rewrite(fmt.Sprintf("[%-*s] %.1f of %d digits, %s, %s", barWidth, bar, digits, p.target, stage, words.Time(elapsed)))
}

// rewrite replaces the terminal's line, if there is one.
func (p *progress) rewrite(line string) {
	if p.width == 0 {
		return
	}
	p.printf("\r%-*.*s", p.shown, p.width-1, line)
	p.shown = max(p.shown, min(utf8.RuneCountInString(line), p.width-1))
}

func (p *progress) clear() {
	if p.shown > 0 {
		p.printf("\r%*s\r", p.shown, "")
		p.shown = 0
	}
}

// printf ignores errors: a solve is worth finishing even if its progress cannot be shown.
func (p *progress) printf(format string, args ...any) { _, _ = fmt.Fprintf(p.out, format, args...) }
