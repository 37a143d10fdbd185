package main

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const drilledBlock = `objects:
  - material: brass
    difference:
      - box: {min: [0, 0, 0], max: [3, 3, 0.1]}
      - box: {min: [1, 1, 0], max: [2, 2, 0.1]}
`

const openSquare = "OFF\n4 1 0\n0 0 0\n2 0 0\n2 2 0\n0 2 0\n4 0 1 2 3\n"

type measured struct {
	Volume        *float64
	Area          float64
	Bounds        [2][3]float64
	Centroid      [3]float64
	Closed        bool
	Shells, Genus int
}

func TestConvertedSolidsMeasureTheSame(t *testing.T) {
	source := tempFile(t, "block.yaml", drilledBlock)
	for _, ending := range []string{".stl", ".obj", ".ply", ".off", ".3mf", ".glb", ".stl.gz"} {
		out := filepath.Join(t.TempDir(), "block"+ending)
		report := runJSON[map[string]float64](t, "convert", source, "-o", out)
		if report["triangles"] != 32 || len(report) != 4 {
			t.Errorf("%s: %v", ending, report)
		}
		for _, name := range []string{source, out} {
			m := runJSON[measured](t, "measure", name)
			if !m.Closed || math.Abs(*m.Volume-0.8) > 1e-6 || math.Abs(m.Area-17.6) > 1e-6 || m.Shells != 1 || m.Genus != 1 ||
				m.Bounds[1][0] != 3 || math.Abs(m.Centroid[2]-0.05) > 1e-6 {
				t.Errorf("%s: %+v", name, m)
			}
		}
	}
}

func TestAnOpenMeshIsMeasuredAndConvertedAndLeftOutOfASolid(t *testing.T) {
	sheet := tempFile(t, "sheet.off", openSquare)
	if m := runJSON[measured](t, "measure", sheet); m.Closed || m.Volume != nil || m.Area != 4 {
		t.Errorf("got %+v", m)
	}
	out := filepath.Join(filepath.Dir(sheet), "sheet.stl")
	if got := runHewn(t, "convert", sheet, "-o", out); got.status != exitDone || !strings.Contains(got.stderr, "warning") {
		t.Errorf("got %+v", got)
	}
	scene := filepath.Join(filepath.Dir(sheet), "cut.yaml")
	if err := os.WriteFile(scene, []byte("objects: [difference: [sphere: {radius: 1}, model: sheet.off]]"), 0o666); err != nil {
		t.Fatal(err)
	}
	if got := runHewn(t, "convert", scene, "-o", out); got.status != exitDone || !strings.Contains(got.stderr, "sheet.off: warning: left 1 open sheet out") {
		t.Errorf("got %+v", got)
	}
}

func TestConvertSaysWhatItRepaired(t *testing.T) {
	inward := tempFile(t, "inward.off", "OFF\n4 4 0\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n3 0 1 2\n3 1 0 3\n3 2 1 3\n3 0 2 3\n")
	if got := runHewn(t, "convert", inward, "-o", inward+".obj"); !strings.Contains(got.stderr, "inward.off: repaired: reoriented 4 triangles") {
		t.Errorf("got %+v", got)
	}
}

func TestConvertAndMeasureRefuseBadFlags(t *testing.T) {
	source := tempFile(t, "block.yaml", drilledBlock)
	for _, args := range [][]string{
		{"convert", source}, {"convert", source, "-o", source + ".doc"}, {"convert", source, "-o", source + ".stl", "--tolerance", "-1"},
		{"measure", source, "--via", "guess"}, {"measure", source, "--depth", "-1"},
	} {
		if got := runHewn(t, args...); got.status != 2 {
			t.Errorf("%q: %+v", args, got)
		}
	}
}
