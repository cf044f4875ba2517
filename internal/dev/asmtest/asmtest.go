// Package asmtest interprets the text of generated amd64 assembly, so that the
// AVX-512 kernels are executed by tests on processors that cannot run them.
//
// It knows only the instructions those kernels use. Their AVX2 twins use the
// same ones, and comparing these with the hardware tests the interpreter.
package asmtest

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"testing"
)

// Program is the assembly of the package under test. It is not safe for concurrent use.
type Program struct {
	t         testing.TB
	functions map[string]*function
}

// Load reads the amd64 assembly files in the working directory.
func Load(t testing.TB) *Program {
	t.Helper()
	p := &Program{t, map[string]*function{}}
	files, err := filepath.Glob("*_amd64.s")
	if err != nil || len(files) == 0 {
		t.Fatalf("no assembly files: %v", err)
	}
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		splitFunctions(p.functions, string(text))
	}
	return p
}

// Interpret replaces the function that each pointer points to by one that
// interprets its text. A function that is not written in assembly stays.
// The replacement panics if the code reaches outside a slice or its frame.
func (p *Program) Interpret(pointers ...any) {
	p.t.Helper()
	for _, pointer := range pointers {
		target := reflect.ValueOf(pointer).Elem()
		name := runtime.FuncForPC(target.Pointer()).Name()
		f := p.functions[name[strings.LastIndexByte(name, '.')+1:]]
		if f == nil {
			continue
		}
		if err := f.compile(); err != nil {
			p.t.Fatalf("%s: %v", name, err)
		}
		signature := target.Type()
		target.Set(reflect.MakeFunc(signature, func(args []reflect.Value) []reflect.Value { return call(f, signature, args) }))
	}
}

// RequireExecuted fails the test unless there are functions whose names end in
// suffix, and each of their instructions has been interpreted.
func (p *Program) RequireExecuted(suffix string) {
	p.t.Helper()
	found := false
	for name, f := range p.functions {
		if !strings.HasSuffix(name, suffix) {
			continue
		}
		found = true
		for i, line := range f.lines {
			if f.code == nil || !f.code[i].executed {
				p.t.Errorf("%s never executed its instruction %d, %s", name, i, line)
				break
			}
		}
	}
	if !found {
		p.t.Errorf("no function's name ends in %s", suffix)
	}
}

// call lays out the arguments as Go's assembly convention does, and runs f.
func call(f *function, signature reflect.Type, args []reflect.Value) []reflect.Value {
	m := newMachine(f.frameSize, f.argumentSize)
	at := m.general[framePointer]
	for _, arg := range args {
		at = m.putArgument(at, arg)
	}
	m.run(f.code)
	results := make([]reflect.Value, signature.NumOut())
	for i := range results {
		result, size := reflect.New(signature.Out(i)), int(signature.Out(i).Size())
		copy(bytesAt(result.UnsafePointer(), size), m.memory(at, size))
		results[i], at = result.Elem(), at+uint64(size)
	}
	return results
}

// putArgument stores arg at an address, and returns the address after it.
func (m *machine) putArgument(at uint64, arg reflect.Value) uint64 {
	size := int(arg.Type().Size())
	if size%8 != 0 {
		panic(fmt.Sprintf("asmtest: an argument of type %v is not whole words", arg.Type()))
	}
	switch arg.Kind() {
	case reflect.Slice:
		m.setWord(at, m.attach(arg.UnsafePointer(), arg.Len()*int(arg.Type().Elem().Size())))
		m.setWord(at+8, uint64(arg.Len()))
		m.setWord(at+16, uint64(arg.Cap()))
	case reflect.Pointer:
		m.setWord(at, m.attach(arg.UnsafePointer(), unbounded))
	default:
		value := reflect.New(arg.Type())
		value.Elem().Set(arg)
		copy(m.memory(at, size), bytesAt(value.UnsafePointer(), size))
	}
	return at + uint64(size)
}
