package nl_test

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xprec/xprec/internal/dev/readtest"
	"github.com/xprec/xprec/internal/format"
	"github.com/xprec/xprec/internal/model/num"
)

func lines(text string) string { return strings.ReplaceAll(text, "|", "\n") + "\n" }

// whole has each kind of segment and of bound.
const whole = "g3 1 1 0 # modèle é|5 2 1 1 0|1 1|0 0|0 0 0|0 0 0 1|0 0 0 0 0|3 2|0 0|1 0 0 0 0" +
	"|S0 1 priority|2 7|S5 1 scale|0 0.5|V5 1 0|0 2|n1|C0 #first|o54|3|v5|s-2|o16|v2|C1|n0|O0 1|l70000|d1|0 1.5|x1|4 -1" +
	"|r|0 1 4|1 0.1|b|0 -1 1|1 2|2 3|3|4 5|k4|1|2|2|2|J0 2|0 1|1 0|J1 1|4 -3|G0 2|0 1|3 2.5"

const wholeModel = "max 70000 +1 _svar[1] +2.5 _svar[4]; _scon[1]: 2<= +3 _svar[1] -1 _svar[3] <=5; _scon[2]: -inf<= -3 _svar[5] <=0.1; " +
	"-1<=_svar[1]<=1; -inf<=_svar[2]<=2; 3<=_svar[3]<=inf; -inf<=_svar[4]<=inf; 5<=_svar[5]<=5"

func changed(from, to string) string { return lines(strings.Replace(whole, from, to, 1)) }

// toBinary writes the text form in one of the binary forms.
func toBinary(text string, form byte, order binary.AppendByteOrder) string {
	records := strings.Split(strings.TrimSpace(text), "\n")
	header := strings.Join(records[:10], "\n")[1:] + "\n"
	if order == binary.BigEndian {
		header = strings.Replace(header, "\n0 0 0 1\n", "\n0 0 2 1\n", 1)
	}
	data := append([]byte{form}, header...)
	// The fields of a segment's first record and of its others: a character, an integer, a double, a word, an opcode, a short, a long.
	layouts := map[byte][2]string{'S': {"iiw", "ii"}, 'V': {"iii", "id"}, 'C': {"i"}, 'O': {"ii"}, 'd': {"i", "id"}, 'x': {"i", "id"},
		'r': {"", "cdd"}, 'b': {"", "cdd"}, 'k': {"i", "i"}, 'J': {"ii", "id"}, 'G': {"ii", "id"},
		'n': {"d"}, 'v': {"i"}, 'o': {"o", "i"}, 's': {"s"}, 'l': {"l"}}
	var others string
	for _, record := range records[10:] {
		record, _, _ = strings.Cut(record, "#")
		kinds := others
		if layout, ok := layouts[record[0]]; ok {
			kinds, others = layout[0], layout[1]
			if strings.HasPrefix(record, "S5") {
				others = "id"
			}
			data, record = append(data, record[0]), record[1:]
		}
		for k, field := range strings.Fields(record) {
			data = appendField(data, kinds[k], field, form, order)
		}
	}
	return string(data)
}

func appendField(data []byte, kind byte, field string, form byte, order binary.AppendByteOrder) []byte {
	f, _ := strconv.ParseFloat(field, 64)
	switch {
	case kind == 'c':
		return append(data, field...)
	case kind == 'w':
		return append(order.AppendUint32(data, uint32(len(field))), field...)
	case kind == 'd':
		return order.AppendUint64(data, math.Float64bits(f))
	case kind == 's' || kind == 'o' && form != 'b':
		return order.AppendUint16(data, uint16(int64(f)))
	case kind == 'i' && form == 'h':
		return order.AppendUint64(data, uint64(int64(f)))
	}
	return order.AppendUint32(data, uint32(int64(f)))
}

func wholeCases() []readtest.Case {
	plain := readtest.Case{Name: "text", Text: lines(whole), Want: wholeModel}
	cases := append(readtest.Resaved(plain), plain)
	for _, form := range []byte("bzh") {
		for _, order := range []binary.AppendByteOrder{binary.LittleEndian, binary.BigEndian} {
			cases = append(cases, readtest.Case{Name: fmt.Sprintf("%c, %s", form, order), Text: toBinary(plain.Text, form, order), Want: wholeModel})
		}
	}
	integers := strings.NewReplacer("-inf<=_svar[4]<=inf", "0<=_svar[4]<=1").Replace(wholeModel)
	return append(cases, []readtest.Case{
		{Name: "unended", Text: strings.TrimSpace(plain.Text), Want: wholeModel, Says: "may be cut short"},
		{Name: "integers", Text: changed("|0 0 0 0 0|3 2", "|1 1 0 0 0|3 2"), Want: integers, Says: "LP relaxation"},
		{Name: "two objectives", Text: changed("5 2 1 1 0", "5 2 2 1 0") + lines("O1 0|v0|G1 1|2 9"), Want: wholeModel, Says: "only the first objective"},
		{Name: "no objective", Text: lines("g|1 0 0|0 0|0 0|0 0|0 0|0 0|0 0|0 0|0 0 0 0 0|b|2 0"), Want: "min 0; 0<=_svar[1]<=inf"},
		{Name: "SOS", Text: changed("priority", "sosno"), Says: "file:12: SOS constraints are not supported"},
		{Name: "logical", Text: changed("5 2 1 1 0", "5 2 1 1 0 1"), Says: "file:2: logical constraints"},
		{Name: "complementarity", Text: changed("|1 0.1", "|5 1 2"), Says: "complementarity"},
		{Name: "function", Text: changed("|d1", "|F0 1 -1 gamma|d1"), Says: "imported functions"},
		{Name: "unknown column", Text: changed("|4 -3", "|5 -3"), Says: `constraint "_scon[2]": there is no variable 5`},
		{Name: "twice", Text: changed("|J1", "|J0"), Says: "J segment comes twice"},
		{Name: "comma", Text: changed("2.5", "2,5"), Says: "decimal point"},
		{Name: "extra field", Text: changed("|1 2|", "|1 2 3|"), Says: `unexpected "3"`},
		{Name: "infinite cost", Text: changed("2.5", "Infinity"), Says: "must be finite"},
		{Name: "wrong infinity", Text: changed("|2 3|", "|2 Infinity|"), Says: "cannot be +∞"},
		{Name: "undefined", Text: changed("|0 2|n1", "|0 2|v5"), Says: "used before it is defined"},
		{Name: "huge counts", Text: changed("5 2 1 1 0", "2000000000 2000000000 1"), Says: "file:"},
		{Name: "NaN", Text: toBinary(changed("2.5", "NaN"), 'b', binary.LittleEndian), Says: "at byte"},
	}...)
}

// objective returns a model of two free variables with this tree, and with definitions from v2 on.
func objective(tree string, definitions ...string) string {
	text := fmt.Sprintf("g3 1 1 0|2 0 1|0 1|0 0|0 2 0|0 0|0 0 0 0 0|0 0|0 0|0 0 %d 0 0|", len(definitions))
	for k, definition := range definitions {
		text += fmt.Sprintf("V%d %s|", 2+k, definition)
	}
	return lines(text + "O0 0|" + strings.ReplaceAll(tree, " ", "|") + "|b|3|3")
}

func minimizing(form string) string {
	return strings.NewReplacer("x", "_svar[1]", "y", "_svar[2]").Replace("min " + form + "; -inf<=x<=inf; -inf<=y<=inf")
}

func treeCases() (cases []readtest.Case) {
	for tree, want := range map[string]string{
		"o2 n0.1 o0 v0 n3":                   "0.3 +0.1 x",
		"o3 o1 v0 o2 v1 n2 n3":               "0 +1/3 x -2/3 y",
		"o2 o1 o0 v0 n2 v0 v1":               "0 +2 y",
		"o54 3 o5 v0 n1 o5 v1 n0 o5 n2 n-2":  "1.25 +1 x",
		"o0 v0 o35 o22 n1 n2 v1 o2 n9 v0":    "0 +1 x +1 y",
		"o0 v0 o35 n0 v1 o2 n9 v0":           "0 +10 x",
		"o2 o12 2 o15 n-3 o13 n2.5 o16 v1":   "0 -3 y",
		"n0.10000000000000001":               "0.1",
		"n1.00000000000000005551e-01":        "0.1",
		"n0.30000000000000004":               "0.30000000000000004",
		"n9007199254740993":                  "9007199254740993",
		"n0.333333333333333333333333333333":  "0.333333333333333333333333333333",
		strings.Repeat("o0 v1 ", 5e4) + "v0": "0 +1 x +50000 y",
	} {
		cases = append(cases, readtest.Case{Name: fmt.Sprintf("%.40s", tree), Text: objective(tree), Want: minimizing(want)})
	}
	for tree, says := range map[string]string{
		"o2 v0 v1":                         `file:14: objective "_sobj[1]": a product of the variable "_svar[2]" is nonlinear`,
		"o5 v0 n2":                         "a power of",
		"o5 n2 v0":                         "a power of",
		"o3 n1 v0":                         "the reciprocal of",
		"o41 v0":                           "sin of",
		"o35 o22 v0 n1 n1 n2":              "a comparison of",
		"o64 2 n1 n0 n2 v0":                "piecewise-linear terms are not supported",
		"o3 v0 n0":                         "division by zero",
		"o43 n0":                           "no finite value",
		"o7":                               "no known operator",
		"o54 2000000000 v0":                "expected a number",
		strings.Repeat("o16 ", 2e5) + "v0": "nested more than",
	} {
		cases = append(cases, readtest.Case{Name: fmt.Sprintf("%.40s", tree), Text: objective(tree), Says: says})
	}
	squares, doubles := []string{"0 0|n3"}, []string{"1 0|0 1|n0"}
	for v := 2; v < 62; v++ {
		squares = append(squares, fmt.Sprintf("0 0|o2|v%d|v%d", v, v))
		doubles = append(doubles, fmt.Sprintf("0 0|o0|v%d|v%d", v, v))
	}
	return append(cases, []readtest.Case{
		{Name: "rounded", Text: objective("o2 o39 n2 v0"), Want: minimizing("0 +1.4142135623730951 x"), Says: "rounded to float64"},
		{Name: "definitions", Text: objective("o2 n2 v3", "1 0|0 3|n5", "2 0|1 1|2 10|v2"), Want: minimizing("110 +66 x +2 y")},
		{Name: "doubles", Text: objective("v62", doubles...), Want: minimizing("0 +1152921504606846976 x")},
		{Name: "squares", Text: objective("v62", squares...), Says: "more than 10000 digits"},
	}...)
}

func TestFiles(t *testing.T) { readtest.Run(t, wholeCases()) }
func TestTrees(t *testing.T) { readtest.Run(t, treeCases()) }
func FuzzRead(f *testing.F)  { readtest.Fuzz(f, slices.Concat(wholeCases(), treeCases())) }

func TestNoCutPassesInSilence(t *testing.T) {
	for _, text := range []string{lines(whole), toBinary(lines(whole), 'b', binary.LittleEndian)} {
		for end := range len(text) {
			if got, says := readtest.Read(t, text[:end]); says == "" {
				t.Fatalf("%q is read as %s", text[:end], got)
			}
		}
	}
}

func TestAnyPrintingOfADoubleIsItsShortestDecimal(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		f := math.Ldexp(random.NormFloat64(), random.IntN(400)-200)
		text := objective("n" + strconv.FormatFloat(f, 'g', 17+random.IntN(10), 64))
		want := minimizing(num.Shortest(f).String())
		readtest.Run(t, []readtest.Case{{Name: "text", Text: text, Want: want}, {Name: "binary", Text: toBinary(text, 'b', binary.LittleEndian), Want: want}})
	}
}

func TestExpansionIsLimited(t *testing.T) {
	const columns = 20_000
	var text strings.Builder
	fmt.Fprintf(&text, "g|%d 0 1|0 0|0 0|0 0|0 0|0 0|0 0|0 0|0 0|O0 0|%so54|%d", columns, strings.Repeat("o16|", columns), columns)
	for j := range columns {
		fmt.Fprintf(&text, "|v%d", j)
	}
	readtest.Run(t, []readtest.Case{{Name: "negations", Text: lines(text.String()), Says: "expand past the limit"}})
}

func TestNames(t *testing.T) {
	for _, c := range []struct{ row, col, want, warning string }{
		{"a\r\nb['x y']\r\ncost\r\n", "v\nw\nx\ny\nz\n", "cost [a b['x y']] z", ""},
		{"a\nb\n", "v\nw\n", "_sobj[1] [a b] _svar[5]", "m.col: it has 2 names, and the model needs 5; the file is ignored"},
		{"a\na\ncost\n", "v\nw\nx\ny\nz", "_sobj[1] [_scon[1] _scon[2]] z", `m.row:2: the name "a" comes twice`},
	} {
		stub := filepath.Join(t.TempDir(), "m")
		for extension, text := range map[string]string{".nl": lines(whole), ".row": c.row, ".col": c.col} {
			if err := os.WriteFile(stub+extension, []byte(text), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		p, warnings, err := format.Read(stub+".nl", format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		got, said := fmt.Sprintf("%s %s %s", p.ObjectiveName, p.RowNames, p.ColumnNames[4]), strings.Join(warnings, "")
		if got != c.want || !strings.Contains(said, c.warning) || c.warning == "" && said != "" {
			t.Errorf("got %s and %q, want %s and %q", got, said, c.want, c.warning)
		}
	}
}
