package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"time"

	"github.com/xprec/xprec/internal/format/smps"
	"github.com/xprec/xprec/internal/model/problem"
)

// repeatBelow is the time from which a run is steady enough to be made only once.
const repeatBelow = 5 * time.Second

// runner runs the solvers, one process at a time, in a scratch folder.
type runner struct {
	*config
	folder   string
	progress io.Writer
	solvers  []*solver
	referee  *solver // answers where there is no reference
}

// trial is a problem with every solver's result on it.
type trial struct {
	source
	rows, nonzeros int
	terms          terms
	results        []result // by solver
}

func newRunner(ctx context.Context, c *config, folder string, progress io.Writer) (*runner, error) {
	peers, err := choosePeers(c.peers)
	if err != nil {
		return nil, err
	}
	binary, packages := c.binary, []string{"github.com/xprec/xprec/internal/dev/bench/stopwatch"}
	if binary == "" {
		binary, packages = filepath.Join(folder, "xprec"), append(packages, "github.com/xprec/xprec/cmd/xprec")
	}
	build := exec.CommandContext(ctx, "go", append([]string{"build", "-trimpath", "-o", folder}, packages...)...)
	if output, err := build.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("go build, which must run inside the repository: %w\n%s", err, output)
	}
	if binary, err = exec.LookPath(binary); err != nil {
		return nil, err
	}
	if binary, err = filepath.Abs(binary); err != nil {
		return nil, err
	}
	r := &runner{config: c, folder: folder, progress: progress, referee: xprecVariant(binary, defaultVariant)}
	for _, variant := range splitList(c.variants) {
		r.solvers = append(r.solvers, xprecVariant(binary, variant))
	}
	if r.solvers = append(r.solvers, peers...); len(r.solvers) == 0 {
		return nil, errors.New("no solver is chosen")
	}
	return r, nil
}

func (r *runner) runAll(ctx context.Context, sources []source) (*results, error) {
	all := &results{solvers: r.solvers, limit: r.limit}
	for _, s := range sources {
		p, err := s.load()
		if err != nil {
			return nil, err
		}
		t := &trial{source: s, rows: p.Rows, nonzeros: copiedEntries(p), terms: terms{p.Maximize, p.Offset}}
		if r.maxNonzeros > 0 && t.nonzeros > r.maxNonzeros {
			continue
		}
		if err := r.writeCopies(p); err != nil {
			return nil, fmt.Errorf("%s: %w", s.name, err)
		}
		debug.FreeOSMemory() // now, so that collecting the model takes no core from a solver
		if err := r.runTrial(ctx, t, len(all.trials)); err != nil {
			return nil, fmt.Errorf("%s: %w", s.name, err)
		}
		all.trials = append(all.trials, t)
		_, _ = fmt.Fprintln(r.progress, all.progressLine(t))
	}
	if len(all.trials) == 0 {
		return nil, errors.New("no problem is chosen")
	}
	return all, nil
}

func copyName(d dialect) string { return [...]string{"exact.mps", "float.mps"}[d] }

func (r *runner) writeCopies(p *problem.Problem) error {
	for _, d := range []dialect{exactDialect, floatDialect} {
		file, err := os.Create(filepath.Join(r.folder, copyName(d)))
		if err != nil {
			return err
		}
		if err := errors.Join(writeCopy(file, p, d), file.Close()); err != nil {
			return err
		}
	}
	return nil
}

// runTrial interleaves the solvers, beginning with another in each round.
func (r *runner) runTrial(ctx context.Context, t *trial, number int) error {
	if err := r.completeReference(ctx, t); err != nil {
		return err
	}
	known := t.reference
	known.objective = t.terms.inCopy(known.objective)
	t.results = make([]result, len(r.solvers))
	for round := range r.repeat {
		for turn := range r.solvers {
			k := (number + round + turn) % len(r.solvers)
			best := &t.results[k]
			if round > 0 && (best.outcome != right || best.time >= repeatBelow) {
				continue
			}
			run, err := r.runOnce(ctx, r.solvers[k], t)
			if err != nil {
				return err
			}
			run.outcome = judge(run, r.solvers[k], known, r.limit)
			peak := max(best.peak, run.peak)
			if round == 0 || run.outcome == wrong || run.time < best.time {
				*best = run
			}
			best.peak = peak
		}
	}
	return nil
}

// completeReference takes what the reference lacks from xprec, whose verdicts are verified.
func (r *runner) completeReference(ctx context.Context, t *trial) error {
	if t.reference.complete() {
		return nil
	}
	run, err := r.runOnce(ctx, r.referee, t)
	if err != nil || !t.reference.admits(run.answer, 0) {
		return err
	}
	t.reference.status = run.status
	if run.status == optimal {
		t.reference.objective, t.reference.digits = t.terms.inModel(*run.objective), rightDigits
	}
	return nil
}

// runOnce returns an error only if the solver could not be run.
func (r *runner) runOnce(ctx context.Context, s *solver, t *trial) (result, error) {
	model := copyName(s.dialect)
	original := !s.peer && smps.IsCore(t.path) // xprec may decompose it
	if original {
		model = t.path
	}
	command := slices.Clone(s.command)
	command[slices.Index(command, modelFile)] = model
	run, output, err := r.measure(ctx, command)
	if err != nil {
		return run, fmt.Errorf("%s: %w", s.name, err)
	}
	run.answer = s.parse(output, t.nonzeros)
	if original && run.objective != nil {
		*run.objective = t.terms.inCopy(*run.objective)
	}
	return run, nil
}

// measure runs a command under the stopwatch. Its output goes to a file, since
// draining a pipe would take time from it.
func (r *runner) measure(ctx context.Context, command []string) (run result, output []byte, err error) {
	logPath, answerPath := filepath.Join(r.folder, "output.txt"), filepath.Join(r.folder, answerFile)
	log, err := os.Create(logPath)
	if err != nil {
		return run, nil, err
	}
	stopwatch := exec.CommandContext(ctx, filepath.Join(r.folder, "stopwatch"), append([]string{r.limit.String()}, command...)...)
	stopwatch.Dir, stopwatch.Stderr = r.folder, log
	stopwatch.Cancel = func() error { return stopwatch.Process.Signal(os.Interrupt) }
	reading, runErr := stopwatch.Output()
	closeErr := log.Close()
	if ctx.Err() != nil {
		return run, nil, context.Cause(ctx)
	}
	output, err = os.ReadFile(logPath)
	if err := errors.Join(runErr, closeErr, err); err != nil {
		return run, nil, fmt.Errorf("%w: %s", err, bytes.TrimSpace(output))
	}
	if _, err := fmt.Sscan(string(reading), &run.time, &run.peak); err != nil {
		return run, nil, err
	}
	written, err := os.ReadFile(answerPath)
	if errors.Is(err, fs.ErrNotExist) {
		return run, output, nil
	}
	return run, append(output, written...), errors.Join(err, os.Remove(answerPath))
}
