package main

import (
	"math"
	"strings"
	"testing"
)

const inchSquare = "0\nSECTION\n2\nHEADER\n9\n$INSUNITS\n70\n1\n9\n$LUNITS\n70\n4\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n" +
	"0\nLWPOLYLINE\n70\n1\n10\n0\n20\n0\n10\n1\n20\n0\n10\n1\n20\n1\n10\n0\n20\n1\n0\nENDSEC\n0\nEOF\n"

func TestConversionsKeepTheTrueSize(t *testing.T) {
	inModelFolder(t, map[string]string{
		"cube.scad": "cube(20);", "small.scad": "cube(0.02);", "far.scad": "translate([5e5, 5.4e6, 300]) cube(1.3);",
		"inch.dxf": inchSquare, "cloud.xyz": "0 0 0\n1 0 0\n0 1 0\n0 0 2\n",
	})
	// Later lines read what earlier ones wrote.
	for _, c := range []struct {
		line, says, unit string
		volume           float64
	}{
		{"cube.scad -o a.3mf", "", "mm", 8000},
		{"a.3mf -o a.glb", "", "m", 8e-6},
		{"a.glb -o b.3mf", "", "mm", 8000},
		{"a.glb -o a.stl", "--to-unit mm", "", 8e-6},
		{"a.glb --to-unit mm -o a.stl", "", "", 8000},
		{"a.glb --to-unit cm --scale 2 -o a.obj", "", "", 64},
		{"a.glb --to-unit in -o b.3mf", "keeps the true size", "mm", 8000},
		{"a.glb --unit cm -o b.3mf", "", "mm", 0.008},
		{"a.glb -o a.svg", "", "mm", 400},
		{"a.3mf --to-unit cm -o a.dxf", "", "cm", 4},
		{"a.3mf --to-unit cm -o a.hwn", "", "", 8},
		{"cube.scad -o b.glb", "20 m long; --unit", "m", 8000},
		{"cube.scad --unit mm -o b.glb", "", "m", 8e-6},
		{"small.scad -o b.3mf", "0.02 mm long; --unit", "mm", 8e-6},
		{"inch.dxf -o a.svg", "", "mm", 645.16},
		{"inch.dxf -o a.dxf", "", "in", 1},
		{"far.scad -o far.glb", "", "m", 2.197},
		{"far.glb -o far.obj --to-unit m", "", "", 2.197},
	} {
		args := strings.Fields("convert " + c.line)
		o := runHewn(t, args...)
		if o.status != exitDone || !strings.Contains(o.stderr, c.says) || (o.stderr == "") != (c.says == "") {
			t.Fatalf("%s gave %+v", c.line, o)
		}
		_, output, _ := strings.Cut(c.line, "-o ")
		got := runJSON[struct {
			Volume float64
			Unit   string
		}](t, "measure", strings.Fields(output)[0])
		if got.Unit != c.unit || math.Abs(got.Volume/c.volume-1) > 1e-5 {
			t.Errorf("%s measures %+v, want %g in %q", c.line, got, c.volume, c.unit)
		}
	}
	if got := runJSON[struct{ Centroid [3]float64 }](t, "measure", "far.glb").Centroid; math.Abs(got[1]-5400000.65) > 1e-6 {
		t.Errorf("the far cube is at %v", got)
	}
	for line, says := range map[string]string{
		"far.scad -o far.stl":             "far from the origin",
		"cube.scad --to-unit m -o x.stl":  "states no unit",
		"cube.scad --unit yard -o x.stl":  "none of um, mm",
		"cube.scad --scale 0 -o x.stl":    "positive",
		"cube.scad --scale 2 -o new.yaml": "cannot be rescaled",
	} {
		if o := runHewn(t, strings.Fields("convert "+line)...); !strings.Contains(o.stderr, says) {
			t.Errorf("%s gave %+v", line, o)
		}
	}
	if o := runHewn(t, "slice", "inch.dxf", "-o", "layer.svg"); !strings.Contains(o.stderr, "sliced as millimetres") {
		t.Errorf("slicing inches gave %+v", o)
	}
	runHewn(t, "convert", "cloud.xyz", "--scale", "3", "-o", "large.xyz")
	if got := mustRead(t, "large.xyz"); !strings.Contains(got, "0 0 6") {
		t.Errorf("the scaled cloud is\n%s", got)
	}
}
