package lpfile_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/xprec/xprec"
	"github.com/xprec/xprec/arith/double"
	"github.com/xprec/xprec/lpfile"
)

func ExampleRead() {
	model, err := lpfile.Read("../testdata/diet.mps")
	if err != nil {
		log.Fatal(err)
	}
	solution, err := xprec.Solve(context.Background(), model, double.Float{}, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s %.18f\n", solution.Status, solution.Objective)
	// Output: optimal 2.401434515471171952
}

func ExampleEncode() {
	const text = `Maximize
 profit: 3 x + 1/3 y
Subject To
 labour: x + 0.1 y <= 4
Generals
 x
End
`
	model, warnings, err := lpfile.Decode(strings.NewReader(text), "plan.lp")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(warnings)
	if _, err := lpfile.Encode(os.Stdout, model, lpfile.MPS); err != nil {
		log.Fatal(err)
	}
	// Output:
	// [plan.lp:6: integrality is ignored, so this is the model's LP relaxation]
	// NAME          model FREE
	// OBJSENSE
	//     MAX
	// ROWS
	//  N  profit
	//  L  labour
	// COLUMNS
	//     x         profit    3
	//     x         labour    1
	//     y         profit    1/3
	//     y         labour    0.1
	// RHS
	//     RHS       labour    4
	// * xprec: model is ""
	// ENDATA
}

func ExampleEncodeCertificate() {
	model, _, err := lpfile.Decode(strings.NewReader("Maximize\n x\nSubject To\n limit: 3 x <= 1\nEnd\n"), "third.lp")
	if err != nil {
		log.Fatal(err)
	}
	solution, err := xprec.Solve(context.Background(), model, double.Float{}, &xprec.Options{Exact: true})
	if err != nil {
		log.Fatal(err)
	}
	if err := lpfile.EncodeCertificate(os.Stdout, model, solution); err != nil {
		log.Fatal(err)
	}
	// Output:
	// % This certificate of xprec shows that the problem is optimal.
	// VER 1.0
	// VAR 1
	// x
	// INT 0
	// OBJ max
	// 1  0 1
	// CON 2 1
	// x#bound#lower G 0  1  0 1
	// limit#upper L 1  1  0 3
	// RTP range 1/3 1/3
	// SOL 1
	// solution 1  0 1/3
	// DER 1
	// #optimum L 1/3 OBJ { lin 1  1 1/3 } -1
}

func ExampleError() {
	_, _, err := lpfile.Decode(strings.NewReader("Minimize\n cost: 2,5 x\nEnd\n"), "plan.lp")
	if fault, ok := errors.AsType[*lpfile.Error](err); ok {
		fmt.Println("line", fault.Line)
		fmt.Println(fault)
	}
	// Output:
	// line 2
	// plan.lp:2: "2,5": not a number; use a decimal point, and no commas
	//     cost: 2,5 x
}
