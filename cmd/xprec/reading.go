package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/format"
	"github.com/xprec/xprec/internal/format/modeltext"
	"github.com/xprec/xprec/internal/format/mps"
	"github.com/xprec/xprec/internal/format/smps"
	"github.com/xprec/xprec/internal/format/solfile"
	"github.com/xprec/xprec/internal/format/words"
	"github.com/xprec/xprec/internal/model/problem"
	"github.com/xprec/xprec/internal/sys/machine"
	"github.com/xprec/xprec/lp"
)

// reading holds how a command reads its model, and what its output must know of the file.
type reading struct {
	options smps.Options

	written modeltext.Written // zero unless the file is MPS or LP
	sample  *smps.Sample
	// warnings are the reader's, which go into every answer.
	warnings []string
}

type readingKey struct{}

// addReadingFlags gives a command that takes a MODEL, or an IN, the flags that say how to read it.
func addReadingFlags(cmd *cobra.Command) {
	if !strings.Contains(cmd.Use, " MODEL") && !strings.Contains(cmd.Use, " IN ") {
		return
	}
	r := &reading{options: smps.Options{Seed: 1}}
	o := &r.options
	addFlag(cmd, &o.Infinity, "infinity", "VALUE|none", "in MPS and LP files, the size from which a bound or side is infinite (default 1e30)", modeltext.ParseInfinity)
	suggest(cmd, "infinity", "none", "1e20", "1e30")
	addFlag(cmd, &o.TimeFile, "time-file", "FILE", "the SMPS time file (default: NAME.tim beside the core)", parsePath)
	addFlag(cmd, &o.StochFile, "stoch-file", "FILE", "the SMPS stoch file (default: NAME.sto beside the core)", parsePath)
	addFlag(cmd, &o.SampleSize, "sample", "N", "draw so many scenarios of an SMPS model, in place of all", parseSampleSize)
	addFlag(cmd, &o.Seed, "seed", "N", "the seed of --sample (default 1)", parseSeed)
	run := cmd.RunE
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if cmd.Flags().Changed("seed") && o.SampleSize == 0 {
			return usageErrorf("--seed needs --sample")
		}
		cmd.SetContext(context.WithValue(cmd.Context(), readingKey{}, r))
		return run(cmd, args)
	}
}

func parseSampleSize(text string) (int, error) {
	n, err := parseCount(text)
	if err != nil || n > smps.MaxScenarios {
		return 0, fmt.Errorf("expected a whole number from 1 to %d", smps.MaxScenarios)
	}
	return n, nil
}

func parseSeed(text string) (uint64, error) {
	seed, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return 0, errors.New("expected a whole number of at least 0")
	}
	return seed, nil
}

// readingOf returns the reading of a running command.
func readingOf(cmd *cobra.Command) *reading {
	if r, ok := cmd.Context().Value(readingKey{}).(*reading); ok {
		return r
	}
	return new(reading)
}

// isStochastic reports whether the model at path is to be read as SMPS.
func isStochastic(cmd *cobra.Command, path string) bool {
	o := readingOf(cmd).options
	return smps.IsCore(path) || o.TimeFile != "" || o.StochFile != ""
}

// readModel reads the model at path, or on standard input for "-", and prints its
// warnings. For an SMPS model it returns the extensive form.
func readModel(cmd *cobra.Command, path string) (*lp.Model, error) {
	model, err := loadModel(cmd, path)
	warn(cmd, model.Warnings()...)
	return model, err
}

// loadModel is [readModel] for a caller that prints the warnings itself.
func loadModel(cmd *cobra.Command, path string) (*lp.Model, error) {
	r := readingOf(cmd)
	switch {
	case isStochastic(cmd, path):
		stochastic, err := readStochastic(cmd, path)
		if err != nil {
			return nil, err
		}
		return expand(cmd, path, stochastic)
	case r.options.SampleSize > 0:
		return nil, usageErrorf("--sample is for an SMPS model: NAME.cor, NAME.smps, or a core with --time-file and --stoch-file")
	}
	var warnings []string
	data, err := interruptibly(cmd.Context(), func() (data *problem.Named, err error) {
		r.written = modeltext.Written{}
		data, warnings, err = format.Read(path, format.Options{Infinity: r.options.Infinity, Written: &r.written})
		return data, err
	})
	if err != nil {
		return nil, err
	}
	r.warnings = warnings
	return (*lp.Model)(problem.NewStore(data, warnings...)), nil
}

// readStochastic reads the SMPS model at path, and leaves its warnings in the reading.
func readStochastic(cmd *cobra.Command, path string) (*smps.Model, error) {
	r := readingOf(cmd)
	var warnings []string
	model, err := interruptibly(cmd.Context(), func() (model *smps.Model, err error) {
		model, warnings, err = r.options.Read(path)
		return model, err
	})
	if err != nil {
		return nil, err
	}
	if r.sample = model.Sample; r.sample != nil {
		warnings = append(warnings, r.sample.String())
	}
	r.warnings = warnings
	return model, nil
}

// expand returns the extensive form of the model at path, unless that cannot fit.
func expand(cmd *cobra.Command, path string, model *smps.Model) (*lp.Model, error) {
	if err := checkExtensiveRoom(cmd, model); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	data, err := interruptibly(cmd.Context(), model.Extensive)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return (*lp.Model)(problem.NewStore(data, readingOf(cmd).warnings...)), nil
}

// checkExtensiveRoom refuses an extensive form that cmd lacks the memory to hold
// or, if it is a command with --max-memory, to solve.
func checkExtensiveRoom(cmd *cobra.Command, model *smps.Model) error {
	hold, solve := model.ExtensiveBytes()
	task, needed, allowed := "holding", hold, machine.Memory()
	if limit := cmd.Flags().Lookup("max-memory"); limit != nil {
		task, needed = "solving", solve
		if limit.Changed {
			allowed, _ = parseSize(limit.Value.String()) // it was parsed before
		}
	}
	if needed <= allowed {
		return nil
	}
	cure := "take fewer with --sample=N"
	if cmd.Flags().Lookup("decompose") != nil {
		cure = "try --decompose=on, or " + cure
	}
	return fmt.Errorf("%s the extensive form of %d scenarios needs about %s of memory, and %s is allowed: %s",
		task, model.Scenarios, describeBytes(needed), describeBytes(allowed), cure)
}

func describeBytes(n int64) string {
	switch {
	case n >= 1<<30:
		return fmt.Sprintf("%.1f GiB", float64(n)/(1<<30))
	case n >= 1<<20:
		return fmt.Sprintf("%.1f MiB", float64(n)/(1<<20))
	}
	return fmt.Sprintf("%.1f KiB", float64(n)/(1<<10))
}

// describeReading returns the lines of a summary that say how the problem that was
// answered differs from the files': so many integer columns were relaxed, or it is a sample.
func describeReading(cmd *cobra.Command, relaxed int) string {
	var out summary
	if relaxed > 0 {
		out.add("relaxed", "%s: this answer is the LP relaxation's", words.Plural(relaxed, "integer column"))
	}
	if sample := readingOf(cmd).sample; sample != nil {
		out.add("sample", "%d of %s scenarios, with seed %d: this answer is the sample's", sample.Size, sample.Population, sample.Seed)
	}
	return out.String()
}

// writeSolution saves s at path. A file for other solvers fits the model's own file.
func writeSolution[T arith.Field[T]](cmd *cobra.Command, path string, s *lp.Solution[T]) error {
	if solfile.IsStart(path) {
		return solfile.WriteStart(path, s, readingOf(cmd).written)
	}
	return solfile.Write(path, s)
}

// writeBasisOf writes a basis of model that fits the model's own file.
func writeBasisOf(cmd *cobra.Command, w io.Writer, model *lp.Model, basis *lp.Basis) error {
	return mps.WriteBasisFor(w, dataOf(model), readingOf(cmd).written, basis)
}
