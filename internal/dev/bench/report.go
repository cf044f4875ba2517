package main

import (
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/xprec/xprec/internal/sys/atomicfile"
)

func (r *results) publish(c *config, stdout io.Writer) error {
	parts := []string{r.setting(), r.summary().String()}
	if c.each {
		parts = append(parts, r.byProblem().String())
	}
	if len(c.scaling) > 1 {
		parts = append(parts, r.growth().String())
	}
	if _, err := io.WriteString(stdout, strings.Join(append(parts, r.notes()...), "\n")); err != nil {
		return err
	}
	if c.tsv != "" {
		if err := atomicfile.Write(c.tsv, r.writeTSV); err != nil {
			return err
		}
	}
	if c.svg != "" {
		return atomicfile.Write(c.svg, r.writeProfile)
	}
	return nil
}

// table is a Markdown table whose first line is its heading.
type table [][]string

func (t table) String() string {
	var text strings.Builder
	escape := strings.NewReplacer("|", `\|`, "<", "&lt;", "\n", " ")
	for k, line := range t {
		for _, cell := range line {
			text.WriteString("| " + escape.Replace(cell) + " ")
		}
		text.WriteString("|\n")
		if k == 0 {
			text.WriteString("|---" + strings.Repeat("|---:", len(line)-1) + "|\n")
		}
	}
	return text.String()
}

// figure prints x to three digits without an exponent, or a dash if it is unknown.
func figure(x float64) string {
	if !(x > 0) || math.IsInf(x, 0) {
		return "–"
	}
	return strconv.FormatFloat(x, 'f', max(0, 2-int(math.Floor(math.Log10(x)))), 64)
}

func megabytes(bytes int64) string { return figure(float64(bytes) / 1e6) }

// setting describes the machine and the peers.
func (r *results) setting() string {
	processor := runtime.GOARCH
	if info, err := os.ReadFile("/proc/cpuinfo"); err == nil {
		if name := lastMatch(`^model name\s*: (.+)`, info); name != nil {
			processor = string(name)
		}
	}
	versions := []string{runtime.Version()}
	for _, t := range r.trials {
		for _, run := range t.results {
			if run.version != "" && !slices.Contains(versions, run.version) {
				versions = append(versions, run.version)
			}
		}
	}
	return fmt.Sprintf("%d problems, limit %g s. %s, %d cores; %s.\n",
		len(r.trials), r.limit.Seconds(), processor, runtime.GOMAXPROCS(0), strings.Join(versions, ", "))
}

func (r *results) summary() table {
	hard := r.hard()
	lines := table{{
		"solver", "right", "mean s", "÷ fastest peer", "÷ best on each",
		fmt.Sprintf("÷ best on the %d over 1 s", len(hard)), "peak MB",
	}}
	for k, s := range r.solvers {
		rights, counted, peak := 0, 0, int64(0)
		for _, t := range r.trials {
			run := t.results[k]
			if run.outcome == right {
				rights++
			}
			if run.outcome != misread {
				counted++
			}
			peak = max(peak, run.peak)
		}
		own := r.charged(k)
		lines = append(lines, []string{
			s.name, fmt.Sprintf("%d of %d", rights, counted), figure(mean(r.trials, own)), figure(r.overFastestPeer(r.trials, k)),
			figure(ratio(r.trials, own, r.bestPeer)), figure(ratio(hard, own, r.bestPeer)), megabytes(peak),
		})
	}
	return lines
}

func (r *results) heading(first string) table {
	heading := []string{first}
	for _, s := range r.solvers {
		heading = append(heading, s.name)
	}
	return table{heading}
}

func (run result) brief() string {
	if run.outcome != right {
		return string(run.outcome)
	}
	return figure(run.time.Seconds())
}

func (r *results) progressLine(t *trial) string {
	var cells []string
	for k, run := range t.results {
		cells = append(cells, r.solvers[k].name+" "+run.brief())
	}
	return t.name + ": " + strings.Join(cells, ", ")
}

func (r *results) byProblem() table {
	lines := r.heading("seconds (MB)")
	for _, t := range r.trials {
		line := []string{t.name}
		for _, run := range t.results {
			line = append(line, run.brief()+" ("+megabytes(run.peak)+")")
		}
		lines = append(lines, line)
	}
	return lines
}

// growth compares each generated problem with the one before.
func (r *results) growth() table {
	lines := r.heading("growth of time, memory")
	for n, t := range r.trials {
		if n == 0 || r.trials[n-1].planRows == 0 {
			continue
		}
		before := r.trials[n-1]
		line := []string{fmt.Sprintf("%d to %d rows", before.rows, t.rows)}
		for k, run := range t.results {
			cell := "–"
			if base := before.results[k]; run.outcome == right && base.outcome == right {
				cell = figure(run.time.Seconds()/base.time.Seconds()) + ", " + figure(float64(run.peak)/float64(base.peak))
			}
			line = append(line, cell)
		}
		lines = append(lines, line)
	}
	return lines
}

// notes names the problems that were not right, and those that could not be checked.
func (r *results) notes() []string {
	var notes []string
	list := func(label string, belongs func(*trial) bool) {
		var names []string
		for _, t := range r.trials {
			if belongs(t) {
				names = append(names, t.name)
			}
		}
		if len(names) > 0 {
			notes = append(notes, "- "+label+": "+strings.Join(names, ", ")+"\n")
		}
	}
	for k, s := range r.solvers {
		for _, o := range []outcome{wrong, late, misread} {
			list(s.name+", "+string(o), func(t *trial) bool { return t.results[k].outcome == o })
		}
	}
	list("no reference, so claims are taken on trust", func(t *trial) bool { return !t.reference.complete() })
	if len(notes) == 0 {
		return nil
	}
	return []string{strings.Join(notes, "")}
}

func (r *results) writeTSV(w io.Writer) error {
	lines := [][]string{{"problem", "rows", "nonzeros", "solver", "outcome", "status", "objective", "seconds", "peak_bytes"}}
	for _, t := range r.trials {
		for k, run := range t.results {
			objective := ""
			if run.status == optimal && run.objective != nil {
				objective = fmt.Sprint(t.terms.inModel(*run.objective).Float64())
			}
			lines = append(lines, []string{
				t.name, strconv.Itoa(t.rows), strconv.Itoa(t.nonzeros), r.solvers[k].name, string(run.outcome),
				run.status, objective, fmt.Sprintf("%.6f", run.time.Seconds()), fmt.Sprint(run.peak),
			})
		}
	}
	out := csv.NewWriter(w)
	out.Comma = '\t'
	return out.WriteAll(lines)
}
