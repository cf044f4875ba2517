package supernodal

const none = -1

// listSlots finds the rows of the thin columns and the panels among a solve's slots.
func (b *builder) listSlots() {
	index, panelSlots := make([]int32, b.thinEntries), make([]int32, b.panelRows)
	latest := make([]int32, b.size-b.top().first) // the last slot that stood for each column of the top
	b.slots = b.size
	for i, members := range b.members {
		p := &b.parts[i]
		p.firstSlot, p.thin.Index = b.slots, index
		for _, s := range members {
			rows, width := b.a.Rows(int(s)), b.a.Width(int(s))
			if b.thin[s] {
				b.listThinSlots(p, rows, width, latest)
				continue
			}
			slots := panelSlots[:len(rows)]
			panelSlots = panelSlots[len(rows):]
			b.findSlots(p, slots, rows, latest)
			for from, q := 0, b.firstPanel[s]; from < width; from, q = from+b.panels[q].width, q+1 {
				b.panels[q].slots = slots[from:]
			}
		}
		b.slots += len(p.border)
	}
}

func (b *builder) listThinSlots(p *part, rows []int32, width int, latest []int32) {
	slots := p.thin.Index[b.base[rows[0]]+1:][:len(rows)-1]
	late := b.findSlots(p, slots, rows[1:], latest)
	for k, j := range rows[:width] {
		if k > 0 {
			copy(p.thin.Index[b.base[j]+k+1:], slots[k:])
		}
		p.thin.Late[int(b.number[j])-p.first] = uint8(late)
	}
}

// findSlots sets the slots of some rows of p, and returns how many are on its border.
func (b *builder) findSlots(p *part, slots, rows, latest []int32) (outside int) {
	topFirst := int32(b.top().first)
	for i, row := range rows {
		slot := b.number[row]
		if int(slot) >= p.end {
			if int(latest[slot-topFirst]) < p.firstSlot {
				latest[slot-topFirst] = int32(p.firstSlot + len(p.border))
				p.border = append(p.border, slot)
			}
			slot = latest[slot-topFirst]
			outside++
		}
		slots[i] = slot
	}
	return outside
}

// listUpdates gives each panel the list of those that change it.
func (b *builder) listUpdates() {
	counts, total := make([]int32, len(b.panels)), 0
	b.eachUpdate(func(target int, _ update) { counts[target]++; total++ })
	updates := make([]update, total)
	for q, count := range counts {
		b.panels[q].updates, updates = updates[:0:count], updates[count:]
	}
	b.eachUpdate(func(target int, u update) { b.panels[target].updates = append(b.panels[target].updates, u) })
}

func (b *builder) eachUpdate(visit func(target int, u update)) {
	for source := range b.panels {
		rows := b.panels[source].rows
		for from := b.panels[source].width; from < len(rows); {
			target := int(b.firstPanel[b.a.Supernode[rows[from]]])
			for b.panels[target].last() < rows[from] {
				target++
			}
			to, last := from+1, b.panels[target].last()
			for to < len(rows) && rows[to] <= last {
				to++
			}
			visit(target, update{int32(source), int32(from), int32(to - from)})
			from = to
		}
	}
}

// last returns q's last column in the analysis's numbering.
func (q *panel) last() int32 { return q.rows[q.width-1] }

// locator finds where the matrix's entries and the thin columns' changes are
// stored. It visits the supernodes in order, and deals with all that lies in one.
type locator struct {
	*builder
	position []int32 // of each row among the current supernode's

	head    []int32 // by supernode: the first thin column that changes it next
	pending []pendingColumn
}

// pendingColumn is a thin column with changes yet to be located.
type pendingColumn struct {
	next   int32 // in its supernode's list
	part   int32
	target int32 // how far its part's targets are filled for it
	left   int32 // how many of its rows remain
}

// locate fills in place and the thin columns' targets.
func (b *builder) locate() {
	l := &locator{builder: b, position: make([]int32, b.size), head: make([]int32, b.a.Supernodes())}
	l.listPending()
	start, entries := l.entriesByColumn()
	for s := range b.a.Supernodes() {
		for i, row := range b.a.Rows(s) {
			l.position[row] = int32(i)
		}
		for j := b.a.First[s]; j < b.a.First[s+1]; j++ {
			for _, e := range entries[start[j]:start[j+1]] {
				if row := int32(b.place[e]); row == j {
					b.place[e] = l.diagonalPlace(s, j)
				} else {
					b.place[e] = b.base[j] + int(l.position[row])
				}
			}
		}
		for j := l.head[s]; j != none; {
			next := l.pending[j].next
			l.locateChanges(s, j)
			j = next
		}
	}
}

func (l *locator) diagonalPlace(s int, j int32) int {
	if l.thin[s] {
		return l.diagonal + int(l.number[j])
	}
	return l.base[j] + int(l.position[j])
}

// entriesByColumn sorts the matrix's entries by their column in L, and leaves
// their rows in place.
func (l *locator) entriesByColumn() (start, entries []int32) {
	lower, position := l.a.Lower, l.a.Position
	count := lower.Start[l.size]
	start, entries, l.place = make([]int32, l.size+2), make([]int32, count), make([]int, count)
	for j, at := range position {
		for _, i := range lower.Index[lower.Start[j]:lower.Start[j+1]] {
			start[min(at, position[i])+2]++
		}
	}
	for j := range l.size {
		start[j+2] += start[j+1]
	}
	for j, at := range position {
		for e := lower.Start[j]; e < lower.Start[j+1]; e++ {
			other := position[lower.Index[e]]
			next := &start[min(at, other)+1]
			entries[*next], l.place[e] = e, int(max(at, other))
			*next++
		}
	}
	return start, entries
}

// listPending puts each thin column on the list of the supernode of its first row.
func (l *locator) listPending() {
	for s := range l.head {
		l.head[s] = none
	}
	l.pending = make([]pendingColumn, l.size)
	for i := range l.parts {
		thin, target := &l.parts[i].thin, int32(0)
		for k := range thin.Len() {
			j, length := l.a.Position[l.original[thin.First+k]], thin.Start[k+1]-thin.Start[k]
			l.pending[j] = pendingColumn{part: int32(i), target: target, left: length}
			target += length * (length + 1) / 2
			l.enlist(j, l.remainingRows(j))
		}
	}
}

func (l *locator) remainingRows(j int32) []int32 {
	end := l.a.RowStart[l.a.Supernode[j]+1]
	return l.a.RowIndex[end-int(l.pending[j].left) : end]
}

func (l *locator) enlist(j int32, rows []int32) {
	if len(rows) > 0 {
		head := &l.head[l.a.Supernode[rows[0]]]
		l.pending[j].next, *head = *head, j
	}
}

// locateChanges finds the targets of thin column j in supernode s.
func (l *locator) locateChanges(s int, j int32) {
	pending, rows := &l.pending[j], l.remainingRows(j)
	targets := l.parts[pending.part].thin.Target
	for end := l.a.First[s+1]; len(rows) > 0 && rows[0] < end; rows = rows[1:] {
		target, base := targets[pending.target:][:len(rows)], int32(l.base[rows[0]])
		for i, row := range rows {
			target[i] = base + l.position[row]
		}
		target[0] = int32(l.diagonalPlace(s, rows[0]))
		pending.target += int32(len(rows))
	}
	pending.left = int32(len(rows))
	l.enlist(j, rows)
}
