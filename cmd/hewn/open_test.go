package main

import (
	"os"
	"path/filepath"
	"testing"
)

func TestNamesThatAreNotUTF8(t *testing.T) {
	model, mesh := filepath.Join(t.TempDir(), "pi\xe8ce.scad"), filepath.Join(t.TempDir(), "pi\xe8ce.stl")
	if err := os.WriteFile(model, []byte("cube(2);"), 0o600); err != nil {
		t.Skip("this file system takes only UTF-8:", err)
	}
	if got := runHewn(t, "convert", model, "-o", mesh); got.status != exitDone {
		t.Fatal(got.stderr)
	}
	if _, err := os.Stat(mesh); err != nil {
		t.Error(err)
	}
}
