// Package meshtree is the ray octree of a triangle mesh.
//
// Leaves hold float32 copies of their triangles, eight to a block, for the vector kernels. Single
// rays use the blocks only to pick out triangles, which they then test in float64. Batches of rays are
// traced in float32 throughout. Neither lets a ray slip between two triangles.
package meshtree

import (
	"context"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/memory"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/internal/ray/kernel"
	"github.com/hewn3d/hewn/internal/ray/raytree"
)

const pad = kernel.Pad

// Tree is the octree of one mesh. It does not change, and is safe for concurrent use.
type Tree struct {
	kernel.Mesh
	Source *geom.Mesh
	// Bounds holds the triangles with a margin.
	Bounds geom.Box

	reach kernel.Reach // its Origin is Frame.Center, which may be too fine for float32
}

// New builds the octree of a valid mesh whose triangles lie in bounds.
func New(ctx context.Context, mesh *geom.Mesh, bounds geom.Box) (*Tree, error) {
	t := &Tree{Source: mesh}
	grid := t.place(bounds)
	vertices := memory.Large[[3]float32](len(mesh.Vertices), len(mesh.Vertices))
	n := len(mesh.Triangles)
	spans, all := memory.Large[span](n, n), memory.Large[int32](n, n)
	const batch = 1 << 14
	_ = parallel.Ranges(ctx, len(vertices), batch, func(_, from, to int) error { // Build reports a cancellation
		for i := from; i < to; i++ {
			vertices[i] = mesh.Vertices[i].Sub(t.reach.Origin).Scale(grid.Scale).Array32()
		}
		return nil
	})
	_ = parallel.Ranges(ctx, len(spans), batch, func(_, from, to int) error {
		for i := from; i < to; i++ {
			corners := &mesh.Triangles[i]
			spans[i], all[i] = spanOf(&vertices[corners[0]], &vertices[corners[1]], &vertices[corners[2]], &t.Frame.Offset), int32(i)
		}
		return nil
	})

	// Long thin triangles cross many cells. A small mesh may spend freely on them, a large one less so.
	budget := min(64*len(all), 5*len(all)+1<<20)
	var err error
	t.Tree, t.Indices, err = raytree.Build(ctx, grid, all, budget, func() raytree.Divider[int32, kernel.Indices] {
		return &divider{spans: spans, vertices: vertices, triangles: mesh.Triangles, offset: geom.VecFrom(t.Frame.Offset)}
	})
	if err != nil {
		return nil, err
	}
	t.Indices = append(t.Indices, noTriangles)
	t.Blocks = memory.Large[kernel.Block](len(t.Indices), len(t.Indices))
	return t, parallel.Ranges(ctx, len(t.Indices), batch/8, func(_, from, to int) error {
		for i := from; i < to; i++ {
			fillBlock(&t.Blocks[i], &t.Indices[i], mesh.Triangles, vertices)
		}
		return nil
	})
}

// place chooses the frame of the blocks. The scale is a power of two, and a mesh near the origin is
// not moved, so that coordinates which came from float32 stay exact.
func (t *Tree) place(bounds geom.Box) raytree.Grid {
	const spare = 1237 // grid units below the bounds; odd, so that round numbers miss the cells' faces
	_, exponent := math.Frexp(max(bounds.Size().MaxAbs()*1.004, tolerance.Plane.At(bounds.Max), 1e-150))
	scale := math.Ldexp(raytree.Size, -exponent)
	if tolerance.Magnitude(bounds)*scale > raytree.Size {
		t.reach.Origin = bounds.Center()
		if rounded := geom.VecFrom(t.reach.Origin.Array32()); rounded.Sub(t.reach.Origin).MaxAbs()*scale < raytree.Size/4 {
			t.reach.Origin = rounded
		}
	}
	t.Bounds = bounds.Grow(pad / scale)
	t.reach.Center, t.reach.Radius, t.reach.Scale = t.Bounds.Center(), t.Bounds.Size().Len()/2, scale
	low, high := t.Bounds.Min.Sub(t.reach.Origin).Scale(scale), t.Bounds.Max.Sub(t.reach.Origin).Scale(scale)
	offset := geom.V(spare-math.Floor(low.X), spare-math.Floor(low.Y), spare-math.Floor(low.Z))
	t.Frame = kernel.Frame{Center: t.reach.Origin.Array32(), Scale: float32(scale), Offset: offset.Array32(), Min: low.Array32(), Max: high.Array32()}
	return raytree.Grid{Origin: t.reach.Origin.Sub(offset.Scale(1 / scale)), Scale: scale}
}

func fillBlock(block *kernel.Block, indices *kernel.Indices, triangles [][3]uint32, vertices [][3]float32) {
	nan := float32(math.NaN())
	none := [3]float32{nan, nan, nan}
	for lane, index := range indices {
		a, b, c := &none, &none, &none
		if index >= 0 {
			corners := &triangles[index]
			a, b, c = &vertices[corners[0]], &vertices[corners[1]], &vertices[corners[2]]
		}
		block[0][0][lane], block[1][0][lane], block[2][0][lane] = a[0], a[1], a[2]
		block[0][1][lane], block[1][1][lane], block[2][1][lane] = b[0], b[1], b[2]
		block[0][2][lane], block[1][2][lane], block[2][2][lane] = c[0], c[1], c[2]
	}
}

// Error returns how far from the mesh a point must be for every kernel to put it on the right side.
func (t *Tree) Error() float64 { return pad / t.Scale }

// Bytes returns the memory that the tree takes, without the mesh.
func (t *Tree) Bytes() int { return 32*len(t.Cells) + (288+32)*len(t.Blocks) }

// Count returns the number of triangles in a filled leaf.
func (t *Tree) Count(leaf raytree.Ref) int {
	from, to := t.Items(leaf)
	if spare := slices.Index(t.Indices[to-1][:], -1); spare >= 0 {
		return (to-1-from)*kernel.Width + spare
	}
	return (to - from) * kernel.Width
}
