package study

import (
	"fmt"
	"strings"

	"github.com/xprec/xprec/internal/format/words"
	"github.com/xprec/xprec/lp"
)

func (t *Trial) isOwn() bool { return t.Precision > 0 }

// label names t for people.
func (t *Trial) label() string {
	if t.isOwn() {
		return words.Arithmetic(t.Name)
	}
	return t.Name
}

// cheaperThan goes by the kind of arithmetic, since short times are mostly noise.
// Any decimal is dearer than any binary one.
func (t *Trial) cheaperThan(u *Trial) bool {
	rank := func(t *Trial) int {
		switch {
		case t.Name == "float64" || t.Name == "double":
			return 0
		case strings.HasPrefix(t.Name, "decimal"):
			return 2
		}
		return 1
	}
	return rank(t) < rank(u) || rank(t) == rank(u) && t.Precision < u.Precision
}

// suffices reports whether t has the right verdict and the digits that were asked
// for. Short of a verdict, its errors must be as small as those digits too.
func (s *Study) suffices(t *Trial) bool {
	if s.Reference.Status != lp.Optimal {
		return t.Status == s.Reference.Status
	}
	for _, size := range t.Errors {
		if t.Status != lp.Optimal && size.Digits() < float64(s.Digits) {
			return false
		}
	}
	return t.RightDigits != nil && *t.RightDigits >= float64(s.Digits)
}

func (s *Study) conclude() {
	if !s.Reference.Status.IsVerdict() {
		s.Conclusion = fmt.Sprintf("No reference of %d digits was found (%s), so no answer can be judged by more than its own errors.",
			s.Reference.Digits, s.Reference.Status)
		return
	}
	var cheapest *Trial
	for k := range s.Trials {
		if t := &s.Trials[k]; t.isOwn() && s.suffices(t) && (cheapest == nil || t.cheaperThan(cheapest)) {
			cheapest = t
		}
	}
	var others []string
	for k := range s.Trials {
		if t := &s.Trials[k]; !t.isOwn() || cheapest == nil || t.cheaperThan(cheapest) {
			others = append(others, t.label()+" "+s.outcome(t))
		}
	}
	s.Conclusion = s.headline(cheapest)
	transition := ": "
	if cheapest != nil {
		s.Cheapest, transition = cheapest.Name, ". By comparison, "
	}
	if len(others) > 0 {
		s.Conclusion += transition + strings.Join(others, "; ")
	}
	s.Conclusion += "."
}

func (s *Study) headline(cheapest *Trial) string {
	preface, goal := "", "gives "+words.Plural(s.Digits, "right digit")
	if s.Reference.Status != lp.Optimal {
		preface, goal = fmt.Sprintf("The model is %s. ", s.Reference.Status), "proves it"
	}
	if cheapest == nil {
		return preface + "No arithmetic tried " + goal
	}
	headline := fmt.Sprintf("%sThe cheapest arithmetic that %s is %s", preface, goal, cheapest.label())
	if !cheapest.Status.IsVerdict() {
		headline += ", though it stops short of its own tolerance"
	}
	return headline
}

// outcome completes a sentence about t.
func (s *Study) outcome(t *Trial) string {
	digits := ""
	if t.RightDigits != nil {
		digits = words.Plural(int(*t.RightDigits), "right digit")
	}
	switch {
	case t.Status == failed:
		return "gives no answer"
	case t.Status.IsVerdict() && t.Status != s.Reference.Status:
		return "wrongly says " + string(t.Status)
	case digits != "" && (t.Status == "" || t.Status.IsVerdict()):
		return "gives " + digits
	case digits != "":
		return "stops without a verdict at " + digits
	case t.Status.IsVerdict():
		return "rightly says " + string(t.Status)
	}
	return "reaches no verdict"
}

func describeVerdict(status lp.Status) string {
	if status == lp.Optimal {
		return "has an optimum"
	}
	return "is " + string(status)
}

// concludeAll says how often each arithmetic is the cheapest that suffices.
func concludeAll(studies []*Study) string {
	counts := make(map[string]int)
	for _, s := range studies {
		if s.Reference.Status.IsVerdict() {
			counts[s.Cheapest]++
		}
	}
	var parts []string
	judged := counts[""]
	for _, t := range trialsOfAll(studies) {
		if n := counts[t.Name]; n > 0 && t.isOwn() {
			parts, judged = append(parts, fmt.Sprintf("%s on %s", t.label(), words.Plural(n, "model"))), judged+n
		}
	}
	if counts[""] > 0 {
		parts = append(parts, "none of those tried on "+words.Plural(counts[""], "model"))
	}
	if unjudged := len(studies) - judged; unjudged > 0 {
		parts = append(parts, "unknown for want of a reference on "+words.Plural(unjudged, "model"))
	}
	return fmt.Sprintf("The cheapest arithmetic that gives %s (or proves that there is no optimum) is %s.",
		words.Plural(studies[0].Digits, "right digit"), strings.Join(parts, ", "))
}

// trialsOfAll returns the first trial of each name.
func trialsOfAll(studies []*Study) (trials []*Trial) {
	seen := make(map[string]bool)
	for _, s := range studies {
		for k, t := range s.Trials {
			if !seen[t.Name] {
				seen[t.Name], trials = true, append(trials, &s.Trials[k])
			}
		}
	}
	return trials
}
