package octree

import (
	"context"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
)

// FromMesh returns the region octree of what a mesh encloses, after Tamminen and Samet: it first finds
// the voxels that the surface crosses, then the connected parts of the space between them. One ray
// tells whether a part is inside, so cavities stay empty.
//
// If the mesh is closed, a voxel is solid when its centre is inside, however the triangles face. If
// not, every voxel that it crosses is solid, and so is what those voxels enclose: cracks narrower than
// a voxel do no harm. Voxels at the surface get the material of a triangle in them, and each inner
// part that of a triangle above it.
func FromMesh(ctx context.Context, grid Grid, mesh *geom.Mesh, options BuildOptions) (*Region, error) {
	if err := grid.Validate(); err != nil {
		return nil, err
	}
	if err := mesh.Validate(); err != nil {
		return nil, err
	}
	local := &geom.Mesh{Vertices: make([]geom.Vec3, len(mesh.Vertices)), Triangles: mesh.Triangles, Materials: mesh.Materials}
	for i, v := range mesh.Vertices {
		local.Vertices[i] = grid.toVoxels(v)
	}
	if err := local.Validate(); err != nil {
		return nil, err
	}
	v := &voxelizer{grid: grid, mesh: local, closure: closureOf(mesh), columns: newColumnIndex(local),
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
	closure         meshClosure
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
				if v.closure == openMesh || v.inside(c) {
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
func (v *voxelizer) octantsTouched(triangle uint32, cell Cell) uint8 {
	half := float64(cell.Size) / 2
	middle := latticePoint(cell.first()).Add(geom.V(half, half, half))
	a, b, c := v.mesh.Triangle(int(triangle))
	a, b, c = a.Sub(middle), b.Sub(middle), c.Sub(middle)
	corners := [3][3]float64{a.Array(), b.Array(), c.Array()}

	// Children are tested a little too large, by far more than any rounding so far or to come.
	const rounding = 0x1p-40
	margin := rounding * (float64(v.grid.Side()) + math.Abs(a.X) + math.Abs(a.Y) + math.Abs(a.Z) +
		math.Abs(b.X) + math.Abs(b.Y) + math.Abs(b.Z) + math.Abs(c.X) + math.Abs(c.Y) + math.Abs(c.Z))
	mask := uint8(0xff)
	for axis, lower := range lowerOctants {
		p, q, r := corners[0][axis], corners[1][axis], corners[2][axis]
		if p > margin && q > margin && r > margin || p < -half-margin && q < -half-margin && r < -half-margin {
			mask &^= lower
		}
		if p < -margin && q < -margin && r < -margin || p > half+margin && q > half+margin && r > half+margin {
			mask &= lower
		}
	}
	if mask&(mask-1) == 0 && cell.Size <= v.grid.Side() {
		return mask // it touches the cell, so it touches the one child that is left
	}

	// Any direction may separate, so the normal need not be exact.
	offset, reach := half/2, half/2+margin
	normal := b.Sub(a).Cross(c.Sub(a))
	low, high := spanOf(normal.Dot(a), normal.Dot(b), normal.Dot(c), reach*(math.Abs(normal.X)+math.Abs(normal.Y)+math.Abs(normal.Z)))
	step := normal.Scale(offset)
	for i, d := range [4]float64{-step.X - step.Y - step.Z, step.X - step.Y - step.Z, step.Y - step.X - step.Z, step.X + step.Y - step.Z} {
		if d < low || d > high {
			mask &^= 1 << i
		}
		if -d < low || -d > high {
			mask &^= 0x80 >> i
		}
	}
	for _, pair := range [3][2]int{{0, 1}, {1, 2}, {2, 0}} {
		u, w := pair[0], pair[1]
		lowU, lowW := lowerOctants[u], lowerOctants[w]
		p, q, r := &corners[0], &corners[1], &corners[2]
		for range 3 {
			du, dw := p[w]-q[w], q[u]-p[u]
			onEdge := du*p[u] + dw*p[w]
			low, high := spanOf(onEdge, onEdge, du*r[u]+dw*r[w], reach*(math.Abs(du)+math.Abs(dw)))
			sum, difference := offset*(du+dw), offset*(du-dw)
			if sum < low || sum > high {
				mask &= lowU | lowW
			}
			if -sum < low || -sum > high {
				mask &^= lowU & lowW
			}
			if difference < low || difference > high {
				mask &= lowU | ^lowW
			}
			if -difference < low || -difference > high {
				mask &= ^lowU | lowW
			}
			p, q, r = q, r, p
		}
	}
	return mask
}

// spanOf returns the range of three numbers, widened by a margin.
func spanOf(p, q, r, margin float64) (low, high float64) {
	if p > q {
		p, q = q, p
	}
	if r < p {
		p = r
	} else if r > q {
		q = r
	}
	return p - margin, q + margin
}

func firstCenter(c Cell) geom.Vec3 { return latticePoint(c.first()).Add(geom.V(0.5, 0.5, 0.5)) }

// inside reports whether the mesh encloses the centre of a cell's first voxel.
func (v *voxelizer) inside(c Cell) bool {
	winding := v.columns.winding(firstCenter(c))
	if v.closure == unorientedMesh {
		return winding&1 != 0
	}
	return winding != 0
}

// fill settles the connected parts of the space between the crossed voxels, and drops the marks.
// whole tells that the grid holds all of the mesh.
func (v *voxelizer) fill(ctx context.Context, surface *Region, whole bool) (*Region, error) {
	between, grazed := surface.palette.leaf(Content{true, v.between}), surface.palette.leaf(Content{true, v.grazed})
	// Only the space around the grid is empty so far. For an open mesh, what is joined to it is outside.
	leaks := v.closure == openMesh && whole
	sets := surface.connect(func(leaf regionNode) bool { return leaf == between || leaks && leaf == emptyLeaf })
	if err := ctx.Err(); err != nil {
		return nil, err
	}

	type part struct {
		votes  float64
		inside Cell
	}
	parts := map[uint32]*part{outsideSlot: {}}
	outside, latest := sets.find(outsideSlot), uint32(outsideSlot)
	result := emptyRegion(v.grid)
	surface.eachLeaf(rootSlot, v.grid.Root(), func(slot uint32, c Cell) bool {
		if surface.nodes[slot] == grazed {
			result.doubt[0] += c.Voxels()
		}
		if surface.nodes[slot] != between {
			return true
		}
		// One ray settles a part of a closed mesh. Rays can slip through cracks, so there all leaves vote.
		set := sets.find(slot)
		if set == outside || v.closure != openMesh && (set == latest || parts[set] != nil) {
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
	result.doubt[1] = surface.doubt[1] - result.doubt[0]

	leaves := map[uint32]regionNode{}
	for set, p := range parts {
		if p.votes > 0 {
			leaves[set] = surface.palette.leaf(Content{true, v.columns.materialAbove(firstCenter(p.inside))})
		}
	}
	for slot, n := range surface.nodes {
		if n == between {
			surface.nodes[slot] = leaves[sets.find(uint32(slot))]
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

// meshClosure tells how well a mesh encloses anything.
type meshClosure int

const (
	closedMesh     meshClosure = iota // each edge is used as often one way as the other
	unorientedMesh                    // each edge is used an even number of times
	openMesh
)

func closureOf(mesh *geom.Mesh) meshClosure {
	numbers, welded := make(map[geom.Vec3]uint64, len(mesh.Vertices)), make([]uint64, len(mesh.Vertices))
	for i, v := range mesh.Vertices {
		number, ok := numbers[v]
		if !ok {
			number, numbers[v] = uint64(i), uint64(i)
		}
		welded[i] = number
	}
	edges := make([]uint64, 0, 3*len(mesh.Triangles)) // the two ends, then a bit for the direction
	for _, t := range mesh.Triangles {
		for i := range 3 {
			if from, to := welded[t[i]], welded[t[(i+1)%3]]; from < to {
				edges = append(edges, from<<33|to<<1)
			} else if from > to {
				edges = append(edges, to<<33|from<<1|1)
			}
		}
	}
	slices.Sort(edges)
	closure, balance := closedMesh, 0
	for i, edge := range edges {
		balance += int(edge&1)*2 - 1
		if i+1 < len(edges) && edges[i+1]>>1 == edge>>1 {
			continue
		}
		if balance&1 != 0 {
			return openMesh
		}
		if balance != 0 {
			closure, balance = unorientedMesh, 0
		}
	}
	return closure
}
