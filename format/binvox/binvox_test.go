package binvox

import (
	"context"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/testutil/voxeltest"
	"github.com/hewn3d/hewn/octree"
)

var reader voxeltest.Reader = func(r io.Reader) (*octree.Region, error) { return Read(context.Background(), r) }

func TestRoundTrip(t *testing.T) {
	for _, depth := range []int{0, 3, 7} {
		r := voxeltest.Sample(t, octree.Grid{Origin: geom.V(-0.1, 7, 1e-3), Voxel: 0.3, Depth: depth}, nil)
		voxeltest.Same(t, reader.Read(t, voxeltest.Bytes(t, Write, r)), r)
	}
}

func TestOrderOfAxesInAnOblongGrid(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	data := []byte("#binvox 1\r\n# a remark\r\ndim 5 3 70\r\ntranslate 1 2 3\r\nscale 35\r\ndata\r\n")
	var solid []bool
	for len(solid) < 5*3*70 {
		value, count := random.IntN(3), min(random.IntN(150), 5*3*70-len(solid))
		data = append(data, byte(value), byte(count))
		for range count {
			solid = append(solid, value != 0)
		}
	}
	r, count := reader.Read(t, data), uint64(0)
	for i, want := range solid {
		if p := geom.V(1.25+float64(i/210)/2, 2.25+float64(i%70)/2, 3.25+float64(i/70%3)/2); r.Contains(p) != want {
			t.Fatalf("voxel %d, at %v, is not %v", i, p, want)
		} else if want {
			count++
		}
	}
	if r.Count() != count {
		t.Fatalf("%d voxels, want %d", r.Count(), count)
	}
}

func TestDamage(t *testing.T) {
	for data, words := range map[string]string{
		"solid cube\n":      "not a binvox file",
		"#binvox 1\ndata\n": "dim",
		"#binvox 1\ndim 1000000 1000000 1000000\ndata\n\x01\xff": "limit",
		"#binvox 1\ndim 2 2 2.5\ndata\n\x01\x08":                 ":2: cannot read",
		"#binvox 1\ndim 2 2 2\nscale nan\ndata\n\x01\x08":        ":3: cannot read",
		"#binvox 1\ndim 2 2 2\ndata\n\x01\x07":                   "7 of 8",
		"#binvox 1\ndim 2 2 2\ndata\n\x01\x08\x01\x01":           "more than",
		"#binvox 1\ndim 4000 4000 4000\ndata\n\x01\x09":          "cut short",
	} {
		reader.Refuses(t, []byte(data), words)
	}
	reader.RefusesEveryPrefix(t, voxeltest.Bytes(t, Write, voxeltest.Sample(t, octree.Grid{Voxel: 1, Depth: 3}, nil)))
}

func TestWriteRefusesAHugeFile(t *testing.T) {
	r, _ := octree.NewRegion(octree.Grid{Voxel: 1, Depth: 16})
	if err := Write(io.Discard, r); err == nil || !strings.Contains(err.Error(), "2.21 TB") {
		t.Fatalf("got %v", err)
	}
}

func FuzzRead(f *testing.F) {
	reader.Fuzz(f, voxeltest.Bytes(f, Write, voxeltest.Sample(f, octree.Grid{Voxel: 1, Depth: 2}, nil)))
}
