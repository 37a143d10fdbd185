package bsp

import (
	"sync/atomic"
	"unsafe"

	"github.com/hewn3d/hewn/bsp/internal/poly"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
)

// Solid is a bounded solid with flat faces. The zero value is empty.
type Solid struct {
	root   *node
	bounds geom.Box
	faces  atomic.Pointer[faceNode] // made when first asked for
}

// node is a plane with the trees behind and in front of it, or a leaf. It never changes once made, and
// may be part of many solids. It takes 48 bytes.
type node struct {
	plane       *poly.Plane // nil in a leaf
	back, front *node
	paint       *paint // leaves only
	size        int    // the number of planes in this tree
	solid       bool   // whether every leaf is solid
	hollow      bool   // whether every leaf is empty
	painted     bool   // whether any leaf has paint
}

var (
	emptyLeaf = &node{hollow: true}
	solidLeaf = &node{solid: true}
)

func leaf(solid bool, p *paint) *node {
	switch {
	case p != nil:
		return &node{paint: p, solid: solid, hollow: !solid, painted: true}
	case solid:
		return solidLeaf
	}
	return emptyLeaf
}

func (n *node) isLeaf() bool { return n.plane == nil }

// branch returns the tree with these sides, leaving out a plane that parts two equal leaves.
func branch(plane *poly.Plane, back, front *node) *node {
	if back.isLeaf() && *back == *front {
		return back
	}
	return &node{
		plane: plane, back: back, front: front, size: 1 + back.size + front.size,
		solid: back.solid && front.solid, hollow: back.hollow && front.hollow, painted: back.painted || front.painted,
	}
}

// with returns n with other sides: n itself if they are the same.
func (n *node) with(back, front *node) *node {
	if back == n.back && front == n.front {
		return n
	}
	return branch(n.plane, back, front)
}

// narrow descends past the planes that do not cut the cell.
func (n *node) narrow(cell poly.Cell) *node {
	for !n.isLeaf() {
		switch cell.Place(n.plane) {
		case poly.Back:
			n = n.back
		case poly.Front:
			n = n.front
		default:
			return n
		}
	}
	return n
}

// newSolid returns the solid of a tree whose solid cells all lie within bounds.
func newSolid(root *node, bounds geom.Box) *Solid {
	if root.hollow {
		return &Solid{}
	}
	return &Solid{root: root, bounds: bounds}
}

func (s *Solid) tree() *node {
	if s.root == nil {
		return emptyLeaf
	}
	return s.root
}

// IsEmpty reports whether s holds nothing.
func (s *Solid) IsEmpty() bool { return s.root == nil }

// Bounds returns a box that holds s. It may be larger than needed after an intersection or a difference.
func (s *Solid) Bounds() geom.Box {
	if s.IsEmpty() {
		return geom.BoxOf()
	}
	return s.bounds
}

// around returns a cell with the box well inside. Within it a tree may lose any plane that does not cut
// it: solid cells are convex and stay clear of its faces, so none can come to reach beyond them.
func around(box geom.Box) poly.Cell {
	return poly.BoxCell(box.Grow(max(box.Size().MaxAbs()/20, tolerance.Margin.Of(box))))
}

// reach returns the greatest magnitude of a coordinate in the box.

// Contains reports exactly whether p lies in s or on its boundary.
func (s *Solid) Contains(p geom.Vec3) bool { return s.bounds.Contains(p) && s.tree().contains(p) }

func (n *node) contains(p geom.Vec3) bool {
	for !n.solid && !n.hollow {
		switch side := n.plane.PointSide(p); {
		case side < 0:
			n = n.back
		case side == 0 && n.back.contains(p):
			return true
		default:
			n = n.front
		}
	}
	return n.solid
}

// Stats is the size of a tree.
type Stats struct {
	// Nodes is the number of splitting planes in the tree, which has one leaf more.
	Nodes int
	// SolidLeaves is the number of leaves that are solid.
	SolidLeaves int
	// Depth is the greatest number of planes above a leaf.
	Depth int
	// Bytes is the memory of the nodes and their planes, with what other solids share.
	Bytes int
}

// Stats walks the tree and returns its size.
func (s *Solid) Stats() Stats {
	stats, planes := Stats{Nodes: s.tree().size}, map[*poly.Plane]struct{}{}
	var walk func(n *node, depth int)
	walk = func(n *node, depth int) {
		if n != solidLeaf && n != emptyLeaf {
			stats.Bytes += int(unsafe.Sizeof(*n))
		}
		if !n.isLeaf() {
			planes[n.plane] = struct{}{}
			walk(n.back, depth+1)
			walk(n.front, depth+1)
		} else {
			stats.Depth = max(stats.Depth, depth)
			if n.solid {
				stats.SolidLeaves++
			}
		}
	}
	walk(s.tree(), 0)
	stats.Bytes += len(planes) * int(unsafe.Sizeof(poly.Plane{}))
	return stats
}
