package octree

import (
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
)

// Coverage tells how much of a box a [Brush] covers.
type Coverage uint8

// The answers of a brush. CoversPart is always allowed for a box that is more than a point; it costs only time.
const (
	CoversNone Coverage = iota
	CoversPart
	CoversAll
)

// A Brush is a shape for editing. It acts on the voxels whose centres it covers.
type Brush func(b geom.Box) Coverage

func coverage(some, all bool) Coverage {
	switch {
	case all:
		return CoversAll
	case some:
		return CoversPart
	}
	return CoversNone
}

// BoxBrush returns the brush in the shape of a box.
func BoxBrush(box geom.Box) Brush {
	return func(b geom.Box) Coverage {
		return coverage(box.Overlaps(b), encloses(box, b))
	}
}

// BallBrush returns the brush in the shape of a ball.
func BallBrush(center geom.Vec3, radius float64) Brush {
	return func(b geom.Box) Coverage {
		below, above := b.Min.Sub(center), center.Sub(b.Max)
		near, far := below.Max(above).Max(geom.Vec3{}), below.Min(above)
		return coverage(radius >= 0 && near.Dot(near) <= radius*radius, radius >= 0 && far.Dot(far) <= radius*radius)
	}
}

// CapsuleBrush returns the stroke of a ball that moves in a straight line.
func CapsuleBrush(from, to geom.Vec3, radius float64) Brush {
	along := to.Sub(from)
	if along == (geom.Vec3{}) {
		return BallBrush(from, radius)
	}
	return DistanceBrush(func(p geom.Vec3) float64 {
		p = p.Sub(from)
		return p.Sub(along.Scale(min(max(p.Dot(along)/along.Dot(along), 0), 1))).Len() - radius
	})
}

// DistanceBrush returns the brush that covers the points where distance is not positive. The function
// must never overstate the distance to the brush's surface.
func DistanceBrush(distance func(p geom.Vec3) float64) Brush {
	return func(b geom.Box) Coverage {
		d, reach := distance(b.Center()), b.Size().Len()/2
		return coverage(d <= reach, d <= -reach)
	}
}

// Fill makes the voxels under the brush solid, of material m, and returns how many changed. The grid
// does not grow.
func (r *Region) Fill(brush Brush, m *material.Material) uint64 {
	leaf := r.palette.leaf(Content{true, m})
	return r.stroke(brush, leaf, leaf)
}

// Dig empties the voxels under the brush, and returns how many were solid.
func (r *Region) Dig(brush Brush) uint64 { return r.stroke(brush, emptyLeaf, emptyLeaf) }

// Paint gives material m to the solid voxels under the brush, and returns how many changed.
func (r *Region) Paint(brush Brush, m *material.Material) uint64 {
	return r.stroke(brush, emptyLeaf, r.palette.leaf(Content{true, m}))
}

// stroke replaces the empty leaves under a brush by one leaf, and the solid ones by another. The work
// follows the surface of the brush and the nodes that it removes.
func (r *Region) stroke(brush Brush, forEmpty, forSolid regionNode) (changed uint64) {
	var apply func(n regionNode, c Cell, covered bool) regionNode
	apply = func(n regionNode, c Cell, covered bool) regionNode {
		want := forSolid
		if n == emptyLeaf {
			want = forEmpty
		}
		if n == want {
			return n
		}
		if !covered {
			answer := brush(r.grid.centers(c))
			covered = answer == CoversAll
			if !covered && (answer == CoversNone || c.Size == 1) {
				return n
			}
		}
		if covered && n.isLeaf() {
			changed += c.Voxels()
			return want
		}
		children := r.open(n)
		for i, child := range children {
			children[i] = apply(child, c.Child(i), covered)
		}
		return r.join(&children)
	}
	r.rooted(apply(r.nodes[rootSlot], r.grid.Root(), false))
	r.crossed = [2]uint64{}
	return changed
}

// open takes a node apart for editing. Joining the children puts it together again.
func (r *Region) open(n regionNode) [8]regionNode {
	if !n.isLeaf() {
		r.spare = append(r.spare, n.children())
	}
	return r.childrenOf(n)
}

// Set gives a content to one voxel, and reports whether the voxel is in the grid.
func (r *Region) Set(x, y, z int, content Content) bool {
	if uint(x|y|z)>>r.grid.Depth != 0 {
		return false
	}
	r.setCell(Cell{x, y, z, 1}, r.palette.leaf(content))
	return true
}

// setCell makes a cell of the tree a leaf.
func (r *Region) setCell(c Cell, leaf regionNode) {
	r.crossed = [2]uint64{}
	var above [MaxDepth]uint32 // the slots of the ancestors
	slot, level, path := uint32(rootSlot), 0, pathTo(c.X, c.Y, c.Z, r.grid.Depth)
	for last := r.grid.Depth - log2(c.Size); level < last; level, path = level+1, path<<1 {
		n := r.nodes[slot]
		if n.isLeaf() {
			if n == leaf {
				return
			}
			n = r.store(&[8]regionNode{n, n, n, n, n, n, n, n})
			r.nodes[slot] = n
		}
		above[level], slot = slot, n.children()+path.octant()
	}
	for {
		r.release(r.nodes[slot])
		r.nodes[slot] = leaf
		level--
		if level < 0 || !allOneLeaf(r.group(r.nodes[above[level]])) {
			return
		}
		slot = above[level]
	}
}

// release frees the groups of a subtree.
func (r *Region) release(n regionNode) {
	if !n.isLeaf() {
		for _, child := range r.open(n) {
			r.release(child)
		}
	}
}
