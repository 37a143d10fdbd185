package scad_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/scad"
)

// as returns options for a language, with the files that these tests read.
func as(language scad.Language) scad.Options {
	options := files(
		"lib.scad", `$k = 1; function k() = $k;`,
		"data.json", `{"b": [1, true, null], "a": {"c": "x"}}`,
		"part.off", "OFF\n4 4 0\n0 0 0\n2 0 0\n0 4 0\n0 0 6\n3 0 2 1\n3 0 1 3\n3 1 2 3\n3 0 3 2\n",
		"uses.svg", `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="100%" height="100%" viewBox="0 0 72 72">
<defs><rect id="r" width="9" height="18"/></defs><use xlink:href="#r" x="9"/><use xlink:href="#r" x="36"/><rect y="40" width="5" height="5"/></svg>`,
		"art.svg", `<svg xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" width="10mm" height="10mm" viewBox="0 0 10 10">
<g inkscape:groupmode="layer" inkscape:label="top"><rect width="1" height="2"/></g><rect id="b" x="4" y="4" width="3" height="2"/></svg>`,
	)
	options.Language = language
	return options
}

// The values are those of OpenSCAD 2025.07.
func TestEchoesOf2025(t *testing.T) {
	checkEchoes(t, as(scad.Language2025), [][2]string{
		{`module m() { $x = 2; children(); } $x = 1; m() { y = $x; echo(y); }`, `2`},
		{`module m() { echo($x); children(); } $x = 1; m() { $x = 3; echo($x); }`, `1; 3`},
		{`module m(a) echo(a); x = 1; m(x) { x = 2; }`, `1`},
		{`use <lib.scad> $k = 3; echo(k());`, `3`},
		{`echo(version()[0], version_num() > 20250000);`, `2025, true`},
		{`echo([for (i = [3:1]) i], [for (i = [3:-1:1]) i]);`, `[], [3, 2, 1]`},
		{`echo(12 & 10, 12 | 10, ~5, 1 << 4, -256 >> 2, 5.9 & 3, 1 << 64, 1 | 2 & 4, 1 + 1 << 2, 1 | 2 == 3);`, `8, 14, -6, 16, -64, 1, undef, 1, 8, true`},
		{`echo(0xff, 0x1F + 1, -0x10);`, `255, 32, -16`},
		{`v = [1, 2, 3, 4]; echo(v.w, v.zyx, v.rg, v.xxxx, v.xg, [1, 2].xz);`, `4, [3, 2, 1], [1, 2], [1, 1, 1, 1], undef, [1, undef]`},
		{`o = object(a = 1, b = [2]); echo(o, o.a, o["b"], o.c, [for (k = o) k], is_object(o));`, `{ a = 1; b = [2]; }, 1, [2], undef, ["a", "b"], true`},
		{`o = object(object(a = 1, b = 2), [["a"], ["c", 3]], b = 4); echo(o, has_key(o, "a"), has_key(o, "c"));`, `{ b = 4; c = 3; }, false, true`},
		{`echo(object(a = 1) == object(a = 1), object(a = 1) == object(a = 2), object() ? 1 : 0, object(f = function(x) x + 1).f(1));`, `true, false, 0, 2`},
		{`echo(import("data.json"));`, `{ a = { c = "x"; }; b = [1, true, undef]; }`},
		{`function f(a, b) = [a, b]; echo(f(a = 1, 2));`, `[1, 2]`},
	})
}

// The values are those of OpenSCAD 2025.07.
func TestShapesOf2025(t *testing.T) {
	for _, c := range []struct {
		text   string
		volume float64
		bounds [6]float64
	}{
		{`linear_extrude(1) fill() difference() { square(4); translate([1, 1]) square(1); }`, 16, [6]float64{0, 0, 0, 4, 4, 1}},
		{`linear_extrude(v = [3, 0, 4]) square(2);`, 16, [6]float64{0, 0, 0, 5, 2, 4}},
		{`linear_extrude(height = 10, v = [3, 0, 4], center = true) square(2);`, 32, [6]float64{-3, 0, -4, 5, 2, 4}},
		{`linear_extrude(10, twist = 90) square(10);`, 1006.6, [6]float64{0, -10, 0, 14.1421, 10, 10}},
		{`linear_extrude(10, twist = 90, slices = 4, segments = 12) square([10, 5]);`, 511.231, [6]float64{0, -10, 0, 11.1522, 5, 10}},
		{`linear_extrude(10, twist = 90, slices = 4, segments = 0) square([10, 5]);`, 567.039, [6]float64{0, -10, 0, 11.1522, 5, 10}},
		{`linear_extrude(10, twist = 200, $fn = 20) translate([2, 0]) square([6, 3]);`, 179.938, [6]float64{-8.5436, -8.49546, 0, 8.52433, 3, 10}},
		{`linear_extrude(10, scale = [2, 0.5]) rotate(30) square(10);`, 1080.1, [6]float64{-10, 0, 0, 17.3205, 13.6603, 10}},
		{`linear_extrude(10, twist = 90, scale = 0.5) square(10);`, 583.39, [6]float64{0, -5.77425, 0, 11.4324, 10, 10}},
		{`rotate_extrude(angle = 100, $fn = 10) translate([2, 0]) square(1);`, 4.12132, [6]float64{-0.520945, 0, 0, 3, 2.95442, 1}},
		{`rotate_extrude(angle = 360, $fn = 5) translate([2, 0]) square(1);`, 11.8882, [6]float64{-2.42705, -2.85317, 0, 3, 2.85317, 1}},
		{`rotate_extrude($fn = 5) translate([2, 0]) square(1);`, 11.8882, [6]float64{-3, -2.85317, 0, 2.42705, 2.85317, 1}},
		{`rotate_extrude(angle = -90, start = 45, $fn = 10) translate([2, 0]) square(1);`, 3.75, [6]float64{1.41421, -2.12132, 0, 2.89778, 2.12132, 1}},
		{`linear_extrude(1) import("uses.svg", id = "r");`, 40.3225, [6]float64{3.175, 19.05, 0, 15.875, 25.4, 1}},
		{`linear_extrude(1) offset(r = 0.8) square(1);`, 5.81289, [6]float64{-0.8, -0.8, 0, 1.8, 1.8, 1}},
		{`import("part.off", center = true);`, 8, [6]float64{-1, -2, -3, 1, 2, 3}},
		{`linear_extrude(1) import("art.svg", id = "b");`, 6, [6]float64{4, 4, 0, 7, 6, 1}},
		{`linear_extrude(1) import("art.svg", layer = "top");`, 2, [6]float64{0, 8, 0, 1, 10, 1}},
		{`linear_extrude(1) import("art.svg", id = "b", center = true);`, 6, [6]float64{-1.5, -1, 0, 1.5, 1, 1}},
	} {
		o := mustRun(t, c.text, as(scad.Language2025))
		mesh := meshOf(t, o.Solid)
		box := mesh.Bounds()
		bounds := []float64{box.Min.X, box.Min.Y, box.Min.Z, box.Max.X, box.Max.Y, box.Max.Z}
		agree := func(got, want float64) bool { return near(got, want, 2e-5) }
		if !agree(mesh.Volume(), c.volume) || !slices.EqualFunc(bounds, c.bounds[:], agree) || o.warnings != "" {
			t.Errorf("%s has the volume %g in %g, want %g in %g; warnings: %s", c.text, mesh.Volume(), bounds, c.volume, c.bounds, o.warnings)
		}
	}
}

// The straight roof has the integral of (4-2t)(12-2t) up to 2. The other is OpenSCAD's, whose cone has other facets.
func TestRoofsByBothMethods(t *testing.T) {
	for arguments, want := range map[string]float64{`method = "straight"`: 128.0 / 3, `$fn = 64`: 43.3405} {
		o := mustRun(t, "roof("+arguments+") { square([8, 4]); square([4, 8]); }", as(scad.Auto))
		if got := meshOf(t, o.Solid).Volume(); !near(got, want, 5e-4) {
			t.Errorf("roof(%s) has the volume %g, want %g", arguments, got, want)
		}
	}
}

func TestAutoChoosesAndEchoesOnce(t *testing.T) {
	for _, c := range []struct {
		text         string
		language     scad.Language
		echoes, note string
	}{
		{`echo(1); cube(1);`, 2021, "1", ""},
		{`assert(version_num() > 20190000); cube(1);`, 2021, "", ""},
		{`echo(1); assert(false || len([for (i = [1:0]) i]) == 2); cube(1);`, 2021, "1", "2025 leaves this range empty"},
		{`use <lib.scad> $k = 3; echo(k()); cube(1);`, 2021, "1", "2025 ignores the $ variables of a used file"},
		{`module m() { $x = 2; children(); } $x = 1; m() { y = $x; echo(y); cube(1); }`, 2021, "1", "only within children()"},
		{`offset(r = 0.8) square(1);`, 2021, "", "one more facet"},
		{`offset(r = 0.8, $fn = 16) square(1);`, 2021, "", ""},
		{`import("uses.svg");`, 2021, "", "in percent"},
		{`echo(6 & 3); cube(1);`, 2025, "2", "runs as OpenSCAD 2025"},
		{`echo(1); echo(object(a = 2).a); cube(1);`, 2025, "1; 2", "no function object"},
		{`echo(1); assert(version()[0] > 2021); cube(1);`, 2025, "1", "assertion failed"},
		{`echo(version()[0]); if (version()[0] > 2021) cube(1);`, 2025, "2025", "nothing is made"},
	} {
		o := mustRun(t, c.text, as(scad.Auto))
		notes := strings.Count(o.warnings, "--language")
		if o.Language != c.language || o.echoes != c.echoes || !strings.Contains(o.warnings, c.note) || notes != min(len(c.note), 1) {
			t.Errorf("%s\nran as %d, echoed %q and said %q", c.text, o.Language, o.echoes, o.warnings)
		}
	}
	if o := run(t, "echo(6 & 3);", as(scad.Language2021)); o.err == nil {
		t.Error("2021.01 has a bit operator")
	}
}

func TestLazyUnionKeepsShapesApart(t *testing.T) {
	for text, want := range map[string]int{
		`cube(1); sphere(1);`: 2, `for (i = [1:3]) if (i > 0) cube(i);`: 3, `union() { cube(1); sphere(1); }`: 1,
		`cube(1); translate([1, 0, 0]) for (i = [1:3]) cube(i);`: 2,
	} {
		if got := len(mustRun(t, text, scad.Options{LazyUnion: true}).Parts); got != want {
			t.Errorf("%s has %d parts, want %d", text, got, want)
		}
	}
}

func TestPreviewIfEmpty(t *testing.T) {
	for text, want := range map[string]string{
		`echo($preview); if ($preview) cube(1);`: "true", `echo($preview); cube($preview ? 1 : 2);`: "false",
	} {
		o := mustRun(t, text, scad.Options{PreviewIfEmpty: true})
		if o.Solid == (csg.Solid{}) || o.echoes != want || strings.Contains(o.warnings, "$preview") != (want == "true") {
			t.Errorf("%s echoed %q and said %q", text, o.echoes, o.warnings)
		}
	}
}

func TestHopelessLoopsAreRefusedEarly(t *testing.T) {
	for _, text := range []string{
		`for (i = [1:999999], j = [1:999999]) if (i < 0) cube(1);`,
		`echo([for (i = [1:1e4]) for (j = [1:1e4]) for (k = [1:1e4]) if (k < 0) k]);`,
	} {
		if err := run(t, text, scad.Options{}).err; !errors.Is(err, input.ErrLimit) || !strings.Contains(err.Error(), "this loop would take") {
			t.Errorf("%s gave %v", text, err)
		}
	}
}
