package main

import (
	"context"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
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

type panicking struct{}

func (panicking) run(*job) error { panic("oops") }

func TestPanicsShowNoStackTrace(t *testing.T) {
	t.Setenv("HEWN_DEBUG", "")
	err := runGuarded(&job{}, panicking{})
	if err == nil || !strings.Contains(err.Error(), "oops") || strings.Contains(err.Error(), "goroutine") {
		t.Errorf("the error is %v", err)
	}
}
