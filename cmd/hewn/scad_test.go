package main

import (
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func mustRead(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// inModelFolder makes a folder with the given files the current one.
func inModelFolder(t *testing.T, files map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, content := range files {
		if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func TestModelVariablesAndLibraries(t *testing.T) {
	inModelFolder(t, map[string]string{
		"bar.scad":      "use <unit.scad>\nn = 1; cube([n, unit(), 1]);",
		"bar.json":      `{"parameterSets": {"long": {"n": "7"}, "short": {"n": "2"}}}`,
		"env/unit.scad": "function unit() = 10;",
		"own/unit.scad": "function unit() = 100;",
	})
	t.Setenv("OPENSCADPATH", "env")
	for flags, want := range map[string]float64{"": 10, "-D n=3": 30, "-P long": 70, "-p bar.json -P short": 20, "-P long -Dn=4": 40, "-L own": 100} {
		if got := runJSON[struct{ Volume float64 }](t, strings.Fields("measure bar.scad "+flags)...); got.Volume != want {
			t.Errorf("with %q the volume is %g, want %g", flags, got.Volume, want)
		}
	}
}

func TestOpenSCADCommandLine(t *testing.T) {
	inModelFolder(t, map[string]string{
		"part.scad":    "include <my size.scad>\ninclude <gone.scad>\necho(n, $preview); cube([n, 1, 1]);",
		"my size.scad": "n = 1;",
	})
	if got := runHewn(t, strings.Fields("-o part.stl -o part.echo -D n=3 -m make -d part.d --render=cgal part.scad")...); got.status != exitDone {
		t.Fatalf("%+v", got)
	}
	if got := runJSON[struct{ Volume float64 }](t, "measure", "part.stl"); got.Volume != 3 || !strings.HasPrefix(mustRead(t, "part.stl"), "solid") {
		t.Errorf("the STL has the volume %g, or is no text", got.Volume)
	}
	if got := mustRead(t, "part.echo"); !strings.HasPrefix(got, "WARNING: ") || !strings.HasSuffix(got, "\nECHO: 3, true\n") {
		t.Errorf("the echo file holds %q", got)
	}
	if got, want := mustRead(t, "part.d"), "part.stl part.echo : \\\n\tmy\\ size.scad \\\n\tpart.scad\n"; got != want {
		t.Errorf("the rule is %q, want %q", got, want)
	}
	for line, want := range map[string]int{
		"part.scad --hardwarnings -o x.stl": exitFailed, "--camera=1,2 -o x.png part.scad": exitUsage,
		"--imgsize=5 -o x.png part.scad": exitUsage, "-o x.stl": exitUsage, "-o %[x].stl -d x.d part.scad": exitFailed, "part.scad --o=x.stl --export-format binstl": exitDone,
	} {
		if got := runHewn(t, strings.Fields(line)...); got.status != want {
			t.Errorf("%s gives %+v, want the status %d", line, got, want)
		}
	}
}

func TestOpenSCADCamera(t *testing.T) {
	inModelFolder(t, map[string]string{"pair.scad": `color("red") cube(9, center = true); color("blue") translate([10, 0, 0]) cube(9, center = true);`})
	// From +X the blue cube hides the red one, and from above the camera looks at the red one.
	for camera, wantRed := range map[string]bool{"0,0,0,90,0,90,80": false, "80,0,0,0,0,0": false, "0,0,0,0,0,0,80": true, "-80,0,0,0,0,0": true} {
		if got := runHewn(t, "-o", "pair.png", "--imgsize=32,24", "--camera", camera, "pair.scad"); got.status != exitDone {
			t.Fatalf("%+v", got)
		}
		picture, err := png.Decode(strings.NewReader(mustRead(t, "pair.png")))
		if err != nil {
			t.Fatal(err)
		}
		if red, _, blue, _ := picture.At(16, 12).RGBA(); picture.Bounds().Dx() != 32 || picture.Bounds().Dy() != 24 || (red > blue) != wantRed {
			t.Errorf("--camera %s gives a picture of %v with red %d and blue %d in the middle", camera, picture.Bounds(), red, blue)
		}
	}
}

func TestLanguagesAndTheSnapshotsFlags(t *testing.T) {
	inModelFolder(t, map[string]string{
		"m.scad":     "cube(1); for (i = [2:1]) translate([2 * i, 0, 0]) cube(1);",
		"two.scad":   "cube(1 + $t); translate([5, 0, 0]) cube(1);",
		"roof.scad":  "roof() square(1);",
		"shy.scad":   "if ($preview) cube(1);",
		"scene.yaml": "objects: [{model: m.scad}]",
	})
	for _, c := range []struct{ line, says, file, holds string }{
		{line: "measure m.scad --json", says: `"language": "2021"`},
		{line: "measure m.scad --json --language 2025", says: `"language": "2025"`},
		{line: "measure m.scad", says: "note: the model runs as OpenSCAD 2021.01"},
		{line: "measure scene.yaml --json --language 2025", says: `"triangles": 12`},
		{line: "measure scene.yaml -D a=1", says: "do not reach the .scad models"},
		{line: "render shy.scad --size 8x8", says: "unless $preview is true"},
		{line: "-o r.stl --hardwarnings roof.scad", says: "runs as OpenSCAD 2025"},
		{line: "-o m.stl -O export-3mf/unit=meter m.scad", says: "has no effect"},
		{line: "-o two.yaml --enable=lazy-union two.scad", file: "two.yaml", holds: "two-2"},
		{line: "-o a.stl --animate 4 --animate_sharding 2/2 two.scad", file: "a00003.stl", holds: "1.75"},
		{line: "-o s.stl --summary all --summary-file s.json two.scad", file: "s.json", holds: `"size":[6,1,1]`},
	} {
		o := runHewn(t, strings.Fields(c.line)...)
		if o.status != exitDone || !strings.Contains(o.stdout+o.stderr, c.says) || c.file != "" && !strings.Contains(mustRead(t, c.file), c.holds) {
			t.Errorf("%s gave %+v", c.line, o)
		}
	}
}

func TestLazyUnionKeepsObjectsInA3MF(t *testing.T) {
	inModelFolder(t, map[string]string{"m.scad": `color("red") cube(2); color("blue") translate([1, 0, 0]) cube(2);`})
	for flags, want := range map[string]float64{"": 12, "--enable=lazy-union": 16} {
		runHewn(t, strings.Fields("-o m.3mf m.scad "+flags)...)
		if got := runJSON[struct{ Volume float64 }](t, "measure", "m.3mf", "--as-stored"); got.Volume != want {
			t.Errorf("with %q the stored volume is %g, want %g", flags, got.Volume, want)
		}
	}
}
