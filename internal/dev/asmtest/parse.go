package asmtest

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// function is one TEXT block.
type function struct {
	frameSize, argumentSize int
	lines                   []string
	labels                  map[string]int // to the line that follows
	code                    []instruction  // nil until compiled
}

type instruction struct {
	execute  semantics
	operands []operand // the destination is last
	executed bool
}

type operandKind int

const (
	immediate operandKind = iota // or a label, whose value is its line
	general
	vector
	memory
)

type operand struct {
	kind     operandKind
	value    uint64 // of an immediate, or a displacement
	register int    // or a base
	lanes    int
	index    int
	scale    uint64 // 0 without an index
}

// generalNames numbers the registers. SP and FP are the assembler's names for
// the function's own frame and its arguments.
var generalNames = []string{"SP", "FP", "AX", "BX", "CX", "DX", "SI", "DI", "BP", "R8", "R9", "R10", "R11", "R12", "R13", "R14", "R15"}

const stackPointer, framePointer = 0, 1

var (
	textLine      = regexp.MustCompile(`^TEXT ·(\w+)\(SB\),.* \$(\d+)-(\d+)$`)
	vectorOperand = regexp.MustCompile(`^([XYZ])(\d+)$`)
	memoryOperand = regexp.MustCompile(`^(?:[a-zA-Z]\w*\+)?(-?\d+)?\((\w+)\)(?:\((\w+)\*(\d)\))?$`)
)

func splitFunctions(functions map[string]*function, text string) {
	var f *function
	for line := range strings.Lines(text) {
		line, _, _ = strings.Cut(line, "//")
		trimmed := strings.TrimSpace(line)
		switch match := textLine.FindStringSubmatch(trimmed); {
		case match != nil:
			f = &function{frameSize: number(match[2]), argumentSize: number(match[3]), labels: map[string]int{}}
			functions[match[1]] = f
		case strings.HasSuffix(trimmed, ":"):
			f.labels[strings.TrimSuffix(trimmed, ":")] = len(f.lines)
		case trimmed != "" && line[0] == '\t':
			f.lines = append(f.lines, trimmed)
		}
	}
}

// number reads digits that a pattern has matched. None are 0.
func number(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}

func (f *function) compile() error {
	if f.code != nil {
		return nil
	}
	known := instructionSet()
	for _, line := range f.lines {
		words := strings.Fields(strings.ReplaceAll(line, ",", " "))
		next := instruction{execute: known[words[0]]}
		if next.execute == nil {
			return fmt.Errorf("%s: unknown instruction", line)
		}
		for _, word := range words[1:] {
			o, ok := f.parseOperand(word)
			if !ok {
				return fmt.Errorf("%s: unknown operand %s", line, word)
			}
			next.operands = append(next.operands, o)
		}
		f.code = append(f.code, next)
	}
	return nil
}

func (f *function) parseOperand(word string) (operand, bool) {
	if line, ok := f.labels[word]; ok {
		return operand{value: uint64(line)}, true
	}
	if digits, ok := strings.CutPrefix(word, "$"); ok {
		if signed, err := strconv.ParseInt(digits, 0, 64); err == nil {
			return operand{value: uint64(signed)}, true
		}
		unsigned, err := strconv.ParseUint(digits, 0, 64)
		return operand{value: unsigned}, err == nil
	}
	if match := vectorOperand.FindStringSubmatch(word); match != nil {
		return operand{kind: vector, register: number(match[2]), lanes: 2 << (match[1][0] - 'X')}, true
	}
	if match := memoryOperand.FindStringSubmatch(word); match != nil {
		o := operand{kind: memory, value: uint64(number(match[1])), register: slices.Index(generalNames, match[2])}
		if match[3] != "" {
			o.index, o.scale = slices.Index(generalNames, match[3]), uint64(number(match[4]))
		}
		return o, o.register >= 0 && o.index >= 0
	}
	register := slices.Index(generalNames, word)
	return operand{kind: general, register: register}, register >= 0
}
