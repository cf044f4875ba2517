package nametable

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestAgreesWithMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var table Table
	numbers := map[string]int{}
	for range 50_000 {
		name := fmt.Sprint(strings.Repeat("x", random.IntN(24)), random.IntN(2000))
		name = name[:len(name)-random.IntN(2)]
		want, known := numbers[name]
		if found := table.Find([]byte(name)); known != (found >= 0) || known && found != want {
			t.Fatalf("Find(%q) = %d; the map has %d, %t", name, found, want, known)
		}
		if !known {
			want = len(numbers)
			numbers[name] = want
		}
		if number, added := table.Add([]byte(name)); number != want || added == known {
			t.Fatalf("Add(%q) = %d, %t; want %d, %t", name, number, added, want, !known)
		}
	}
	for name, number := range numbers {
		if table.Names[number] != name {
			t.Fatalf("name %d is %q, want %q", number, table.Names[number], name)
		}
	}
}
