package scad_test

import (
	"bytes"
	"image"
	"image/png"
	"math"
	"strings"
	"testing"
	"testing/fstest"

	"golang.org/x/image/font/gofont/gomono"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/scad"
)

const tetrahedron = `[[0,0,0],[1,0,0],[0,1,0],[0,0,1]]`

func TestVolumes(t *testing.T) {
	for text, want := range map[string]float64{
		`cube([1,2,3]);`:                    6,
		`cylinder(h=2, r=10);`:              2 * polygonArea(30, 10),
		`cylinder(h=2, d=2);`:               2 * polygonArea(5, 1),
		`cylinder(3, 2, 0, $fn=7);`:         polygonArea(7, 2),
		`cylinder(1, r=3, $fs=0.5, $fa=1);`: polygonArea(38, 3),
		`sphere(2, $fn=4);`:                 polygonArea(4, math.Sqrt2) * 2 * math.Sqrt2,
		`cube(0); cube(-1); sphere(0/0); cylinder(r=0); scale([1,0,1]) cube();`:         0,
		`polyhedron(` + tetrahedron + `, [[0,1,2],[0,3,1],[1,3,2],[2,3,0]]);`:           1.0 / 6,
		`polyhedron(` + tetrahedron + `, triangles=[[2,1,0],[0,3,1],[2,3,1],[0,3,2]]);`: 1.0 / 6,
		`difference() { cube(2); cube(1); }`:                                            7,
		`difference() { if (false) cube(9); echo(); %cube(9); cube(2); cube(1); }`:      7,
		`difference() { for (i=[]) cube(9); cube(2); }`:                                 0,
		`difference() { for (i=[0,3]) translate([i,0,0]) cube(2); #cube(1); }`:          15,
		`intersection_for (i=[0,1]) translate([i,i,i]) cube(3);`:                        8,
		`cube(5); translate([9,0,0]) !cube(2); *cube(7);`:                               8,
		`multmatrix([[2,1,0,0],[0,3,0,0],[0,0,1,0]]) mirror([1,1,0]) cube();`:           6,
		`resize([4,0,0], auto=[false,true,false]) rotate(90) cube([1,2,3]);`:            4 * 2 * 3,
		// The bent top is cut along the diagonal that is the longer in space, but the shorter from above.
		`polyhedron([[-11,0,0],[0,-10,0],[11,0,0],[0,10,0],[-11,0,1],[0,-10,1],[11,0,1],[0,10,13]],
			[[0,1,2,3],[7,6,5,4],[0,4,5,1],[1,5,6,2],[2,6,7,3],[3,7,4,0]]);`: 220 * 5,
		// Seen from above this top is a square, and its leftmost corner is cut off.
		`polyhedron([[-1,0,0],[0,-1,0],[1,0,0],[0,1,0],[-1,0,1.6],[0,-1,1],[1,0,1],[0,1,1]],
			[[0,1,2,3],[7,6,5,4],[0,4,5,1],[1,5,6,2],[2,6,7,3],[3,7,4,0]]);`: 2.2,
		`hull() polyhedron(` + tetrahedron + `, [[0,1,2],[1,2,3],[3,2,1]]);`: 1.0 / 6,
		`hull() for (z=[0,2]) translate([0,0,z]) scale([1,1,0]) cube(3);`:    18,
		`minkowski() { circle(0); square(); }`:                               0,
		`hull() { cube(); translate([3,0,0]) cube(); }`:                      4,
		`minkowski() { cube(2); group(); cube([1,2,3]); }`:                   3 * 4 * 5,
		`linear_extrude(3, scale=0) square(2, center=true);`:                 4,
		`linear_extrude(height=2) { cube(9); square(3); }`:                   18,
		`rotate_extrude($fn=6) translate([-2,0]) square();`:                  polygonArea(6, 2) - polygonArea(6, 1),
		`rotate_extrude(angle=90, $fn=8) square();`:                          polygonArea(8, 1) / 4,
	} {
		if got := meshOf(t, mustRun(t, text, scad.Options{}).Solid).Volume(); !near(got, want, 1e-9) {
			t.Errorf("%s has the volume %g, want %g", text, got, want)
		}
	}
}

func TestAreas(t *testing.T) {
	for text, want := range map[string]float64{
		`square([2,3]); circle(0);`: 6,
		`circle(d=4, $fn=9);`:       polygonArea(9, 2),
		`polygon([[0,0],[4,0],[0,4],[1,1],[2,1],[1,2]], [[0,1,2],[3,4,5]]);`: 7.5,
		`offset(delta=1) square(2);`:                                         16,
		`offset(1, $fn=16) square(2);`:                                       12 + polygonArea(16, 1),
		`offset(-0.5) square(2);`:                                            1,
		`minkowski() { square(2); square(1); }`:                              9,
		`rotate([60,0,0]) square(2);`:                                        2,
		`resize([0,6], auto=true) square([1,2]);`:                            18,
		`projection() translate([0,0,5]) cylinder(2, 2, 0, $fn=4);`:          8,
		`projection(cut=true) cylinder(2, 2, 0, center=true, $fn=4);`:        2,
	} {
		o := mustRun(t, text, scad.Options{})
		if plate := meshOf(t, o.Solid); !near(o.Region.Area(), want, 1e-6) || !near(plate.Volume()/plate.Bounds().Max.Z, want, 1e-6) {
			t.Errorf("%s has the area %g, and its plate the volume %g; want the area %g", text, o.Region.Area(), plate.Volume(), want)
		}
	}
}

func TestPlacement(t *testing.T) {
	root3 := math.Sqrt(3)
	for text, want := range map[string][6]float64{
		`rotate([90,0,90]) cube([1,2,3]);`:                                  {0, 0, 0, 3, 1, 2},
		`rotate(90, [1,0]) cube([1,2,3]);`:                                  {0, -3, 0, 1, 0, 2},
		`translate([1,2]) scale([2,3]) mirror() cube();`:                    {-1, 2, 0, 1, 5, 1},
		`linear_extrude(4, center=true, twist=90, slices=1) square([2,1]);`: {0, -2, -2, 2, 1, 2},
		`rotate_extrude($fn=3) square(2);`:                                  {-2, -root3, 0, 1, root3, 2},
		`rotate_extrude(angle=-90, $fn=4) square(2);`:                       {0, -2, 0, 2, 0, 2},
	} {
		got := meshOf(t, mustRun(t, text, scad.Options{}).Solid).Bounds()
		if got.Min.Sub(geom.VecFrom([3]float64(want[:3]))).Len()+got.Max.Sub(geom.VecFrom([3]float64(want[3:]))).Len() > 1e-9 {
			t.Errorf("%s has the bounds %v, want %v", text, got, want)
		}
	}
}

// The counts are those of OpenSCAD.
func TestDefaultSlices(t *testing.T) {
	for arguments, want := range map[string]int{
		"10, twist=100": 7, "10, twist=720, $fs=0.1": 60, "10, twist=100, $fn=20": 6, "1, twist=300, $fs=50": 3,
		"10, twist=100, scale=3": 6, "10, scale=[3,1]": 6, "10, scale=2": 1,
	} {
		levels := map[float64]bool{}
		for _, v := range meshOf(t, mustRun(t, "linear_extrude("+arguments+") rotate(45) square(3);", scad.Options{}).Solid).Vertices {
			levels[v.Z] = true
		}
		if len(levels)-1 != want {
			t.Errorf("linear_extrude(%s) has %d slices, want %d", arguments, len(levels)-1, want)
		}
	}
}

func TestSmooth(t *testing.T) {
	for text, want := range map[string]float64{
		`sphere(2);`: 32 * math.Pi / 3, `cylinder(1, r=1, $fn=20);`: math.Pi, `cylinder(1, r=1, $fn=6);`: polygonArea(6, 1),
		`linear_extrude(1) circle(1);`: math.Pi, `rotate_extrude() translate([3,0]) circle(1);`: 6 * math.Pi * math.Pi,
	} {
		if got := meshOf(t, mustRun(t, text, scad.Options{Smooth: true}).Solid).Volume(); !near(got, want, 5e-3) {
			t.Errorf("%s has the volume %g, want %g", text, got, want)
		}
	}
}

func TestRepeatedSubtreesAreShared(t *testing.T) {
	// Without sharing, this would take 4^11 steps and as many spheres.
	const tree = `module tree(n) if (n) for (a=[0:90:270]) rotate(a) translate([n,0,0]) tree(n-1); else sphere(); tree(11);`
	if err := runWithin(t.Context(), tree, input.Limits{Steps: 2000, Triangles: 2000}, fstest.MapFS{}); err != nil {
		t.Error(err)
	}
	if got := graph.Of(mustRun(t, tree, scad.Options{}).Solid).Count; got != math.Pow(4, 11) {
		t.Errorf("the model has %g primitives", got)
	}
	// A call is not skipped if it echoes, or if a $ variable that it reads has changed.
	o := mustRun(t, `module row() for (i=[1:20]) translate([2*i,0,0]) cube([1,1,$h]); module loud() for (i=[1:20]) if (i==1) echo(i);
		for ($h=[1,2,1]) translate([0,2*$h,0]) { row(); loud(); }`, scad.Options{})
	if volume := meshOf(t, o.Solid).Volume(); !near(volume, 60, 1e-9) || o.echoes != "1; 1; 1" {
		t.Errorf("got the volume %g and the echoes %s", volume, o.echoes)
	}
}

func TestColors(t *testing.T) {
	red, steel := *material.New(material.RGB(1, 0, 0)), *material.Named("steel")
	clear, dyed := red, steel
	clear.Transparency, dyed.Color, dyed.Name = 0.8, red.Color, ""
	for text, want := range map[string]material.Material{
		`color("Red") cube();`: red, `color([1,0,0]) color("blue") cube();`: red, `color() color("#f00") square();`: red,
		`color("red", 0.2) hull() cube();`: clear, `color("#ff000033") cube();`: clear,
		`$material="steel"; cube();`: steel, `color("red") cube($material="steel");`: dyed,
	} {
		mesh := meshOf(t, mustRun(t, text, scad.Options{}).Solid)
		for i := range mesh.Triangles {
			if got := mesh.Material(i); got == nil || *got != want {
				t.Fatalf("%s has the material %+v, want %+v", text, got, want)
			}
		}
	}
}

func TestFiles(t *testing.T) {
	var picture bytes.Buffer
	if err := png.Encode(&picture, &image.Gray{Pix: []byte{255, 255, 0, 0}, Stride: 2, Rect: image.Rect(0, 0, 2, 2)}); err != nil {
		t.Fatal(err)
	}
	line := func(ends string) string {
		f := strings.Fields(ends)
		return "0\nLINE\n8\ncut\n10\n" + f[0] + "\n20\n" + f[1] + "\n11\n" + f[2] + "\n21\n" + f[3] + "\n"
	}
	options := files(
		"ramp.dat", "# heights\n2 4\n2 4\n", "short.dat", "3 3\n3\n", "ramp.png", picture.String(),
		"parts/tip.off", "OFF\n4 4 0\n0 0 0\n1 0 0\n0 1 0\n0 0 6\n3 2 1 0\n3 0 1 3\n3 1 2 3\n3 2 0 3\n",
		"parts/tip.scad", `module tip() import("tip.off");`,
		"tab.svg", `<svg xmlns="http://www.w3.org/2000/svg" width="9mm" height="9mm" viewBox="0 0 9 9"><rect width="2" height="3"/></svg>`,
		"tab.dxf", "0\nSECTION\n2\nENTITIES\n"+line("0 0 4 0")+line("4 0 0 4")+line("0 4 0 0")+"0\nENDSEC\n0\nEOF\n",
	)
	for text, want := range map[string]float64{
		`surface("ramp.dat", center=true);`: 3, `surface("short.dat");`: 2.25, `surface("ramp.png");`: 51,
		"use <parts/tip.scad>\ntip(); translate([5,0,0]) import_off(\"parts/tip.off\");": 2,
		`linear_extrude(1) import("tab.svg");`:                                           6, `linear_extrude(1) import("tab.dxf", layer="cut", scale=2);`: 32,
		`dxf_linear_extrude(file="tab.dxf", height=dxf_cross("tab.dxf").x);`: 32,
	} {
		o := mustRun(t, text, options)
		if got := meshOf(t, o.Solid).Volume(); !near(got, want, 1e-6) || o.warnings != "" {
			t.Errorf("%s has the volume %g, want %g; warnings: %s", text, got, want, o.warnings)
		}
	}
}

func TestText(t *testing.T) {
	bounds := func(arguments string) geom.Rect {
		options := files("m.ttf", string(gomono.TTF))
		options.Language = scad.Language2021
		o := mustRun(t, "use <m.ttf>\ntext("+arguments+`, font="Go Mono");`, options)
		if o.warnings != "" {
			t.Error(o.warnings)
		}
		return o.Region.Bounds()
	}
	// The font's advance is 1229/2048 of an em, which is size/0.72; the language uses 1000/1024 of it.
	const advance = 1229.0 / 2048 * 10 / 0.72 * 1000 / 1024
	one := bounds(`"H"`)
	for arguments, shift := range map[string]float64{
		`"HHH"`: 2 * advance, `"HH", spacing=3`: 3 * advance, `"H", halign="right"`: -advance, `"HH", halign="center"`: 0, `"H ", direction="rtl"`: advance,
	} {
		if got := bounds(arguments).Max.X - one.Max.X; !near(got, shift, 1e-6) {
			t.Errorf("text(%s) ends %g beyond one letter, want %g", arguments, got, shift)
		}
	}
	if got := bounds(`"H", size=20, valign="center"`); !near(got.Size().Y, 2*one.Size().Y, 1e-6) || math.Abs(got.Center().Y) > 0.3 {
		t.Errorf("a centred letter of twice the size has the bounds %v", got)
	}
	if o := mustRun(t, `text("H", font="No Such Font");`, scad.Options{}); o.Region.IsEmpty() || !strings.Contains(o.warnings, "stands in") {
		t.Errorf("a missing font gave the area %g and the warnings %q", o.Region.Area(), o.warnings)
	}
}

func TestCamera(t *testing.T) {
	got := mustRun(t, `$vpt=[1,2,3]; $vpr=[90,0,90]; $vpd=10; $vpf=40;`, scad.Options{}).Camera
	if got == nil || got.Eye != geom.V(11, 2, 3) || got.Up != geom.V(0, 0, 1) || got.FOV != 40 || got.Fit {
		t.Errorf("got %+v", got)
	}
	if got := mustRun(t, `cube();`, scad.Options{}).Camera; got != nil {
		t.Errorf("a model without a view has the camera %+v", got)
	}
}
