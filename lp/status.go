package lp

// Status says how a solve ended. Its values are the words in solution files.
type Status string

// Optimal, Infeasible and Unbounded are verdicts: the solution backs them on the
// original model to its tolerance, and says whether they are proved. The others
// come with the best iterate.
const (
	Optimal        Status = "optimal"
	Infeasible     Status = "infeasible"
	Unbounded      Status = "unbounded"
	Stalled        Status = "stalled"
	IterationLimit Status = "iteration_limit"
	TimeLimit      Status = "time_limit"
	Interrupted    Status = "interrupted"
)

// IsVerdict reports whether s settles the problem.
func (s Status) IsVerdict() bool {
	return s == Optimal || s == Infeasible || s == Unbounded
}
