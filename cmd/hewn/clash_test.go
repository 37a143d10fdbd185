package main

import (
	"cmp"
	"fmt"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const crankScene = "../../scenes/crank.yaml"

func TestClashReportsContactsApartFromRest(t *testing.T) {
	report := runJSON[struct{ Contacts, Resting []contactReport }](t, "clash", crankScene)
	want := (45 - math.Asin(0.55/math.Hypot(1.4, 1.4))*180/math.Pi) / 360
	if len(report.Contacts) != 1 || len(report.Resting) != 2 {
		t.Fatalf("%+v", report)
	}
	if c := report.Contacts[0]; c.A != "crank" || c.B != "stop" || c.Kind != "overlapping" || c.Time > want || c.Time < want-1e-5 {
		t.Errorf("%+v, want time %v", c, want)
	}
	if text := runHewn(t, "clash", crankScene).stdout; !strings.Contains(text, "0.08020  overlapping  crank  stop") {
		t.Errorf("the table is\n%s", text)
	}
}

func TestClashExitStatus(t *testing.T) {
	blocks := func(height, drop string) string {
		return tempFile(t, "blocks.yaml", "objects:\n- box: {min: [0, 0, -1], max: [1, 1, 0]}\n"+
			"- box: {min: [0, 0, "+height+"], max: [1, 1, 3]}\n  motion: {translate: [0, 0, -"+drop+"]}\n")
	}
	scenes := []string{blocks("1", "0"), blocks("0", "0"), blocks("1", "1"), blocks("1", "2")} // apart, resting, touching, overlapping
	for flag, firstToFail := range map[string]int{"--quiet": 4, "--fail": 2, "--fail-on=resting": 1, "--fail-on=touching": 2, "--fail-on=overlapping": 3} {
		for i, name := range scenes {
			if got := runHewn(t, "clash", name, flag, "--json"); (got.status == exitFailed) != (i >= firstToFail) || !strings.Contains(got.stdout, `"contacts": [`) {
				t.Errorf("scene %d with %s: %+v", i, flag, got)
			}
		}
	}
	for _, flag := range []string{"--fail-on=near", "--tolerance=-1", "--output=clash.stl"} {
		if got := runHewn(t, "clash", scenes[0], flag); got.status != exitUsage {
			t.Errorf("%s: %+v", flag, got)
		}
	}
}

func TestClashPictureShowsTheOverlapInRed(t *testing.T) {
	out := filepath.Join(t.TempDir(), "clash.png")
	balls := tempFile(t, "balls.yaml", "camera: {eye: [0, -40, 0], target: [0, 0, 0]}\n"+
		"objects:\n- sphere: {center: [-0.5, 0, 0], radius: 1}\n- sphere: {center: [0.5, 0, 0], radius: 1}\n")
	if got := runHewn(t, "clash", balls, "-o", out, "--fail"); got.status != exitFailed {
		t.Fatalf("%+v", got)
	}
	file, err := os.Open(out)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	picture, err := png.Decode(file)
	if err != nil {
		t.Fatal(err)
	}
	size := picture.Bounds().Size()
	if r, g, b, _ := picture.At(size.X/2, size.Y/2).RGBA(); r <= g || r <= b {
		t.Errorf("the middle is %d, %d, %d", r, g, b)
	}
}

func TestClashSettlesFitsFromModelsAndTheirMeshes(t *testing.T) {
	const thread = "linear_extrude(height = 6, twist = -1080, slices = 48) translate([0.4, 0]) circle(r = %s, $fn = 16);"
	const turn = "{spin: {axis: [0, 0, 1], degrees: 360}}"
	flats := math.Cos(math.Pi / 48)
	for name, c := range map[string]struct {
		part, holder, motion string
		still, moving        float64 // the clearances for a play of 0.1, where they have a closed form
	}{
		"shaft": {"cylinder(r = 5 - play, h = 9, $fn = 48);", "difference() { cylinder(r = 9, h = 5); cylinder(r = 5, h = 5, $fn = 48); }",
			turn, 0.1 * flats, 5*flats - 4.9},
		"ball": {"translate([9, 0, 0]) sphere(r = 2 - play, $fn = 16);",
			"difference() { cube([30, 30, 2], center = true); rotate_extrude($fn = 48) translate([9, 0]) circle(r = 2, $fn = 16); }", "", 0, 0},
		"mould": {"rotate(10) cylinder(r = 5 - play, h = 4, $fn = 6, center = true);",
			"difference() { cube([20, 20, 2], center = true); rotate(10) cylinder(r = 5, h = 4, $fn = 6, center = true); }",
			"{translate: [0, 0, 9]}", 0.1 * math.Sqrt(0.75), 0.1 * math.Sqrt(0.75)},
		"nut": {fmt.Sprintf(thread, "3 - 2 * play"), "difference() { translate([0, 0, 2]) cylinder(r = 6, h = 2, $fn = 6); " + fmt.Sprintf(thread, "3") + " }",
			"{spin: {axis: [0, 0, 1], degrees: 180}, translate: [0, 0, 1]}", 0, 0},
	} {
		for _, form := range []string{"scad", "stl"} {
			model := func(source string, play float64) string {
				name := tempFile(t, "part.scad", fmt.Sprintf("play = %v; %s", play, source))
				if form == "stl" {
					runHewn(t, "convert", name, "-o", name+".stl")
					return name + ".stl"
				}
				return name
			}
			holder := model(c.holder, 0)
			check := func(play float64, motion string, want string, clearance float64) {
				file := tempFile(t, "fit.yaml", fmt.Sprintf("objects:\n- {model: %q, motion: %s}\n- {model: %q}\n", model(c.part, play), cmp.Or(motion, "{}"), holder))
				args := []string{"clash", file}
				if clearance > 0 {
					args = append(args, "--clearance")
				}
				report := runJSON[struct {
					Contacts, Resting []contactReport
					Clearances        []clearanceReport
				}](t, args...)
				got := ""
				for _, contact := range append(report.Contacts, report.Resting...) {
					got += doubted(contact.Kind, contact.Unsure)
				}
				if got != want || clearance > 0 && math.Abs(report.Clearances[0].Clearance-clearance) > 1e-5 {
					t.Errorf("%s as %s, with play %v and motion %s: %+v", name, form, play, motion, report)
				}
			}
			check(0.1, "", "", c.still)
			check(0.1, cmp.Or(c.motion, turn), "", c.moving)
			check(-0.01, "", "overlapping", 0)
			if name != "ball" { // whose facets do not match those of its race
				check(0, "", "resting", 0)
			}
		}
	}
}

func TestClashListsClearances(t *testing.T) {
	balls := tempFile(t, "balls.yaml", "objects:\n- {name: p, sphere: {center: [0, 0, 0], radius: 1}}\n"+
		"- {name: q, sphere: {center: [0, 0, -1], radius: 1}}\n- {name: r, sphere: {center: [-5, 0, 3], radius: 1}, motion: {translate: [20, 0, 0]}}\n")
	for flag, want := range map[string][]float64{"--clearance": {0, 1, 2}, "--within=1.5": {0, 1}, "--quiet": nil} {
		got := runJSON[struct{ Clearances []clearanceReport }](t, "clash", balls, flag).Clearances
		if !slices.EqualFunc(got, want, func(r clearanceReport, d float64) bool {
			return math.Abs(r.Clearance-d) < 1e-5 && r.AtLeast <= d && r.AtLeast >= 0.99*d && (d == 0 || math.Abs(r.Time-0.25) < 1e-3)
		}) {
			t.Errorf("%s: %+v", flag, got)
		}
	}
	if got := runHewn(t, "clash", balls, "--within=-1"); got.status != exitUsage {
		t.Errorf("%+v", got)
	}
}
