package study_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/xprec/xprec/lpfile"
	"github.com/xprec/xprec/study"
)

func ExampleRun() {
	model, _, err := lpfile.Decode(strings.NewReader(`
Maximize
 x + y
Subject To
 7 x + 3 y <= 10
 2 x + 9 y <= 10
End`), "example")
	if err != nil {
		log.Fatal(err)
	}
	s, err := study.Run(context.Background(), model, &study.Options{Digits: 20})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.32s, unique: %v\n", s.Reference.Objective, *s.Reference.Unique)
	fmt.Println("cheapest for 20 digits:", s.Cheapest)
	// Output:
	// 1.929824561403508771929824561403, unique: true
	// cheapest for 20 digits: double
}
