package dxf_test

import (
	"bytes"
	"context"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/hewn3d/hewn/format/dxf"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/planar"
)

// drawing lays out entities, one word to a line. The block "tile" is a unit square about its base point.
func drawing(entities string) []byte {
	return []byte(strings.ReplaceAll("0 SECTION 2 BLOCKS 0 BLOCK 2 tile 10 1 20 1 0 LWPOLYLINE 70 1 10 1 20 1 10 2 20 1 10 2 20 2 10 1 20 2 0 ENDBLK "+
		"0 BLOCK 2 loop 0 INSERT 2 loop 0 ENDBLK 0 ENDSEC 0 SECTION 2 ENTITIES "+entities+" 0 ENDSEC 0 EOF ", " ", "\r\n"))
}

func open(text []byte) (*dxf.Drawing, error) {
	file, err := input.Read("a.dxf", bytes.NewReader(text), input.Options{Limits: input.Limits{Triangles: 100_000}})
	if err != nil {
		return nil, err
	}
	return dxf.Read(file)
}

func region(text []byte, options dxf.Options) (planar.Region, error) {
	d, err := open(text)
	if err != nil {
		return planar.Region{}, err
	}
	return d.Region(context.Background(), options)
}

var areas = map[string]float64{
	"0 LINE 10 4 20 0 11 0 21 3 0 LINE 10 0 20 0 11 0 21 3.000001 0 LINE 10 0 20 0 11 4 21 0": 6,
	"0 LINE 10 4 20 0 11 4 21 3 0 LINE 10 0 20 0 11 4 21 0 0 LINE 10 4 20 3 11 0 21 3":        12,
	"0 CIRCLE 40 2 0 CIRCLE 40 1":                                                                                               3 * math.Pi,
	"0 ARC 40 2 50 270 51 180 0 LINE 10 -2 0 LINE 21 -2":                                                                        3 * math.Pi,
	"0 ELLIPSE 11 3 21 4 40 0.2 41 0 42 6.283185":                                                                               5 * math.Pi,
	"0 LWPOLYLINE 70 1 10 0 20 0 42 1 10 2 20 0 10 2 20 2 10 0 20 2":                                                            4 + math.Pi/2,
	"0 LWPOLYLINE 70 1 10 0 20 0 10 2 20 0 10 2 20 2 10 0 20 2 42 -0.41421356":                                                  4 - (math.Pi/2 - 1),
	"0 POLYLINE 70 1 0 VERTEX 10 0 20 0 0 VERTEX 10 2 20 0 0 VERTEX 10 0 20 2 0 SEQEND":                                         2,
	"0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 10 2 20 0 41 1 10 2 20 2 41 0.70710678 10 0 20 2 41 1 0 LINE 10 2 0 LINE 20 2": math.Pi,
	"0 INSERT 2 TILE 41 2 42 -3 50 30 70 2 71 3 44 5 45 5":                                                                      36,
}

func TestAreas(t *testing.T) {
	for entities, want := range areas {
		r, err := region(drawing(entities), dxf.Options{Segments: func(float64) int { return 2000 }})
		if err != nil || math.Abs(r.Area()-want) > 1e-5*want {
			t.Errorf("%s: the area is %v, want %v (%v)", entities, r.Area(), want, err)
		}
	}
}

func TestPlacement(t *testing.T) {
	for _, c := range []struct {
		entities string
		options  dxf.Options
		want     [4]float64
	}{
		{"0 INSERT 2 tile 10 5 20 7 41 2 50 90", dxf.Options{}, [4]float64{4, 7, 5, 9}},
		{"0 CIRCLE 10 5 40 1 230 -1", dxf.Options{}, [4]float64{-6, -1, -4, 1}},
		{"0 CIRCLE 8 a 40 1 0 CIRCLE 8 b 40 9", dxf.Options{Layer: "a", Origin: geom.V2(1, 2), Scale: 2}, [4]float64{-4, -6, 0, -2}},
		{"0 LWPOLYLINE 10 0 20 0 42 1 10 2 20 0 10 2 20 1.0001", dxf.Options{OpenSCAD: true}, [4]float64{0, 0, 2, 1}},
	} {
		r, err := region(drawing(c.entities), c.options)
		if b := r.Bounds(); err != nil || [4]float64{b.Min.X, b.Min.Y, b.Max.X, b.Max.Y} != c.want {
			t.Errorf("%s: the bounds are %v, want %v (%v)", c.entities, b, c.want, err)
		}
	}
}

func TestDimensionsAndCrosses(t *testing.T) {
	d, err := open(drawing("0 DIMENSION 1 height 70 32 50 90 14 3 24 4 0 DIMENSION 1 slant 70 1 14 3 24 4 " +
		"0 DIMENSION 1 angle 70 2 14 1 24 1 10 5 20 9 15 5 0 DIMENSION 1 radius 70 4 15 7 0 DIMENSION 1 x 70 70 13 8 23 9 " +
		"0 LINE 8 other 11 1 0 LINE 8 mark 10 3 11 3 21 1 0 LINE 8 mark 20 5 11 9 21 5"))
	if err != nil {
		t.Fatal(err)
	}
	options := dxf.Options{Origin: geom.V2(1, 0), Scale: 2}
	for name, want := range map[string]float64{"": 8, "height": 8, "slant": 10, "angle": 45, "radius": 14, "x": 14, "missing": 0} {
		if got, ok := d.Dimension(name, options); ok != (want != 0) || math.Abs(got-want) > 1e-12 {
			t.Errorf("%q is %v, want %v", name, got, want)
		}
	}
	options.Layer = "mark"
	if got, ok := d.Cross(options); !ok || got != geom.V2(4, 10) {
		t.Errorf("the cross is at %v", got)
	}
	if _, ok := d.Cross(dxf.Options{Layer: "other"}); ok {
		t.Error("one line made a cross")
	}
}

func TestWrittenFilesReadBackExactly(t *testing.T) {
	want, _ := planar.Difference(t.Context(), planar.Circle(geom.V2(0.1, 0), 8, 13), planar.Circle(geom.Vec2{}, 3, 7))
	var text bytes.Buffer
	if err := dxf.Write(&text, want); err != nil {
		t.Fatal(err)
	}
	if got, err := region(text.Bytes(), dxf.Options{}); err != nil || !reflect.DeepEqual(got.Loops(), want.Loops()) {
		t.Errorf("got %v, want %v (%v)", got.Loops(), want.Loops(), err)
	}
}

func TestErrorsSayWhere(t *testing.T) {
	for text, want := range map[string]string{
		"":                       "no SECTION",
		"solid cube\n":           "a.dxf:1:1: expected a group code",
		"AutoCAD Binary DXF\r\n": "binary",
		"0\nSECTION\n2\nENTITIES\n0\nLINE\n10\n0,5\n":    "a.dxf:8:1: expected a number",
		"0\nSECTION\n2\nENTITIES\n0\nLINE\n":             "cut short",
		string(drawing("0 INSERT 2 loop")):               "inserts itself",
		string(drawing("0 INSERT 2 tile 70 1e9 71 1e9")): "over the limit",
		string(drawing("0 SPLINE 71 3 10 0 20 0 40 0")):  "do not go together",
	} {
		if _, err := region([]byte(text), dxf.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: the error is %v, want %q", text, err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	for entities := range areas {
		f.Add(drawing(entities))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		r, err := region(text, dxf.Options{OpenSCAD: len(text)%2 == 0})
		if err != nil && !strings.HasPrefix(err.Error(), "a.dxf") {
			t.Errorf("the error %q does not name the file", err)
		}
		if err := r.Validate(); err != nil {
			t.Error(err)
		}
	})
}
