package hewn_test

import (
	"os/exec"
	"reflect"
	"regexp"
	"runtime"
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
