package main

import (
	"context"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/lpfile"
)

func convertCommand() *cobra.Command {
	var format lpfile.Format
	cmd := &cobra.Command{
		Use:   "convert IN OUT",
		Short: "Write a model as MPS or LP, with every digit",
		Long: `Write the model in IN to OUT, so that reading OUT gives the identical model.

OUT ends in .mps or .lp, and then in .gz, .xz or .zst to compress it. Either file
may be - for standard input or output. IN may also be AMPL's .nl, SBML, COBRA
JSON, or an SMPS model, of which OUT gets the extensive form.`,
		Example: `  xprec convert model.mps model.lp
  xprec convert model.lp model.mps.gz
  xprec convert --format=lp model.mps.bz2 -`,
		Args: takesFiles("IN", "OUT"),
		RunE: func(cmd *cobra.Command, args []string) error { return runConvert(cmd, args[0], args[1], format) },
	}
	addChoice(cmd, &format, "format", "the format to write (default: by OUT's extension)", string(lpfile.MPS), string(lpfile.LP))
	cmd.Flags().BoolP("quiet", "q", false, "print no warnings")
	return cmd
}

func runConvert(cmd *cobra.Command, in, out string, format lpfile.Format) error {
	if format == "" {
		format = lpfile.Format(strings.TrimPrefix(textfile.Extension(out), "."))
	}
	if format != lpfile.MPS && format != lpfile.LP {
		return usageErrorf("cannot tell the format of %s: end it in .mps or .lp, or give --format", out)
	}
	if err := checkOutputs(in, out); err != nil {
		return err
	}
	model, err := readModel(cmd, in)
	if err != nil {
		return err
	}
	return textfile.Write(out, func(w io.Writer) error {
		warnings, err := lpfile.Encode(interruptibleWriter{cmd.Context(), w}, model, format)
		warn(cmd, warnings...)
		return err
	})
}

// interruptibleWriter fails once its context ends, so that a partial file is removed.
type interruptibleWriter struct {
	ctx context.Context
	out io.Writer
}

func (w interruptibleWriter) Write(p []byte) (int, error) {
	if err := w.ctx.Err(); err != nil {
		return 0, err
	}
	return w.out.Write(p)
}
