package octree

import (
	"errors"
	"fmt"
	"iter"
	"maps"
	"math/bits"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/material"
)

// Content is what fills a cell. The zero value is empty space.
type Content struct {
	// Solid tells matter from empty space.
	Solid bool
	// Material is that of solid matter. It may be nil.
	Material *material.Material
}

// Block is a cell with one content throughout.
type Block struct {
	Cell
	Content
}

// Region is a region octree: a solid made of voxels, in which eight cells of equal content are always
// merged into one. Its size therefore follows the solid's surface, not its volume. A node takes 4 bytes.
//
// Any number of goroutines may query a Region at once, but none while it is being edited.
// Space outside the grid is empty.
type Region struct {
	grid Grid
	// nodes holds the root, a leaf that stands for the space outside, and from index 8 on the groups
	// of eight siblings.
	nodes []regionNode
	// spare lists the groups that edits have freed.
	spare   []uint32
	palette regionPalette
	// crossed counts the voxels on the surface of the source: the empty ones, then the solid.
	crossed [2]uint64
}

const (
	rootSlot    = 0
	outsideSlot = 1
)

// A regionNode is a leaf's index in the palette or, with the top bit set, the number of the group
// that holds the node's children.
type regionNode uint32

const (
	emptyLeaf regionNode = 0
	plainLeaf regionNode = 1 // solid, without a material
	branchBit regionNode = 1 << 31
	// maxGroups keeps the indices of nodes within 32 bits.
	maxGroups = 1 << 28
)

func (n regionNode) isLeaf() bool { return n < branchBit }

// children returns the index of a branch's first child. The shift drops the top bit.
func (n regionNode) children() uint32 { return uint32(n) << 3 }

func branchTo(first uint32) regionNode { return branchBit | regionNode(first>>3) }

// log2 returns the exponent of a power of two.
func log2(size int) int { return bits.TrailingZeros(uint(size)) }

// NewRegion returns a region in which every voxel of the grid is empty.
func NewRegion(grid Grid) (*Region, error) {
	if err := grid.Validate(); err != nil {
		return nil, err
	}
	return emptyRegion(grid), nil
}

func emptyRegion(grid Grid) *Region {
	return &Region{grid: grid, nodes: make([]regionNode, 8), palette: newRegionPalette()}
}

// Grid returns the grid that r divides.
func (r *Region) Grid() Grid { return r.grid }

// IsEmpty reports whether r has no solid voxel.
func (r *Region) IsEmpty() bool { return r.nodes[rootSlot] == emptyLeaf }

// Clone returns a copy that can be edited without changing r.
func (r *Region) Clone() *Region {
	c := *r
	c.nodes = append(make([]regionNode, 0, len(r.nodes)+len(r.nodes)/4), r.nodes...) // with room for edits
	c.spare, c.palette = slices.Clone(r.spare), r.palette.clone()
	return &c
}

// group returns the children of a branch.
func (r *Region) group(n regionNode) *[8]regionNode {
	return (*[8]regionNode)(r.nodes[n.children():])
}

// join returns the node with the given children: a leaf if they are one leaf eight times.
func (r *Region) join(children *[8]regionNode) regionNode {
	if allOneLeaf(children) {
		return children[0]
	}
	return r.store(children)
}

func (r *Region) store(children *[8]regionNode) regionNode {
	if last := len(r.spare) - 1; last >= 0 {
		n := branchTo(r.spare[last])
		r.spare, *r.group(n) = r.spare[:last], *children
		return n
	}
	first := len(r.nodes)
	if first+8 > cap(r.nodes) {
		r.nodes = slices.Grow(r.nodes, max(8, first/2))
	}
	r.nodes = r.nodes[:first+8]
	*(*[8]regionNode)(r.nodes[first:]) = *children
	return branchTo(uint32(first))
}

func allOneLeaf(c *[8]regionNode) bool {
	n := c[0]
	return n&branchBit|(n^c[1])|(n^c[2])|(n^c[3])|(n^c[4])|(n^c[5])|(n^c[6])|(n^c[7]) == 0
}

// filled is 0 for the empty leaf and 1 for any other node.
func (n regionNode) filled() uint64 { return -uint64(n) >> 63 }

// filledOctants marks the children that hold anything. Which do is hard to predict, so it does not branch.
func filledOctants(c *[8]regionNode) uint8 {
	return uint8(c[0].filled() | c[1].filled()<<1 | c[2].filled()<<2 | c[3].filled()<<3 |
		c[4].filled()<<4 | c[5].filled()<<5 | c[6].filled()<<6 | c[7].filled()<<7)
}

// branchOctants marks the children that are branches.
func branchOctants(c *[8]regionNode) uint8 {
	return uint8(c[0]>>31 | c[1]>>31<<1 | c[2]>>31<<2 | c[3]>>31<<3 | c[4]>>31<<4 | c[5]>>31<<5 | c[6]>>31<<6 | c[7]>>31<<7)
}

// Blocks yields the solid leaves in Morton order.
func (r *Region) Blocks() iter.Seq[Block] {
	return func(yield func(Block) bool) {
		r.eachLeaf(rootSlot, r.grid.Root(), func(slot uint32, c Cell) bool {
			n := r.nodes[slot]
			return n == emptyLeaf || yield(Block{c, r.palette.content(n)})
		})
	}
}

// eachLeaf visits the leaves below a slot until visit returns false, and tells whether it got through.
func (r *Region) eachLeaf(slot uint32, c Cell, visit func(slot uint32, c Cell) bool) bool {
	n := r.nodes[slot]
	if n.isLeaf() {
		return visit(slot, c)
	}
	for i := range 8 {
		if !r.eachLeaf(n.children()+uint32(i), c.Child(i), visit) {
			return false
		}
	}
	return true
}

// Materials returns the materials of the solid voxels in order of first appearance, with nil among
// them if some voxel has none.
func (r *Region) Materials() []*material.Material {
	var used []*material.Material
	seen := make([]bool, len(r.palette.materials))
	r.eachLeaf(rootSlot, r.grid.Root(), func(slot uint32, _ Cell) bool {
		if n := r.nodes[slot]; n != emptyLeaf && !seen[n] {
			seen[n], used = true, append(used, r.palette.materials[n])
		}
		return true
	})
	return used
}

// RegionStats gives the size of a [Region].
type RegionStats struct {
	// Nodes counts branches and leaves; Leaves counts the empty ones too.
	Nodes, Leaves int
	// Depth is the level of the deepest leaf.
	Depth int
	// Bytes is the memory that the nodes take.
	Bytes int
}

// Stats returns the size of the tree.
func (r *Region) Stats() RegionStats {
	branches := len(r.nodes)/8 - 1 - len(r.spare)
	return RegionStats{Nodes: 8*branches + 1, Leaves: 7*branches + 1, Depth: r.height(r.nodes[rootSlot], r.grid.Depth), Bytes: 4 * len(r.nodes)}
}

// height returns the length of the longest path below n, which is known not to exceed limit.
func (r *Region) height(n regionNode, limit int) int {
	if n.isLeaf() {
		return 0
	}
	height := 0
	for _, child := range r.group(n) {
		height = max(height, 1+r.height(child, limit-1))
		if height == limit {
			break
		}
	}
	return height
}

// Validate checks the tree's invariants: no branch below the voxels or over eight equal leaves, and
// every group of nodes either in use once or spare.
func (r *Region) Validate() error {
	seen := make([]bool, len(r.nodes)/8)
	seen[0] = true
	for _, first := range r.spare {
		seen[first/8] = true
	}
	var check func(n regionNode, c Cell) error
	check = func(n regionNode, c Cell) error {
		switch {
		case n.isLeaf() && int(n) >= len(r.palette.materials):
			return fmt.Errorf("the leaf at %v has no entry in the palette", c)
		case n.isLeaf():
			return nil
		case c.Size == 1:
			return fmt.Errorf("the voxel at %v is divided", c)
		case int(n.children()) >= len(r.nodes) || seen[n.children()/8]:
			return fmt.Errorf("the children of %v are missing, shared or spare", c)
		case allOneLeaf(r.group(n)):
			return fmt.Errorf("the equal children of %v are not merged", c)
		}
		seen[n.children()/8] = true
		for i, child := range r.group(n) {
			if err := check(child, c.Child(i)); err != nil {
				return err
			}
		}
		return nil
	}
	if err := check(r.nodes[rootSlot], r.grid.Root()); err != nil {
		return err
	}
	if slices.Contains(seen, false) {
		return errors.New("some nodes are neither in use nor spare")
	}
	return r.grid.Validate()
}

// VolumeBounds returns a range that is sure to hold the volume of the solid from which r was built:
// the voxels that its surface crossed are counted out, then in. For a region that was read, edited or
// derived from others, the range is just its own volume.
func (r *Region) VolumeBounds() geom.Interval {
	count, unit := r.Count(), r.grid.voxelVolume()
	if r.crossed == [2]uint64{} {
		return geom.Interval{Min: float64(count) * unit, Max: float64(count) * unit}
	}
	const rounding = float64(tolerance.Transform)
	return geom.Interval{Min: float64(count-r.crossed[1]) * unit * (1 - rounding), Max: float64(count+r.crossed[0]) * unit * (1 + rounding)}
}

// regionPalette numbers the contents of leaves.
type regionPalette struct {
	materials []*material.Material
	leaves    map[*material.Material]regionNode
	latest    regionNode // saves the map a lookup for each voxel of a run
}

func newRegionPalette() regionPalette {
	return regionPalette{materials: make([]*material.Material, 2), leaves: map[*material.Material]regionNode{nil: plainLeaf}, latest: plainLeaf}
}

func (p *regionPalette) clone() regionPalette {
	return regionPalette{slices.Clone(p.materials), maps.Clone(p.leaves), p.latest}
}

func (p *regionPalette) content(leaf regionNode) Content {
	return Content{leaf != emptyLeaf, p.materials[leaf]}
}

// leaf returns the leaf that stands for c, adding it if need be.
func (p *regionPalette) leaf(c Content) regionNode {
	if !c.Solid {
		return emptyLeaf
	}
	if p.materials[p.latest] != c.Material {
		leaf, ok := p.leaves[c.Material]
		if !ok {
			leaf = regionNode(len(p.materials))
			p.leaves[c.Material], p.materials = leaf, append(p.materials, c.Material)
		}
		p.latest = leaf
	}
	return p.latest
}

// adopt adds the entries of another palette, and returns what each of its leaves is called here.
func (p *regionPalette) adopt(other *regionPalette) []regionNode {
	names := make([]regionNode, len(other.materials))
	for i := range names {
		names[i] = p.leaf(other.content(regionNode(i)))
	}
	return names
}
