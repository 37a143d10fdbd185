// Package winding finds generalized winding numbers (Jacobson, Kavan and Sorkine-Hornung 2013): the share
// of all directions in which a point sees the back of a surface, less that in which it sees the front. That
// is 1 inside a closed surface and 0 outside, and changes smoothly across holes and cracks.
//
// The sum runs over a tree, and takes each distant cluster as a multipole (Barill et al. 2018).
package winding

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/triangle"
)

// Element is a piece of a surface: a triangle, or an oriented point with the area that it stands for.
type Element struct {
	// Center is its centroid, and all of it lies within Radius of that.
	Center geom.Vec3
	Radius float64
	// Area is its outward normal, with its area as the length.
	Area geom.Vec3
}

// Tree sums the winding number of some elements. It is safe for concurrent use.
type Tree struct {
	solidAngle func(element int32, p geom.Vec3) float64
	order      []int32
	nodes      []node
}

// node is a cluster of the elements order[from:to]. Its subtree follows it, and ends before the node skip.
type node struct {
	Element
	// moments[k] is the sum of each element's Area times its offset from Center along axis k.
	moments        [3]geom.Vec3
	from, to, skip int32
}

const (
	leafSize = 4
	// far is the number of its radii from which a cluster counts as a multipole. The error is then at most about 0.03.
	far = 4
)

// New returns the tree of some elements. solidAngle gives the angle that one subtends at a point near it,
// positive from behind.
func New(elements []Element, solidAngle func(element int32, p geom.Vec3) float64) *Tree {
	t := &Tree{solidAngle: solidAngle, order: make([]int32, len(elements))}
	for i := range t.order {
		t.order[i] = int32(i)
	}
	t.build(elements, 0, int32(len(elements)))
	return t
}

// OfMesh returns the tree of the triangles of a mesh, which it keeps.
func OfMesh(m *geom.Mesh) *Tree {
	elements := make([]Element, len(m.Triangles))
	for i := range elements {
		t := triangle.Of(m, i)
		center := t.Centroid()
		elements[i] = Element{center, max(t[0].Sub(center).Len(), t[1].Sub(center).Len(), t[2].Sub(center).Len()), t.Normal().Scale(0.5)}
	}
	return New(elements, func(i int32, p geom.Vec3) float64 {
		a, b, c := m.Triangle(int(i))
		return triangle.SolidAngle(a.Sub(p), b.Sub(p), c.Sub(p))
	})
}

// build adds the node of order[from:to], and below it those of the halves of the box around their centres.
func (t *Tree) build(elements []Element, from, to int32) {
	members, box := t.order[from:to], geom.BoxOf()
	for _, i := range members {
		box = box.Extend(elements[i].Center)
	}
	n := node{Element: Element{Center: box.Center()}, from: from, to: to}
	axis, lower := box.Size().MajorAxis(), int32(0)
	for k, i := range members {
		e := &elements[i]
		offset := e.Center.Sub(n.Center)
		n.Area = n.Area.Add(e.Area)
		n.Radius = max(n.Radius, offset.Len()+e.Radius)
		for along, x := range offset.Array() {
			n.moments[along] = n.moments[along].Add(e.Area.Scale(x))
		}
		if offset.At(axis) < 0 {
			members[k], members[lower] = members[lower], i
			lower++
		}
	}
	at := len(t.nodes)
	t.nodes = append(t.nodes, n)
	if len(members) > leafSize && lower > 0 && from+lower < to {
		t.build(elements, from, from+lower)
		t.build(elements, from+lower, to)
	}
	t.nodes[at].skip = int32(len(t.nodes))
}

// At returns the winding number of p. It allocates nothing.
func (t *Tree) At(p geom.Vec3) float64 {
	sum := 0.0
	for i := int32(0); int(i) < len(t.nodes); {
		n := &t.nodes[i]
		r := n.Center.Sub(p)
		if square := r.Dot(r); square > far*far*n.Radius*n.Radius {
			m := &n.moments
			along := geom.V(m[0].Dot(r), m[1].Dot(r), m[2].Dot(r)).Dot(r)
			sum += (n.Area.Dot(r) + m[0].X + m[1].Y + m[2].Z - 3*along/square) / (square * math.Sqrt(square))
			i = n.skip
			continue
		}
		i++
		if n.skip == i {
			for _, element := range t.order[n.from:n.to] {
				sum += t.solidAngle(element, p)
			}
		}
	}
	return sum / (4 * math.Pi)
}
