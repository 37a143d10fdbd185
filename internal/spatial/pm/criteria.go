package pm

import (
	"fmt"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
)

// classify returns the kind of leaf that a cell touched by these triangles can be. If it can be
// none, the kind is Crowded and broken is the number of the criterion that it breaks:
//
//  1. A leaf holds at most one vertex.
//  2. With a vertex, it holds only edges and faces that meet there.
//  3. Without a vertex, it holds at most one edge.
//  4. With an edge and no vertex, it holds only faces that meet at the edge.
//  5. Without an edge, it holds at most one face.
//
// The sixth, that leaves are as large as they can be, follows from splitting only Crowded cells.
func (t *Tree) classify(c cube, list []int32) (kind Kind, broken int) {
	if len(list) == 0 {
		return Uniform, 0
	}
	box, vertex := c.box(t.slack), int64(none)
	for _, triangle := range list {
		for _, v := range t.Mesh.Triangles[triangle] {
			if int64(v) != vertex && box.Contains(t.Mesh.Vertices[v]) && t.corner[v] {
				if vertex != none {
					return Crowded, 1
				}
				vertex = int64(v)
			}
		}
	}
	var faceSpace, edgeSpace [16]int32
	faces, edges := faceSpace[:0], edgeSpace[:0] // those that the leaf may hold
	for _, triangle := range list {
		for s := 3 * triangle; s < 3*triangle+3 && vertex != none; s++ {
			if from, to := sideEnds(t.Mesh, s); int64(from) == vertex || int64(to) == vertex {
				faces, edges = include(faces, t.face[triangle]), include(edges, t.edge[s])
			}
		}
	}
	for _, triangle := range list {
		for s := 3 * triangle; s < 3*triangle+3; s++ {
			switch edge := t.edge[s]; {
			case edge == none:
			case slices.Contains(edges, edge):
				faces = include(faces, t.face[triangle])
			case !t.sideTouches(c, s):
			case vertex != none:
				return Crowded, 2
			case len(edges) > 0:
				return Crowded, 3
			default:
				faces, edges = include(faces, t.face[triangle]), append(edges, edge)
			}
		}
	}
	switch {
	case vertex != none:
		kind, broken = Vertex, 2
	case len(edges) > 0:
		kind, broken = Edge, 4
	default:
		kind, broken, faces = Face, 5, append(faces, t.face[list[0]])
	}
	for _, triangle := range list {
		if !slices.Contains(faces, t.face[triangle]) {
			return Crowded, broken
		}
	}
	return kind, 0
}

func include(set []int32, item int32) []int32 {
	if slices.Contains(set, item) {
		return set
	}
	return append(set, item)
}

// sideTouches reports whether a side of a triangle meets a cell, the same for both its directions.
func (t *Tree) sideTouches(c cube, s int32) bool {
	from, to := sideEnds(t.Mesh, s)
	p, q := t.Mesh.Vertices[from].Sub(c.center), t.Mesh.Vertices[to].Sub(c.center)
	middle, d, h := p.Add(q).Scale(0.5), q.Sub(p).Scale(0.5), c.half+t.slack
	reach, moment := d.Abs(), middle.Cross(d).Abs()
	return math.Abs(middle.X) <= h+reach.X && math.Abs(middle.Y) <= h+reach.Y && math.Abs(middle.Z) <= h+reach.Z &&
		moment.X <= h*(reach.Y+reach.Z) && moment.Y <= h*(reach.Z+reach.X) && moment.Z <= h*(reach.X+reach.Y)
}

// Validate checks the six criteria, that each leaf lists just the triangles that touch it, and that
// each Uniform leaf's winding number follows from that of the leaves beyond it.
func (t *Tree) Validate() error { return t.validate(t.nodes[0], t.root, 0, t.everyTriangle()) }

func (t *Tree) validate(n node, c cube, depth int, list []int32) error {
	fault := func(format string, args ...any) error {
		return fmt.Errorf("PM octree: the cell about %v at depth %d "+format, append([]any{c.center, depth}, args...)...)
	}
	kind, broken := t.classify(c, list)
	switch {
	case n.kind() == branch && kind != Crowded:
		return fault("is divided without need, against criterion 6")
	case n.kind() == branch:
		var below [8][]int32
		for _, triangle := range list {
			for i, mask := 0, t.childrenTouched(c, triangle); mask != 0; i, mask = i+1, mask>>1 {
				if mask&1 != 0 {
					below[i] = append(below[i], triangle)
				}
			}
		}
		for i := range 8 {
			if err := t.validate(t.nodes[n.value()+i], c.child(i), depth+1, below[i]); err != nil {
				return err
			}
		}
	case !slices.Equal(t.triangles(n), list):
		return fault("does not list the triangles that touch it")
	case kind == Crowded && (n.kind() != Crowded || depth != t.Depth):
		return fault("breaks criterion %d", broken)
	case kind != n.kind():
		return fault("is marked as the wrong kind")
	case kind == Uniform && n.value() != t.windingFrom(c.center, c.center.X+c.half):
		return fault("is on the wrong side of the surface")
	}
	return nil
}

func (t *Tree) everyTriangle() []int32 {
	list := make([]int32, 0, len(t.face))
	for triangle, face := range t.face {
		if face != none {
			list = append(list, int32(triangle))
		}
	}
	return list
}

// triangleBox returns the bounds of a triangle.
func (t *Tree) triangleBox(triangle int32) geom.Box {
	a, b, c := t.Mesh.Triangle(int(triangle))
	return geom.Box{Min: a.Min(b).Min(c), Max: a.Max(b).Max(c)}
}
