package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestManyInputsGoOnPastABadOne(t *testing.T) {
	first, last := tempFile(t, "first.scad", "cube(1);"), tempFile(t, "last.scad", "sphere(1);")
	folder := filepath.Join(t.TempDir(), "thumbs") + "/"
	o := runHewn(t, "render", first, tempFile(t, "bad.scad", "cube(;"), last, "--size", "40x30", "-o", folder)
	if o.status != 1 || !strings.Contains(o.stderr, "bad.scad") || !strings.Contains(o.stderr, "1 of 3") {
		t.Errorf("status %d: %s", o.status, o.stderr)
	}
	if written, _ := os.ReadDir(folder); len(written) != 2 {
		t.Errorf("the folder holds %v", written)
	}
	picture, err := os.ReadFile(folder + "last.png")
	if alone := runHewn(t, "render", last, "--size", "40x30", "-o", "-"); err != nil || !bytes.Equal(picture, []byte(alone.stdout)) {
		t.Errorf("the last picture is not that of a run of its own: %v", err)
	}
	if o := runHewn(t, "render", first, last, "-o", folder+"one.png"); o.status != 2 {
		t.Errorf("two inputs for one picture end with status %d", o.status)
	}
}
