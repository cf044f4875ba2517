package machine

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"syscall"
	"testing"
)

func TestGroupLimit(t *testing.T) {
	for name, test := range map[string]struct {
		files map[string]string
		want  int64
	}{
		"version 2":  {map[string]string{"self": "0::/a/b\n", "a/b/memory.max": "5000\n", "a/memory.max": "max\n"}, 5000},
		"ancestor":   {map[string]string{"self": "0::/a/b\n", "a/b/memory.max": "5000\n", "a/memory.max": "700\n"}, 700},
		"version 1":  {map[string]string{"self": "5:cpu:/c\n4:memory:/a\n0::/\n", "memory/a/memory.limit_in_bytes": "900\n", "c/memory.max": "1\n"}, 900},
		"container":  {map[string]string{"self": "4:memory:/docker/1f\n", "memory/memory.limit_in_bytes": "800\n"}, 800},
		"outside":    {map[string]string{"self": "0::/../..\n", "memory.max": "600\n"}, 600},
		"no limit":   {map[string]string{"self": "0::/a\n", "a/memory.max": "max\n"}, unknown},
		"no cgroups": {nil, unknown},
	} {
		mount := t.TempDir()
		for path, text := range test.files {
			path = filepath.Join(mount, path)
			if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
				t.Fatal(err)
			}
			if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
				t.Fatal(err)
			}
		}
		if got := groupLimit(filepath.Join(mount, "self"), mount); got != test.want {
			t.Errorf("%s: got %d, want %d", name, got, test.want)
		}
	}
}

// A child process lowers a limit, and then allocates all that Memory promises.
func TestMemoryFitsUnderResourceLimit(t *testing.T) {
	const variable = "XPREC_TEST_RESOURCE"
	resources := map[string]int{"addresses": syscall.RLIMIT_AS, "data": syscall.RLIMIT_DATA}
	if resource, isChild := resources[os.Getenv(variable)]; isChild {
		allocateUnder(t, resource)
		return
	}
	for name := range resources {
		child := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
		child.Env = append(os.Environ(), variable+"="+name)
		if output, err := child.CombinedOutput(); err != nil {
			t.Errorf("%s: %v\n%s", name, err, output)
		}
	}
}

func allocateUnder(t *testing.T, resource int) {
	const limit, pieces = 3 << 30, 16
	if info, _ := debug.ReadBuildInfo(); slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("the race detector reserves terabytes")
	}
	if err := syscall.Setrlimit(resource, &syscall.Rlimit{Cur: limit, Max: limit}); err != nil {
		t.Skip(err)
	}
	var now syscall.Rlimit
	if syscall.Getrlimit(resource, &now) != nil || now.Cur != limit {
		t.Skip("an emulator ignores the limit")
	}
	if Memory() >= limit {
		t.Fatalf("%d bytes are promised under a limit of %d", Memory(), int64(limit))
	}
	var kept [pieces][]byte
	for k := range kept {
		kept[k] = make([]byte, Memory()/pieces) // never touched
	}
	runtime.KeepAlive(kept)
}
