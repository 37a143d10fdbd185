package octree

import (
	"math/bits"

	"github.com/hewn3d/hewn/geom"
)

// At returns the content of the voxel that holds p.
func (r *Region) At(p geom.Vec3) Content { return r.palette.content(r.leafHolding(p)) }

// Contains reports whether p lies in a solid voxel.
func (r *Region) Contains(p geom.Vec3) bool { return r.leafHolding(p) != emptyLeaf }

func (r *Region) leafHolding(p geom.Vec3) regionNode {
	g := &r.grid
	x, y, z, side := (p.X-g.Origin.X)/g.Voxel, (p.Y-g.Origin.Y)/g.Voxel, (p.Z-g.Origin.Z)/g.Voxel, float64(int(1)<<(g.Depth&63))
	if x >= 0 && x < side && y >= 0 && y < side && z >= 0 && z < side {
		return r.leafAt(int(x), int(y), int(z))
	}
	return emptyLeaf
}

// Voxel returns the content of the voxel with the given coordinates.
func (r *Region) Voxel(x, y, z int) Content {
	if uint(x|y|z)>>r.grid.Depth != 0 {
		return Content{}
	}
	return r.palette.content(r.leafAt(x, y, z))
}

func (r *Region) leafAt(x, y, z int) regionNode {
	nodes, path := r.nodes, pathTo(x, y, z, r.grid.Depth)
	n := nodes[rootSlot]
	for ; !n.isLeaf(); path <<= 1 {
		n = nodes[n.children()+path.octant()]
	}
	return n
}

// A voxelPath leads from the root to a voxel. It holds the three coordinates 21 bits apart, with the
// bits for the next level at 20, 41 and 62. Shifting it left by one moves a level down.
type voxelPath uint64

func pathTo(x, y, z, depth int) voxelPath {
	return (voxelPath(x) | voxelPath(y)<<21 | voxelPath(z)<<42) << ((21 - depth) & 63)
}

// octant gathers the three bits at the top of a word, with one multiplication.
func (p voxelPath) octant() uint32 {
	return uint32(p & (1<<20 | 1<<41 | 1<<62) * (1<<41 | 1<<21 | 1<<1) >> 61)
}

// octantOf returns the child that holds a voxel, for children 2^shift voxels wide.
func octantOf(x, y, z int, shift uint) uint32 {
	shift &= 63
	return uint32(x>>shift&1 | y>>shift&1<<1 | z>>shift&1<<2)
}

// Neighbor returns the smallest node that is at least as large as the cell c of the tree and holds the
// space next to it in direction d. It returns false if that space is outside the grid.
func (r *Region) Neighbor(c Cell, d Direction) (Cell, bool) {
	step := func(along int8) int { return c.Size * int(min(max(along, -1), 1)) }
	x, y, z := c.X+step(d.X), c.Y+step(d.Y), c.Z+step(d.Z)
	if uint(x|y|z)>>r.grid.Depth != 0 {
		return Cell{}, false
	}
	found := r.grid.Root()
	for n := r.nodes[rootSlot]; !n.isLeaf() && found.Size > c.Size; {
		octant := octantOf(x, y, z, uint(log2(found.Size)-1))
		n, found = r.group(n)[octant], found.Child(int(octant))
	}
	return found, true
}

// voxelRange is the voxels from low up to high, both included.
type voxelRange struct{ low, high [3]int }

func rangeOf(c Cell) voxelRange {
	return voxelRange{c.first(), [3]int{c.X + c.Size - 1, c.Y + c.Size - 1, c.Z + c.Size - 1}}
}

// rangeHolding returns the voxels that hold the points of a box, cut down to one beyond the grid.
func (g *Grid) rangeHolding(b *geom.Box) voxelRange {
	side := g.Side()
	index := func(x, origin float64) int {
		u := (x - origin) / g.Voxel
		if u >= float64(side) {
			return side
		}
		if u >= 0 {
			return int(u)
		}
		return -1
	}
	return voxelRange{
		[3]int{index(b.Min.X, g.Origin.X), index(b.Min.Y, g.Origin.Y), index(b.Min.Z, g.Origin.Z)},
		[3]int{index(b.Max.X, g.Origin.X), index(b.Max.Y, g.Origin.Y), index(b.Max.Z, g.Origin.Z)},
	}
}

func (v *voxelRange) touches(c Cell) bool {
	return v.low[0] < c.X+c.Size && c.X <= v.high[0] && v.low[1] < c.Y+c.Size && c.Y <= v.high[1] && v.low[2] < c.Z+c.Size && c.Z <= v.high[2]
}

func (v *voxelRange) covers(c Cell) bool {
	return v.low[0] <= c.X && c.X+c.Size-1 <= v.high[0] && v.low[1] <= c.Y && c.Y+c.Size-1 <= v.high[1] && v.low[2] <= c.Z && c.Z+c.Size-1 <= v.high[2]
}

// octants marks the children of c that v touches, given that it touches c.
func (v *voxelRange) octants(c Cell) uint8 {
	half := c.Size >> 1
	halves := func(low, high, middle int, lower uint8) uint8 { // a negative difference gives all ones
		return lower&uint8((low-middle)>>31) | ^lower&uint8((middle-1-high)>>31)
	}
	return halves(v.low[0], v.high[0], c.X+half, 0x55) & halves(v.low[1], v.high[1], c.Y+half, 0x33) & halves(v.low[2], v.high[2], c.Z+half, 0x0f)
}

// around returns the least node that holds all of v that is in the grid, and its cell.
func (r *Region) around(v *voxelRange) (regionNode, Cell) {
	size := r.grid.Side()
	x, y, z := max(v.low[0], 0), max(v.low[1], 0), max(v.low[2], 0)
	spread := (x ^ min(v.high[0], size-1)) | (y ^ min(v.high[1], size-1)) | (z ^ min(v.high[2], size-1))
	n := r.nodes[rootSlot]
	for path := pathTo(x, y, z, r.grid.Depth); !n.isLeaf() && spread < size>>1; path, size = path<<1, size>>1 {
		n = r.nodes[n.children()+path.octant()]
	}
	return n, Cell{x & -size, y & -size, z & -size, size}
}

// Overlaps reports whether any point of b lies in a solid voxel.
func (r *Region) Overlaps(b geom.Box) bool {
	if b.IsEmpty() {
		return false
	}
	v := r.grid.rangeHolding(&b)
	if !v.touches(r.grid.Root()) {
		return false
	}
	n, c := r.around(&v)
	if n.isLeaf() {
		return n != emptyLeaf
	}
	return r.anySolid(r.group(n), c, &v)
}

func (r *Region) anySolid(children *[8]regionNode, c Cell, v *voxelRange) bool {
	mask := v.octants(c) & filledOctants(children)
	if mask&^branchOctants(children) != 0 {
		return true
	}
	for ; mask != 0; mask &= mask - 1 {
		i := bits.TrailingZeros8(mask) & 7
		// A branch always holds something solid.
		if child := c.Child(i); v.covers(child) || r.anySolid(r.group(children[i]), child, v) {
			return true
		}
	}
	return false
}

// Uniform returns the content of the voxels of c, and whether they all have the same. The cell need
// not be one of the tree's, and may reach outside the grid.
func (r *Region) Uniform(c Cell) (content Content, uniform bool) { return r.uniformIn(rangeOf(c)) }

// UniformIn is [Region.Uniform] for the voxels that hold the points of a box.
func (r *Region) UniformIn(b geom.Box) (content Content, uniform bool) {
	if b.IsEmpty() {
		return Content{}, true
	}
	return r.uniformIn(r.grid.rangeHolding(&b))
}

func (r *Region) uniformIn(v voxelRange) (content Content, uniform bool) {
	root := r.grid.Root()
	if !v.touches(root) {
		return Content{}, true
	}
	want := emptyLeaf
	if uint(v.low[0]|v.low[1]|v.low[2]|v.high[0]|v.high[1]|v.high[2])>>r.grid.Depth == 0 {
		want = r.leafAt(v.low[0], v.low[1], v.low[2])
	}
	if v.low == v.high {
		return r.palette.content(want), true
	}
	n, c := r.around(&v)
	return r.palette.content(want), r.allAre(want, n, c, &v)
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
