package scenefile_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/format/scenefile"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/testutil/csgtest"
	"github.com/hewn3d/hewn/internal/testutil/meshtest"
	"github.com/hewn3d/hewn/internal/testutil/shapes"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/scene"
)

// copied is a scene that has been written and read again.
type copied struct {
	*scene.Scene
	text     string
	files    fstest.MapFS
	warnings error
}

func roundTrip(t *testing.T, s *scene.Scene, json bool) copied {
	t.Helper()
	c := copied{files: fstest.MapFS{}}
	var text strings.Builder
	err := scenefile.Write(t.Context(), &text, s, scenefile.WriteOptions{
		JSON: json,
		Warn: func(warning error) { c.warnings = errors.Join(c.warnings, warning) },
		WriteAsset: func(name string, write func(io.Writer) error) error {
			var content bytes.Buffer
			err := write(&content)
			c.files[name] = &fstest.MapFile{Data: content.Bytes()}
			return err
		},
	})
	if err != nil {
		t.Fatal(err)
	}
	c.text = text.String()
	name := map[bool]string{false: "a.yaml", true: "a.json"}[json]
	c.Scene, err = hewn.Read(t.Context(), strings.NewReader(c.text), name, hewn.Options{FS: c.files, Warn: func(w error) { t.Error(w) }})
	if err != nil {
		t.Fatalf("%v\n%s", err, c.text)
	}
	return c
}

func volume(t *testing.T, s csg.Solid) float64 {
	t.Helper()
	solid, err := csg.ToBrep(t.Context(), s, csg.Options{Tolerance: 0.01})
	if err != nil {
		t.Fatal(err)
	}
	return solid.Volume()
}

func TestRandomSolidsComeBack(t *testing.T) {
	r := shapes.Random(1)
	for i := range 60 {
		part := csgtest.Expression(r, i%3, true)
		want := csgtest.Union(part, part.Placed(shapes.Rotation(r)))
		c := roundTrip(t, scene.Of(want.Solid), i%2 == 0)
		got := c.Union(0)
		for range 200 {
			p := shapes.Point(r, 1.5)
			if inside, err := csg.Contains(t.Context(), got, p); err != nil || inside != want.Inside(p) {
				t.Fatalf("%v is inside: %v; %v\n%s", p, inside, err, c.text)
			}
		}
		if want.Bounds().IsFinite() {
			if a, b := volume(t, got), volume(t, want.Solid); math.Abs(a-b) > 1e-9 {
				t.Errorf("the volume is %v, want %v\n%s", a, b, c.text)
			}
		}
		if c.warnings != nil {
			t.Error(c.warnings)
		}
	}
}

var cube = csg.Box(geom.Vec3{}, geom.V(1, 1, 1))

func TestSharingAndChainsStaySmall(t *testing.T) {
	doubled, chain := cube, cube
	for i := range 20 {
		doubled = csg.Union(doubled, doubled.Transform(geom.Translate(geom.V(math.Ldexp(1, i), 0, 0))))
	}
	for i := range 2000 {
		chain = csg.Difference(chain, csg.Sphere(geom.V(float64(i), 0, 0), 0.1))
	}
	if c := roundTrip(t, scene.Of(doubled), false); len(c.text) > 5000 || c.Bounds(0) != doubled.Bounds() {
		t.Errorf("a million cubes take %d bytes, within %v", len(c.text), c.Bounds(0))
	}
	if c := roundTrip(t, scene.Of(chain), false); strings.Count(c.text, "difference") != 1 || strings.Count(c.text, "sphere") != 2000 {
		t.Errorf("the chain starts\n%.300s", c.text)
	}
}

func TestNamesAndMaterialsComeBack(t *testing.T) {
	for _, name := range []string{"null", "True", "1e3", "a: b # c", "é \"x\" \\ \n\t\x7f\u0085\u00a0\u2028 😀", "- [", "environment", "glass"} {
		for _, json := range []bool{false, true} {
			m := &material.Material{
				Name: name, Color: material.RGB(0.1, 0.2, 0.3), Metallic: 0.25, Roughness: 0.4, Transmission: 0.5, IOR: 1.3, TintDepth: 2,
				Transparency: 0.25, Emission: material.Gray(1e-7), Pattern: material.Pattern{Kind: material.Wood, Color: material.Gray(0.5), Size: 3},
			}
			twin := &material.Material{Name: name, IOR: 1.5}
			c := roundTrip(t, &scene.Scene{Objects: []scene.Object{{Name: name, Solid: cube.WithMaterial(m)}, {Solid: cube.WithMaterial(twin)}, {}}}, json)
			first, second := c.Objects[0].Solid.Node().Material, c.Objects[1].Solid.Node().Material
			if c.Objects[0].Name != name || *first != *m || second.Color != twin.Color || c.Objects[2].Solid.Node().Kind != csg.KindEmpty {
				t.Errorf("got %q of %+v from\n%s", c.Objects[0].Name, first, c.text)
			}
		}
	}
}

func TestPrismsNeedNoFileAndEqualMeshesShareOne(t *testing.T) {
	model, err := hewn.Read(t.Context(), strings.NewReader("cylinder(2, 1, 1, center = true, $fn = 6);\n"+
		"translate([5, 0, 0]) sphere(1);\ntranslate([9, 0, 0]) sphere(1);"), "a.scad", hewn.Options{})
	if err != nil {
		t.Fatal(err)
	}
	c := roundTrip(t, model, false)
	if a, b := volume(t, c.Union(0)), volume(t, model.Union(0)); len(c.files) != 1 || math.Abs(a-b) > 1e-9 || c.Bounds(0) != model.Bounds(0) {
		t.Errorf("%d files and a volume of %v, want 1 and %v\n%s", len(c.files), a, b, c.text)
	}
}

func TestPointCloudsComeBack(t *testing.T) {
	cloud, err := csg.Points(t.Context(), &geom.PointCloud{Points: meshtest.Torus(200).Vertices})
	if err != nil {
		t.Fatal(err)
	}
	want := csg.Union(cloud.Transform(geom.Translate(geom.V(9, 0, 0))), csg.Hull(cube))
	if c := roundTrip(t, scene.Of(want), false); c.Bounds(0) != want.Bounds() || c.files["scene-cloud1.ply"] == nil {
		t.Errorf("the bounds are %v, want %v\n%s", c.Bounds(0), want.Bounds(), c.text)
	}
}

func TestWhatChangesIsToldOf(t *testing.T) {
	painted := meshtest.Painted()
	painted.Materials[0] = material.Named("wood")
	sky := &scene.Environment{Width: 2, Height: 1, Pixels: [][3]float32{{0.3, 0.2, 1000}, {}}}
	for want, s := range map[string]*scene.Scene{
		"polyhedra": scene.Of(csg.Hull(cube, csg.Sphere(geom.Vec3{}, 1))),
		"pattern":   scene.Of(csg.Mesh(painted)),
		"size":      {Picture: scene.Picture{Width: 100}},
		"rounded":   {Environment: sky},
	} {
		if c := roundTrip(t, s, false); !strings.Contains(fmt.Sprint(c.warnings), want) {
			t.Errorf("the warnings are %v, want %q", c.warnings, want)
		}
	}
}

func TestWhatCannotBeWrittenIsAnError(t *testing.T) {
	deep, vast := cube, cube
	for range 600 {
		deep = csg.Union(deep, cube).Transform(geom.Translate(geom.V(1, 0, 0)))
	}
	for range 60 {
		vast = csg.Union(vast, vast)
	}
	for want, s := range map[string]*scene.Scene{
		"roughness: 2":     scene.Of(cube.WithMaterial(&material.Material{Roughness: 2})),
		"radius":           scene.Of(csg.Sphere(geom.Vec3{}, -1)),
		"1e+40":            scene.Of(csg.Sphere(geom.Vec3{}, 1e40)),
		"NaN":              {Ambient: material.Gray(math.NaN())},
		"same point":       {Camera: &scene.Camera{}},
		"environment":      {Environment: &scene.Environment{Width: 2, Height: 2}},
		"nested":           scene.Of(deep),
		"number of solids": scene.Of(vast),
		"WriteAsset":       scene.Of(csg.Mesh(meshtest.Prism())),
	} {
		var out bytes.Buffer
		if err := scenefile.Write(t.Context(), &out, s, scenefile.WriteOptions{}); err == nil || !strings.Contains(err.Error(), want) || out.Len() > 0 {
			t.Errorf("got %v and %d bytes, want %q", err, out.Len(), want)
		}
	}
}
