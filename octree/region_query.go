package octree

import (
	"math"

	"github.com/hewn3d/hewn/geom"
)

// At returns the content of the voxel that holds p.
func (r *Region) At(p geom.Vec3) Content {
	voxel, ok := r.grid.Locate(p)
	if !ok {
		return Content{}
	}
	return r.palette.content(r.leafAt(voxel.X, voxel.Y, voxel.Z))
}

// Contains reports whether p lies in a solid voxel.
func (r *Region) Contains(p geom.Vec3) bool { return r.At(p).Solid }

// Voxel returns the content of the voxel with the given coordinates.
func (r *Region) Voxel(x, y, z int) Content {
	if uint(x|y|z)>>r.grid.Depth != 0 {
		return Content{}
	}
	return r.palette.content(r.leafAt(x, y, z))
}

func (r *Region) leafAt(x, y, z int) regionNode {
	n := r.nodes[rootSlot]
	for shift := uint(r.grid.Depth - 1); !n.isLeaf(); shift-- {
		n = r.nodes[n.children()+octantOf(x, y, z, shift)]
	}
	return n
}

// octantOf returns the child that holds a voxel, for children 2^shift voxels wide.
func octantOf(x, y, z int, shift uint) uint32 {
	shift &= 63
	return uint32(x>>shift&1 | y>>shift&1<<1 | z>>shift&1<<2)
}

// voxelRange is the voxels from low up to high, both included.
type voxelRange struct{ low, high [3]int }

func rangeOf(c Cell) voxelRange {
	return voxelRange{c.first(), [3]int{c.X + c.Size - 1, c.Y + c.Size - 1, c.Z + c.Size - 1}}
}

// rangeHolding returns the voxels that hold the points of a box, cut down to one beyond the grid.
func (g Grid) rangeHolding(b geom.Box) voxelRange {
	low, high, side := g.toVoxels(b.Min), g.toVoxels(b.Max), float64(g.Side())
	index := func(u float64) int { return int(math.Floor(min(max(u, -1), side))) }
	return voxelRange{[3]int{index(low.X), index(low.Y), index(low.Z)}, [3]int{index(high.X), index(high.Y), index(high.Z)}}
}

func (v *voxelRange) touches(c Cell) bool {
	return v.low[0] < c.X+c.Size && c.X <= v.high[0] && v.low[1] < c.Y+c.Size && c.Y <= v.high[1] && v.low[2] < c.Z+c.Size && c.Z <= v.high[2]
}

func (v *voxelRange) covers(c Cell) bool {
	return v.low[0] <= c.X && c.X+c.Size-1 <= v.high[0] && v.low[1] <= c.Y && c.Y+c.Size-1 <= v.high[1] && v.low[2] <= c.Z && c.Z+c.Size-1 <= v.high[2]
}

// lowerOctants marks, for each axis, the children in the lower half.
var lowerOctants = [3]uint8{0x55, 0x33, 0x0f}

// octants marks the children of c that v touches, given that it touches c.
func (v *voxelRange) octants(c Cell) uint8 {
	mask, half := uint8(0xff), c.Size>>1
	for axis, first := range c.first() {
		if v.high[axis] < first+half {
			mask &= lowerOctants[axis]
		} else if v.low[axis] >= first+half {
			mask &^= lowerOctants[axis]
		}
	}
	return mask
}

// Overlaps reports whether any point of b lies in a solid voxel.
func (r *Region) Overlaps(b geom.Box) bool {
	if b.IsEmpty() {
		return false
	}
	v := r.grid.rangeHolding(b)
	return v.touches(r.grid.Root()) && r.anySolid(r.nodes[rootSlot], r.grid.Root(), &v)
}

func (r *Region) anySolid(n regionNode, c Cell, v *voxelRange) bool {
	if n.isLeaf() || v.covers(c) { // a branch always holds something solid
		return n != emptyLeaf
	}
	mask := v.octants(c)
	for i, child := range r.group(n) {
		if mask>>i&1 != 0 && child != emptyLeaf && r.anySolid(child, c.Child(i), v) {
			return true
		}
	}
	return false
}

// Uniform returns the content of the voxels of c, and whether they all have the same. The cell need
// not be one of the tree's, and may reach outside the grid.
func (r *Region) Uniform(c Cell) (content Content, uniform bool) { return r.uniformIn(rangeOf(c)) }

func (r *Region) uniformIn(v voxelRange) (content Content, uniform bool) {
	root := r.grid.Root()
	if !v.touches(root) {
		return Content{}, true
	}
	want := emptyLeaf
	if uint(v.low[0]|v.low[1]|v.low[2]|v.high[0]|v.high[1]|v.high[2])>>r.grid.Depth == 0 {
		want = r.leafAt(v.low[0], v.low[1], v.low[2])
	}
	return r.palette.content(want), v.low == v.high || r.allAre(want, r.nodes[rootSlot], root, &v)
}

func (r *Region) allAre(want, n regionNode, c Cell, v *voxelRange) bool {
	if n.isLeaf() || v.covers(c) {
		return n == want
	}
	mask := v.octants(c)
	for i, child := range r.group(n) {
		if mask>>i&1 != 0 && child != want && !r.allAre(want, child, c.Child(i), v) {
			return false
		}
	}
	return true
}

// Extent returns the first solid voxel and the one past the last along each axis: all zero if r is empty.
func (r *Region) Extent() (from, to [3]int) {
	if r.IsEmpty() {
		return from, to
	}
	side := r.grid.Side()
	v := voxelRange{[3]int{side, side, side}, [3]int{-1, -1, -1}}
	var grow func(n regionNode, c Cell)
	grow = func(n regionNode, c Cell) {
		switch {
		case n == emptyLeaf || v.covers(c):
		case n.isLeaf():
			for axis, first := range c.first() {
				v.low[axis], v.high[axis] = min(v.low[axis], first), max(v.high[axis], first+c.Size-1)
			}
		default:
			for i, child := range r.group(n) {
				grow(child, c.Child(i))
			}
		}
	}
	grow(r.nodes[rootSlot], r.grid.Root())
	return v.low, [3]int{v.high[0] + 1, v.high[1] + 1, v.high[2] + 1}
}

// Bounds returns the least box that holds the solid voxels.
func (r *Region) Bounds() geom.Box {
	if r.IsEmpty() {
		return geom.BoxOf()
	}
	from, to := r.Extent()
	return geom.Box{Min: r.grid.corner(from), Max: r.grid.corner(to)}
}
