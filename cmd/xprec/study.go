package main

import (
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/format/words"
	"github.com/xprec/xprec/internal/number/precision"
	"github.com/xprec/xprec/internal/sys/atomicfile"
	"github.com/xprec/xprec/study"
)

type studyFlags struct {
	solveFlags
	study                       study.Options
	jsonPath, csvPath, htmlPath string
}

func studyCommand() *cobra.Command {
	flags := new(studyFlags)
	cmd := &cobra.Command{
		Use:   "study MODEL...",
		Short: "Show how far each arithmetic's answer is off, and why",
		Long: `Solve each MODEL purely in each of several arithmetics, and measure every answer
in exact arithmetic against a verified reference of at least 20 more digits.

A run that stalls or reaches a wrong verdict is a finding. The exit code is 3 only
if a reference could not be found. The limits apply to each solve.`,
		Example: `  xprec study model.mps
  xprec study --digits=12 --against=highs.sol --html=study.html model.mps
  xprec study --prec=53,106,decimal:34 --csv=study.csv *.mps`,
		RunE: func(cmd *cobra.Command, args []string) error { return runStudy(cmd, flags, args) },
	}
	o := &flags.study
	addFlag(cmd, &o.Arithmetics, "prec", "LIST", "the arithmetics to try, as in solve (default 53,106,128,256)", parseArithmetics)
	addFlag(cmd, &o.Digits, "digits", "N", "right significant digits that the conclusion looks for (default 8)", parseCount)
	addFlag(cmd, &o.Against, "against", "FILE", "add another solver's solution as a row; may be repeated", func(text string) ([]string, error) {
		path, err := parsePath(text)
		return append(o.Against, path), err
	})
	cmd.Flags().BoolVar(&o.Gonum, "gonum", false, "add gonum's simplex as a row, if the model is small")
	addFlag(cmd, &flags.htmlPath, "html", "FILE", "write one self-contained page with plots", parsePath)
	addFlag(cmd, &flags.csvPath, "csv", "FILE", "write a line a run", parsePath)
	addFlag(cmd, &flags.jsonPath, "json", "FILE", "write everything as JSON; without FILE, in place of the table", parsePath)
	cmd.Flags().Lookup("json").NoOptDefVal = "-"
	cmd.Flags().BoolVarP(&flags.quiet, "quiet", "q", false, "print no progress and no warnings")
	flags.addLimits(cmd)
	return cmd
}

func parseArithmetics(text string) ([]string, error) {
	list := strings.Split(strings.ReplaceAll(text, " ", ""), ",")
	for _, word := range list {
		if _, err := precision.Parse(word); err != nil {
			return nil, err
		}
	}
	return list, nil
}

// prepare returns the models among args, and refuses what could only fail after their study.
func (f *studyFlags) prepare(args []string) (models []string, err error) {
	// As its value is optional, "--json FILE" leaves FILE among the arguments.
	isJSON := func(path string) bool { return textfile.Extension(path) == ".json" }
	if k := slices.IndexFunc(args, isJSON); k >= 0 && f.jsonPath == "-" {
		f.jsonPath, args = args[k], slices.Concat(args[:k], args[k+1:])
	}
	outputs := slices.DeleteFunc([]string{f.jsonPath, f.csvPath, f.htmlPath}, func(path string) bool { return path == "" })
	for k, path := range outputs {
		if slices.Contains([]string{".mps", ".lp", ".cor"}, textfile.Extension(path)) {
			return nil, usageErrorf("%s is named like a model, but given as a file to write", path)
		}
		if slices.Contains(outputs[:k], path) {
			return nil, usageErrorf("two reports would be written to %s", path)
		}
	}
	switch {
	case len(args) == 0:
		return nil, usageErrorf("MODEL is missing")
	case len(args) > 1 && len(f.study.Against) > 0:
		return nil, usageErrorf("--against takes the solutions of one MODEL")
	}
	for _, input := range slices.Concat(args, f.study.Against) {
		if err := checkOutputs(input, outputs...); err != nil {
			return nil, err
		}
	}
	limits := &f.options
	f.study.TimeLimit, f.study.MaxIterations = limits.TimeLimit, limits.MaxIterations
	f.study.MaxMemory, f.study.Threads = limits.MaxMemory, limits.Threads
	return args, nil
}

// runStudy goes on after a model that cannot be read, and reports what it has
// when it is interrupted.
func runStudy(cmd *cobra.Command, flags *studyFlags, args []string) error {
	paths, err := flags.prepare(args)
	if err != nil {
		return err
	}
	var studies []*study.Study
	var failures error
	for _, path := range paths {
		s, err := studyModel(cmd, flags, path, modelLabel(path, paths))
		if failures = errors.Join(failures, err); err == nil {
			studies = append(studies, s)
		} else if cmd.Context().Err() != nil {
			break
		}
	}
	if len(studies) > 0 {
		failures = errors.Join(failures, flags.report(cmd, studies))
	}
	if failures == nil && slices.ContainsFunc(studies, func(s *study.Study) bool { return !s.Reference.Status.IsVerdict() }) {
		return errNoVerdict
	}
	return failures
}

// modelLabel names a model by its file, with the folder only where that is needed.
func modelLabel(path string, paths []string) string {
	if slices.ContainsFunc(paths, func(other string) bool { return other != path && filepath.Base(other) == filepath.Base(path) }) {
		return path
	}
	return filepath.Base(path)
}

func studyModel(cmd *cobra.Command, flags *studyFlags, path, label string) (*study.Study, error) {
	model, err := readModel(cmd, path)
	if err != nil {
		return nil, err
	}
	progress, options := newProgress(cmd, &flags.solveFlags), flags.study
	defer progress.clear()
	options.OnStage = func(name string) { progress.rewrite(textfile.Printable(label) + ": " + words.Arithmetic(name)) }
	s, err := study.Run(cmd.Context(), model, &options)
	if err == nil && path != "-" {
		s.Name = label
	}
	return s, err
}

func (f *studyFlags) report(cmd *cobra.Command, studies []*study.Study) (err error) {
	for _, output := range []struct {
		path  string
		write func(io.Writer, ...*study.Study) error
	}{{f.jsonPath, study.WriteJSON}, {f.csvPath, study.WriteCSV}, {f.htmlPath, study.WriteHTML}} {
		if output.path != "" {
			err = errors.Join(err, textfile.Write(output.path, func(w io.Writer) error { return output.write(w, studies...) }))
		}
	}
	if atomicfile.IsStdout(f.jsonPath) || atomicfile.IsStdout(f.csvPath) || atomicfile.IsStdout(f.htmlPath) {
		return err
	}
	return errors.Join(err, study.WriteText(cmd.OutOrStdout(), studies...))
}
