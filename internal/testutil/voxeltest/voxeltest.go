// Package voxeltest holds what the tests of the voxel formats share.
package voxeltest

import (
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/octree"
)

// Sample returns a region without any symmetry that fills much of a grid. Its parts take the given
// materials in turn.
func Sample(t testing.TB, grid octree.Grid, materials ...*material.Material) *octree.Region {
	r, err := octree.NewRegion(grid)
	if err != nil {
		t.Fatal(err)
	}
	side := grid.Bounds().Size().X
	at := func(x, y, z float64) geom.Vec3 { return grid.Origin.Add(geom.V(x, y, z).Scale(side)) }
	for i, brush := range []octree.Brush{
		octree.BoxBrush(geom.BoxOf(at(0, 0, 0), at(1, 0.5, 0.25))),
		octree.BallBrush(at(0.3, 0.6, 0.5), 0.3*side),
		octree.CapsuleBrush(at(0.9, 0.1, 0.1), at(0.6, 0.9, 0.8), 0.1*side),
	} {
		r.Fill(brush, materials[i%len(materials)])
	}
	r.Dig(octree.BallBrush(at(0.3, 0.6, 0.5), 0.15*side))
	return r
}

// Same fails the test unless two regions fill the same space with materials of the same colours.
func Same(t testing.TB, got, want *octree.Region) {
	t.Helper()
	if err := got.Validate(); err != nil {
		t.Fatal(err)
	}
	if got.Count() != want.Count() || got.Grid().Voxel != want.Grid().Voxel {
		t.Fatalf("%d voxels of size %g, want %d of size %g", got.Count(), got.Grid().Voxel, want.Count(), want.Grid().Voxel)
	}
	color := func(m *material.Material) (rgb [3]uint8) {
		if m != nil {
			rgb[0], rgb[1], rgb[2] = m.Color.SRGB8()
		}
		return rgb
	}
	for block := range want.Blocks() {
		for i := range 8 {
			p := want.Grid().Box(block.Cell).Grow(-want.Grid().Voxel / 100).Corner(i)
			if c := got.At(p); !c.Solid || color(c.Material) != color(block.Material) {
				t.Fatalf("at %v there is %v, want %v", p, c, block.Content)
			}
		}
	}
}

// Bytes returns what a format's writer gives for a region.
func Bytes(t testing.TB, write func(io.Writer, *octree.Region) error, r *octree.Region) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := write(&file, r); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

// A Reader is a format's reading function.
type Reader func(io.Reader) (*octree.Region, error)

// Read returns the region in a file that must be sound.
func (read Reader) Read(t testing.TB, data []byte) *octree.Region {
	t.Helper()
	r, err := read(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// Refuses fails the test unless reading gives an error that names the file and has the given words.
func (read Reader) Refuses(t testing.TB, data []byte, words string) {
	t.Helper()
	file, err := input.Read("damaged", bytes.NewReader(data), input.Options{})
	if err == nil {
		_, err = read(file)
	}
	if err == nil || !strings.HasPrefix(err.Error(), "damaged:") || !strings.Contains(err.Error(), words) {
		t.Fatalf("reading %.60q gives %v, want an error about %q", data, err, words)
	}
}

// RefusesEveryPrefix fails the test if a file can be cut short without an error.
func (read Reader) RefusesEveryPrefix(t testing.TB, data []byte) {
	t.Helper()
	for length := range data {
		read.Refuses(t, data[:length], "")
	}
}

// Fuzz checks that any input gives an error or a valid region.
func (read Reader) Fuzz(f *testing.F, seeds ...[]byte) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := input.Read("fuzz", bytes.NewReader(data), input.Options{Limits: input.Limits{Bytes: 1 << 20, Voxels: 1 << 20, Nodes: 1000}})
		if err != nil {
			return
		}
		if r, err := read(file); err == nil {
			if err := r.Validate(); err != nil {
				t.Fatal(err)
			}
		}
	})
}
