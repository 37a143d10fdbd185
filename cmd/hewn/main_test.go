package main

import (
	"context"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hewn3d/hewn/internal/parallel"
)

// outcome is what a run of the program leaves behind.
type outcome struct {
	status         int
	stdout, stderr string
}

// runHewn runs the program in this process.
func runHewn(t testing.TB, args ...string) outcome {
	t.Helper()
	return runHewnUnder(t.Context(), args...)
}

func runHewnUnder(ctx context.Context, args ...string) outcome {
	var stdout, stderr strings.Builder
	status := run(ctx, args, strings.NewReader(""), &stdout, &stderr)
	return outcome{status, stdout.String(), stderr.String()}
}

// runJSON runs the program with --json, expects success, and decodes its report.
func runJSON[Report any](t testing.TB, args ...string) (report Report) {
	t.Helper()
	got := runHewn(t, append(args, "--json")...)
	if got.status != exitDone {
		t.Fatalf("hewn %q: status %d: %s", args, got.status, got.stderr)
	}
	if err := json.Unmarshal([]byte(got.stdout), &report); err != nil {
		t.Fatalf("hewn %q: %v in %s", args, err, got.stdout)
	}
	return report
}

// tempFile writes a file in a new directory and returns its path.
func tempFile(t testing.TB, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestEveryCommandHasHelpWithExamples(t *testing.T) {
	overall := runHewn(t, "--help").stdout
	for _, c := range commands {
		if c.hidden {
			continue
		}
		got := runHewn(t, c.name, "--help")
		if got.status != exitDone || !strings.Contains(got.stdout, "Examples:") || !strings.Contains(got.stdout, "--threads") {
			t.Errorf("%s --help gives %+v", c.name, got)
		}
		if !strings.Contains(overall, c.summary[:20]) {
			t.Errorf("--help does not list %s", c.name)
		}
	}
}

func TestExitStatuses(t *testing.T) {
	for _, c := range []struct {
		args   string
		status int
		says   string
	}{
		{"--version", exitDone, "hewn "},
		{"tre x.stl", exitUsage, `did you mean "tree"`},
		{"part.stl", exitUsage, "hewn render part.stl"},
		{"tree", exitUsage, "hewn tree --help"},
		{"tree x.stl --kind oak", exitUsage, "oak"},
		{"tree x.stl --threads -1", exitUsage, "--threads"},
	} {
		got := runHewn(t, strings.Fields(c.args)...)
		if got.status != c.status || !strings.Contains(got.stdout+got.stderr, c.says) {
			t.Errorf("hewn %s gives %+v, want status %d and %q", c.args, got, c.status, c.says)
		}
	}
}

func TestPanicsShowNoStackTrace(t *testing.T) {
	t.Setenv("HEWN_DEBUG", "")
	err := runGuarded(func() error { panic("oops") })
	if err == nil || !strings.Contains(err.Error(), "oops") || strings.Contains(err.Error(), "goroutine") {
		t.Errorf("the error is %v", err)
	}
}

func failInWorker(int, int) error { panic("oops") }

func TestAWorkersStackShowsOnlyWhenDebugging(t *testing.T) {
	for _, debugging := range []string{"", "1"} {
		t.Setenv("HEWN_DEBUG", debugging)
		text := runGuarded(func() error { return parallel.For(t.Context(), 2, failInWorker) }).Error()
		if !strings.HasPrefix(text, "internal error: oops\nThis") || strings.Contains(text, "failInWorker") != (debugging != "") {
			t.Errorf("with HEWN_DEBUG=%s the error is %s", debugging, text)
		}
	}
}

func TestCommonFlagsMayComeBeforeTheCommand(t *testing.T) {
	inModelFolder(t, map[string]string{"bar.scad": "a = 1; cube([a, 1, 1]);", "render/empty.scad": ""})
	for line, want := range map[string]float64{
		"-q convert bar.scad -o out.stl":                                  1,
		"-D a=2 convert bar.scad -o out.stl":                              2,
		"--threads 1 -qDa=3 --limit=nodes=9K convert -o out.stl bar.scad": 3,
		"-L render -D a=4 convert bar.scad -o out.stl":                    4,
		"-o out.stl -D a=5 bar.scad":                                      5,
		"-q -L render -D a=6 -o out.stl bar.scad":                         6,
		"-D a=7 openscad -o out.stl bar.scad":                             7,
	} {
		requireDone(t, strings.Fields(line)...)
		if got := runJSON[struct{ Volume float64 }](t, "measure", "out.stl").Volume; got != want {
			t.Errorf("hewn %s gives the volume %g", line, got)
		}
	}
	for _, c := range commands {
		for _, line := range []string{"-q -D a=1 " + c.name + " --help", "-q help " + c.name} {
			if got := runHewn(t, strings.Fields(line)...); !strings.HasPrefix(got.stdout, "Usage: hewn "+c.name) {
				t.Errorf("hewn %s gives %+v", line, got)
			}
		}
	}
}
