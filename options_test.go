package hewn_test

import (
	"os/exec"
	"reflect"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/internal/parallel"
)

func TestWithThreadsSetsTheWorkers(t *testing.T) {
	for n, want := range map[int]int{1: 1, 7: 7, 0: runtime.GOMAXPROCS(0), -1: runtime.GOMAXPROCS(0)} {
		if got := parallel.Workers(hewn.WithThreads(t.Context(), n)); got != want {
			t.Errorf("%d threads give %d workers, want %d", n, got, want)
		}
	}
}

func TestDocumentationShowsEveryField(t *testing.T) {
	for _, kind := range []reflect.Type{reflect.TypeFor[hewn.Limits](), reflect.TypeFor[hewn.Error]()} {
		page, err := exec.Command("go", "doc", ".", kind.Name()).Output()
		if err != nil {
			t.Fatal(err)
		}
		for field := range kind.Fields() {
			if !regexp.MustCompile(`(?m)^\s*//.*\b` + field.Name + `\b`).Match(page) {
				t.Errorf("go doc does not describe %s.%s", kind.Name(), field.Name)
			}
		}
	}
}

// The check of the API does not look behind an alias, so this holds the released fields to their types.
var (
	_ = hewn.Limits{Bytes: int64(1), Voxels: int64(1), Steps: int64(1), Compression: int(1), Files: int(1), Nesting: int(1), //nolint:unconvert
		Nodes: int(1), Triangles: int(1), Pixels: int(1), Recursion: int(1), Elements: int(1)}.WithDefaults() //nolint:unconvert
	_ error = &hewn.Error{File: "", Line: int(1), Column: int(1), Err: error(nil)} //nolint:unconvert
)

func TestAModelMayCollapseAPart(t *testing.T) {
	for _, collapse := range []string{"scale(0)", "multmatrix([[0, 0, 0, 0], [0, 0, 0, 0], [0, 0, 0, 0]])"} {
		model, err := hewn.Read(t.Context(), strings.NewReader("cube(1); "+collapse+" cube(5);"), "a.scad", hewn.Options{})
		if err != nil || model.Bounds(0).Max.X != 1 {
			t.Errorf("%s gives %v", collapse, err)
		}
	}
}
