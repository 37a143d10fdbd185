package main

import (
	"image/png"
	"math"
	"os"
	"path/filepath"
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
