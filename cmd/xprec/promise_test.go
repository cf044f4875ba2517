package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/xprec/xprec/internal/dev/promise"
)

func TestFlagsAreKept(t *testing.T) {
	var features []string
	root := rootCommand()
	for _, cmd := range append([]*cobra.Command{root}, root.Commands()...) {
		features = append(features, cmd.CommandPath())
		cmd.Flags().VisitAll(func(f *pflag.Flag) {
			features = append(features, strings.TrimSpace(fmt.Sprintf("%s --%s %s", cmd.CommandPath(), f.Name, f.Value.Type())))
			if f.Shorthand != "" {
				features = append(features, fmt.Sprintf("%s -%s is --%s", cmd.CommandPath(), f.Shorthand, f.Name))
			}
		})
	}
	promise.Keep(t, "../../api/flags.txt", features)
}
