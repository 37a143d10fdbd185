package hewn_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/internal/testutil/meshtest"
	"github.com/hewn3d/hewn/internal/testutil/shapes"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/raytrace"
	"github.com/hewn3d/hewn/scene"
)

func written(t *testing.T, name string, s *scene.Scene, options hewn.SaveOptions) []byte {
	t.Helper()
	var out bytes.Buffer
	if err := hewn.Write(t.Context(), &out, name, s, options); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

// An open mesh can only be saved as it was stored: as an operand it is an error.
func TestACopyOfASceneIsSavedAlike(t *testing.T) {
	files := meshtest.Files(map[string]string{"sheet.obj": "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n", "s.yaml": "objects: [{model: sheet.obj}]"})
	s, err := hewn.Open(t.Context(), "sheet.obj", hewn.Options{FS: files})
	if err != nil {
		t.Fatal(err)
	}
	c := *s
	if got, want := written(t, "a.off", &c, hewn.SaveOptions{}), written(t, "a.off", s, hewn.SaveOptions{}); !bytes.Equal(got, want) {
		t.Errorf("the copy gives\n%s\nwant\n%s", got, want)
	}
	s, _ = hewn.Open(t.Context(), "s.yaml", hewn.Options{FS: files})
	if _, stored := hewn.StoredMesh(s); stored {
		t.Error("a scene file of one model counts as a mesh file")
	}
}

func TestWriteGivesWhatSaveDoes(t *testing.T) {
	s := scene.Of(csg.Difference(csg.Box(geom.Vec3{}, geom.V(2, 2, 1)), csg.Box(geom.Vec3{}, geom.V(1, 1, 1))))
	for _, f := range hewn.Formats() {
		if !f.Writes || f.Name == "XYZ" || f.Name == "CSV" {
			continue
		}
		for _, ending := range append(f.Endings, f.Endings[0]+".gz") {
			name := filepath.Join(t.TempDir(), "part"+ending)
			options := hewn.SaveOptions{Depth: 2}
			if err := hewn.Save(t.Context(), name, s, options); err != nil {
				t.Fatal(err)
			}
			if saved, _ := os.ReadFile(name); len(saved) == 0 || !bytes.Equal(saved, written(t, "part"+ending, s, options)) {
				t.Errorf("%s: Write and Save differ", ending)
			}
		}
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if err := hewn.Write(ended, io.Discard, "a.yaml", s, hewn.SaveOptions{}); !errors.Is(err, context.Canceled) {
		t.Errorf("an ended context gives %v", err)
	}
	r, w := io.Pipe()
	r.Close()
	if err := hewn.Write(t.Context(), w, "a.stl", s, hewn.SaveOptions{}); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("a closed pipe gives %v", err)
	}
}

func TestWriteHandsOverFurtherFilesOrSaysSo(t *testing.T) {
	s := scene.Of(csg.Mesh(meshtest.Painted()))
	for _, name := range []string{"a.obj", "a.yaml"} {
		files := fstest.MapFS{}
		content := written(t, name, s, hewn.SaveOptions{WriteAsset: func(name string, write func(io.Writer) error) error {
			var out bytes.Buffer
			err := write(&out)
			files[name] = &fstest.MapFile{Data: out.Bytes()}
			return err
		}})
		back, err := hewn.Read(t.Context(), bytes.NewReader(content), name, hewn.Options{FS: files, Warn: func(w error) { t.Error(w) }})
		if err != nil {
			t.Fatal(err)
		}
		meshtest.SameColors(t, boundaryOf(t, back.Union(0)), meshtest.Painted())

		var warning error
		err = hewn.Write(t.Context(), io.Discard, name, s, hewn.SaveOptions{Warn: func(w error) { warning = w }})
		if said := errors.Join(err, warning); said == nil || !strings.Contains(said.Error(), "WriteAsset") {
			t.Errorf("%s without WriteAsset says %v", name, said)
		}
	}
}

func TestScenesComeBackFromSceneFiles(t *testing.T) {
	names, _ := filepath.Glob("scenes/*.yaml")
	models, _ := filepath.Glob("scenes/*.scad")
	names = append(append(names, models...), "format/scenefile/testdata/version1.yaml", "format/hwn/testdata/release.hwn")
	for i, name := range names {
		t.Run(filepath.Base(name), func(t *testing.T) {
			s := mustOpen(t, name)
			copied := filepath.Join(t.TempDir(), "my copy"+[]string{".yaml", ".json"}[i%2])
			if err := hewn.Save(t.Context(), copied, s, hewn.SaveOptions{}); err != nil {
				t.Fatal(err)
			}
			back := mustOpen(t, copied)
			if len(back.Objects) != len(s.Objects) {
				t.Fatalf("%d objects, want %d", len(back.Objects), len(s.Objects))
			}
			for k, o := range s.Objects {
				if b := back.Objects[k]; b.Name != o.Name || b.Motion != o.Motion {
					t.Errorf("object %d is %q with %v, want %q with %v", k, b.Name, b.Motion, o.Name, o.Motion)
				}
				sameSolid(t, back.Objects[k].Solid, o.Solid)
			}
			sameSurfaces(t, back, s)
			s.Objects, back.Objects = nil, nil
			if !reflect.DeepEqual(back, s) {
				t.Errorf("the staging is %+v, want %+v", back, s)
			}
		})
	}
}

// volumeOf takes the voxels of a solid that has too many parts to mesh quickly.
func volumeOf(t *testing.T, s csg.Solid) float64 {
	t.Helper()
	if graph.Of(s).Count < 300 {
		return boundaryOf(t, s).Volume()
	}
	region, err := csg.ToOctree(t.Context(), s, csg.OctreeOptions{Depth: 6})
	if err != nil {
		t.Fatal(err)
	}
	return region.Volume()
}

func sameSolid(t *testing.T, got, want csg.Solid) {
	t.Helper()
	box := want.Bounds()
	if !box.IsFinite() {
		box = geom.BoxOf(geom.V(-5, -5, -5), geom.V(5, 5, 5))
	} else if a, b := volumeOf(t, got), volumeOf(t, want); math.Abs(a-b) > 1e-9*b {
		t.Errorf("the volume is %v, want %v", a, b)
	}
	r := shapes.Random(1)
	for range 50 {
		p := box.Min.Add(box.Size().Mul(geom.V(r.Float64(), r.Float64(), r.Float64())))
		a, errA := csg.Contains(t.Context(), got, p)
		b, errB := csg.Contains(t.Context(), want, p)
		if err := errors.Join(errA, errB); err != nil || a != b {
			t.Fatalf("%v is inside: %v, want %v; %v", p, a, b, err)
		}
	}
}

// sameSurfaces compares the materials and shading that the camera's rays meet.
func sameSurfaces(t *testing.T, got, want *scene.Scene) {
	t.Helper()
	a, errA := raytrace.New(t.Context(), got.Solids(0), raytrace.Options{})
	b, errB := raytrace.New(t.Context(), want.Solids(0), raytrace.Options{})
	if err := errors.Join(errA, errB); err != nil {
		t.Fatal(err)
	}
	r, camera := shapes.Random(2), want.View(1)
	for range 200 {
		ray := camera.Ray(geom.V2(r.Float64(), r.Float64()), 1)
		hitA, foundA := a.Cast(ray)
		hitB, foundB := b.Cast(ray)
		if foundA != foundB {
			t.Fatalf("%v hits: %v, want %v", ray, foundA, foundB)
		} else if !foundA {
			continue
		}
		x, y := a.Surface(hitA), b.Surface(hitB)
		if x.Normal.Sub(y.Normal).Len()+x.UV.Sub(y.UV).Len()+x.Local.Sub(y.Local).Len() > 1e-6 {
			t.Fatalf("%v meets %+v, want %+v", ray, x, y)
		}
		if m, n := appearance(hitA.Material), appearance(hitB.Material); m != n {
			t.Fatalf("%v meets %s, want %s", ray, m, n)
		}
	}
}

// appearance describes a material to within what an MTL file holds, without its name.
func appearance(m *material.Material) string {
	if m == nil {
		return "no material"
	}
	return fmt.Sprintf("%.4f %.4f %s %.4f %v", []material.Color{m.Color, m.Emission, m.Pattern.Color},
		[]float64{m.Metallic, m.Roughness, m.Specular, m.Transmission, m.IOR, m.TintDepth, m.Transparency}, m.Pattern.Kind, m.Pattern.Size, m.Texture != nil)
}
