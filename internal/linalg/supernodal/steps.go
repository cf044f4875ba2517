package supernodal

import "slices"

// step is one task of a solve.
type step struct {
	kind     stepKind
	after    int32 // it waits for this many steps: all those of earlier stages
	index    int   // of its part or panel
	from, to int   // its panels, or its rows or columns of one
}

type stepKind uint8

const (
	forwardPart stepKind = iota
	forwardPanels
	forwardSquare // the triangle of a large panel
	forwardRows   // some rows below it
	divideTop
	backwardColumns // some columns below it
	backwardSquare
	backwardPanels
	backwardPart
)

// solveSteps lists the tasks of a solve. They come in stages, and those of a stage
// are independent.
func (l *layout) solveSteps() []step {
	top := len(l.parts) - 1
	forward, backward := [][]step{l.partSteps(forwardPart)}, [][]step{l.partSteps(backwardPart)}
	add := func(there, back []step) { forward, backward = append(forward, there), append(backward, back) }
	add([]step{{kind: forwardPart, index: top}}, []step{{kind: backwardPart, index: top}})
	for from, end := l.top().firstPanel, l.top().endPanel; from < end; {
		if q := &l.panels[from]; l.shared(q) {
			add([]step{{kind: forwardSquare, index: from}}, []step{{kind: backwardSquare, index: from}})
			add(l.pieceSteps(forwardRows, from, q.width, len(q.rows)), l.pieceSteps(backwardColumns, from, 0, q.width))
			from++
			continue
		}
		to := from
		for to < end && !l.shared(&l.panels[to]) {
			to++
		}
		add([]step{{kind: forwardPanels, from: from, to: to}}, []step{{kind: backwardPanels, from: from, to: to}})
		from = to
	}
	slices.Reverse(backward)
	var steps []step
	for _, stage := range slices.Concat(forward, [][]step{{{kind: divideTop}}}, backward) {
		for i := range stage {
			stage[i].after = int32(len(steps))
		}
		steps = append(steps, stage...)
	}
	return steps
}

// partSteps returns a step for each part below the top.
func (l *layout) partSteps(kind stepKind) []step {
	steps := make([]step, len(l.parts)-1)
	for i := range steps {
		steps[i] = step{kind: kind, index: i}
	}
	return steps
}

// below returns the number of q's entries below its triangle.
func (q *panel) below() int { return (len(q.rows) - q.width) * q.width }

// shared reports whether several tasks share the entries below q's triangle.
func (l *layout) shared(q *panel) bool { return l.parallelSolve && q.below() >= l.sharedEntries/4 }

// pieceSteps cuts the rows or columns [from, to) of panel index into steps.
func (l *layout) pieceSteps(kind stepKind, index, from, to int) []step {
	var steps []step
	pieces := 2 * (l.panels[index].below()/(2*l.sharedEntries) + 1)
	for size := ((to-from-1)/pieces + 4) &^ 3; from < to; from += size {
		steps = append(steps, step{kind: kind, index: index, from: from, to: min(from+size, to)})
	}
	return steps
}
