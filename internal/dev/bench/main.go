// Bench compares xprec with the other solvers on PATH, as whole processes.
// Run it from inside the repository:
//
//	go run ./internal/dev/bench [flags] FOLDER|FILE...
//
// docs/benchmarks.md explains the method and the flags.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"regexp"
	"strconv"
	"syscall"
	"time"

	"github.com/xprec/xprec/internal/sys/atomicfile"
)

type config struct {
	paths       []string
	scaling     []int
	match       *regexp.Regexp
	maxNonzeros int

	variants, peers, binary string

	limit  time.Duration
	repeat int

	each     bool
	tsv, svg string
}

func main() {
	c, err := parseFlags(os.Args[1:], os.Stderr)
	if errors.Is(err, flag.ErrHelp) {
		return
	}
	if err != nil {
		os.Exit(2)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err = run(ctx, c, os.Stdout, os.Stderr)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

// parseFlags explains its own errors on stderr.
func parseFlags(args []string, stderr io.Writer) (*config, error) {
	c := &config{match: regexp.MustCompile("")}
	flags := flag.NewFlagSet("bench", flag.ContinueOnError)
	flags.SetOutput(stderr)
	flags.StringVar(&c.variants, "xprec", defaultVariant, "xprec's `variants`, such as 'default,--digits=20,--prec=128 --pure'")
	flags.StringVar(&c.peers, "peers", "all", "peers by `names`, or all, float, exact or none")
	flags.StringVar(&c.binary, "binary", "", "the xprec `program` to measure, instead of building one")
	flags.DurationVar(&c.limit, "limit", time.Minute, "the time limit of a run")
	flags.IntVar(&c.repeat, "repeat", 3, "runs of each solver on each problem, of which the fastest counts")
	flags.IntVar(&c.maxNonzeros, "max-nonzeros", 0, "leave out problems with more nonzeros")
	flags.BoolVar(&c.each, "each", false, "also print a table by problem")
	flags.StringVar(&c.tsv, "tsv", "", "write every result to this `file`")
	flags.StringVar(&c.svg, "svg", "", "write the performance profile to this `file`")
	flags.Func("match", "keep the problems whose names match this `regexp`", func(text string) (err error) {
		c.match, err = regexp.Compile(text)
		return err
	})
	flags.Func("scaling", "add generated problems with these numbers of `rows`, such as 10000,100000", c.setScaling)
	if err := flags.Parse(args); err != nil {
		return nil, err
	}
	c.paths = flags.Args()
	if len(c.paths)+len(c.scaling) == 0 || c.repeat < 1 || c.limit <= 0 {
		err := errors.New("bench needs a folder of models or -scaling, and a positive -repeat and -limit")
		_, _ = fmt.Fprintln(stderr, err)
		flags.Usage()
		return nil, err
	}
	return c, nil
}

func (c *config) setScaling(list string) error {
	for _, text := range splitList(list) {
		rows, err := strconv.Atoi(text)
		if err != nil || rows < rowsPerPeriod || rows > maxPlanRows {
			return fmt.Errorf("%q is not a number from %d to %d", text, rowsPerPeriod, maxPlanRows)
		}
		c.scaling = append(c.scaling, rows)
	}
	return nil
}

func run(ctx context.Context, c *config, stdout, progress io.Writer) (err error) {
	for _, path := range []string{c.tsv, c.svg} {
		if path == "" {
			continue
		}
		if err := atomicfile.Check(path); err != nil {
			return err
		}
	}
	sources, err := findSources(c)
	if err != nil {
		return err
	}
	folder, err := os.MkdirTemp("", "xprec-bench-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	r, err := newRunner(ctx, c, folder, progress)
	if err != nil {
		return err
	}
	results, err := r.runAll(ctx, sources)
	if err != nil {
		return err
	}
	return results.publish(c, stdout)
}
