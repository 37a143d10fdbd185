package mend

import (
	"context"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/geometry/triangle"
	"github.com/hewn3d/hewn/internal/parallel"
)

// Crossings returns the pairs of triangles of m that have a point in common besides the vertex or edge that
// they share, in an order that does not depend on the number of workers.
func Crossings(ctx context.Context, m *geom.Mesh) ([][2]int32, error) {
	if len(m.Triangles) == 0 {
		return nil, nil
	}
	const levels = 5
	tree := newOrientedTree(m)
	shares := [][2]int32{{0, 0}}
	for range levels {
		var below [][2]int32
		for _, pair := range shares {
			if !tree.descend(pair[0], pair[1], func(a, b int32) { below = append(below, [2]int32{a, b}) }) {
				below = append(below, pair)
			}
		}
		shares = below
	}
	found := make([][][2]int32, len(shares))
	caches := make([]*faceCache, parallel.Workers(ctx))
	err := parallel.For(ctx, len(shares), func(worker, k int) error {
		if caches[worker] == nil {
			caches[worker] = &faceCache{}
		}
		var search func(a, b int32)
		search = func(a, b int32) {
			if tree.nodes[a].to-tree.nodes[a].from > pollTriangles && ctx.Err() != nil {
				return
			}
			if !tree.descend(a, b, search) {
				found[k] = tree.crossings(found[k], a, b, caches[worker])
			}
		}
		search(shares[k][0], shares[k][1])
		return ctx.Err()
	})
	return slices.Concat(found...), err
}

// orientedTree is a hierarchy of oriented boxes over triangles (Gottschalk, Lin and Manocha 1996). Boxes
// along the axes would not do: those of long slanted triangles, as on a bundle of rods, all overlap.
type orientedTree struct {
	mesh  *geom.Mesh
	items []item
	nodes []orientedNode
	// slack covers the rounding of the boxes.
	slack float64
}

// item is a triangle with the middle and the direction of its longest edge.
type item struct {
	middle, along geom.Vec3
	triangle      int32
}

// orientedNode is the box around items[from:to]. Its children are at child and child+1, unless that is 0.
type orientedNode struct {
	center          geom.Vec3
	axes            [3]geom.Vec3
	half            [3]float64
	from, to, child int32
}

const (
	leafTriangles = 8
	// pollTriangles is the size of a node from which a search looks at its context.
	pollTriangles = 64
)

func newOrientedTree(m *geom.Mesh) *orientedTree {
	t := &orientedTree{mesh: m, items: make([]item, len(m.Triangles)), slack: tolerance.Margin.Of(m.Bounds())}
	for i := range t.items {
		corners, it := triangle.Of(m, i), &t.items[i]
		it.triangle = int32(i)
		for k, p := range corners {
			if edge := corners[(k+1)%3].Sub(p); edge.Dot(edge) >= it.along.Dot(it.along) {
				it.middle, it.along = p.Add(edge.Scale(0.5)), edge
			}
		}
	}
	t.nodes = append(make([]orientedNode, 0, len(m.Triangles)/2), orientedNode{to: int32(len(m.Triangles))})
	t.build(0)
	return t
}

// build fits the box of a node, and halves it at the middle of its items.
func (t *orientedTree) build(at int32) {
	n := t.nodes[at]
	items, box, longest := t.items[n.from:n.to], geom.BoxOf(), t.items[n.from]
	for i := range items {
		if !box.Contains(items[i].middle) {
			box = box.Extend(items[i].middle)
		}
		if items[i].along.Dot(items[i].along) > longest.along.Dot(longest.along) {
			longest = items[i]
		}
	}
	t.fit(&n, longest, box)
	if len(items) > leafTriangles {
		axis, lower := box.Size().MajorAxis(), 0
		middle := box.Center().At(axis)
		for i := range items {
			if items[i].middle.At(axis) < middle {
				items[i], items[lower] = items[lower], items[i]
				lower++
			}
		}
		if lower == 0 || lower == len(items) {
			lower = len(items) / 2
		}
		n.child = int32(len(t.nodes))
		t.nodes = append(t.nodes, orientedNode{from: n.from, to: n.from + int32(lower)}, orientedNode{from: n.from + int32(lower), to: n.to})
		t.build(n.child)
		t.build(n.child + 1)
	}
	t.nodes[at] = n
}

// fit finds the box of a node, from the item with its longest edge and the box around the middles of all.
func (t *orientedTree) fit(n *orientedNode, longest item, middles geom.Box) {
	n.axes = [3]geom.Vec3{{X: 1}, {Y: 1}, {Z: 1}}
	length := longest.along.Len()
	// Where the triangles are small beside the node, turning its box gains little.
	if 4*length < middles.Size().Len() {
		n.center, n.half = middles.Center(), middles.Grow(length).Size().Scale(0.5).Array()
		return
	}
	corners := triangle.Of(t.mesh, int(longest.triangle))
	along := longest.along.Unit()
	if across := corners.Normal().Unit().Cross(along); across.Len() > 0.5 {
		n.axes = [3]geom.Vec3{along, across.Unit(), along.Cross(across).Unit()}
	}
	low, high := geom.BoxOf().Min.Array(), geom.BoxOf().Max.Array()
	for _, it := range t.items[n.from:n.to] {
		for _, v := range t.mesh.Triangles[it.triangle] {
			for k := range n.axes {
				x := n.axes[k].Dot(t.mesh.Vertices[v])
				if x < low[k] {
					low[k] = x
				}
				if x > high[k] {
					high[k] = x
				}
			}
		}
	}
	for k, axis := range n.axes {
		n.center = n.center.Add(axis.Scale((low[k] + high[k]) / 2))
		n.half[k] = (high[k] - low[k]) / 2
	}
}

// parts reports whether a face of n has all of o beyond it.
func (n *orientedNode) parts(o *orientedNode, slack float64) bool {
	offset := o.center.Sub(n.center)
	for k, axis := range &n.axes {
		reach := o.half[0]*math.Abs(axis.Dot(o.axes[0])) + o.half[1]*math.Abs(axis.Dot(o.axes[1])) + o.half[2]*math.Abs(axis.Dot(o.axes[2]))
		if math.Abs(axis.Dot(offset)) > n.half[k]+reach+slack {
			return true
		}
	}
	return false
}

// descend visits the pairs of nodes one level below a and b whose boxes may overlap. It reports false for two leaves.
func (t *orientedTree) descend(a, b int32, visit func(a, b int32)) bool {
	try := func(a, b int32) {
		if p, q := &t.nodes[a], &t.nodes[b]; !p.parts(q, t.slack) && !q.parts(p, t.slack) {
			visit(a, b)
		}
	}
	switch p, q := &t.nodes[a], &t.nodes[b]; {
	case p.child == 0 && q.child == 0:
		return false
	case a == b:
		visit(p.child, p.child)
		visit(p.child+1, p.child+1)
		try(p.child, p.child+1)
	case p.to-p.from > q.to-q.from:
		try(p.child, b)
		try(p.child+1, b)
	default:
		try(a, q.child)
		try(a, q.child+1)
	}
	return true
}

// faceCache holds the triangles of recent leaves, ready for testing. The two leaves of a pair use a row each.
type faceCache [2][32]struct {
	leaf  *orientedNode
	faces [leafTriangles]triangle.Face
}

// crossings appends the pairs of triangles of two leaves that meet.
func (t *orientedTree) crossings(found [][2]int32, a, b int32, cache *faceCache) [][2]int32 {
	load := func(row int, leaf int32) ([]item, *[leafTriangles]triangle.Face) {
		n, entry := &t.nodes[leaf], &cache[row][int(leaf)%len(cache[row])]
		items := t.items[n.from:n.to]
		if entry.leaf != n {
			entry.leaf = n
			for i := range items {
				entry.faces[i] = triangle.FaceOf(t.mesh, items[i].triangle)
			}
		}
		return items, &entry.faces
	}
	ours, ourFaces := load(0, a)
	theirs, theirFaces := load(1, b)
	for i := range ours {
		for j := range theirs {
			if (a != b || j > i) && ourFaces[i].Meets(&theirFaces[j]) {
				found = append(found, [2]int32{ours[i].triangle, theirs[j].triangle})
			}
		}
	}
	return found
}
