package hewn_test

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/testutil/meshtest"
)

// brush returns a box from the origin in the form of a Quake map.
func brush(x, y, z int) string {
	return fmt.Sprintf(`{
( 0 0 0 ) ( 0 1 0 ) ( 0 0 1 ) wall 0 0 0 1 1
( 0 0 0 ) ( 0 0 1 ) ( 1 0 0 ) wall 0 0 0 1 1
( 0 0 0 ) ( 1 0 0 ) ( 0 1 0 ) wall 0 0 0 1 1
( %[1]d 0 0 ) ( %[1]d 0 1 ) ( %[1]d 1 0 ) wall 0 0 0 1 1
( 0 %[2]d 0 ) ( 1 %[2]d 0 ) ( 0 %[2]d 1 ) wall 0 0 0 1 1
( 0 0 %[3]d ) ( 0 1 %[3]d ) ( 1 0 %[3]d ) wall 0 0 0 1 1
}
`, x, y, z)
}

// textSamples returns, by ending, a solid of volume 3 in each text format.
func textSamples(t *testing.T) map[string]string {
	samples := map[string]string{
		".yaml": "# Größe\nobjects:\n  - name: pièce\n    union:\n      - box: {min: [0, 0, 0], max: [2, 1, 1]}\n      - box: {min: [0, 0, 0], max: [1, 2, 1]}\n",
		".json": "{\n \"objects\": [{\"name\": \"pièce\",\n \"box\": {\"min\": [0, 0, 0], \"max\": [2, 1.5, 1]}}]\n}\n",
		".scad": "// Größe\nheight = len(\"è\"); // one letter\nlinear_extrude(height)\n  polygon([[2, 1], [1, 1], [1, 2], [0, 2], [0, 0], [2, 0]]);\n",
		".map":  "// Größe\n{\n\"classname\" \"worldspawn\"\n" + brush(2, 1, 1) + brush(1, 2, 1) + "}\n",
	}
	for _, ending := range []string{".obj", ".stl", ".ply", ".off"} {
		name := filepath.Join(t.TempDir(), "pièce"+ending)
		err := hewn.SaveMesh(t.Context(), name, meshtest.Prism(), hewn.SaveOptions{Text: true})
		content, readErr := os.ReadFile(name)
		if err := errors.Join(err, readErr); err != nil {
			t.Fatal(err)
		}
		samples[ending] = string(content)
	}
	return samples
}

func TestResavedCopiesGiveTheSameSolid(t *testing.T) {
	evaluate := func(name, content string) *geom.Mesh {
		s, err := hewn.Read(t.Context(), strings.NewReader(content), name, hewn.Options{FS: meshtest.Files(nil)})
		if err != nil {
			t.Fatal(err)
		}
		solid, err := csg.ToBrep(t.Context(), s.Union(0), csg.Options{})
		if err != nil {
			t.Fatal(name, err)
		}
		return solid.Mesh()
	}
	for ending, text := range textSamples(t) {
		want := evaluate("clean"+ending, text)
		if math.Abs(want.Volume()-3) > 1e-12 {
			t.Errorf("the %s sample has a volume of %g", ending, want.Volume())
		}
		for form, content := range meshtest.Resaved(text) {
			for _, name := range []string{form + strings.ToUpper(ending), "no ending, " + form + " " + ending[1:]} {
				if got := evaluate(name, content); !reflect.DeepEqual(got.Vertices, want.Vertices) || !reflect.DeepEqual(got.Triangles, want.Triangles) {
					t.Errorf("%s gives another solid", name)
				}
			}
		}
	}
}

func TestNoReferenceLeavesTheRoot(t *testing.T) {
	dir, samples := t.TempDir(), textSamples(t)
	models := map[string]string{
		"model.yaml":   "objects: [{model: ../outside.stl}]",
		"texture.yaml": "materials: {a: {texture: ../outside.png}}\nobjects: [{material: a, sphere: {radius: 1}}]",
		"include.scad": "include <../outside.scad>",
		"use.scad":     "use <../outside.scad>\ncube(1);",
		"import.scad":  `import("../outside.stl");`,
		"surface.scad": `surface("../outside.png");`,
		"library.obj":  "mtllib ../outside.mtl\n" + samples[".obj"],
		"texture.ply":  strings.Replace(samples[".ply"], "comment", "comment TextureFile ../outside.png\ncomment", 1),
	}
	files := map[string]string{"outside.stl": samples[".stl"], "outside.scad": samples[".scad"], "outside.png": meshtest.PNG(), "outside.mtl": "newmtl a\n"}
	for name, content := range models {
		files["root/"+name] = content
	}
	if err := os.CopyFS(dir, meshtest.Files(files)); err != nil {
		t.Fatal(err)
	}
	root := filepath.Join(dir, "root")
	for name := range models {
		for how, options := range map[string]hewn.Options{"free": {}, "root": {Root: root}, "fs": {FS: os.DirFS(root)}} {
			var said []error
			options.Warn = func(warning error) { said = append(said, warning) }
			path := name
			if how == "free" {
				path = filepath.Join(root, name)
			}
			_, err := hewn.Open(t.Context(), path, options)
			if text := fmt.Sprint(err, said); strings.Contains(text, hewn.ErrOutside.Error()) == (how == "free") || how == "free" && err != nil {
				t.Errorf("%s, %s: %s", name, how, text)
			}
		}
	}
}

func TestGLTFGetsNormals(t *testing.T) {
	name := filepath.Join(t.TempDir(), "torus.glb")
	if err := hewn.SaveMesh(t.Context(), name, meshtest.Torus(2000), hewn.SaveOptions{}); err != nil {
		t.Fatal(err)
	}
	s, err := hewn.Open(t.Context(), name, hewn.Options{})
	if err != nil {
		t.Fatal(err)
	}
	mesh, _ := hewn.StoredMesh(s)
	for i, triangle := range mesh.Triangles {
		p := mesh.Vertices[triangle[0]]
		if want := p.Sub(p.XY().Unit().Scale(3).WithZ(0)); mesh.Normals[i][0].Sub(want).Len() > 0.02 {
			t.Fatalf("the normal at %v is %v, want %v", p, mesh.Normals[i][0], want)
		}
	}
}
