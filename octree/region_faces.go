package octree

import (
	"iter"

	"github.com/hewn3d/hewn/internal/container"
	"github.com/hewn3d/hewn/material"
)

// Square is a piece of the boundary of a [Region].
type Square struct {
	// Cell is the cube whose lower face across Axis the square is. It may lie just beyond the grid.
	Cell Cell
	// Axis is 0, 1 or 2 for a square at right angles to X, Y or Z.
	Axis int
	// Up tells that the solid lies below the square, so that the outward normal points up the axis.
	Up bool
	// Material is that of the solid.
	Material *material.Material
}

// Squares yields the faces between solid and empty leaves, each as large as the smaller leaf.
// Together they cover the boundary once.
func (r *Region) Squares() iter.Seq[Square] {
	return func(yield func(Square) bool) {
		more := true
		r.eachFace(func(low, high uint32, axis int, c Cell) {
			if below, above := r.nodes[low], r.nodes[high]; more && (below == emptyLeaf) != (above == emptyLeaf) {
				more = yield(Square{c, axis, above == emptyLeaf, r.palette.materials[below|above]})
			}
		})
	}
}

// A faceVisitor is told of two leaves that share a square. The square is the lower face of c across
// the axis; low is the slot of the leaf below it, and high that of the leaf above. Either may be outsideSlot.
type faceVisitor func(low, high uint32, axis int, c Cell)

// eachFace visits every pair of leaves that share part of a face, once. The neighbours are handed down
// from above in pairs, so none has to be searched for.
func (r *Region) eachFace(visit faceVisitor) {
	root := r.grid.Root()
	for axis := range 3 {
		var beyond [3]int
		beyond[axis] = root.Size
		r.facesBetween(outsideSlot, rootSlot, axis, root, visit)
		r.facesBetween(rootSlot, outsideSlot, axis, Cell{beyond[0], beyond[1], beyond[2], root.Size}, visit)
	}
	r.facesWithin(r.nodes[rootSlot], root, visit)
}

func (r *Region) facesWithin(n regionNode, c Cell, visit faceVisitor) {
	if n.isLeaf() {
		return
	}
	for i := range 8 {
		slot, child := n.children()+uint32(i), c.Child(i)
		r.facesWithin(r.nodes[slot], child, visit)
		for axis := range 3 {
			if i>>axis&1 != 0 {
				r.facesBetween(slot-1<<axis, slot, axis, child, visit)
			}
		}
	}
}

func (r *Region) facesBetween(low, high uint32, axis int, c Cell, visit faceVisitor) {
	below, above := r.nodes[low], r.nodes[high]
	if below.isLeaf() && above.isLeaf() {
		visit(low, high, axis, c)
		return
	}
	for i := range 8 {
		if i>>axis&1 != 0 {
			continue
		}
		if !below.isLeaf() {
			low = below.children() + uint32(i|1<<axis)
		}
		if !above.isLeaf() {
			high = above.children() + uint32(i)
		}
		r.facesBetween(low, high, axis, c.Child(i), visit)
	}
}

// connect returns sets of slots, in which the leaves that belong and share a face are joined.
func (r *Region) connect(belongs func(leaf regionNode) bool) container.Sets {
	sets := container.NewSets(len(r.nodes))
	r.eachFace(func(low, high uint32, _ int, _ Cell) {
		if belongs(r.nodes[low]) && belongs(r.nodes[high]) {
			sets.Join(int32(low), int32(high))
		}
	})
	return sets
}
