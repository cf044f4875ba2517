package solve

import (
	"math/bits"

	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/number/ladder"
	"github.com/xprec/xprec/internal/prove"
)

// Memory is what a sequence of solves of one edited model keeps. The zero value has seen none.
type Memory struct {
	model   *problem.Named
	session *prove.Session
	// coldCost estimates the operations of the last search along the path.
	coldCost float64
	// high counts the solves in a row that have resumed above the lowest rung.
	high uint
}

// Model returns the one that was last solved.
func (m *Memory) Model() *problem.Named { return m.model }

// Follow takes an edit of the model, which the next [Solve] with this memory must be about.
func (m *Memory) Follow(model *problem.Named) {
	if m.session != nil && model != m.model {
		m.session.Edit(&model.Problem, model.Origin(m.model))
	}
	m.model = model
}

// mayComeDown reports whether to test again which precision the basis needs. One hard edit must
// not slow all the rest, nor the tests a sequence that is hard throughout, so they come ever more seldom.
// A rung below the ladder's lowest lacks the range for the problem as it now is.
func (m *Memory) mayComeDown(rung ladder.Rung, l ladder.Ladder) bool {
	lowest := l.Uncapped().AtLeast(0)
	if m.high++; rung == lowest {
		m.high = 0
	}
	return rung.Bits() < lowest.Bits() || m.high > 1 && bits.OnesCount(m.high) == 1
}

// open returns the session for a request. A nil memory has a new one each time.
func (m *Memory) open(p *problem.Problem, r prove.Request) *prove.Session {
	if m == nil {
		return prove.New(p, r)
	}
	if m.session == nil {
		m.session = prove.New(p, r)
	}
	m.session.Ask(r)
	return m.session
}
