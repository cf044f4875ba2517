package path

import (
	"errors"
	"math"
	"testing"

	"github.com/xprec/xprec/arith/bigfloat"
	"github.com/xprec/xprec/arith/double"
	"github.com/xprec/xprec/internal/dev/lptest"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/number/vec"
	"github.com/xprec/xprec/internal/verdict"
	"github.com/xprec/xprec/ipm"
)

// eager is a guide that always wants the face.
type eager struct{ judge *verdict.Judge }

func (e eager) Check(c verdict.Candidate, _ ladder.Rung) *verdict.Verdict { return e.judge.Check(c) }
func (eager) WorthConfirming(ladder.Rung) bool                            { return true }
func (eager) IsLarge() bool                                               { return false }

func pathOf(t *testing.T, seed uint64) *Path {
	t.Helper()
	p, tolerance := &lptest.New(lptest.Plain, seed, 20, 40).Problem, verdict.Tolerance{Digits: 8, ObjectiveDigits: 8}
	path, err := New(t.Context(), p, verdict.Optimum, Config{
		Options: Options{MaxMemory: math.MaxInt64}, Tolerance: tolerance, Proved: true, Guide: eager{verdict.New(p, tolerance, 1)}, Threads: 1,
	})
	if err != nil {
		t.Fatal(err)
	}
	return path
}

func TestARejectedFaceIsFollowedByADeeperOne(t *testing.T) {
	for seed := range uint64(5) {
		p := pathOf(t, seed)
		if end, err := p.Follow(); end != OnFace || err != nil {
			t.Fatalf("seed %d: outcome %d, %v", seed, end, err)
		}
		first := p.Face()
		p.Reject()
		end, err := p.Follow()
		for ; end == Stalled && err == nil; end, err = p.Follow() {
			p.Rung, _ = p.Ladder.Above(p.Rung)
		}
		if second := p.Face(); end != OnFace || p.Reserve() != first || second.Errors.Primal.Digits() < first.Errors.Primal.Digits()+4 {
			t.Errorf("seed %d: outcome %d, with the errors %v after %v: %v", seed, end, second.Errors, first.Errors, err)
		}
	}
}

func TestABorrowedFactorizationPassesItsOwnPrecision(t *testing.T) {
	for seed := range uint64(3) {
		p := pathOf(t, seed)
		runIn := func(rung ladder.Rung) runner {
			return p.faces.level(rung).newRun(handover{}, ipm.MPC, p.faces, &p.record)
		}
		cheap, r := runIn(ladder.Of(double.Float{})).(*run[double.Float]), runIn(ladder.Of(bigfloat.Zero(256))).(*run[bigfloat.Float])
		err := errors.Join(cheap.use(nil), r.use(cheap.lend()), r.m.Start(t.Context()))
		for r.m.Measure(); err == nil && r.m.Progress.Primal < vec.PrecisionDigits(ladder.DoubleBits)+2; r.m.Measure() {
			if r.m.Progress.Iterations == 25 {
				t.Fatalf("seed %d: no end at %+v", seed, r.m.Progress)
			}
			err = r.m.Step(t.Context(), nil)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
}

func TestTheMonitorTellsAStallFromSlowProgress(t *testing.T) {
	steps := func(gain, margin float64) int {
		m := newMonitor(ipm.Progress{}, 16)
		for !m.stalled(false) && m.steps < 40 {
			digits := gain * float64(m.steps+1)
			m.observe(ipm.Progress{Primal: digits, Dual: digits, Uncertainty: digits, Margin: margin})
		}
		return m.steps
	}
	if slow, idle, noisy := steps(0.1, 5), steps(0, 5), steps(0, 0); slow != 40 || idle >= slow || noisy >= idle/4 {
		t.Errorf("a slow run ends after %d steps, an idle one after %d, and one that rounding rules after %d", slow, idle, noisy)
	}
}
