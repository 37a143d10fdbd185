package main

import (
	"bytes"
	"encoding/xml"
	"image"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/hewn3d/hewn/slicer"
)

// cored is a ball of radius 5 with a hole of radius 3 along Z: a ring 8 high.
const cored = `objects:
  - difference:
      - sphere: {center: [0, 0, 0], radius: 5}
      - cylinder: {from: [0, 0, -6], to: [0, 0, 6], radius: 3}
`

type sliced struct {
	Layers []slicer.Layer
	Volume float64
}

func TestSectionsMatchTheirClosedForm(t *testing.T) {
	const tolerance = 0.004
	source := tempFile(t, "ring.yaml", cored)
	report := runJSON[sliced](t, "slice", source, "--at", "-3,0,1.7", "--tolerance", "0.004")
	for i, z := range []float64{-3, 0, 1.7} {
		radius, layer := math.Sqrt(25-z*z), report.Layers[i]
		outline := 2 * math.Pi * (radius + 3)
		if layer.Height != z || math.Abs(layer.Area-math.Pi*(radius*radius-9)) > outline*tolerance || math.Abs(layer.Outline-outline) > 4*math.Pi*tolerance {
			t.Errorf("at %g: %+v", z, layer)
		}
	}
	for _, axis := range []string{"x", "y"} { // two circular segments
		layer := runJSON[sliced](t, "slice", source, "--axis", axis, "--tolerance", "0.004").Layers[0]
		if want := 2 * (25*math.Acos(0.6) - 12); math.Abs(layer.Area-want) > layer.Outline*tolerance {
			t.Errorf("across %s: %+v, for an area of %g", axis, layer, want)
		}
	}
}

func TestLayersConvergeToTheVolume(t *testing.T) {
	source := tempFile(t, "ring.yaml", cored)
	volume, miss := *runJSON[measured](t, "measure", source).Volume, math.Inf(1)
	for _, layers := range []int{2, 8, 32, 128} {
		next := math.Abs(runJSON[sliced](t, "slice", source, "--layers", strconv.Itoa(layers)).Volume - volume)
		if next > miss/4 {
			t.Errorf("%d layers miss the volume by %g, after %g", layers, next, miss)
		}
		miss = next
	}
	if miss > 1e-4*volume || math.Abs(volume/(math.Pi*512/6)-1) > 0.01 {
		t.Errorf("the volume %g is missed by %g", volume, miss)
	}
}

func TestLayerFilesHoldTheirAreas(t *testing.T) {
	source, folder := tempFile(t, "ring.yaml", cored), t.TempDir()
	for _, ending := range []string{".svg", ".dxf", ".png"} {
		layers := runJSON[sliced](t, "slice", source, "--step", "2", "--size", "240x200", "-o", filepath.Join(folder, "l"+ending)).Layers
		if len(layers) != 4 || filepath.Base(layers[3].File) != "l-0003"+ending {
			t.Fatalf("%+v", layers)
		}
		for _, layer := range layers[:2] {
			if area := areaIn(t, layer.File); math.Abs(area/layer.Area-1) > 1e-3 {
				t.Errorf("%+v holds an area of %g", layer, area)
			}
		}
	}
}

func areaIn(t *testing.T, name string) (area float64) {
	data, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	if filepath.Ext(name) != ".png" { // what the cutter's line encloses
		filled := strings.Replace(string(data), `fill="none" stroke="red"`, "", 1)
		return *runJSON[measured](t, "measure", tempFile(t, filepath.Base(name), filled)).Volume
	}
	picture, err := png.Decode(bytes.NewReader(data))
	grey, ok := picture.(*image.Gray)
	if err != nil || !ok || grey.Rect.Dx() != 240 {
		t.Fatalf("%s: %T, %v", name, picture, err)
	}
	for _, level := range grey.Pix {
		area += float64(level) / 255 * 0.05 * 0.05
	}
	return area
}

func TestSliceRefusesWhatItCannotDo(t *testing.T) {
	source, folder := tempFile(t, "block.yaml", drilledBlock), t.TempDir()
	out := filepath.Join(folder, "l.png")
	for status, lines := range map[int][][]string{
		1: {{"-o", out, "--size", "10x10"}},
		2: {{"--step", "0"}, {"--step", "1e-9"}, {"--layers", "0"}, {"--at", "NaN"}, {"--at", "1", "--step", "1"}, {"--axis", "w"},
			{"-o", out + ".stl"}, {"-o", out, "--size", "big"}, {"-o", out, "--pixel", "1e-7"}},
	} {
		for _, line := range lines {
			if got := runHewn(t, append([]string{"slice", source}, line...)...); got.status != status {
				t.Errorf("%v: %+v", line, got)
			}
		}
	}
	if left, _ := os.ReadDir(folder); len(left) > 0 {
		t.Errorf("%v was left behind", left)
	}
}

func TestQuadtreesAreDrawn(t *testing.T) {
	source, out := tempFile(t, "block.yaml", drilledBlock), filepath.Join(t.TempDir(), "tree.svg")
	for _, kind := range []string{"pm1", "pm2", "pm3", "pmr"} {
		size := runJSON[struct{ Leaves, Segments int }](t, "tree", source, "--kind", kind, "-o", out)
		var drawing struct {
			Cells []struct{} `xml:"g>rect"`
			Dots  []struct{} `xml:"g>circle"`
		}
		data, err := os.ReadFile(out)
		if err == nil {
			err = xml.Unmarshal(data, &drawing)
		}
		const inLegend = 5
		if err != nil || size.Segments != 8 || len(drawing.Dots) != 8 || len(drawing.Cells) != size.Leaves+inLegend {
			t.Errorf("%s: %+v is drawn with %d cells and %d vertices (%v)", kind, size, len(drawing.Cells), len(drawing.Dots), err)
		}
	}
	if got := runHewn(t, "tree", source, "--kind", "pm1", "--at", "7"); got.status != 1 {
		t.Errorf("above the model: %+v", got)
	}
}
