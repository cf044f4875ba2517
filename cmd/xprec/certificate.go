package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/xprec/xprec/arith"
	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/lp"
	"github.com/xprec/xprec/lpfile"
)

func addCertificate(cmd *cobra.Command, path *string) {
	addFlag(cmd, path, "certificate", "FILE", "write the exact proof in the VIPR format, for an independent checker; implies --exact", parsePath)
}

// writeCertificate writes the proof of s, a solution of model, unless the path is empty.
func writeCertificate[T arith.Field[T]](cmd *cobra.Command, path string, model *lp.Model, s *lp.Solution[T]) error {
	switch {
	case path == "":
		return nil
	case s.Exact == nil:
		warn(cmd, "no exact answer was found, so "+path+" is not written")
		return nil
	case s.Status == lp.Unbounded:
		warn(cmd, `VIPR has no way to say "unbounded": `+path+" shows a feasible point, and in variables NAME#ray a direction that improves the objective")
	}
	return textfile.Write(path, func(w io.Writer) error { return lpfile.EncodeCertificate(w, model, s) })
}
