package main

import (
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/pprof"

	"github.com/xprec/xprec/internal/sys/machine"
)

// The heap may grow to the largest of these before a collection.
const (
	smallHeap      = 32 << 20 // so that a small solve never collects
	garbageBytes   = 6 << 20  // on top of what is live
	garbagePercent = 15       // of what is live, so that a large solve stays near its need
)

// useHugePages puts the start of the heap in huge pages, if args name a file large
// enough to repay one collection: page faults are a good part of a short solve.
// Go cannot advise its heap, but it reuses the memory of a slice that was advised.
func useHugePages(args []string) {
	const worthwhileFile = 128 << 10
	var size int64
	for _, arg := range args {
		if info, err := os.Stat(arg); err == nil {
			size = max(size, info.Size())
		}
	}
	if runtime.GOOS != "linux" || size < worthwhileFile {
		return
	}
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	// The slice is never touched, so it takes addresses and no memory.
	machine.PreferHugePages(make([]byte, min(expectedHeap(size), machine.Memory()/4)))
	runtime.GC()
}

// expectedHeap allows for compression, but less so once a wrong guess would be large.
func expectedHeap(fileBytes int64) int64 {
	const perPlainByte, perCompressedByte, large = 16, 64, 1 << 30
	return max(smallHeap, perPlainByte*fileBytes, min(perCompressedByte*fileBytes, large))
}

// tuneCollector suits the garbage collector to a short run, unless GOGC is set.
func tuneCollector() {
	if os.Getenv("GOGC") == "" {
		allowGarbage(0)
	}
}

// allowGarbage sets the pace for a live heap of this size, and again after the next collection.
func allowGarbage(live uint64) {
	const smallestHeap = 4 << 20 // the runtime's, which it scales by the percentage too
	percent := max(garbagePercent, 100*max(garbageBytes, smallHeap-min(live, smallHeap))/max(live, smallestHeap))
	debug.SetGCPercent(int(percent))
	runtime.AddCleanup(new(*byte), func(struct{}) {
		var memory runtime.MemStats // runtime/metrics has the live heap, but costs every start-up
		runtime.ReadMemStats(&memory)
		allowGarbage(memory.NextGC * 100 / (100 + percent))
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
