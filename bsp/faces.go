package bsp

import (
	"context"
	"iter"

	"github.com/hewn3d/hewn/bsp/internal/poly"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
)

// piece is a convex part of the boundary, facing outward.
type piece struct {
	poly.Polygon
	material *material.Material
}

// piecesIn returns the boundary that lies in the plane of n, given the plane's cut through n's cell.
func (n *node) piecesIn(cut poly.Polygon) (pieces []piece) {
	if n.back.solid && n.front.solid || n.back.hollow && n.front.hollow {
		return nil
	}
	n.back.touch(cut, -1, nil, func(part poly.Polygon, back *node) {
		n.front.touch(part, +1, back, func(part poly.Polygon, front *node) {
			if back.solid {
				pieces = append(pieces, piece{part, materialBetween(back, front, n.plane)})
			} else {
				pieces = append(pieces, piece{part.Reversed(), materialBetween(front, back, n.plane)})
			}
		})
	})
	return pieces
}

// touch divides a polygon among the leaves that border it on one side, and visits the parts. If unlike is
// not nil, leaves that are solid or empty as it is are passed over.
func (n *node) touch(g poly.Polygon, side float64, unlike *node, visit func(poly.Polygon, *node)) {
	for unlike == nil || unlike.solid && !n.solid || unlike.hollow && !n.hollow {
		if n.isLeaf() {
			visit(g, n)
			return
		}
		back, front, place := g.Split(n.plane)
		switch {
		case place == poly.Across:
			n.back.touch(back, side, unlike, visit)
			n, g = n.front, front
		case place == poly.Back, place == poly.Within && side*g.Plane.Normal.Dot(n.plane.Normal) < 0:
			n = n.back
		default:
			n = n.front
		}
	}
}

// Face is a convex part of a solid's boundary. Its slice belongs to the solid: do not change it.
type Face struct {
	// Corners run counter-clockwise when seen from outside.
	Corners []geom.Vec3
	// Plane has a unit normal that points outward.
	Plane    geom.Plane
	Material *material.Material
}

// faceNode mirrors a node, with the faces in its plane. Branches without faces are nil.
type faceNode struct {
	plane       *poly.Plane
	faces       []Face
	back, front *faceNode
}

// boundary folds the pieces of every plane of the tree, from the leaves up. Once the context ends the
// result is unfinished.
func boundary[T any](ctx context.Context, n *node, cell poly.Cell, share float64, join func(plane *poly.Plane, pieces []piece, back, front T) T) (none T) {
	n = n.narrow(cell)
	if n.solid || n.hollow || n.size > 64 && ctx.Err() != nil {
		return none
	}
	children := [2]*node{n.back, n.front}
	var cells [2]poly.Cell
	cells[0], cells[1] = cell.Split(n.plane)
	back, front := both(ctx, min(n.back.size, n.front.size) > 500, share, func(side int, share float64) T {
		return boundary(ctx, children[side], cells[side], share, join)
	})
	return join(n.plane, n.piecesIn(cells[0][len(cells[0])-1]), back, front)
}

func (s *Solid) faceTree() *faceNode {
	if root := s.faces.Load(); root != nil || s.IsEmpty() {
		return root
	}
	root := boundary(context.Background(), s.root, around(s.bounds), 1, func(plane *poly.Plane, pieces []piece, back, front *faceNode) *faceNode {
		faces := make([]Face, len(pieces))
		for i, p := range pieces {
			faces[i] = Face{p.Points(), p.Facing(), p.material}
		}
		return &faceNode{plane, faces, back, front}
	})
	s.faces.Store(root)
	return root
}

// NearToFar yields the whole boundary in an order in which no face hides an earlier one from the eye.
// The first call on a solid works out its faces; later ones only walk them.
func (s *Solid) NearToFar(eye geom.Vec3) iter.Seq[Face] {
	return func(yield func(Face) bool) { s.faceTree().inOrder(eye, -1, yield) }
}

// FarToNear is [Solid.NearToFar] in reverse: the order in which to blend transparent faces.
func (s *Solid) FarToNear(eye geom.Vec3) iter.Seq[Face] {
	return func(yield func(Face) bool) { s.faceTree().inOrder(eye, +1, yield) }
}

// inOrder starts with the back of each plane that has the eye on the given side.
func (n *faceNode) inOrder(eye geom.Vec3, backFirst int, yield func(Face) bool) bool {
	if n == nil {
		return true
	}
	first, second := n.front, n.back
	if n.plane.PointSide(eye) == backFirst {
		first, second = second, first
	}
	if !first.inOrder(eye, backFirst, yield) {
		return false
	}
	for _, face := range n.faces {
		if !yield(face) {
			return false
		}
	}
	return second.inOrder(eye, backFirst, yield)
}
