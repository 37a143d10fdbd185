package main

import (
	"math"
	"path/filepath"
	"strings"
	"testing"
)

func TestSimplifyWritesASmallerClosedMesh(t *testing.T) {
	source, folder := tempFile(t, "ring.yaml", cored), t.TempDir()
	out := filepath.Join(folder, "ring.stl")
	triangles := func(flags ...string) int {
		return runJSON[struct{ Triangles int }](t, append([]string{"convert", source, "-o", out, "--tolerance", "0.02"}, flags...)...).Triangles
	}
	before, full := triangles(), runJSON[measured](t, "measure", out)
	after, light := triangles("--simplify", "0.1"), runJSON[measured](t, "measure", out)
	if after > before/3 || !light.Closed || light.Genus != 1 || math.Abs(*light.Volume-*full.Volume) > 0.1*full.Area {
		t.Errorf("%d of %d triangles are left: %+v", after, before, light)
	}
	for cause, line := range map[string][]string{
		"positive length":   {source, "-o", out, "--simplify", "-1"},
		"not a mesh format": {source, "-o", filepath.Join(folder, "ring.vox"), "--simplify", "1"},
		"cannot simplify":   {tempFile(t, "square.off", openSquare), "-o", out, "--simplify", "1"},
	} {
		if got := runHewn(t, append([]string{"convert"}, line...)...); got.status == 0 || !strings.Contains(got.stderr, cause) {
			t.Errorf("%v: %+v", line, got)
		}
	}
}
