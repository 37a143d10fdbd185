package scenefile

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"image"
	"image/png"
	"io/fs"
	"os"
	"reflect"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/scene"
)

var update = flag.Bool("update", false, "rewrite docs/scene.schema.json")

var unitBox = csg.Box(geom.Vec3{}, geom.V(1, 1, 1))

func read(text string) (*scene.Scene, error) {
	var label bytes.Buffer
	if err := png.Encode(&label, image.NewGray(image.Rect(0, 0, 2, 2))); err != nil {
		return nil, err
	}
	return Read(context.Background(), strings.NewReader(text), Options{
		Assets: fstest.MapFS{"label.png": {Data: label.Bytes()}, "sky.hdr": {Data: []byte("#?RADIANCE\n\n-Y 1 +X 1\n\x01\x02\x03\x88")}},
		Model: func(name string) (*scene.Scene, error) {
			switch name {
			case "part.stl", "view.yaml":
				return &scene.Scene{Objects: []scene.Object{{Name: "part", Solid: unitBox}}}, nil
			case "pair.yaml":
				moving := scene.Motion{Translate: geom.V(1, 0, 0), Spin: scene.Spin{Axis: geom.V(0, 0, 1), Center: geom.V(2, 0, 0), Degrees: 70}}
				return &scene.Scene{Objects: []scene.Object{{Name: "a", Solid: unitBox, Motion: moving}, {Solid: unitBox}}}, nil
			}
			return nil, fs.ErrNotExist
		},
	})
}

func mustRead(t *testing.T, text string) *scene.Scene {
	t.Helper()
	s, err := read(text)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func sample(t testing.TB) string {
	text, err := os.ReadFile("testdata/version1.yaml")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s is %+v, want %+v", what, got, want)
	}
}

func TestVersion1(t *testing.T) {
	s, v := mustRead(t, sample(t)), geom.V
	equal(t, "the camera", *s.Camera, scene.Camera{Eye: v(4, -5, 3), Target: v(0, 0, 0.5), Up: v(0, 0, 1), FOV: 35, Aperture: 0.1, Focus: 6})
	equal(t, "the background", *s.Background, material.FromSRGB(1, 128.0/255, 0))
	equal(t, "the ambient light", s.Ambient, material.Gray(0.1))
	equal(t, "the environment", *s.Environment, scene.Environment{Width: 1, Height: 1, Pixels: [][3]float32{{1, 2, 3}}, Strength: 2, Turn: 90})
	equal(t, "the ground", s.Ground, scene.GroundOn)
	equal(t, "the picture", s.Picture, scene.Picture{Width: 640, Height: 480, Mode: scene.Path, Samples: 16, Bounces: 4, Tone: scene.Filmic, Exposure: -1})
	equal(t, "the lights", s.Lights, []scene.Light{
		scene.Sun{Direction: v(-1, 1, -2), Color: material.Gray(0.7), Angle: 2}, scene.PointLight{At: v(3, 0, 4), Color: material.RGB(3, 6, 9)},
	})
	brass := &material.Material{Name: "brass", Color: material.RGB(0.9, 0.6, 0.2), Metallic: 1, Roughness: 0.3, Specular: 1, IOR: 1.5}
	hole := csg.Cylinder(v(0, 0, -2), v(0, 0, 2), 0.3).
		Transform(geom.Scale(v(1, 2, 1)).Then(geom.Rotate(v(1, 0, 0), 90)).Then(geom.Translate(v(3, 0, 0.5))))
	equal(t, "the first objects", s.Objects[:2], []scene.Object{
		{Name: "bracket", Solid: csg.Difference(csg.Box(v(-1, -1, -1), v(1, 1, 1)), csg.Sphere(v(0, 0, 1), 0.6),
			csg.Cone(v(0, 0, 0), v(2, 0, 0), 0.1, 0.4), csg.Torus(1, 0.1), csg.Halfspace(v(1, 1, 1), -2), hole).WithMaterial(brass)},
		{Name: "part", Solid: unitBox.WithCrease(30), Motion: scene.Motion{Translate: v(5, 0, 0), Spin: scene.Spin{Axis: v(0, 0, 1), Center: v(1, 0, 0), Degrees: 90}}},
	})
	union, _, style := graph.Unwrap(graph.Of(s.Objects[2].Solid))
	equal(t, "the lamp", *style.Material, material.Material{Name: "lamp", Roughness: 0.4, IOR: 1.5, Emission: material.Gray(5)})
	equal(t, "the box given by size", union.Children[0].Bounds, geom.BoxOf(v(-1, -1, 0), v(1, 1, 2)))
	equal(t, "the bottle", *union.Children[0].Style.Material,
		material.Material{Name: "bottle", Color: material.RGB(0.2, 0.8, 0.3), Specular: 1, Transmission: 1, IOR: 1.45, TintDepth: 2})
	oak := material.Named("wood")
	oak.Name, oak.Pattern.Size = "oak", 0.1
	_, _, style = graph.Unwrap(union.Children[1])
	equal(t, "the oak", style.Material, oak)
	label := union.Children[2].Children[0].Style.Material
	equal(t, "the label", []float64{float64(label.Texture.Bounds().Dx()), label.Transparency}, []float64{2, 0.25})
}

func TestJSONMeansWhatItDoesAsYAML(t *testing.T) {
	const text = `{"lights": [], "camera": {"view": "top", "orthographic": false}, "objects": [
		{"name": "caf\u00e9 \"1\"", "union": [{"sphere": {"center": [1e-05, -2, 3.5E+1], "radius": 1}}, {"box": {"size": 2}}]}]}`
	s := mustRead(t, text)
	equal(t, "the scene", s, mustRead(t, "# not JSON\n"+text))
	equal(t, "the scene with a comment", s, mustRead(t, strings.Replace(text, "\n", " // note\n", 1)))
	equal(t, "the name", s.Objects[0].Name, `café "1"`)
	equal(t, "standing in a studio", s.InStudio(), false)
}

func TestAModelOnItsOwnKeepsItsObjectsAndTheirMotion(t *testing.T) {
	s := mustRead(t, `{define: {pair: {model: pair.yaml}}, objects: [{use: pair},
		{use: pair, name: b, transform: [{scale: [-2, 2, 2]}]}, {union: [{model: pair.yaml}]}]}`)
	var names []string
	for _, o := range s.Objects {
		names = append(names, o.Name)
	}
	equal(t, "the names", names, []string{"a", "", "b/a", "b/2", ""})
	p, place := geom.V(1, 2, 3), geom.Scale(geom.V(-2, 2, 2))
	if d := place.Point(s.Objects[0].Motion.At(1).Point(p)).Sub(s.Objects[2].Motion.At(1).Point(place.Point(p))); d.Len() > 1e-12 {
		t.Errorf("the placed copy's motion is off by %v", d)
	}
}

func TestErrorsGivePlaceAndCause(t *testing.T) {
	for text, want := range map[string]string{
		"objects:\n  - sphere: {radus: 1}":                             `2:14: unknown key "radus" in a sphere; did you mean "radius"?`,
		"objects:\n  - sphere: {radius: -1}":                           "2:22: expected 0 or more, not -1",
		"objects:\n  - sphere: {radius: .nan}":                         "2:22: expected a number from",
		"objects:\n  - sphere: {radius: 1, radius: 2}":                 `2:25: the key "radius" is given twice`,
		"objects:\n  - sphere: {}":                                     `2:13: a sphere needs "radius"`,
		"objects:\n  - sphere: {radius: 1}\n    torus: {}":             `3:5: an object cannot be both`,
		"objects:\n  - name: x":                                        "2:5: an object needs one of: box,",
		"objects:\n  - {model: part.stl, material: bras}":              `2:33: unknown material "bras"; did you mean "brass"?`,
		"objects:\n  - model: lost.stl":                                "2:12: file does not exist",
		"objects:\n  - {model: part.stl, transform: [{scale: 0}]}":     "2:35: this step flattens",
		"objects:\n  - {model: part.stl, transform: [{matrix: [1]}]}":  "2:44: expected four rows, not a list of 1",
		"objects:\n\t- sphere: {}":                                     "indent with spaces",
		"objects: []\nbackground: #ffffff":                             `2:12: expected a colour: [r, g, b], a grey level, or "#rrggbb" in quotes, not nothing`,
		"objects: []\ncamera: {eye: [0, 0, 0]}":                        "2:9: the camera's eye and target are the same point",
		"objects: []\nlights: [{sun: {direction: [0, 0, 0]}}]":         "2:28: a direction cannot be",
		"objects: []\n---\nobjects: []":                                "2:1: a second document",
		"version: 2\nnovelty: 1":                                       "1:10: the file is of version 2",
		"define: {a: {use: b}, b: {union: [{use: a}]}}\nobjects: []":   "1:13: the shape uses itself",
		"objects: &a [{union: *a}]":                                    "1:22: the alias",
		"```yaml\nobjects: []\n```":                                    "1:1: this is a Markdown fence",
		"version: 1\nobjects:\u00a0[]":                                 "2:9: this is a no-break space",
		"version: 1\n// note\nobjects: []":                             "2:1: a comment in YAML starts with #",
		"# nothing":                                                    "the file is empty",
		"[1, 2]":                                                       "1:1: expected the scene as a mapping",
		"{\"objects\": [\n {\"name\": \"é\", \"sfere\": {}}]}":         `2:16: unknown key "sfere" in an object; did you mean "sphere"?`,
		"{\"objects\": [{\"box\": {\"min\": [0, 0], \"max\": null}}]}": "1:30: expected three numbers",
	} {
		_, err := read(text)
		if _, placed := errors.AsType[*input.Error](err); !placed || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %s", text, err, want)
		}
	}
}

func TestEveryCutOfAJSONFileIsAnErrorWithAPlace(t *testing.T) {
	const text = `{"ground": true, "objects": [{"name": "a\\b", "sphere": {"radius": 1.5}}]}`
	for n := 1; n < len(text); n++ {
		file, _ := input.Read("cut.json", strings.NewReader(text[:n]), input.Options{})
		_, err := Read(t.Context(), file, Options{})
		if placed, ok := errors.AsType[*input.Error](err); !ok || placed.Column == 0 {
			t.Errorf("%s gives %v", text[:n], err)
		}
	}
}

func TestSmallFilesCannotAskForEndlessWork(t *testing.T) {
	uses, aliases, chain := "define:\n  a0: {box: {size: 1}}\n", "objects:\n  - &a0 {box: {size: 1}}\n", "objects: []\ndefine:\n"
	for k := 1; k < 30; k++ {
		uses += fmt.Sprintf("  a%d: {union: [%s]}\n", k, strings.Repeat(fmt.Sprintf("{use: a%d},", k-1), 9))
		aliases += fmt.Sprintf("  - &a%d {union: [%s]}\n", k, strings.Repeat(fmt.Sprintf("*a%d,", k-1), 9))
	}
	for k := range 2000 {
		chain += fmt.Sprintf("  a%d: {use: a%d}\n", k, k+1)
	}
	for _, text := range []string{uses + "objects: []", aliases, chain, `{"objects":[` + strings.Repeat(`{"union":[`, 200000), "objects: " + strings.Repeat("[", 200000)} {
		if _, err := read(text); !errors.Is(err, input.ErrLimit) {
			t.Errorf("%.40q gives %v", text, err)
		}
	}
}

func TestSchemaAndManualAreInStep(t *testing.T) {
	const name = "../../docs/scene.schema.json"
	if *update {
		if err := os.WriteFile(name, Schema(), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if stored, _ := os.ReadFile(name); !bytes.Equal(input.Decode(stored), Schema()) {
		t.Error("docs/scene.schema.json is out of date; run: go test ./format/scenefile -update")
	}
	manual, _ := os.ReadFile("../../docs/reference/scene-files.md")
	for _, f := range []form{sceneForm, shapeGrammar.objectForm, cameraForm, materialForm, patternForm, pictureForm, stepForm, sunForm, environmentForm} {
		for _, k := range f.keys {
			if !bytes.Contains(manual, []byte("`"+k.name+"`")) {
				t.Errorf("docs/reference/scene-files.md does not describe %q in %s", k.name, f.name)
			}
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(sample(f))
	f.Add(`{"objects": [{"cone": {"from": [0, 0, 0], "to": [0, 0, 1], "radius": [1, 0]}, "name": "\u00e9"}]}`)
	f.Fuzz(func(t *testing.T, text string) {
		s, err := read(text)
		if err != nil {
			if _, placed := errors.AsType[*input.Error](err); !placed {
				t.Errorf("%v does not name the file", err)
			}
		} else if err := s.Union(0).Err(); err != nil {
			t.Errorf("a faulty solid got through: %v", err)
		}
	})
}

func BenchmarkReadJSON(b *testing.B) {
	const spheres = 7000
	one := `{"sphere": {"center": [0.123456, -0.654321, 0.246802], "radius": 0.008025}}`
	text := `{"objects": [{"union": [` + strings.Repeat(one+", ", spheres-1) + one + "]}]}"
	b.SetBytes(int64(len(text)))
	b.ReportAllocs()
	for b.Loop() {
		if s, err := Read(b.Context(), strings.NewReader(text), Options{}); err != nil || graph.Of(s.Union(0)).Count != spheres {
			b.Fatal(err)
		}
	}
}
