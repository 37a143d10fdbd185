package scad_test

import (
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"
	"weak"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/customizer"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/scad"
)

func tune(t testing.TB, text string, tuning *customizer.Run, options scad.Options) csg.Solid {
	t.Helper()
	model, err := scad.Read(customizer.WithRun(t.Context(), tuning), strings.NewReader(text), options)
	if err != nil {
		t.Fatal(err)
	}
	return model.Solid
}

func withSize(cache *customizer.Cache, size float64) *customizer.Run {
	return &customizer.Run{Cache: cache, Values: map[string]customizer.Value{"size": {Number: size}}}
}

func boundaryOf(t testing.TB, s csg.Solid) *brep.Solid {
	t.Helper()
	boundary, err := csg.ToBrep(t.Context(), s, csg.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return boundary
}

// The wanted values follow the rules of OpenSCAD's customizer.
func TestParametersComeFromComments(t *testing.T) {
	for text, want := range map[string]string{
		"// How wide\nw = 5; // [1:10]":                  "w (How wide) Parameters slider 5 1:0:10",
		"w = -5; // [0:0.5:10]":                          "w () Parameters slider -5 -5:0.5:10",
		"/* [ A ] */\nw = 5; // [50]":                    "w () A slider 5 0:0:50",
		"/* [a][b] */\n  // indented\nw = 5; // .25":     "w () a-b spin 5 -Inf:0.25:+Inf",
		"w = 5; // [1:12] or so":                         "w () Parameters spin 5 -Inf:0:+Inf",
		"w = 5; // [10:Small one, 20:L]":                 "w () Parameters menu 5 5=5 Small one=10 L=20",
		`s = "a;b"; // ["a;b", c d, "e,f":G]`:            "s () Parameters menu a;b a;b=a;b c d=c d G=e,f",
		`s = "{"; // 8`:                                  "s () Parameters text { 8",
		"/* [Global] */\non = true; // [1:2]":            "on () Global check true",
		"v = [1, 20]; // [0:2:10]":                       "v () Parameters vector [1, 20] 0:2:20",
		"a = 1 + 1;\nv = [1, 2, 3, 4, 5];\nu = undef;":   "",
		"/* [Hidden] */\na = 1;\n/* [B] */\nb = false;":  "b () B check false",
		"a = true;\nmodule m() {}\nb = 2;":               "a () Parameters check true",
		"include <lib.scad>\nx = 1; y = true; // [1:10]": "x () Parameters spin 1 -Inf:0:+Inf; y () Parameters check true",
	} {
		var tuning customizer.Run
		tune(t, text, &tuning, files("lib.scad", "own = 1;"))
		var got []string
		for _, p := range tuning.Parameters {
			line := fmt.Sprintf("%s (%s) %s %s %v", p.Name, p.Description, p.Group, strings.Fields("spin slider check menu text vector")[p.Kind], p.Default)
			switch p.Kind {
			case customizer.TextField:
				line += fmt.Sprint(" ", p.MaxLength)
			case customizer.SpinBox, customizer.Slider, customizer.VectorField:
				line += fmt.Sprintf(" %g:%g:%g", p.Min, p.Step, p.Max)
			}
			for _, c := range p.Choices {
				line += fmt.Sprintf(" %s=%v", c.Label, c.Value)
			}
			got = append(got, line)
		}
		if got := strings.Join(got, "; "); got != want {
			t.Errorf("%s\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestValuesWinOverDefines(t *testing.T) {
	text := customizer.Value{Type: customizer.Text, Text: `"\`}
	tuning := customizer.Run{Values: map[string]customizer.Value{"a": {Number: 1e-7}, "b": text, "c": text, "gone": text}}
	var echo string
	tune(t, `a = 1; b = 2; c = ""; echo(a, b, c);`, &tuning, scad.Options{Defines: []string{"a=3", "b=4"}, Echo: func(line string) { echo = line }})
	if p := tuning.Parameters; echo != `ECHO: 1e-7, 4, ""\"` || p[1].Default.Number != 2 || p[1].Value.Number != 4 || p[2].Value != text {
		t.Errorf("%s, with %+v", echo, p)
	}
}

func TestACacheChangesNothingButTheWork(t *testing.T) {
	const text = `size = 1;
		color("red") difference() { cube(9); sphere(4); cube("?"); }
		color("red") translate([8, 0, 0]) cube(size);
		translate([0, 20, 0]) difference() { union() { color("blue") cube(4); color("lime") translate([4, 0, 0]) cube(4); } cube([9, 1, size]); }
		translate([0, -20, 0]) surface("heights.dat");`
	cache := &customizer.Cache{}
	var first *graph.Node
	for i, size := range []float64{1, 2, 3, 2, 2} {
		var warnings [2][]string
		var areas [2]map[string]float64
		for k, with := range []*customizer.Cache{nil, cache} {
			options := files("heights.dat", fmt.Sprintf("1 1\n1 %d", 1+i/4))
			options.Warn = func(warning error) { warnings[k] = append(warnings[k], warning.Error()) }
			s := tune(t, text, withSize(with, size), options)
			if with != nil {
				if i > 0 && graph.Of(s).Children[0] != first {
					t.Errorf("run %d makes the first part again", i)
				}
				first, s = graph.Of(s).Children[0], customizer.Reuse(s)
			}
			mesh := boundaryOf(t, s).Mesh()
			areas[k] = map[string]float64{}
			for j := range mesh.Triangles {
				a, b, c := mesh.Triangle(j)
				areas[k][fmt.Sprint(mesh.Material(j))] += b.Sub(a).Cross(c.Sub(a)).Len()
			}
		}
		for paint, want := range areas[0] {
			if !near(areas[1][paint], want, 1e-9) {
				t.Errorf("run %d has an area of %g in %s, want %g", i, areas[1][paint], paint, want)
			}
		}
		if len(warnings[0]) != 1 || !slices.Equal(warnings[0], warnings[1]) {
			t.Errorf("run %d warns %q, want %q", i, warnings[1], warnings[0])
		}
	}
}

func TestACacheLetsGoOfOldRuns(t *testing.T) {
	cache := &customizer.Cache{}
	var made []weak.Pointer[graph.Node]
	for size := range 10 {
		made = append(made, weak.Make(graph.Of(tune(t, "size = 1; sphere(size + 1);", withSize(cache, float64(size)), scad.Options{}))))
	}
	runtime.GC()
	if kept := slices.DeleteFunc(made, func(p weak.Pointer[graph.Node]) bool { return p.Value() == nil }); len(kept) != 2 {
		t.Errorf("the shapes of %d runs are kept, want 2", len(kept))
	}
	runtime.KeepAlive(cache)
}

func TestReuseMeshesAnUnchangedOperationOnce(t *testing.T) {
	meshed := 0
	same := csg.Difference(csg.Sphere(geom.Vec3{}, 2), csg.Sphere(geom.V(2, 0, 0), 1))
	var last *geom.Mesh
	for size := range 5 {
		resolved, err := graph.Resolve(t.Context(), graph.Of(customizer.Reuse(csg.Difference(same, csg.Sphere(geom.Vec3{}, float64(size+1)/4)))), 0)
		if err != nil {
			t.Fatal(err)
		}
		if mesh := resolved.Children[0].Mesh; mesh != last {
			last = mesh
			meshed++
		}
	}
	if meshed != 1 {
		t.Errorf("it is meshed apart %d times", meshed)
	}
}

// BenchmarkTune runs and meshes a large model for the first time, and again with one parameter changed.
func BenchmarkTune(b *testing.B) {
	const text = `size = 10; $fn = 24;
		difference() {
			minkowski() { difference() { cube([120, 80, 30]); translate([6, 6, 6]) cube([108, 68, 30]); } sphere(2); }
			for (x = [10:5:110], y = [10:5:70]) translate([x, y, -5]) cylinder(h = 15, d = 3);
		}
		for (x = [0:6:120], y = [90:6:130]) translate([x, y, 0]) sphere(4);
		translate([-8, 40, 10]) difference() { sphere(size); cylinder(h = 99, r = size / 3, center = true); }`
	mesh := func(cache *customizer.Cache, size float64) {
		if boundaryOf(b, customizer.Reuse(tune(b, text, withSize(cache, size), scad.Options{}))).Bounds().Min.X > -7-size*0.9 {
			b.Fatal("the parameter has no effect")
		}
	}
	b.Run("first", func(b *testing.B) {
		for b.Loop() {
			mesh(&customizer.Cache{}, 10)
		}
	})
	b.Run("changed", func(b *testing.B) {
		cache, size := &customizer.Cache{}, 10.0
		mesh(cache, size)
		for b.Loop() {
			size += 0.001
			mesh(cache, size)
		}
	})
}
