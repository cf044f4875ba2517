package main

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
)

// parsedValue is a flag that a function checks and stores.
type parsedValue struct {
	kind, text string
	parse      func(text string) error
}

func (v *parsedValue) String() string { return v.text }
func (v *parsedValue) Type() string   { return v.kind }

func (v *parsedValue) Set(text string) error {
	v.text = text
	return v.parse(text)
}

// addFlag adds a flag whose value parse turns into *target. Help calls the value kind.
func addFlag[V any](cmd *cobra.Command, target *V, name, kind, usage string, parse func(string) (V, error)) {
	cmd.Flags().Var(&parsedValue{kind: kind, parse: func(text string) (err error) {
		*target, err = parse(text)
		return err
	}}, name, usage)
}

// addChoice adds a flag whose value is one of words, and offers them to the shell.
func addChoice[V ~string](cmd *cobra.Command, target *V, name, usage string, words ...string) {
	addFlag(cmd, target, name, strings.Join(words, "|"), usage, func(word string) (V, error) {
		if !slices.Contains(words, word) {
			return "", errors.New("expected " + strings.Join(words, " or "))
		}
		return V(word), nil
	})
	suggest(cmd, name, words...)
}

func suggest(cmd *cobra.Command, flag string, words ...string) {
	// It fails only for a flag that does not exist or has suggestions already.
	_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp))
}

func parseCount(text string) (int, error) {
	n, err := strconv.Atoi(text)
	if err != nil || n < 1 {
		return 0, errors.New("expected a whole number of at least 1")
	}
	return n, nil
}

func parsePath(text string) (string, error) {
	if text == "" {
		return "", errors.New("expected a file's name")
	}
	return text, nil
}

// parseDuration reads seconds, or a duration with units.
func parseDuration(text string) (time.Duration, error) {
	d, err := time.ParseDuration(text)
	if seconds, errSeconds := strconv.ParseFloat(text, 64); errSeconds == nil && seconds > 0 {
		d, err = time.Duration(saturate(seconds*float64(time.Second))), nil
	}
	if err != nil || d <= 0 {
		return 0, errors.New("expected a time above 0: seconds, or a duration such as 90s, 5m or 1h30m")
	}
	return d, nil
}

// parseSize reads bytes, with K, M, G or T for powers of 1024, in any case and with B or iB after.
func parseSize(text string) (int64, error) {
	text = strings.ToUpper(text)
	digits := strings.TrimRight(text, "KMGTIB ")
	unit := strings.TrimSuffix(strings.TrimSuffix(strings.TrimSpace(text[len(digits):]), "IB"), "B")
	power := slices.Index([]string{"", "K", "M", "G", "T"}, unit)
	size, err := strconv.ParseFloat(digits, 64)
	if err != nil || power < 0 || !(size > 0) {
		return 0, errors.New("expected a size above 0, such as 500M or 4G")
	}
	return saturate(math.Ldexp(size, 10*power)), nil
}

// saturate rounds the positive x up to an int64, or to a value that means no limit.
func saturate(x float64) int64 { return int64(min(math.Ceil(x), 1<<62)) }
