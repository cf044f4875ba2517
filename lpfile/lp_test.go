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
		"max 0; r[0][-inf,inf]; s[1,1]; f[a,b-1][-inf,inf] 0 r[0]:-1; x[-inf,4] 2 r[0]:1 s:1; Constant[1,1] 3", "f:6: a right-hand side or range this large"},
	{"PuLP", `\* p *\|Minimize|OBJ: bin + 2 gen|Subject To|_C1: bin - 0.5 gen| >= 1|Bounds|bin <= 4|gen free|Generals|bin|Binaries|gen|End`,
		"min 0; _C1[1,inf]; bin[0,4] 1 _C1:1; gen[0,1] 2 _C1:-0.5", "relaxation"},
	{"Pyomo", `\* Source Pyomo model name=unknown *\||min |o:|+2 x(1)|+5 ONE_VAR_CONSTANT||s.t.||c_l_r_:|+3 x(1)|>= -1||r_u_s_:|-1 x(1)|<= 2||` +
		"bounds|   1 <= ONE_VAR_CONSTANT <= 1|   -inf <= x(1) <= +inf|end",
		"min 0; c_l_r_[-1,inf]; r_u_s_[-inf,2]; x(1)[-inf,inf] 2 c_l_r_:3 r_u_s_:-1; ONE_VAR_CONSTANT[1,1] 5", ""},
	{"empty objective", "Maximize| obj:|Subject To| x <= 1|End", "max 0; c1[-inf,1]; x[0,inf] 0 c1:1", ""},
	{"constant before a header", "min| x + 3|Bounds| x >= 1|End", "min 3; x[1,inf] 1", ""},
	{"keywords as names", "min| 2| max +| min|st| end: st + bounds >= 1| end + free <= 2|bounds| end free| free <= 3|end",
		"min 0; end[1,inf]; c2[-inf,2]; max[0,inf] 2; min[0,inf] 1; st[0,inf] 0 end:1; bounds[0,inf] 0 end:1; end[-inf,inf] 0 c2:1; free[0,3] 0 c2:1", ""},
	{"glued terms", "min|2e1x-3ex+.5e-1e1+1/3y- -z|end", "min 0; x[0,inf] 20; ex[0,inf] -3; e1[0,inf] 0.05; y[0,inf] 1/3; z[0,inf] 1", `"2e1x" is read as a number times`},
	{"sides on the left", "min|st| a: 1 <= x + 1| b: 5 >= x - 1 >= 2| c: 0 >= -5| x - x = 0|bounds| 4 >= x|end",
		"min 0; a[0,inf]; b[3,6]; c[-5,inf]; c4[0,0]; x[0,4] 0 a:1 b:1", ""},
	{"labels", "min|st| x >= 1| c1: x >= 2| 1: x >= 3| a<b-c: x >= 4|end",
		"min 0; c1_[1,inf]; c1[2,inf]; 1[3,inf]; a<b-c[4,inf]; x[0,inf] 0 c1_:1 c1:1 1:1 a<b-c:1", ""},
	{"label twice", lpStart + " r: x <= 1|End", "min 0; r[0,inf]; c2[-inf,1]; x[0,inf] 2 r:3 c2:1", "used again"},
	{"negative upper bound", lpStart + "Bounds| x <= -1|End", "min 0; r[0,inf]; x[0,-1] 2 r:3", `f:6: column "x" has a negative`},
	{"bound twice", lpStart + "Bounds| x <= 1| x <= 2|End", "min 0; r[0,inf]; x[0,2] 2 r:3", "set twice"},
	{"edited auxiliary", "min| x + ~range1|st| r: x - ~range1 = 0|end", "min 0; r[0,0]; x[0,inf] 1 r:1; ~range1[0,inf] 1 r:-1", ""},
	{"Xpress", "max| x + y|suchthat| r: x + y <= 9|delayed rows| d: y <= 8|bounds| y <= 7|bins| x|ints| y|p.i.| y >= 3|end",
		"max 0; r[-inf,9]; d[-inf,8]; x[0,1] 1 r:1; y[0,7] 1 r:1 d:1", "relaxation"},
	{"header on two lines", "min| 2 x|Subject|To| r: 3 x >= 0|end", startModel, ""},
	{"half a header as a name", "min| such + subject|such| such >= 1|end", "min 0; c1[1,inf]; such[0,inf] 1 c1:1; subject[0,inf] 1", ""},
	{"laziness", lpStart + "Lazy Constraints 2| x <= 1|Lazy Constraints -1 s: x <= 2|Lazy Constraints| 3 x <= 3|End",
		"min 0; r[0,inf]; c2[-inf,1]; s[-inf,2]; c4[-inf,3]; x[0,inf] 2 r:3 c2:1 s:1 c4:3", ""},
	{"laziness or coefficient", lpStart + "Lazy Constraints 2 x <= 1|End", "min 0; r[0,inf]; c2[-inf,1]; x[0,inf] 2 r:3 c2:2", `f:5: "2" is read as part of a row`},
	{"block comments", "/* we|maximize|nothing */ min // of data/*.lp| 2/**/x /* a \\ b| + y */|st|\\* two|lines *\\| r: 3 x >= 0 /* c */ end", startModel, ""},
	{"remark of stars", lpStart + "\\**** bounds|Bounds \\* none *\\|End", startModel, ""},
	{"code after a remark", lpStart + "\\* note *\\ x <= 1|End", startModel, "f:5: the text after"},
	{"all sections on one line", "max x + 3 st r: x + y <= 5 bounds -2 <= x <= 3 y free end", "max 3; r[-inf,5]; x[-2,3] 1 r:1; y[-inf,inf] 0 r:1", ""},
	{"empty objective on one line", "min subject to x >= 1 end", "min 0; c1[1,inf]; x[0,inf] 0 c1:1", ""},
	{"keyword as a name on one line", "min 2 st st st >= 1 end", "min 0; c1[1,inf]; st[0,inf] 2 c1:1", ""},
	{"bare rows on one line", "min x st x >= 1 2 x <= 5 end", "min 0; c1[1,inf]; c2[-inf,5]; x[0,inf] 1 c1:1 c2:2", `"2" starts another row`},
	{"textbook", "max 3x + 2y|st| 2x + y <= 4| 5x <= 9|end", "max 0; c1[-inf,4]; c2[-inf,9]; x[0,inf] 3 c1:2 c2:5; y[0,inf] 2 c1:1", ""},
	{"name or coefficient", "min| 2_a|st| 3_a >= 1|end", "min 0; c1[1,inf]; _a[0,inf] 2 c1:3", `f:2: "2_a" is read as a number times`},
	{"one coefficient throughout", "min| 2nd|st| 2nd >= 1|end", "min 0; c1[1,inf]; nd[0,inf] 2 c1:2", `"2nd" is read`},
	{"name with a digit first", "min| +3 2nd|bounds| 2nd <= 1|end", "min 0; 2nd[0,1] 3", "starts with a number"},
	{"numbers as terms", "min| 1 + 2|end", "min 3", "added up as a constant"},
	{"division", "min x/2|end", "min 0; x/2[0,inf] 1", `all of "x/2"`},
	{"function", "min abs(x)|end", "min 0; abs(x)[0,inf] 1", `all of "abs(x)"`},
	{"list of columns in a row", "min|st| x,y >= 0|end", "min 0; c1[0,inf]; x,y[0,inf] 0 c1:1", `all of "x,y"`},
	{"not a number", "min| x + nan|end", "min 0; x[0,inf] 1; nan[0,inf] 1", "not as a number"},
	{"misspelt bound", lpStart + "Bounds| X <= 1|End", startModel + "; X[0,1] 0", `f:6: column "X" is only in Bounds, and in no row or cost; names keep their case, so it is not "x"`},
	{"unknown section", lpStart + "Extras| - x >= -1|End", "min 0; r[0,inf]; c2[-1,inf]; x[0,inf] 2 r:3 c2:-1; Extras[0,inf] 0 c2:1", `f:5: "Extras" is read as a column`},
	{"huge bounds of one sign", lpStart + "Bounds| 1e30 <= x <= 1e30|End", "min 0; r[0,inf]; x[1e30,inf] 2 r:3", "two huge bounds"},
	{"1e30 in digits", lpStart + "Bounds| x <= 1" + strings.Repeat("0", 30) + "|End", startModel, "a bound this large"},
	{"1e30 as a mark", lpStart + "Bounds| x <= 1e+30|End", startModel, ""},
	{"product", lpStart + " a(x) >= 1|End", "min 0; r[0,inf]; c2[1,inf]; x[0,inf] 2 r:3; a(x)[0,inf] 0 c2:1", `all of "a(x)"`},
	{"PuLP's indices", "min x_1,2_ + y_('a',_'b')|end", "min 0; x_1,2_[0,inf] 1; y_('a',_'b')[0,inf] 1", ""},
	{"header with a colon", "min| 2 x|s.t.:| r: 3 x >= 0|end", startModel, ""},
	{"header or label", lpStart + "Bounds:| x >= -1|End", "min 0; r[0,inf]; Bounds[-1,inf]; x[0,inf] 2 r:3 Bounds:1", `f:5: "Bounds" is read as a row's label`},
	{"header after a constant", "max| x + 2 subject to x <= 5|end", "max 2; c1[-inf,5]; x[0,inf] 1 c1:1", ""},
	{"indented throughout", " min| x + 2| Bounds| x >= 1| End", "min 2; x[1,inf] 1", ""},
	{"stored names with brackets", `\Problem name: p|Minimize| obj: + (a + b) + c,|End`, "min 0; (a[0,inf] 1; b)[0,inf] 1; c,[0,inf] 1", `all of "(a"`},
	{"no end", lpStart, startModel, "cut short"},
	{"text after the end", lpStart + "End|regards", startModel, "after the end"},
}

func TestLPDialects(t *testing.T) { testDialects(t, lpDialects) }

func TestListsOfIntegersWarn(t *testing.T) {
	for list, want := range map[string]string{
		"Generals| x|Entiers": `f:7: column "Entiers" is only in this list`,
		"Integers| x":         `f:6: column "x" has no upper bound`,
	} {
		_, warnings, err := Decode(strings.NewReader(dialect{text: lpStart + list + "|End"}.content()), "f")
		if err != nil || len(warnings) != 2 || !strings.HasPrefix(warnings[1], want) {
			t.Errorf("got %q and %v, want %s", warnings, err, want)
		}
	}
}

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
	{"max: 3x;| c1: x <= 4;", 1, "lp_solve"},
	{"// plan|max: 3x| + 2y;|c1: x + y <= 4;|int x;", 3, "lp_solve"},
	{"/* none */ min: ;|x >= 1;", 1, "lp_solve"},
	{"3x + 2y;|c1: x + y <= 4;", 1, "lp_solve"},
	{"max: 3x;c1: x<=4;", 1, "lp_solve"},
	{"var x >= 0;|maximize z: 3*x;|s.t. c: x <= 4;|end;", 2, "MathProg"},
	{lpStart + " x <= 4;", 5, "lp_solve"},
	{lpStart + " 2 (x + y) <= 4", 5, `"(x" opens a bracket`},
	{lpStart + " 2(x-y) <= 4", 5, "opens a bracket"},
	{lpStart + " 2 * ( x + y ) <= 4", 5, "opens a bracket"},
	{lpStart + " a(x + y) <= 4", 5, "opens a bracket"},
	{lpStart + " x!=4", 5, "comparison that the LP format lacks"},
	{lpStart + " x * 2 <= 4", 5, "before its column"},
	{lpStart + " x, y >= 0", 5, "separator"},
	{lpStart + " x÷2 >= 0", 5, "typographic"},
	{lpStart + " x + y = S2", 5, "SOS"},
	{lpStart + "/* open|End", 5, "never closed"},
	{lpStart + " x + /* open|End", 5, "never closed"},
	{lpStart + "Bounds| 2x <= 4", 6, "cannot have a coefficient"},
	{lpStart + " 1st >= 1|Bounds| 1st <= 4", 7, `"1st" on line 5`},
	{lpStart + " 2 1st >= 1| 1st <= 4", 6, "may be the column of that name"},
	{lpStart + "Binaries| x|s.c.| x|End", 8, "semicontinuous"},
	{lpStart + "Generals| x|semi integer| x >= 2|End", 8, "semi-integer"},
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
	{lpStart + "Bounds| 2 x <= 4", 6, "cannot have the coefficient"},
	{lpStart + "Bounds| 0 <= 2 x <= 4", 6, "cannot have the coefficient"},
	{lpStart + "Generals| x|Subjct| y >= 1", 8, "column's name"},
	{lpStart + "Semi-Continuous| x|End", 6, "semicontinuous"},
	{lpStart + "SOS| s1: S1:: x:1|End", 6, "SOS"},
	{lpStart + "General Constraints| g: x = MAX ( y )|End", 6, "general constraints"},
}

func TestLPRefusals(t *testing.T) { testRefusals(t, lpRefusals) }
