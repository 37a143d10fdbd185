package raytree

import "github.com/hewn3d/hewn/octree"

// faceSteps holds one step of Samet's neighbour finding for each octant and face.
var faceSteps = func() (steps [8][6]struct {
	next    uint8
	sibling bool
}) {
	for octant := range steps {
		for face, d := range [6]octree.Direction{{X: -1}, {X: 1}, {Y: -1}, {Y: 1}, {Z: -1}, {Z: 1}} {
			next, parent := d.Step(octant)
			steps[octant][face].next, steps[octant][face].sibling = uint8(next), parent == octree.Direction{}
		}
	}
	return steps
}()

// link gives every leaf below a branch its six neighbours. It is octree.Neighbor turned top-down: the
// branch's own neighbours are already known, so each link takes one step instead of a climb.
func (t *Tree) link(branch Ref, around *[6]Ref) {
	children := &t.Cells[branch>>IndexShift]
	for octant, child := range children {
		var links [6]Ref
		for face, step := range &faceSteps[octant] {
			switch beside := around[face]; {
			case step.sibling:
				links[face] = children[step.next&7]
			case beside&Branch != 0:
				links[face] = t.Cells[beside>>IndexShift][step.next&7]
			default:
				links[face] = beside
			}
		}
		if child&Branch != 0 {
			t.link(child, &links)
		} else {
			*(*[6]Ref)(t.Cells[child>>IndexShift][:]) = links
		}
	}
}
