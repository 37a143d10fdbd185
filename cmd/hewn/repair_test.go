package main

import (
	"encoding/json"
	"image/png"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/testutil/shapes"
)

// meshFile writes a mesh as it is, in the format of the name's ending.
func meshFile(t *testing.T, name string, m *geom.Mesh) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := hewn.SaveMesh(t.Context(), path, m, hewn.SaveOptions{}); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestMeasureGivesTheSpaceEnclosed(t *testing.T) {
	box := func(low, high geom.Vec3) *geom.Mesh { return shapes.Cuboid(geom.BoxOf(low, high)) }
	cube, sheet := box(geom.V(0, 0, 0), geom.V(10, 10, 10)), shapes.Sheet(geom.V(20, 0, 0), geom.V(6, 0, 0), geom.V(0, 6, 3), 1)
	top := func(c geom.Vec3) bool { return c.Z > 9.9 }
	two := meshFile(t, "two.stl", geom.Join(cube, box(geom.V(5, 5, 5), geom.V(15, 15, 15))))
	cup := meshFile(t, "cup.stl", shapes.Without(cube, top))
	cracked := meshFile(t, "cracked.stl", shapes.Cracked(cube, 1e-3))
	beside := meshFile(t, "beside.stl", geom.Join(cube, sheet))
	for _, c := range []struct {
		file, flags string
		// volume is -1 if the command fails, and 0 if it gives none.
		volume float64
		says   string
	}{
		{two, "", 1875, "overlap"}, {two, "--via pm", 1875, ""}, {two, "--via bsp", 1875, ""}, {two, "--as-stored", 2000, ""},
		{meshFile(t, "two-sided.obj", geom.Join(cube, shapes.Turned(cube))), "", 1000, "dropped 12"},
		{cup, "", 1000, "filled 1 hole"}, {cup, "--via bintree", 1000, "cup.stl: repaired: filled 1 hole"}, {cup, "--hole 15", 1000, "filled"},
		{cup, "--hole 14", 0, "open along 4"}, {cup, "--hole 0", 0, "open along 4"}, {cup, "--as-stored", 0, "open along 4"},
		{cup, "--strict", -1, "open along 4"}, {cup, "--strict --via octree", -1, "open along 4"}, {cup, "--hole=-1", -1, "positive"},
		{cracked, "", 1000, "welded 28"}, {cracked, "--strict", -1, "open"}, {cracked, "--strict --weld 0.01", 1000, "welded 28"},
		{beside, "", 1000, "warning: left 1 open sheet"}, {beside, "--via bsp", 1000, "warning: left 1 open sheet"},
	} {
		got := runHewn(t, append([]string{"measure", c.file, "--json"}, strings.Fields(c.flags)...)...)
		report := struct{ Volume float64 }{-1}
		if got.status == exitDone {
			report.Volume = 0
			if err := json.Unmarshal([]byte(got.stdout), &report); err != nil {
				t.Fatal(err)
			}
		}
		if math.Abs(report.Volume-c.volume) > 0.5 || !strings.Contains(got.stderr, c.says) || c.says == "" && got.stderr != "" {
			t.Errorf("%s %s gives %g and says %q; want %g and %q", filepath.Base(c.file), c.flags, report.Volume, got.stderr, c.volume, c.says)
		}
	}

	for flags, want := range map[string]int{"": 14, "--hole 1": 12} {
		if got := runJSON[struct{ Triangles int }](t, append([]string{"convert", beside, "-o", beside + ".stl"}, strings.Fields(flags)...)...); got.Triangles != want {
			t.Errorf("convert %s writes %d triangles of a cube and a sheet, want %d", flags, got.Triangles, want)
		}
	}
}

func TestAnSTLNeedsNoRepair(t *testing.T) {
	for _, model := range []string{
		"rotate_extrude(angle=30,$fn=48)translate([20,0])circle(3,$fn=16);rotate(30)translate([20,0,0])rotate([-90,0,0])cylinder(r=3,h=10,$fn=16);",
		"cube(1); translate([1, 1, 0]) cube(1);",
		"rotate([10, 20, 30]) { cube(10); translate([10 + 1e-7, 3, 3]) cube(10); }",
	} {
		source := tempFile(t, "model.scad", model)
		if got := runHewn(t, "convert", source, "-o", source+".stl"); got.status != exitDone || got.stderr != "" {
			t.Errorf("%s gives %+v", model, got)
		}
		if got := runHewn(t, "measure", source+".stl"); got.status != exitDone || got.stderr != "" {
			t.Errorf("the STL of %s gives %+v", model, got)
		}
	}
	speck := tempFile(t, "speck.scad", "translate([1e9, 1e9, 1e9]) cube(1);")
	if got := runHewn(t, "convert", speck, "-o", speck+".stl"); got.status != exitFailed || !strings.Contains(got.stderr, "nothing of the model") {
		t.Errorf("a model that rounding would erase gives %+v", got)
	}
}

func TestASheetBesideASolidIsDrawn(t *testing.T) {
	source := tempFile(t, "flag.scad", `color("red") polyhedron([[0, 0, 0], [6, 0, 0], [0, 6, 3]], [[0, 1, 2]]); translate([10, 0, 0]) cube(2);`)
	picture, err := png.Decode(strings.NewReader(runHewn(t, "render", source, "--size", "200x200", "-o", "-").stdout))
	if err != nil {
		t.Fatal(err)
	}
	for i := range 200 * 200 {
		if red, green, _, _ := picture.At(i%200, i/200).RGBA(); red > 3*green/2 {
			return
		}
	}
	t.Error("no pixel is red")
}
