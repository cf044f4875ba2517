package main

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/xprec/xprec/internal/format/modeltext"
	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/format/viprcheck"
	"github.com/xprec/xprec/internal/format/words"
	"github.com/xprec/xprec/lp"
)

// verifyCertificate checks the certificate that s is about to read. No solver takes part.
func verifyCertificate(model *lp.Model, s *textfile.Scanner) (*verification, error) {
	v := newVerification(model, "VIPR")
	proof, err := viprcheck.Check(dataOf(model), s)
	if err != nil || proof.Integers > 0 { // the result is then not one about the relaxation
		v.Warnings = slices.DeleteFunc(v.Warnings, func(warning string) bool { return strings.HasSuffix(warning, modeltext.WarnInteger) })
	}
	if _, isFlaw := errors.AsType[viprcheck.Flaw](err); isFlaw {
		v.Result, v.Relaxed = "rejected: "+err.Error(), 0
		return v, nil
	} else if err != nil {
		return nil, err
	}
	v.Accepted, v.Proved, v.Integers, v.Relaxed = true, true, proof.Integers, v.Relaxed-proof.Integers
	if proof.Lower != nil || proof.Upper != nil {
		v.ObjectiveBounds = []*string{fractionText(proof.Lower), fractionText(proof.Upper)}
	}
	if v.Status = statusOf(proof); v.Status == lp.Optimal {
		v.Objective = proof.Lower.RatString()
	}
	v.ProvedStatus = v.Status
	v.proof = fmt.Sprintf("the certificate is about this model, and holds in exact arithmetic (%s)", words.Plural(proof.Derivations, "derivation"))
	v.Result = "accepted: " + describeCertified(v.subject(), proof)
	return v, nil
}

func fractionText(x *big.Rat) *string {
	if x == nil {
		return nil
	}
	return new(x.RatString())
}

// statusOf returns "" for a proof that leaves a gap.
func statusOf(p *viprcheck.Proof) lp.Status {
	switch {
	case p.Infeasible:
		return lp.Infeasible
	case p.Unbounded:
		return lp.Unbounded
	case p.Lower != nil && p.Upper != nil && p.Lower.Cmp(p.Upper) == 0:
		return lp.Optimal
	}
	return ""
}

func describeCertified(subject string, p *viprcheck.Proof) string {
	switch status := statusOf(p); {
	case status == lp.Optimal:
		return fmt.Sprintf("%s has the optimum %s", subject, describeFraction(p.Lower))
	case status != "":
		return fmt.Sprintf("%s is %s", subject, status)
	case p.Lower != nil && p.Upper != nil:
		return fmt.Sprintf("%s has an optimum between %s and %s", subject, describeFraction(p.Lower), describeFraction(p.Upper))
	}
	relation, end := "at least", p.Lower
	if end == nil {
		relation, end = "at most", p.Upper
	}
	if p.Feasible {
		subject += " is feasible, and its optimum"
	} else {
		subject = "the optimum of " + subject
	}
	return fmt.Sprintf("%s, if there is one, is %s %s", subject, relation, describeFraction(end))
}
