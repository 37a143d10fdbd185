package main

import (
	"bytes"
	"context"
	"encoding/binary"
	"image"
	"image/color"
	"image/gif"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

const ballScene = "objects: [{sphere: {radius: 1}, motion: {translate: [4, 0, 0]}}]"

func contentOf(t *testing.T, name string) []byte {
	t.Helper()
	content, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

func decodedPicture(t *testing.T, name string) image.Image {
	t.Helper()
	picture, _, err := image.Decode(bytes.NewReader(contentOf(t, name)))
	if err != nil {
		t.Fatal(err)
	}
	return picture
}

// renderHere renders a scene at a small size in a new working directory, and expects success.
func renderHere(t *testing.T, scene, flags string) map[string]any {
	t.Helper()
	t.Chdir(filepath.Dir(tempFile(t, "ball.yaml", scene)))
	return runJSON[map[string]any](t, strings.Fields("render ball.yaml --size 40x30 "+flags)...)
}

func TestRenderNamesThePictureAfterTheInputAndReportsItsStages(t *testing.T) {
	report := renderHere(t, ballScene, "")
	for _, key := range []string{"load_seconds", "build_seconds", "trace_seconds", "write_seconds", "rays", "kernel"} {
		if report[key] == nil {
			t.Errorf("the report %v lacks %s", report, key)
		}
	}
	if size := decodedPicture(t, "ball.png").Bounds().Size(); size != image.Pt(40, 30) {
		t.Errorf("the picture's size is %v", size)
	}
	if got := runHewn(t, "render", "ball.yaml", "--size", "40x30", "-o", "-", "--threads", "3"); got.stdout != string(contentOf(t, "ball.png")) {
		t.Error("standard output does not hold the same picture")
	}
}

func TestRenderFlagsShowInThePicture(t *testing.T) {
	const pair = "objects: [{box: {min: [0, 0, 0], max: [2, 2, 2]}}, {box: {min: [0, 0, 2], max: [2, 2, 2.1]}, material: {color: [0, 1, 0]}}]"
	for flags, holds := range map[string]func(corner, middle color.NRGBA) bool{
		"--background 102030":                     func(c, _ color.NRGBA) bool { return c == color.NRGBA{16, 32, 48, 255} },
		"--transparent":                           func(c, m color.NRGBA) bool { return c.A == 0 && m.A == 255 },
		"--color ff0000 --view front":             func(_, m color.NRGBA) bool { return m.R > 2*m.G },
		"--color ff0000 --view top":               func(_, m color.NRGBA) bool { return m.G > 2*m.R },
		"--color ff0000 --view top --section z=1": func(_, m color.NRGBA) bool { return m.R > m.G },
		"--color ff0000 --view front --y-up":      func(_, m color.NRGBA) bool { return m.G > 2*m.R },
		"--material gold --from -1,-2,0.1":        func(_, m color.NRGBA) bool { return m.R > m.B },
		"--eye 9,9,9 --target 9,20,9":             func(c, m color.NRGBA) bool { return c == m },
		"--exposure -20 --mode path --spp 2":      func(c, m color.NRGBA) bool { return c.R > 200 && m.B == 0 },
	} {
		renderHere(t, pair, flags)
		picture := decodedPicture(t, "ball.png")
		at := func(x, y int) color.NRGBA { return color.NRGBAModel.Convert(picture.At(x, y)).(color.NRGBA) }
		if !holds(at(0, 0), at(20, 15)) {
			t.Errorf("with %s the corner is %v and the middle %v", flags, at(0, 0), at(20, 15))
		}
	}
}

func TestRenderWritesEachFormat(t *testing.T) {
	for flags, start := range map[string]string{"x.JPG": "\xff\xd8", "x.gif": "GIF89a", "x.pfm --denoise": "PF\n40 30\n", "x.exr --layers": "v/1\x01"} {
		renderHere(t, ballScene, "-o "+flags)
		if !bytes.HasPrefix(contentOf(t, strings.Fields(flags)[0]), []byte(start)) {
			t.Errorf("%s does not start with %q", flags, start)
		}
	}
}

func TestAnimations(t *testing.T) {
	renderHere(t, ballScene, "--frames 3 -o f%02d.png")
	runJSON[struct{}](t, strings.Fields("render ball.yaml --size 40x30 --at 0.5")...)
	if middle := contentOf(t, "f01.png"); !bytes.Equal(middle, contentOf(t, "ball.png")) || bytes.Equal(middle, contentOf(t, "f02.png")) {
		t.Error("the middle frame is not the picture at time 0.5")
	}
	renderHere(t, "objects: [{box: {size: [3, 1, 1]}}]", "--turntable --frames 4")
	spin, err := gif.DecodeAll(bytes.NewReader(contentOf(t, "ball.gif")))
	if err != nil || len(spin.Image) != 4 || bytes.Equal(spin.Image[0].Pix, spin.Image[1].Pix) {
		t.Errorf("the turntable does not have four frames that differ: %v", err)
	}
}

func TestAModelMovesWithItsTimeVariableBeforeAStillCamera(t *testing.T) {
	t.Chdir(filepath.Dir(tempFile(t, "slide.scad", "translate([8 * $t, 0, 0]) cube(2);")))
	runJSON[struct{}](t, strings.Fields("render slide.scad --size 40x30 --frames 2 --view front --transparent")...)
	for frame, name := range []string{"slide-0000.png", "slide-0001.png"} {
		for side, x := range []int{8, 32} {
			if _, _, _, alpha := decodedPicture(t, name).At(x, 15).RGBA(); alpha > 0 != (side == frame) {
				t.Errorf("%s has alpha %d in column %d", name, alpha, x)
			}
		}
	}
}

func TestARenderResumesFromItsCheckpointToTheSameBytes(t *testing.T) {
	const flags = "--mode path --spp 40 -o out.pfm"
	renderHere(t, ballScene, flags)
	want := contentOf(t, "out.pfm")
	resumed := strings.Fields("render ball.yaml --size 40x30 --checkpoint state " + flags)
	if early := runJSON[struct{ Samples int }](t, append(resumed, "--time", "1ns")...); early.Samples >= 40 || early.Samples < 1 {
		t.Fatalf("with no time to spare there are %d samples", early.Samples)
	}
	if got := runHewn(t, append(resumed, "--seed", "1")...); got.status != exitFailed || !strings.Contains(got.stderr, "state: ") {
		t.Errorf("with other flags: %+v", got)
	}
	runJSON[struct{}](t, resumed...)
	if _, err := os.Stat("state"); err == nil || !bytes.Equal(contentOf(t, "out.pfm"), want) {
		t.Error("the resumed picture differs, or the checkpoint is still there")
	}
}

func TestAFailedOrInterruptedRenderLeavesTheEarlierPicture(t *testing.T) {
	t.Chdir(filepath.Dir(tempFile(t, "out.png", "earlier")))
	good, typo := tempFile(t, "ball.yaml", ballScene), tempFile(t, "typo.yaml", "objects:\n  - sphere: {radus: 1}")
	for _, c := range []struct {
		input, flags string
		status       int
		says         string
	}{
		{typo, "", exitFailed, "typo.yaml:2:14: unknown key"},
		{"lost.stl", "", exitFailed, "lost.stl: no such file"},
		{good, "--environment lost.hdr", exitFailed, "lost.hdr: no such file"},
		{good, "--size 99x99 --mode path --spp 1000000", exitFailed, "interrupted"},
		{good, "--size 12", exitUsage, "--size"},
		{good, "--spp 0", exitUsage, "--spp"},
		{good, "--mode photon", exitUsage, "direct or path"},
		{good, "--view frnt", exitUsage, `did you mean "front"`},
		{good, "--material stele", exitUsage, `did you mean "steel"`},
		{good, "--eye 1,2", exitUsage, "three numbers"},
		{good, "--eye 0,0,0", exitUsage, "same point"},
		{good, "--section w", exitUsage, "--section"},
		{good, "-o out.bmp", exitUsage, ".png"},
		{good, "-o out.jpg --transparent", exitUsage, "transparent"},
	} {
		ctx, cancel := context.WithCancel(t.Context())
		if c.says == "interrupted" {
			time.AfterFunc(50*time.Millisecond, cancel)
		}
		got := runHewnUnder(ctx, append([]string{"render", c.input, "-o", "out.png"}, strings.Fields(c.flags)...)...)
		cancel()
		if files, _ := os.ReadDir("."); got.status != c.status || !strings.Contains(got.stderr, c.says) || len(files) != 1 || string(contentOf(t, "out.png")) != "earlier" {
			t.Errorf("%s %s gives %+v and leaves %v; want status %d and %q", c.input, c.flags, got, files, c.status, c.says)
		}
	}
}

func TestAFaultInASolidNamesItsFileOnce(t *testing.T) {
	open := tempFile(t, "open.off", "OFF 4 2 0\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n3 0 1 2\n3 0 3 1\n")
	got := runHewn(t, "render", open, "--strict", "--section", "x", "--size", "8x8", "-o", "-")
	if got.status != exitFailed || !strings.HasPrefix(got.stderr, open+": ") || strings.Count(got.stderr, "open.off") != 1 {
		t.Errorf("got %+v", got)
	}
}

func TestEveryExampleSceneRenders(t *testing.T) {
	names, _ := filepath.Glob("../../scenes/*.yaml")
	if len(names) == 0 {
		t.Fatal("there are no example scenes")
	}
	for _, name := range names {
		out := filepath.Join(t.TempDir(), "out.png")
		runJSON[struct{}](t, "render", name, "--size", "16x12", "--spp", "2", "-o", out)
		if picture := decodedPicture(t, out); picture.At(0, 0) == picture.At(8, 6) && picture.At(0, 0) == picture.At(5, 8) {
			t.Errorf("%s is blank", name)
		}
	}
}

func TestCast(t *testing.T) {
	model, inf := tempFile(t, "ball.yaml", ballScene), float32(math.Inf(1))
	rays, _ := binary.Append(nil, binary.LittleEndian, slices.Repeat([][6]float32{{0, 0, -5, 0, 0, 2}, {0, 0, 0, 1, 0, 0}, {0, 0, 5, 0, 0, 1}, {}, {inf, 0, 0, 1, 0, 0}}, 4000))
	want, _ := binary.Append(nil, binary.LittleEndian, slices.Repeat([]float32{2, 1, inf, inf, inf}, 4000))
	hits := tempFile(t, "hits", "")
	report := runJSON[struct{ Rays int }](t, "cast", model, "--rays", tempFile(t, "rays", string(rays)), "-o", hits)
	if report.Rays != 20000 || !bytes.Equal(contentOf(t, hits), want) {
		t.Errorf("%d rays gave other distances than expected", report.Rays)
	}
	got := runHewn(t, "cast", model, "--rays", tempFile(t, "short", string(rays[:30])), "-o", hits)
	if got.status != exitFailed || !strings.Contains(got.stderr, "short: ray 2 is cut short") || !bytes.Equal(contentOf(t, hits), want) {
		t.Errorf("a short file gives %+v", got)
	}
}

func TestTheRayTreeIsAnOctree(t *testing.T) {
	tree := runJSON[struct{ Nodes, Leaves, Depth, Bytes int }](t, "tree", "../../scenes/sponge.yaml")
	if tree.Depth < 2 || tree.Leaves < 64 || tree.Leaves >= tree.Nodes || tree.Bytes < tree.Nodes {
		t.Errorf("the tree is %+v", tree)
	}
}

func TestAZeroFlagOverridesTheScene(t *testing.T) {
	const camera = "\ncamera: {eye: [0, -6, 0], target: [0, 0, 0]"
	renderHere(t, ballScene+camera+"}", "")
	want := contentOf(t, "ball.png")
	for rest, flags := range map[string]string{"}\npicture: {exposure: 2}": "--exposure 0", ", aperture: 1, focus: 2}": "--aperture 0 --focus 0"} {
		for _, given := range []string{"", flags} {
			renderHere(t, ballScene+camera+rest, given)
			if bytes.Equal(contentOf(t, "ball.png"), want) != (given != "") {
				t.Errorf("%q with %q gives the wrong picture", rest, given)
			}
		}
		requireDone(t, append([]string{"merge"}, shardsOf(t, 1, "a.png", strings.Fields("ball.yaml --size 40x30 "+flags)...)[0], "-o", "a.png")...)
		if !bytes.Equal(contentOf(t, "a.png"), want) {
			t.Errorf("%s is lost in a shard", flags)
		}
	}
	if early, all := renderHere(t, ballScene, "--mode path")["rays"].(float64), renderHere(t, ballScene, "--mode path --noise 0")["rays"].(float64); all <= early {
		t.Errorf("--noise 0 takes %g rays, and the default %g", all, early)
	}
}
