package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/format/vipr"
	"github.com/xprec/xprec/lp"
)

func addCertificate(cmd *cobra.Command, path *string) {
	addFlag(cmd, path, "certificate", "FILE", "write the exact proof in the VIPR format, for an independent checker; implies --exact", parsePath)
}

// writeCertificate writes the proof of a verdict on model, unless the path is empty.
func writeCertificate(cmd *cobra.Command, path string, model *lp.Model, status lp.Status, exact *lp.Exact) error {
	switch {
	case path == "":
		return nil
	case exact == nil:
		warn(cmd, "no exact answer was found, so "+path+" is not written")
		return nil
	case status == lp.Unbounded:
		warn(cmd, `VIPR has no way to say "unbounded": `+path+" shows a feasible point, and in variables NAME#ray a direction that improves the objective")
	}
	return textfile.Write(path, func(w io.Writer) error { return vipr.Write(w, dataOf(model), status, exact) })
}
