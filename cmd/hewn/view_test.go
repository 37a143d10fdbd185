package main

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func TestViewSaysHowToInstallTheViewer(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	if got := runHewn(t, "view", "part.stl"); got.status != exitFailed || !strings.Contains(got.stderr, "go install ./cmd/hewn-view") {
		t.Errorf("%+v", got)
	}
}

func TestViewPassesOnItsFlagsAndTheViewersError(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the stand-in is a shell script")
	}
	folder := t.TempDir()
	t.Setenv("PATH", folder)
	script := "#!/bin/sh\necho \"$@\"\necho 'hewn-view: no display' >&2\nexit 1\n"
	if err := os.WriteFile(filepath.Join(folder, viewerProgram), []byte(script), 0o755); err != nil {
		t.Fatal(err)
	}
	got := runHewn(t, "view", "a.scad", "-D", "w=2", "--limit", "triangles=2K", "--smooth", "--language", "2025", "--lazy-union")
	if want := (outcome{exitFailed, "--define=w=2 --limit=triangles=2000 --language=2025 --lazy-union --smooth -- a.scad\n", "hewn: no display\n"}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
