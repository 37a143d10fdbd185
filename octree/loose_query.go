package octree

import (
	"iter"

	"github.com/hewn3d/hewn/geom"
)

// search yields the items whose boxes pass a test that any box around them would pass too.
func (t *Loose[T]) search(test func(*geom.Box) bool, yield func(Handle, T) bool) {
	visit := func(e *looseEntry) bool { return yield(e.handle, t.slots[e.handle.slot].item) }
	for i := range t.vast.entries {
		if e := &t.vast.entries[i]; !e.box.IsEmpty() && test(&e.box) && !visit(e) {
			return
		}
	}
	if t.root != nil {
		t.root.search(test, visit)
	}
}

func (n *looseNode) search(test func(*geom.Box) bool, visit func(*looseEntry) bool) bool {
	for i := range n.entries {
		if e := &n.entries[i]; test(&e.box) && !visit(e) {
			return false
		}
	}
	if n.split {
		for _, child := range &n.children {
			if child != nil && test(&child.reach) && !child.search(test, visit) {
				return false
			}
		}
	}
	return true
}

// InBox yields the items whose boxes share a point with box.
func (t *Loose[T]) InBox(box geom.Box) iter.Seq2[Handle, T] {
	return func(yield func(Handle, T) bool) {
		if !box.IsEmpty() {
			t.search(func(b *geom.Box) bool { return b.Overlaps(box) }, yield)
		}
	}
}

// InSphere yields the items whose boxes come within radius of center.
func (t *Loose[T]) InSphere(center geom.Vec3, radius float64) iter.Seq2[Handle, T] {
	return func(yield func(Handle, T) bool) {
		t.search(func(b *geom.Box) bool { return b.Nearest(center).Sub(center).Len() <= radius }, yield)
	}
}

// InFrustum yields the items whose boxes are not wholly in front of any of the planes, whose normals point
// out of the frustum. As usual in culling, that includes a few just outside its edges.
func (t *Loose[T]) InFrustum(planes []geom.Plane) iter.Seq2[Handle, T] {
	return func(yield func(Handle, T) bool) {
		t.search(func(b *geom.Box) bool { return reachesBehindAll(b, planes) }, yield)
	}
}

func reachesBehindAll(b *geom.Box, planes []geom.Plane) bool {
	least := func(normal, low, high float64) float64 {
		if normal == 0 {
			return 0 // even if the box is infinite
		}
		return min(normal*low, normal*high)
	}
	for _, p := range planes {
		if least(p.Normal.X, b.Min.X, b.Max.X)+least(p.Normal.Y, b.Min.Y, b.Max.Y)+least(p.Normal.Z, b.Min.Z, b.Max.Z) > p.Offset {
			return false
		}
	}
	return true
}

// Frustum returns the planes for [Loose.InFrustum] of a projection matrix times a view matrix, in OpenGL's
// conventions and column-major order, such as mathgl's Mat4.
func Frustum[A ~[16]F, F float32 | float64](viewProjection A) (planes [6]geom.Plane) {
	for i := range planes {
		row, sign := i/2, float64(i%2*2-1)
		at := func(column int) float64 {
			return sign*float64(viewProjection[4*column+row]) - float64(viewProjection[4*column+3])
		}
		planes[i] = geom.Plane{Normal: geom.V(at(0), at(1), at(2)), Offset: -at(3)}
	}
	return planes
}

// AlongRay yields the items whose boxes the ray meets between 0 and limit, in no particular order.
func (t *Loose[T]) AlongRay(ray geom.Ray, limit float64) iter.Seq2[Handle, T] {
	return func(yield func(Handle, T) bool) {
		t.search(func(b *geom.Box) bool { return meets(b.Clip(ray), limit) }, yield)
	}
}

func meets(span geom.Interval, limit float64) bool { return max(span.Min, 0) <= min(span.Max, limit) }

// Sweep finds the first thing in the way of a ray, or of a box whose centre follows the ray and whose faces
// are half from that. It calls try, roughly from near to far, for the items whose boxes are met between 0
// and limit. try returns the limit from then on: where the item itself is hit, the old limit if it is
// missed, or a negative number to stop.
func (t *Loose[T]) Sweep(ray geom.Ray, half geom.Vec3, limit float64, try func(h Handle, item T, limit float64) float64) {
	s := looseCast{ray: ray, half: half, limit: limit}
	for axis := range 3 {
		if ray.Dir.At(axis) < 0 {
			s.first |= 1 << axis
		}
	}
	visit := func(h Handle, limit float64) float64 { return try(h, t.slots[h.slot].item, limit) }
	s.through(&t.vast, visit)
	if t.root != nil {
		s.through(t.root, visit)
	}
}

type looseCast struct {
	ray   geom.Ray
	half  geom.Vec3
	limit float64
	first int // the child that the ray would enter first
}

func (s *looseCast) meets(b *geom.Box) bool {
	return !b.IsEmpty() && meets(geom.Box{Min: b.Min.Sub(s.half), Max: b.Max.Add(s.half)}.Clip(s.ray), s.limit)
}

func (s *looseCast) through(n *looseNode, try func(Handle, float64) float64) {
	for i := range n.entries {
		if e := &n.entries[i]; s.meets(&e.box) {
			s.limit = min(s.limit, try(e.handle, s.limit))
		}
	}
	for i := 0; n.split && i < 8; i++ {
		if child := n.children[i^s.first]; child != nil && s.meets(&child.reach) {
			s.through(child, try)
		}
	}
}

// Pairs yields, once each, the pairs of items whose boxes share a point.
func (t *Loose[T]) Pairs() iter.Seq2[Handle, Handle] {
	return func(yield func(Handle, Handle) bool) { t.pairs(yield) }
}

func (t *Loose[T]) pairs(yield func(Handle, Handle) bool) {
	if !t.vast.pairsWithin(yield) || t.root == nil {
		return
	}
	if pairsBelow(t.vast.entries, t.root, yield) {
		t.root.pairsWithin(yield)
	}
}

// pairsWithin yields the pairs that have both items in n or below it.
func (n *looseNode) pairsWithin(yield func(Handle, Handle) bool) bool {
	for i, a := range n.entries {
		for _, b := range n.entries[:i] {
			if a.box.Overlaps(b.box) && !a.box.IsEmpty() && !b.box.IsEmpty() && !yield(b.handle, a.handle) {
				return false
			}
		}
	}
	for i, child := range &n.children {
		if child == nil {
			continue
		}
		if !pairsBelow(n.entries, child, yield) || !child.pairsWithin(yield) {
			return false
		}
		for _, other := range n.children[:i] {
			if other != nil && !child.pairsWith(other, yield) {
				return false
			}
		}
	}
	return true
}

// pairsWith yields the pairs that have one item in or below each of two separate nodes.
func (n *looseNode) pairsWith(other *looseNode, yield func(Handle, Handle) bool) bool {
	if !n.reach.Overlaps(other.reach) {
		return true
	}
	for _, child := range &n.children {
		if child != nil && !other.pairsWith(child, yield) {
			return false
		}
	}
	return pairsBelow(n.entries, other, yield)
}

// pairsBelow yields the pairs of one of the entries and an item in or below n.
func pairsBelow(entries []looseEntry, n *looseNode, yield func(Handle, Handle) bool) bool {
	for i := range entries {
		a := &entries[i]
		if !a.box.Overlaps(n.reach) || a.box.IsEmpty() {
			continue
		}
		if !n.search(func(b *geom.Box) bool { return b.Overlaps(a.box) }, func(b *looseEntry) bool { return yield(a.handle, b.handle) }) {
			return false
		}
	}
	return true
}
