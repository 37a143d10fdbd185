package hewn_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/scene"
)

// BenchmarkOpen reads the formats that are not meshes at a usual size and a far larger one. Time and
// memory grow linearly if MB/s, and B/op over file-B, stay level. The mesh formats have benchmarks of their own.
func BenchmarkOpen(b *testing.B) {
	for _, c := range []struct{ ending, start, item, end string }{
		{".yaml", "objects:\n", "  - sphere: {center: [%d, %d, 0], radius: 0.4}\n", ""},
		{".json", `{"objects": [`, `{"sphere": {"center": [%d, %d, 0], "radius": 0.4}},`, `{"sphere": {"radius": 1}}]}`},
		{".scad", "", "translate([%d, %d, 0]) cube(0.5);\n", ""},
		{".svg", `<svg xmlns="http://www.w3.org/2000/svg">`, `<path d="M%d %d h0.5 v0.5 z"/>`, "</svg>"},
		{".dxf", "0\nSECTION\n2\nENTITIES\n", "0\nCIRCLE\n10\n%d\n20\n%d\n40\n0.4\n", "0\nENDSEC\n0\nEOF\n"},
		{".map", "", "{\n\"classname\" \"func_wall\"\n\"place\" \"%d %d\"\n" + brush(1, 2, 3) + "}\n", ""},
	} {
		for _, items := range []int{2000, 20_000} {
			b.Run(fmt.Sprintf("%s/items=%d", c.ending[1:], items), func(b *testing.B) {
				var text strings.Builder
				for i := range items {
					fmt.Fprintf(&text, c.item, i%100, i/100)
				}
				benchmarkRead(b, "sample"+c.ending, []byte(c.start+text.String()+c.end))
			})
		}
	}
	for _, ending := range []string{".vox", ".binvox", ".bt", ".hwn"} {
		for _, depth := range []int{6, 8} {
			b.Run(fmt.Sprintf("%s/depth=%d", ending[1:], depth), func(b *testing.B) {
				name := filepath.Join(b.TempDir(), "ball"+ending)
				if err := hewn.Save(b.Context(), name, scene.Of(csg.Sphere(geom.V(1, 1, 1), 1)), hewn.SaveOptions{Depth: depth}); err != nil {
					b.Fatal(err)
				}
				content, err := os.ReadFile(name)
				if err != nil {
					b.Fatal(err)
				}
				benchmarkRead(b, name, content)
			})
		}
	}
}

func benchmarkRead(b *testing.B, name string, content []byte) {
	b.SetBytes(int64(len(content)))
	b.ReportAllocs()
	for b.Loop() {
		if s, err := hewn.Read(b.Context(), bytes.NewReader(content), name, hewn.Options{}); err != nil || s.Bounds(0).IsEmpty() {
			b.Fatal("nothing was read: ", err)
		}
	}
	b.ReportMetric(float64(len(content)), "file-B")
}
