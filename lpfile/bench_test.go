package lpfile

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"testing"
)

func BenchmarkDecode(b *testing.B) {
	const rows, columns, entries = 10_000, 20_000, 8
	random := rand.New(rand.NewPCG(1, 2))
	file := bytes.NewBufferString("ROWS\n N cost\n")
	for i := range rows {
		fmt.Fprintf(file, " L row%d\n", i)
	}
	file.WriteString("COLUMNS\n")
	for j := range columns {
		for k := range entries {
			fmt.Fprintf(file, " x%d row%d %.4f\n", j, k*rows/entries+random.IntN(rows/entries), random.NormFloat64())
		}
	}
	file.WriteString("ENDATA\n")
	model, _, err := Decode(file, "generated")
	if err != nil {
		b.Fatal(err)
	}
	for _, format := range []Format{MPS, LP} {
		b.Run(string(format), func(b *testing.B) {
			file.Reset()
			if _, err := Encode(file, model, format); err != nil {
				b.Fatal(err)
			}
			b.SetBytes(int64(file.Len()))
			b.ReportAllocs()
			for b.Loop() {
				if _, _, err := Decode(bytes.NewReader(file.Bytes()), "generated"); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
