package lpfile

import (
	"strings"
	"testing"
)

// lpStart has four lines, and says startModel.
const lpStart = "Minimize| obj: 2 x|Subject To| r: 3 x >= 0|"

var lpDialects = []dialect{
	{"plain", lpStart + "End", startModel, ""},
	{"title", "Maximum yield plan|----------|" + lpStart + "End", startModel, ""},
	{"title above a sense with its objective", "Maximum yield|min: 2x|s.t.|r:3x>0|end", startModel, ""},
	{"row called max", "max 2 x|st r: 3 x >= 0| max: x <= 1|end", "max 0; r[0,inf]; max[-inf,1]; x[0,inf] 2 r:3 max:1", ""},
	{"one line", "MINIMISE 2 * x such that r : 3 x => 0 END", startModel, ""},
	{"GLPK", `\* Problem: p *\||Minimize| obj: + 2 x|\* constant term = -5 *\||Subject To| r: + 3 x - ~r_1 = 1||Bounds| 0 <= ~r_1 <= 4||End`,
		"min -5; r[1,1]; x[0,inf] 2 r:3; ~r_1[0,4] 0 r:-1", "GLPK"},
	{"HiGHS", `\ File written by HiGHS .lp file handler|max| obj: +2 x -1.5e+00 |st| r: +3 x >= +0| e: = -1|bounds| -inf <= x <= 4|bin|gen|semi|end`,
		"max -1.5; r[0,inf]; e[-1,-1]; x[-inf,4] 2 r:3", ""},
	{"HiGHS, with numbers as names", "min| obj: +3 1 +4 2 +5 3 +6 4|st|bounds| 1 <= 7| -1 <= 2| 1 <= 3 <= 4| 4 = 2|end",
		"min 0; 1[0,7] 3; 2[-1,inf] 4; 3[1,4] 5; 4[2,2] 6", "read as a column's name"},
	{"Gurobi", `\ Model m|Maximize|  0 f[a,b-1] + 2 x + 3 Constant|Subject To| r[0]: - f[a,b-1]|   + x <= 1e+30|Lazy Constraints| s: x = 1|` +
		"Bounds| -infinity <= x <= 4| Constant = 1| f[a,b-1] free|End",
		"max 0; r[0][-inf,inf]; s[1,1]; f[a,b-1][-inf,inf] 0 r[0]:-1; x[-inf,4] 2 r[0]:1 s:1; Constant[1,1] 3", ""},
	{"PuLP", `\* p *\|Minimize|OBJ: bin + 2 gen|Subject To|_C1: bin - 0.5 gen| >= 1|Bounds|bin <= 4|gen free|Generals|bin|Binaries|gen|End`,
		"min 0; _C1[1,inf]; bin[0,4] 1 _C1:1; gen[0,1] 2 _C1:-0.5", "relaxation"},
	{"Pyomo", `\* Source Pyomo model name=unknown *\||min |o:|+2 x(1)|+5 ONE_VAR_CONSTANT||s.t.||c_l_r_:|+3 x(1)|>= -1||r_u_s_:|-1 x(1)|<= 2||` +
		"bounds|   1 <= ONE_VAR_CONSTANT <= 1|   -inf <= x(1) <= +inf|end",
		"min 0; c_l_r_[-1,inf]; r_u_s_[-inf,2]; x(1)[-inf,inf] 2 c_l_r_:3 r_u_s_:-1; ONE_VAR_CONSTANT[1,1] 5", ""},
	{"empty objective", "Maximize| obj:|Subject To| x <= 1|End", "max 0; c1[-inf,1]; x[0,inf] 0 c1:1", ""},
	{"constant before a header", "min| x + 3|Bounds| x >= 1|End", "min 3; x[1,inf] 1", ""},
	{"keywords as names", "min| 2| max +| min|st| end: st + bounds >= 1| end + free <= 2|bounds| end free| free <= 3|end",
		"min 0; end[1,inf]; c2[-inf,2]; max[0,inf] 2; min[0,inf] 1; st[0,inf] 0 end:1; bounds[0,inf] 0 end:1; end[-inf,inf] 0 c2:1; free[0,3] 0 c2:1", ""},
	{"glued terms", "min|2e1x-3ex+.5e-1e1+1/3y- -z|end", "min 0; x[0,inf] 20; ex[0,inf] -3; e1[0,inf] 0.05; y[0,inf] 1/3; z[0,inf] 1", ""},
	{"sides on the left", "min|st| a: 1 <= x + 1| b: 5 >= x - 1 >= 2| c: 0 >= -5| x - x = 0|bounds| 4 >= x|end",
		"min 0; a[0,inf]; b[3,6]; c[-5,inf]; c4[0,0]; x[0,4] 0 a:1 b:1", ""},
	{"labels", "min|st| x >= 1| c1: x >= 2| 1: x >= 3| a<b-c: x >= 4|end",
		"min 0; c1_[1,inf]; c1[2,inf]; 1[3,inf]; a<b-c[4,inf]; x[0,inf] 0 c1_:1 c1:1 1:1 a<b-c:1", ""},
	{"label twice", lpStart + " r: x <= 1|End", "min 0; r[0,inf]; c2[-inf,1]; x[0,inf] 2 r:3 c2:1", "used again"},
	{"negative upper bound", lpStart + "Bounds| x <= -1|End", "min 0; r[0,inf]; x[0,-1] 2 r:3", `f:6: column "x" has a negative`},
	{"bound twice", lpStart + "Bounds| x <= 1| x <= 2|End", "min 0; r[0,inf]; x[0,2] 2 r:3", "set twice"},
	{"edited auxiliary", "min| x + ~range1|st| r: x - ~range1 = 0|end", "min 0; r[0,0]; x[0,inf] 1 r:1; ~range1[0,inf] 1 r:-1", ""},
	{"no end", lpStart, startModel, "cut short"},
	{"text after the end", lpStart + "End|regards", startModel, "after the end"},
}

func TestLPDialects(t *testing.T) { testDialects(t, lpDialects) }

var lpRefusals = []refusal{
	{"Maxmize| x|Subject To| x <= 1|End", 0, "not a model"},
	{"min| x y|end", 2, `before "y"`},
	{"min| 1,5x|end", 2, "decimal point"},
	{"min| 1.2.3 x|end", 2, "not a number"},
	{"min| 1e99999 x|end", 2, "exponent"},
	{"min| x + 1/" + strings.Repeat("7", 6000) + " x|end", 2, "sum of fractions"},
	{"min| +1 1 +1 2|bounds| 1 <= 2|end", 4, "which of the two"},
	{"min| x−y|end", 2, "typographic"},
	{"min| x + [ x ^ 2 ] / 2|end", 2, "quadratic"},
	{"Minimize multi-objectives| a: Priority=1|end", 1, "multiple objectives"},
	{"max: 3x;| c1: x <= 4;", 2, `before "c1:"`},
	{lpStart + " x * y >= 1", 5, "quadratic"},
	{lpStart + " x +", 5, "cut short"},
	{lpStart + " x >=", 5, "cut short"},
	{lpStart + " x + y|End", 6, "expected an operator"},
	{lpStart + " x <> 1", 5, "expected an operator"},
	{lpStart + " x >= y", 5, "expected a number"},
	{lpStart + " x >= nan", 5, "expected a number"},
	{lpStart + " x >= 1,5", 5, "decimal point"},
	{lpStart + " x >= 1 000| y >= 1", 5, "one number"},
	{lpStart + " x >= 2 y| + z <= 1", 5, "one number"},
	{lpStart + " x >= inf", 5, "no value satisfies"},
	{lpStart + " 1 <= x >= 2", 5, "two comparisons"},
	{lpStart + " 2 <= x <= 1", 5, "above its upper"},
	{lpStart + " b = 1 -> x <= 1", 5, "indicator"},
	{lpStart + "Bounds| 2 x <= 4", 6, "expected an operator"},
	{lpStart + "Generals| x|Subjct| y >= 1", 8, "column's name"},
	{lpStart + "Semi-Continuous| x|End", 6, "semicontinuous"},
	{lpStart + "SOS| s1: S1:: x:1|End", 6, "SOS"},
	{lpStart + "General Constraints| g: x = MAX ( y )|End", 6, "general constraints"},
}

func TestLPRefusals(t *testing.T) { testRefusals(t, lpRefusals) }
