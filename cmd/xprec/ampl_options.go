package main

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

const amplOptionsVariable = "xprec_options"

// amplRepair is the default of repair: callers computed their models in float64,
// so a side may be off by some dozens of roundings.
const amplRepair = "1e-14"

// setting is a value for a flag.
type setting struct {
	flag  *pflag.Flag
	value string
}

// setAMPLOptions sets cmd's flags from the environment's options and from the
// command line's, which replace them: Pyomo gives each option in both.
func setAMPLOptions(cmd *cobra.Command, environment string, args []string) error {
	words, err := splitOptions(environment)
	if err != nil {
		return err
	}
	inherited, err := parseOptions(cmd, words)
	if err != nil {
		return err
	}
	settings, err := parseOptions(cmd, args)
	if err != nil {
		return err
	}
	for _, defaults := range [...][]setting{inherited, {{cmd.Flags().Lookup("repair"), amplRepair}}} {
		settings = append(slices.DeleteFunc(defaults, func(d setting) bool {
			return slices.ContainsFunc(settings, func(s setting) bool { return s.flag == d.flag })
		}), settings...)
	}
	for _, s := range settings {
		if err := s.apply(); err != nil {
			return usageErrorf("bad option %s=%s: %v", s.flag.Name, s.value, err)
		}
	}
	return nil
}

// apply also takes 1 and 0, AMPL's custom, for on and off.
func (s setting) apply() error {
	value := s.value
	if on, err := strconv.ParseBool(value); err == nil && strings.Contains(s.flag.Value.Type(), "on|off") {
		value = map[bool]string{true: "on", false: "off"}[on]
	}
	s.flag.Changed = true
	return s.flag.Value.Set(value)
}

// splitOptions cuts text at the blanks outside quotes.
func splitOptions(text string) (words []string, _ error) {
	start, quote := 0, rune(0)
	for at, c := range text + " " {
		switch {
		case c == quote:
			quote = 0
		case quote != 0:
		case (c == '"' || c == '\'') && (at == start || text[at-1] == '='):
			quote = c
		case c <= ' ':
			if at > start {
				words = append(words, text[start:at])
			}
			start = at + 1
		}
	}
	if quote != 0 {
		return nil, usageErrorf("%s has a quote that is not closed", amplOptionsVariable)
	}
	return words, nil
}

// parseOptions reads "key=value", "key = value", "key value", and "key" alone for a switch.
func parseOptions(cmd *cobra.Command, words []string) (settings []setting, _ error) {
	for len(words) > 0 {
		key, value, hasValue := strings.Cut(words[0], "=")
		words = words[1:]
		if !hasValue && len(words) > 0 && strings.HasPrefix(words[0], "=") {
			value, hasValue, words = words[0][1:], true, words[1:]
		}
		flag := lookupOption(cmd, key)
		if flag == nil {
			return nil, usageErrorf("unknown option %q: xprec -= lists the options", key)
		}
		isSwitch := flag.NoOptDefVal != "" && !hasValue
		switch {
		case value != "":
		case isSwitch && (len(words) == 0 || !isTruth(words[0])):
			value = flag.NoOptDefVal
		case len(words) == 0:
			return nil, usageErrorf("the option %s needs a value", key)
		default:
			value, words = words[0], words[1:]
		}
		settings = append(settings, setting{flag, unquote(value)})
	}
	return settings, nil
}

func isTruth(word string) bool {
	_, err := strconv.ParseBool(word)
	return err == nil
}

// lookupOption finds a flag by its name in any case, with hyphens, underscores or neither.
func lookupOption(cmd *cobra.Command, key string) (found *pflag.Flag) {
	plain := strings.NewReplacer("-", "", "_", "").Replace
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if isAMPLOption(flag) && strings.EqualFold(plain(flag.Name), plain(strings.TrimSpace(key))) {
			found = flag
		}
	})
	return found
}

func isAMPLOption(flag *pflag.Flag) bool { return !flag.Hidden && flag.Name != "help" }

// unquote drops the quotes that JuMP puts around a string, even on the command line.
func unquote(value string) string {
	if last := len(value) - 1; last > 0 && value[0] == value[last] && (value[0] == '"' || value[0] == '\'') {
		return value[1:last]
	}
	return value
}

// asOptions drops the dashes before the flags that text names.
func asOptions(text string) string { return strings.ReplaceAll(text, " --", " ") }

// describeAMPLOptions gives a line for each option, which starts with its name.
func describeAMPLOptions(cmd *cobra.Command) string {
	var list strings.Builder
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if !isAMPLOption(flag) {
			return
		}
		kind, usage := pflag.UnquoteUsage(flag)
		kind, usage = cmp.Or(kind, "0|1"), asOptions(usage)
		if flag.Name == "repair" {
			usage += " (here " + amplRepair + " by default; 0 turns it off)"
		}
		fmt.Fprintf(&list, "%-16s %s: %s\n", flag.Name, kind, usage)
	})
	return list.String()
}
