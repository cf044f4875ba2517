package main

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"runtime/pprof"
	"strings"

	"github.com/xprec/xprec/internal/format/textfile"
	"github.com/xprec/xprec/internal/sys/machine"
)

// The heap may grow to the largest of these before a collection.
const (
	smallHeap      = 32 << 20 // so that a small solve never collects
	garbageBytes   = 6 << 20  // on top of what is live
	garbagePercent = 15       // of what is live, so that a large solve stays near its need
)

// Bytes of heap for each byte of a model's text, as measured on Netlib and on large problems.
const (
	// heapAtLeast is reached by any solve, so that collecting before then saves no memory.
	heapAtLeast = 4
	// heapAtMost allows for a factor of some size.
	heapAtMost = 16
)

// tuneRuntime suits the Go runtime to a short run on the largest file that args name.
func tuneRuntime(args []string) {
	const worthwhileText = 128 << 10 // repays the collection that PrepareHeap makes
	floor := int64(smallHeap)
	if text := textBytes(args); text >= worthwhileText {
		const mostTouched = 256 << 20 // bounds the waste if the command is no solve
		affordable := machine.Memory() / 4
		floor = max(floor, min(heapAtLeast*text, affordable))
		touched := min(heapAtMost*text, smallHeap/4+heapAtLeast/2*text, mostTouched)
		machine.PrepareHeap(min(max(smallHeap, heapAtMost*text), affordable), touched)
	}
	if os.Getenv("GOGC") == "" {
		allowGarbage(0, uint64(floor))
	}
}

// textBytes estimates the text in the largest file that args name.
func textBytes(args []string) (most int64) {
	const compression = 6 // gzip's on MPS files; the other methods gain more
	for _, arg := range args {
		info, err := os.Stat(arg)
		if err != nil {
			continue
		}
		size := info.Size()
		if !strings.EqualFold(textfile.Extension(arg), filepath.Ext(arg)) {
			size *= compression
		}
		most = max(most, size)
	}
	return most
}

// allowGarbage sets the pace for a live heap of this size, and again after the next
// collection. The heap may always grow to floor.
func allowGarbage(live, floor uint64) {
	const smallestHeap = 4 << 20 // the runtime's, which it scales by the percentage too
	percent := max(garbagePercent, 100*max(garbageBytes, floor-min(live, floor))/max(live, smallestHeap))
	debug.SetGCPercent(int(percent))
	runtime.AddCleanup(new(*byte), func(struct{}) {
		var memory runtime.MemStats // runtime/metrics has the live heap, but costs every start-up
		runtime.ReadMemStats(&memory)
		allowGarbage(memory.NextGC*100/(100+percent), floor)
	}, struct{}{})
}

// startProfiles writes the profiles that XPREC_CPUPROFILE and XPREC_MEMPROFILE
// name, for "go tool pprof". Call the result when the work is done.
func startProfiles() (finish func()) {
	cpu, memory := createProfile("XPREC_CPUPROFILE"), createProfile("XPREC_MEMPROFILE")
	if cpu != nil {
		warnOfProfile(pprof.StartCPUProfile(cpu))
	}
	if memory == nil {
		runtime.MemProfileRate = 0
	}
	return func() {
		if cpu != nil {
			pprof.StopCPUProfile()
			warnOfProfile(cpu.Close())
		}
		if memory != nil {
			runtime.GC() // the profile is as of the last collection
			warnOfProfile(pprof.Lookup("allocs").WriteTo(memory, 0))
			warnOfProfile(memory.Close())
		}
	}
}

func createProfile(variable string) *os.File {
	path := os.Getenv(variable)
	if path == "" {
		return nil
	}
	file, err := os.Create(path)
	warnOfProfile(err)
	return file
}

func warnOfProfile(err error) {
	if err != nil {
		fmt.Fprintln(os.Stderr, "warning: profile:", err)
	}
}
