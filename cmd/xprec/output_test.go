package main

import (
	"math"
	"math/big"
	"strings"
	"testing"
	"time"

	f64 "github.com/xprec/xprec/arith/float64"
	"github.com/xprec/xprec/lp"
)

func TestObjectiveShowsOnlyRightDigits(t *testing.T) {
	for _, c := range []struct {
		status    lp.Status
		proved    bool
		objective f64.Float
		right     float64 // digits
		want      string
	}{
		{lp.Optimal, true, math.Pi, 14, "3.1415927 (to 8 digits)"},
		{lp.Optimal, false, math.Pi, 6.9, "3.14159 (to 6 digits)"},
		{lp.Optimal, false, 0, 24, "0 (to within 1e-24)"},
		{lp.Optimal, false, 0, math.Inf(1), "0 (not proved)"},
		{lp.Optimal, true, 0, math.Inf(1), "0"},
		{lp.Stalled, false, math.Pi, 3, "3.14 (to 3 digits)"},
		{lp.TimeLimit, false, 0, math.Inf(-1), "0 (at the last iterate; no digit is certain)"},
	} {
		got := describeObjective(&lp.Solution[f64.Float]{
			Status: c.status, Proved: c.proved, Objective: c.objective, ObjectiveError: lp.MagnitudeOfDigits(c.right), Tolerance: lp.MagnitudeOfDigits(8),
		})
		if got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestLongFractionShowsItsSize(t *testing.T) {
	r, _ := new(big.Rat).SetString("-1" + strings.Repeat("0", 60) + "/" + strings.Repeat("3", 60))
	if got, want := describeFraction(r), "-3 (rounded from an exact fraction of 61 over 60 digits)"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestProgressRewritesOneLine(t *testing.T) {
	var terminal strings.Builder
	p := &progress{out: &terminal, width: 46, target: 20, next: progressDelay}
	p.show(progressDelay/2, 1, "too early")
	p.show(time.Second, 5, "iteration 9 in float64")
	p.show(time.Second+progressInterval/2, 6, "too soon")
	p.clear()
	want := "\r[#####               ] 5.0 of 20 digits, iter" + "\r" + strings.Repeat(" ", 45) + "\r"
	if got := terminal.String(); got != want {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func TestSizesAndTimes(t *testing.T) {
	for text, want := range map[string]int64{"512": 512, "1.5k": 1536, "4G": 4 << 30, "2 MiB": 2 << 20, "1TB": 1 << 40,
		"": 0, "0": 0, "-1G": 0, "G": 0, "4GG": 0, "4X": 0, "nan": 0} {
		if got, err := parseSize(text); got != want || (err != nil) != (want == 0) {
			t.Errorf("parseSize(%q) = %d, %v", text, got, err)
		}
	}
	for text, want := range map[string]time.Duration{"0.25": time.Second / 4, "1h30m": 90 * time.Minute, "1e-30": 1, "inf": 1 << 62,
		"": 0, "0": 0, "-1s": 0, "soon": 0, "nan": 0} {
		if got, err := parseDuration(text); got != want || (err != nil) != (want == 0) {
			t.Errorf("parseDuration(%q) = %v, %v", text, got, err)
		}
	}
}
