package gltf

import (
	"math"
	"os"
	"strings"
	"testing"

	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/testutil/meshtest"
)

// compressed returns a torus with radii 2 and 1 in 8 by 6 quadrilaterals, as gltf-pipeline and gltfpack compress it.
func compressed(tb testing.TB) (files []string) {
	tb.Helper()
	for _, name := range []string{"draco", "meshopt", "meshopt-khr"} {
		data, err := os.ReadFile("testdata/" + name + ".glb")
		if err != nil {
			tb.Fatal(err)
		}
		files = append(files, string(data))
	}
	return files
}

func TestCompressed(t *testing.T) {
	want := 8 * 2 * 3 * math.Sin(math.Pi/4) * math.Sin(math.Pi/3)
	for i, content := range compressed(t) {
		mesh, err := read(strings.NewReader(content))
		if err != nil {
			t.Fatal(i, err)
		}
		if len(mesh.Vertices) != 48 || len(mesh.UVs) != 96 || math.Abs(mesh.Volume()/want-1) > 2e-3 {
			t.Errorf("file %d has %d vertices and a volume of %g, not %g", i, len(mesh.Vertices), mesh.Volume(), want)
		}
		for k, normals := range mesh.Normals {
			if normals[0].Dot(meshio.FaceNormal(mesh.Triangle(k))) < 0.7 {
				t.Fatalf("file %d: triangle %d has the normals %v", i, k, normals)
			}
		}
	}
}

func TestKTX2CostsAWarning(t *testing.T) {
	content := strings.Replace(textured, `[{"source": 0}]`, `[{"extensions": {"KHR_texture_basisu": {"source": 0}}}], "extensionsRequired": ["KHR_texture_basisu"]`, 1)
	file, warnings := meshtest.Open(t, content, input.Limits{}, map[string]string{"my map.png": "\xabKTX 20\xbb\r\n\x1a\n"})
	if mesh, err := read(file); err != nil || mesh.Area() != 1 || len(*warnings) != 1 || !strings.Contains((*warnings)[0], "KTX2") {
		t.Errorf("got %v and the warnings %q", err, *warnings)
	}
}

func FuzzReadCompressed(f *testing.F) { meshtest.Fuzz(f, read, compressed(f)...) }
