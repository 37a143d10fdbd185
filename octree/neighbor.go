package octree

// Direction points from a cell to one of the 26 around it. Only the sign of each component counts:
// one that is not zero names a face, two an edge, three a corner.
type Direction struct{ X, Y, Z int8 }

// Step moves from an octant to the next one in direction d. It returns that octant's number within
// its own parent, and the direction in which that parent lies from the first one's: zero if they are
// siblings.
func (d Direction) Step(octant int) (next int, parent Direction) {
	step := func(along int8, bit int) int8 {
		if along == 0 {
			return 0
		}
		octant ^= bit
		if wrapped := (octant&bit == 0) == (along > 0); wrapped {
			return along
		}
		return 0
	}
	parent = Direction{step(d.X, 1), step(d.Y, 2), step(d.Z, 4)}
	return octant, parent
}

// Hierarchy is an octree whose nodes, of type N, lead to their parents and children.
type Hierarchy[N any] interface {
	// Parent returns the parent of a node and the node's octant in it, or false for the root.
	Parent(node N) (parent N, octant int, ok bool)
	// Child returns an octant of a node, or false if the node is a leaf.
	Child(node N, octant int) (child N, ok bool)
}

// Neighbor returns the smallest node that is at least as large as node and holds the space next to
// it in direction d. It returns false if that space is outside the tree.
//
// This is Samet's method: climb to the nearest common ancestor, then descend along the mirror image
// of the path. It needs no coordinates, and follows about four links on average at any depth.
func Neighbor[N any](tree Hierarchy[N], node N, d Direction) (N, bool) {
	if d == (Direction{}) {
		return node, true
	}
	parent, octant, ok := tree.Parent(node)
	if !ok {
		return parent, false
	}
	mirrored, onward := d.Step(octant)
	above, ok := Neighbor(tree, parent, onward)
	if !ok {
		return above, false
	}
	if child, ok := tree.Child(above, mirrored); ok {
		return child, true
	}
	return above, true
}
