package lpfile

import "testing"

const (
	// mpsStart has six lines, and ends in COLUMNS.
	mpsStart = "NAME t|ROWS| N obj| G r|COLUMNS| x obj 2 r 3|"
	// startModel is what mpsStart says.
	startModel = "min 0; r[0,inf]; x[0,inf] 2 r:3"
)

var mpsDialects = []dialect{
	{"plain", mpsStart + "ENDATA", startModel, ""},
	{"title", "Name of the plan|Maximize profit|Rows of the plan|St Louis plant|=====|" + mpsStart + "ENDATA", startModel, ""},
	{"no name", "ROWS| N obj| G r|COLUMNS| x obj 2 r 3|ENDATA", startModel, ""},
	{"all indented", " NAME t| ROWS|  N obj|  G r| COLUMNS|  * a remark|  x obj 2 r 3| ENDATA", startModel, ""},
	{"nothing indented", "NAME t|ROWS|N obj|G r|COLUMNS|NAME r 3|RHS|RHS r 1|RHS obj 2|BOUNDS|UP BOUNDS NAME 4|ENDATA",
		"min -2; r[1,inf]; NAME[0,4] 0 r:3", ""},
	{"set named in the header", mpsStart + "RHS  RIGHT| RIGHT r 1|ENDATA", "min 0; r[1,inf]; x[0,inf] 2 r:3", ""},
	{"three pairs, a zero, rows out of order", "ROWS| L a| L b| N obj| L c|COLUMNS| x c 3 b 0 a 1|ENDATA",
		"min 0; a[-inf,0]; b[-inf,0]; c[-inf,0]; x[0,inf] 0 a:1 c:3", ""},
	{"no objective", "ROWS| E r|COLUMNS| x r 1|ENDATA", "min 0; r[0,0]; x[0,inf] 0 r:1", ""},
	{"free row", "OBJNAME b|ROWS| N a| N b|COLUMNS| x a 1 b 2|RHS| s a 5|ENDATA", "min 0; a[-inf,inf]; x[0,inf] 2 a:1", ""},
	{"lazy rows", "ROWS| N obj|LAZYCONS| G r|COLUMNS| x obj 2 r 3|ENDATA", startModel, ""},
	{"sense before the name", "OBJSENSE| MAX|" + mpsStart + "ENDATA", "max" + startModel[3:], ""},
	{"sense in PuLP's comment", "*SENSE:Maximize|" + mpsStart + "ENDATA", "max" + startModel[3:], "PuLP"},
	{"dollar in names and comments", "ROWS| N obj $ cost| G $r|COLUMNS| $x obj 2 $r 3 $ a b|BOUNDS| FR b $x $ free|ENDATA",
		"min 0; $r[0,inf]; $x[-inf,inf] 2 $r:3", ""},
	{"fixed, with blanks in names", "ROWS| N  obj| G  my row|COLUMNS|" +
		"    coût 1    obj       2              my row    3|" +
		"    y         obj       4|" +
		"              my row    5.00000000000000001|RHS|" +
		"    set 1     my row    1|BOUNDS|" +
		" UP set 1     coût 1    7|ENDATA",
		"min 0; my row[1,inf]; coût 1[0,7] 2 my row:3; y[0,inf] 4 my row:5.00000000000000001", ""},
	{"fixed, with sequence numbers", "ROWS| N  obj| G  r|COLUMNS|" +
		"    x         obj       2              r         3                      00000050|ENDATA", startModel, ""},
	{"numbers as names", "ROWS| N 1| G 2|COLUMNS| 3 1 4 2 5|RHS| 2 6|BOUNDS| UP 3 7| MI 3|ENDATA", "min 0; 2[6,inf]; 3[-inf,7] 4 2:5", ""},
	{"ranges", "ROWS| L a| G b| E c| E d| E e|RHS| s a 5 b 5 c 5 d 5 e 5|RANGES| s a -2 b -2 c 2 d -2 e 1e30|ENDATA",
		"min 0; a[3,5]; b[5,7]; c[5,7]; d[3,5]; e[5,inf]", "loses that side"},
	{"infinite sides", "ROWS| L a| G b| G c| E d|RHS| s a 1e30 b -Inf c 1e30 d 1e31|ENDATA",
		"min 0; a[-inf,inf]; b[-inf,inf]; c[1e30,inf]; d[1e31,1e31]", "loses that side"},
	{"beyond 1e30", mpsStart + "BOUNDS| UP b x 1e31|ENDATA", startModel, "f:8: a bound this large"},
	{"huge bounds of one sign", mpsStart + "BOUNDS| UP b x 1e30| LO b x 1e30|ENDATA", "min 0; r[0,inf]; x[1e30,inf] 2 r:3", "f:9: column \"x\" has two huge"},
	{"columns only in BOUNDS", mpsStart + "BOUNDS| UP b X 1| LO b X -1| FR b y|ENDATA", startModel + "; X[-1,1] 0; y[-inf,inf] 0", `f:8: column "X" is only in BOUNDS`},
	{"lp_solve's negated objective", "*<meta origsense='MAX'>|" + mpsStart + "ENDATA", startModel, "lp_solve negated"},
	{"Xpress's delayed rows", "ROWS| N obj|DELAYEDROWS| G r|COLUMNS| x obj 2 r 3|ENDATA", startModel, ""},
	{"fraction beyond 1e30", mpsStart + "BOUNDS| UP b x 20000000000000000000000000000000/2|ENDATA", "min 0; r[0,inf]; x[0,1e31] 2 r:3", ""},
	{"negative upper bound", mpsStart + "BOUNDS| UP b x -1|ENDATA", "min 0; r[0,inf]; x[-inf,-1] 2 r:3", `f:8: column "x" has a negative`},
	{"negative upper bound first", mpsStart + "BOUNDS| UP b x -1| LO b x -2|ENDATA", "min 0; r[0,inf]; x[-2,-1] 2 r:3", ""},
	{"value on a bound that needs none", mpsStart + "BOUNDS| MI b x 0|ENDATA", "min 0; r[0,inf]; x[-inf,inf] 2 r:3", ""},
	{"later sets, one warning", mpsStart + "BOUNDS| UP a x 1| UP b x 2| UP c x 3|ENDATA", "min 0; r[0,inf]; x[0,1] 2 r:3", `"b" is ignored`},
	{"right-hand side twice", mpsStart + "RHS| s r 1| s r 2|ENDATA", "min 0; r[2,inf]; x[0,inf] 2 r:3", "set twice"},
	{"markers", mpsStart + " m MARKER INTORG| y r 1| m 'MARKER' 'INTEND'| z r 1|BOUNDS| PL b y|ENDATA",
		startModel + "; y[0,inf] 0 r:1; z[0,inf] 0 r:1", "relaxation"},
	{"columns resume", "ROWS| E a| E b|COLUMNS| x b 1| y a 2| x a 3| y b 4|ENDATA",
		"min 0; a[0,0]; b[0,0]; x[0,inf] 0 a:3 b:1; y[0,inf] 0 a:2 b:4", "resumes"},
	{"empty unsupported section", mpsStart + "SOS|ENDATA", startModel, ""},
	{"text after the end", mpsStart + "ENDATA|regards", startModel, "after the end"},
}

func TestMPSDialects(t *testing.T) { testDialects(t, mpsDialects) }

var mpsRefusals = []refusal{
	{" ", 0, "empty"},
	{"hello|world", 0, "not a model"},
	{mpsStart + "RHS", 7, "ENDATA"},
	{"NAME t|OBJSENSE| MAX", 3, "ENDATA"},
	{"OBJSENSE| UP|ROWS", 2, "MAX or MIN"},
	{"NAME t|OBJSENCE| MAX|ROWS| N obj|ENDATA", 2, "expected ROWS"},
	{"OBJNAME r|ROWS| G r|COLUMNS", 4, "not an N row"},
	{"ROWS| N a| X b", 3, `row type "X"`},
	{"ROWS| N a| E a", 3, "declared twice"},
	{mpsStart + "ROWS| E b", 7, "before COLUMNS"},
	{mpsStart + "BOUND", 7, "unknown section"},
	{mpsStart + " y q 1", 7, `row "q" is not declared`},
	{mpsStart + " y obj 1 r", 7, "no value"},
	{mpsStart + " y r inf", 7, "must be finite"},
	{mpsStart + " y r 0x10", 7, "not a number"},
	{mpsStart + " y r 1/0", 7, "zero denominator"},
	{mpsStart + " x obj 1", 7, `two entries in row "obj"`},
	{mpsStart + " y r 1| x r 1|ENDATA", 8, `two entries in row "r"`},
	{mpsStart + "RHS| s q 1", 8, `row "q" is not declared`},
	{mpsStart + "RHS| r 1,5", 8, "decimal point"},
	{mpsStart + "RHS| s r inf", 8, "cannot have"},
	{mpsStart + "BOUNDS| UP b x 1| UP b 1", 9, `column "b"`},
	{mpsStart + "BOUNDS| UP b y one", 8, "not a number"},
	{mpsStart + "BOUNDS| UP b x", 8, "value"},
	{mpsStart + "BOUNDS| LO b x inf", 8, "no value satisfies"},
	{mpsStart + "BOUNDS| XX b x 1", 8, "bound type"},
	{mpsStart + "BOUNDS| SC b x 1", 8, "semicontinuous"},
	{mpsStart + " m 'MARKER' 'SOSORG'", 7, "SOS"},
	{mpsStart + "SOS| S1 SOS s 1", 8, "SOS"},
	{mpsStart + "QCMATRIX r| x x 1", 8, "quadratic"},
	{mpsStart + "INDICATORS| IF r x 1", 8, "indicator"},
	{mpsStart + "CSECTION k 0 QUAD| x", 8, "conic"},
	{mpsStart + "ENDATA|NAME t|QMATRIX| x x 1|ENDATA", 9, "quadratic"},
	{mpsStart + ` y r 1|* xprec: column y is "x"|ENDATA`, 0, "two columns"},
}

func TestMPSRefusals(t *testing.T) { testRefusals(t, mpsRefusals) }
