package octree

import (
	"context"
	"errors"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/mend"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/geometry/triangle"
	"github.com/hewn3d/hewn/material"
)

// FromMesh returns the region octree of what a mesh encloses, after Tamminen and Samet: it first finds
// the voxels that the surface crosses, then the connected parts of the space between them. One ray
// tells whether a part is inside, so cavities stay empty.
//
// The mesh is mended as by brep.FromMesh, and a voxel is solid when its centre is inside. If the mesh cannot
// be closed, every voxel that it crosses is solid, and so is what those voxels enclose. Voxels at the surface
// get the material of a triangle in them, and each inner part that of a triangle above it.
func FromMesh(ctx context.Context, grid Grid, mesh *geom.Mesh, options BuildOptions) (*Region, error) {
	if err := grid.Validate(); err != nil {
		return nil, err
	}
	mended, err := mend.Solid(ctx, mesh, mend.Options{})
	open := errors.Is(err, geom.ErrOpenMesh)
	if err == nil {
		mesh = &mended.Body.Mesh
	} else if !open {
		return nil, err
	}
	local := &geom.Mesh{Vertices: make([]geom.Vec3, len(mesh.Vertices)), Triangles: mesh.Triangles, Materials: mesh.Materials}
	for i, v := range mesh.Vertices {
		local.Vertices[i] = grid.toVoxels(v)
	}
	if err := local.Validate(); err != nil {
		return nil, err
	}
	v := &voxelizer{grid: grid, mesh: local, open: open, columns: newColumnIndex(local),
		between: new(material.Material), grazed: new(material.Material)}
	surface, err := Build(ctx, grid, v.newClassifier, options)
	if err != nil {
		return nil, err
	}
	return v.fill(ctx, surface, grid.holds(mesh.Bounds()))
}

// voxelizer holds a mesh in units of voxels. In the tree of its surface, two materials are marks:
// between is on cells that no triangle touches, and grazed on crossed voxels whose centre is outside.
type voxelizer struct {
	grid            Grid
	mesh            *geom.Mesh
	open            bool
	columns         *columnIndex
	between, grazed *material.Material
}

// touchingTriangle is a triangle that touches a cell, and the children of the cell that it touches.
type touchingTriangle struct {
	index   uint32
	octants uint8
}

func (v *voxelizer) newClassifier() Classifier {
	touching := make([][]touchingTriangle, v.grid.Depth+2) // by the logarithm of the cell's size
	all := make([]touchingTriangle, len(v.mesh.Triangles))
	for i := range all {
		all[i] = touchingTriangle{uint32(i), v.octantsTouched(uint32(i), Cell{Size: 2 * v.grid.Side()})}
	}
	touching[v.grid.Depth+1] = all
	return func(c Cell) (Content, bool) {
		shift := log2(c.Size)
		octant, here := uint8(1)<<octantOf(c.X, c.Y, c.Z, uint(shift)), touching[shift][:0]
		for _, t := range touching[shift+1] {
			if t.octants&octant == 0 {
				continue
			}
			if c.Size == 1 {
				if v.open || v.inside(c) {
					return Content{true, v.mesh.Material(int(t.index))}, false
				}
				return Content{true, v.grazed}, false
			}
			here = append(here, touchingTriangle{t.index, v.octantsTouched(t.index, c)})
		}
		touching[shift] = here
		return Content{true, v.between}, len(here) == 0
	}
}

// octantsTouched marks the children of a cell that no axis separates from a triangle. It errs by
// marking too many.
func (v *voxelizer) octantsTouched(index uint32, cell Cell) uint8 {
	half := float64(cell.Size) / 2
	middle := latticePoint(cell.first()).Add(geom.V(half, half, half))
	a, b, c := v.mesh.Triangle(int(index))
	a, b, c = a.Sub(middle), b.Sub(middle), c.Sub(middle)
	margin := tolerance.Margin.Times(float64(v.grid.Side()) + math.Abs(a.X) + math.Abs(a.Y) + math.Abs(a.Z) +
		math.Abs(b.X) + math.Abs(b.Y) + math.Abs(b.Z) + math.Abs(c.X) + math.Abs(c.Y) + math.Abs(c.Z))
	return triangle.Octants(a, b, c, half, margin, cell.Size <= v.grid.Side())
}

func firstCenter(c Cell) geom.Vec3 { return latticePoint(c.first()).Add(geom.V(0.5, 0.5, 0.5)) }

// inside reports whether the mesh encloses the centre of a cell's first voxel.
func (v *voxelizer) inside(c Cell) bool {
	winding := v.columns.winding(firstCenter(c))
	return winding > 0 || v.open && winding < 0
}

// fill classifies the connected parts of the space between the crossed voxels, and drops the marks.
// whole tells that the grid holds all of the mesh.
func (v *voxelizer) fill(ctx context.Context, surface *Region, whole bool) (*Region, error) {
	between, grazed := surface.palette.leaf(Content{true, v.between}), surface.palette.leaf(Content{true, v.grazed})
	// Only the space around the grid is empty so far. For an open mesh, what is joined to it is outside.
	leaks := v.open && whole
	sets := surface.connect(func(leaf regionNode) bool { return leaf == between || leaks && leaf == emptyLeaf })
	if err := ctx.Err(); err != nil {
		return nil, err
	}

	type part struct {
		votes  float64
		inside Cell
	}
	parts := map[int32]*part{outsideSlot: {}}
	outside, latest := sets.Find(outsideSlot), int32(outsideSlot)
	result := emptyRegion(v.grid)
	surface.eachLeaf(rootSlot, v.grid.Root(), func(slot uint32, c Cell) bool {
		if surface.nodes[slot] == grazed {
			result.crossed[0] += c.Voxels()
		}
		if surface.nodes[slot] != between {
			return true
		}
		// One ray classifies a part of a closed mesh. Rays can slip through cracks, so there all leaves vote.
		set := sets.Find(int32(slot))
		if set == outside || !v.open && (set == latest || parts[set] != nil) {
			return true
		}
		latest = set
		if parts[set] == nil {
			parts[set] = &part{}
		}
		if p := parts[set]; v.inside(c) {
			p.votes, p.inside = p.votes+float64(c.Voxels()), c
		} else {
			p.votes -= float64(c.Voxels())
		}
		return true
	})
	result.crossed[1] = surface.crossed[1] - result.crossed[0]

	leaves := map[int32]regionNode{}
	for set, p := range parts {
		if p.votes > 0 {
			leaves[set] = surface.palette.leaf(Content{true, v.columns.materialAbove(firstCenter(p.inside))})
		}
	}
	for slot, n := range surface.nodes {
		if n == between {
			surface.nodes[slot] = leaves[sets.Find(int32(slot))]
		}
	}
	names := make([]regionNode, len(surface.palette.materials))
	for leaf := range regionNode(len(names)) {
		if leaf != between && leaf != grazed {
			names[leaf] = result.palette.leaf(surface.palette.content(leaf))
		}
	}
	result.nodes = make([]regionNode, 8, len(surface.nodes))
	return result.rooted(result.graft(surface, surface.nodes[rootSlot], names)), ctx.Err()
}
