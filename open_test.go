package hewn_test

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/testutil/meshtest"
	"github.com/hewn3d/hewn/scene"
)

func storesPrism(t *testing.T, s *scene.Scene, err error) *geom.Mesh {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	mesh, ok := hewn.StoredMesh(s)
	if !ok {
		t.Fatal("the scene has no stored mesh")
	}
	meshtest.IsPrism(t, mesh, nil)
	return mesh
}

func TestMeshFilesComeBackUnderAnyName(t *testing.T) {
	for _, ending := range []string{".stl", ".OBJ", ".ply", ".off", ".3mf", ".glb", ".gltf", ".Stl.GZ"} {
		for _, text := range []bool{false, true} {
			name := filepath.Join(t.TempDir(), "pièce 1"+ending)
			if err := hewn.SaveMesh(t.Context(), name, meshtest.Painted(), hewn.SaveOptions{Text: text}); err != nil {
				t.Fatal(err)
			}
			s, err := hewn.Open(t.Context(), name, hewn.Options{Warn: func(w error) { t.Error(w) }})
			if mesh := storesPrism(t, s, err); !strings.Contains(strings.ToLower(ending), "stl") {
				meshtest.SameColors(t, mesh, meshtest.Painted())
			}
			content, _ := os.ReadFile(name)
			s, err = hewn.Open(t.Context(), "-", hewn.Options{Stdin: strings.NewReader(string(content))})
			storesPrism(t, s, err)
			for _, wrong := range []string{"a.stl", "a.obj", "a.ply", "a.3mf", "a.json", "a.glb", "a.scad", "a.txt"} {
				s, err = hewn.Read(t.Context(), strings.NewReader(string(content)), wrong, hewn.Options{})
				storesPrism(t, s, err)
			}
		}
	}
}

func TestOpenRefuses(t *testing.T) {
	files := meshtest.Files(map[string]string{
		"page.stl": "\n<!DOCTYPE html><html>", "pointer.obj": "version https://git-lfs.github.com/spec/v1\n", "nothing": "", "notes.doc": "hello",
		"a.yaml": "objects: [{model: b.yaml}]", "b.yaml": "objects: [{model: A.YAML}]", "out.yaml": "objects: [{model: ../x.stl}]",
		"inner.yaml": "objects: [{model: bad.obj}]", "bad.obj": "v 1 2 x\n",
	})
	for name, want := range map[string]string{
		"page.stl": "page.stl: this is a web page", "pointer.obj": "Git LFS", "nothing": "is empty", "notes.doc": ".obj .off", "gone.stl": "gone.stl: no such file",
		"a.yaml": "refers to itself", "out.yaml": "outside the root", "inner.yaml": "bad.obj:1:7: expected a finite number",
	} {
		_, err := hewn.Open(t.Context(), name, hewn.Options{FS: files})
		if _, placed := errors.AsType[*hewn.Error](err); !placed || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %q", name, err, want)
		}
	}
	for name, want := range map[string]error{"gone.stl": fs.ErrNotExist, "out.yaml": hewn.ErrOutside, "page.stl": hewn.ErrLimit} {
		options := hewn.Options{FS: files}
		if errors.Is(want, hewn.ErrLimit) {
			options.Limits.Bytes = 5
		}
		if _, err := hewn.Open(t.Context(), name, options); !errors.Is(err, want) {
			t.Errorf("%s gives %v, want %v", name, err, want)
		}
	}
	if err := hewn.SaveMesh(t.Context(), filepath.Join(t.TempDir(), "a.doc"), meshtest.Prism(), hewn.SaveOptions{}); err == nil || !strings.Contains(err.Error(), ".3mf") {
		t.Errorf("an unknown ending gives %v", err)
	}
}

func TestReferencesAreSharedAndReported(t *testing.T) {
	const triangle = "mtllib gone.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"
	var used []string
	options := hewn.Options{
		FS:     meshtest.Files(map[string]string{"s.yaml": `objects: [{model: parts/a.obj}, {model: 'Parts\A.obj'}]`, "parts/a.obj": triangle}),
		Limits: hewn.Limits{Files: 1}, Depend: func(name string) { used = append(used, name) },
	}
	s, err := hewn.Open(t.Context(), "s.yaml", options)
	if err != nil || !slices.Equal(used, []string{"parts/a.mtl", "parts/a.obj", "parts/gone.mtl", "s.yaml"}) {
		t.Fatalf("%v; the files used are %q", err, used)
	}
	if _, ok := hewn.StoredMesh(s); ok {
		t.Error("a scene file counts as a mesh file")
	}
	s, _ = hewn.Open(t.Context(), "parts/a.obj", options)
	s.Objects = append(s.Objects, s.Objects[0])
	if _, ok := hewn.StoredMesh(s); ok {
		t.Error("a changed scene counts as stored")
	}
}

// FuzzRead lets the content choose the format.
func FuzzRead(f *testing.F) {
	for _, seed := range []string{"solid\nendsolid", "v 0 0 0\nf 1 1 1\n", "OFF 0 0 0", "ply\nend_header\n", `{"asset": {"version": "2.0"}}`, "objects: [{sphere: {radius: 1}}]"} {
		f.Add(seed)
	}
	limits := meshtest.SmallLimits
	limits.Steps, limits.Elements, limits.Voxels = 10_000, 10_000, 1<<18
	f.Fuzz(func(t *testing.T, content string) {
		_, err := hewn.Read(t.Context(), strings.NewReader(content), "sample", hewn.Options{FS: meshtest.Files(nil), Limits: limits})
		if err != nil && !strings.Contains(err.Error(), "sample") {
			t.Fatalf("the error does not name the file: %v", err)
		}
	})
}
