package hewn_test

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"image/png"
	"math"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
)

func TestPointCloudsAsInput(t *testing.T) {
	files := fstest.MapFS{
		"a.xyz": {Data: []byte("0 0 0 255 0 0\n4 4 4 0 0 255\n4 4 4 0 0 255\nnan 0 0 0 0 0\n")},
		"b.ply": {Data: []byte("ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float y\nproperty float z\n" +
			"element face 0\nproperty list uchar int vertex_indices\nend_header\n0 0 0\nnan nan nan\n4 4 4\n")},
		"c.yaml": {Data: []byte("objects: [{model: b.ply, transform: [{scale: 2}]}, {box: {min: [2, 2, 2], max: [4, 4, 6]}}]")},
	}
	for name, voxels := range map[string]uint64{"a.xyz": 2, "b.ply": 2, "c.yaml": 4} {
		warnings := 0
		s, err := hewn.Open(t.Context(), name, hewn.Options{FS: files, Warn: func(error) { warnings++ }})
		if err != nil || warnings != 1 {
			t.Fatal(name, err, warnings)
		}
		if region, err := csg.ToOctree(t.Context(), s.Union(0), csg.OctreeOptions{Depth: 2}); err != nil || region.Count() != voxels {
			t.Errorf("%s does not make %d voxels: %v", name, voxels, err)
		}
		if err := hewn.Save(t.Context(), filepath.Join(t.TempDir(), "x.stl"), s, hewn.SaveOptions{}); !errors.Is(err, csg.ErrPointCloud) {
			t.Errorf("%s as a mesh: %v", name, err)
		}
		for _, ending := range []string{".ply", ".xyz", ".csv"} {
			path := filepath.Join(t.TempDir(), "x"+ending)
			if err := hewn.Save(t.Context(), path, s, hewn.SaveOptions{}); (err == nil) != (len(s.Objects) == 1) {
				t.Fatalf("%s as %s: %v", name, ending, err)
			} else if err == nil {
				if again, err := hewn.Open(t.Context(), path, hewn.Options{}); err != nil || again.Bounds(0) != s.Bounds(0) {
					t.Errorf("%s changed as %s: %v", name, ending, err)
				}
			}
		}
	}
}

// A ramp that rises towards the top of its image makes a wedge that rises along Y.
func TestTerrainInAScene(t *testing.T) {
	shallow, deep := image.NewGray(image.Rect(0, 0, 30, 16)), image.NewGray16(image.Rect(0, 0, 30, 16))
	for i := range 30 * 16 {
		shallow.SetGray(i%30, i/30, color.Gray{Y: uint8(17 * (15 - i/30))})
		deep.SetGray16(i%30, i/30, color.Gray16{Y: uint16(15 - i/30)}) // all black in eight bits
	}
	const terrain = "{terrain: {image: h.png, size: [4, 2, HEIGHT], base: 1, tolerance: 0.001}}"
	for height, picture := range map[string]image.Image{"3": shallow, "13107": deep} {
		var encoded bytes.Buffer
		if err := png.Encode(&encoded, picture); err != nil {
			t.Fatal(err)
		}
		for object, volume := range map[string]float64{
			terrain: 20,
			"{difference: [" + terrain + ", {box: {min: [0, 1, -1], max: [4, 2, 9]}}]}": 7,
			"{terrain: {image: h.png, size: [4, 0, 1]}}":                                -1,
			"{terrain: {image: h.png, base: 0}}":                                        -1,
			"{terrain: {image: absent.png}}":                                            -1,
		} {
			text := "objects: [" + strings.ReplaceAll(object, "HEIGHT", height) + "]"
			s, err := hewn.Open(t.Context(), "s.yaml", hewn.Options{FS: fstest.MapFS{"s.yaml": {Data: []byte(text)}, "h.png": {Data: encoded.Bytes()}}})
			if volume < 0 {
				if err == nil || !strings.HasPrefix(err.Error(), "s.yaml:1:") {
					t.Errorf("%s: %v", text, err)
				}
				continue
			}
			if err != nil {
				t.Fatal(err)
			}
			solid, err := csg.ToBrep(t.Context(), s.Union(0), csg.Options{})
			if err != nil || math.Abs(solid.Volume()-volume) > 1e-9 || solid.Bounds().Min != geom.V(0, 0, -1) {
				t.Errorf("%s does not have the volume %g: %v", text, volume, err)
			}
		}
	}
}
