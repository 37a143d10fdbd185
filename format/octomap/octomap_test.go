package octomap

import (
	"context"
	"io"
	"strings"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/testutil/voxeltest"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/octree"
)

var reader voxeltest.Reader = func(r io.Reader) (*octree.Region, error) { return Read(context.Background(), r) }

func TestRoundTrip(t *testing.T) {
	for _, depth := range []int{0, 3, 6} {
		r := voxeltest.Sample(t, octree.Grid{Origin: geom.V(-0.7, 12.3, 0), Voxel: 0.1, Depth: depth}, nil, material.New(material.Gray(1)))
		voxeltest.Same(t, reader.Read(t, voxeltest.Bytes(t, Write, r)), r.Plain())
	}
}

// oneVoxel occupies the cube from (0, -0.5, 0) to (0.5, 0, 0.5): child 5 of the root, then child 2 all the way.
var oneVoxel = Signature + "\nid OcTree\nsize 17\nres 0.5\ndata\n\x00\x0c" + strings.Repeat("\x30\x00", 14) + "\x20\x00"

func TestLayout(t *testing.T) {
	r := reader.Read(t, []byte(oneVoxel))
	if want := geom.BoxOf(geom.V(0, -0.5, 0), geom.V(0.5, 0, 0.5)); r.Bounds() != want || r.Grid().Depth != 0 {
		t.Fatalf("bounds %v at depth %d", r.Bounds(), r.Grid().Depth)
	}
	if got := string(voxeltest.Bytes(t, Write, r)); got != oneVoxel {
		t.Fatalf("wrote %q", got)
	}
}

func TestVastCellsStayWhole(t *testing.T) {
	// An occupied eighth of the map, and a voxel at its corner that would put a tight grid out of step.
	data := Signature + "\nsize 18\nres 1\ndata\n\x03\x80" + strings.Repeat("\x00\xc0", 14) + "\x00\x80"
	if r := reader.Read(t, []byte(data)); r.Count() != 1<<45+1 || r.Stats().Nodes > 200 {
		t.Fatalf("%d voxels in %d nodes", r.Count(), r.Stats().Nodes)
	}
}

func TestDamage(t *testing.T) {
	for data, words := range map[string]string{
		"# Octomap OcTree file\n":                         "convert_octree",
		Signature + "\nsize 0\ndata\n":                    "res",
		strings.Replace(oneVoxel, "17", "18", 1):          "18 nodes",
		strings.Replace(oneVoxel, "0.5", "-1", 1):         ":4: the resolution",
		oneVoxel[:len(oneVoxel)-2] + "\x30\x00\x20\x00\n": "deeper",
	} {
		reader.Refuses(t, []byte(data), words)
	}
	reader.RefusesEveryPrefix(t, []byte(oneVoxel))
	far := voxeltest.Sample(t, octree.Grid{Origin: geom.V(32766, 0, 0), Voxel: 1, Depth: 2}, nil)
	if err := Write(io.Discard, far); err == nil {
		t.Fatal("wrote voxels beyond the map")
	}
}

func FuzzRead(f *testing.F) {
	reader.Fuzz(f, []byte(oneVoxel), voxeltest.Bytes(f, Write, voxeltest.Sample(f, octree.Grid{Voxel: 1, Depth: 2}, nil)))
}
