package boolean

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/spatial/bvh"
)

// locator tells where a body is, in its own frame. Its answers steer the work, and do not shape the result.
type locator struct {
	bounds geom.Box
	volume func() float64
	tree   func() *bvh.Mesh
}

func newLocator(b *Body) *locator {
	bounds := geom.BoxOf(b.Mesh.Vertices...)
	return &locator{bounds, sync.OnceValue(b.Mesh.Volume), sync.OnceValue(func() *bvh.Mesh { return bvh.NewMesh(&b.Mesh, bvh.ScaleFor(bounds)) })}
}

// locatedLeaf returns the leaf of a body that stands in the world.
func locatedLeaf(b *Body) Expr {
	return located(Expr{Body: b, Transform: geom.Identity()}, map[*Body]*locator{})
}

// located returns a copy of e that knows where its nodes are.
func located(e Expr, known map[*Body]*locator) Expr {
	if e.Op == Leaf {
		if known[e.Body] == nil {
			known[e.Body] = newLocator(e.Body)
		}
		e.locator = known[e.Body]
		e.bounds = geom.BoxOf()
		if len(e.Body.Mesh.Triangles) > 0 {
			e.bounds = e.Transform.Box(e.locator.bounds)
			e.bounds = e.bounds.Grow(tolerance.Margin.Of(e.bounds))
		}
		return e
	}
	e.Children = slices.Clone(e.Children)
	for i := range e.Children {
		e.Children[i] = located(e.Children[i], known)
		switch box := e.Children[i].bounds; {
		case i == 0:
			e.bounds = box
		case e.Op == Union:
			e.bounds = e.bounds.Union(box)
		case e.Op == Intersection:
			e.bounds = e.bounds.Intersect(box)
		}
	}
	return e
}

// reach returns the box around all the surfaces of e, whether they show or not.
func (e *Expr) reach() geom.Box {
	box := e.bounds
	for i := range e.Children {
		box = box.Union(e.Children[i].reach())
	}
	return box
}

// volume estimates the volume of e from above.
func (e *Expr) volume() (sum float64) {
	switch {
	case e.bounds.IsEmpty():
	case e.Op == Leaf:
		sum = e.locator.volume() * math.Abs(e.Transform.Det())
	case e.Op == Union:
		for i := range e.Children {
			sum += e.Children[i].volume()
		}
	default:
		sum = e.Children[0].volume()
	}
	return min(sum, e.bounds.Volume())
}

// contains reports whether e holds a point.
func (e *Expr) contains(p geom.Vec3) bool {
	if !e.bounds.Contains(p) {
		return false
	}
	if e.Op == Leaf {
		inverse, _ := e.Transform.Inverse()
		p = inverse.Point(p)
		return e.locator.bounds.Contains(p) && e.locator.tree().Winding(p) > 0
	}
	for i := range e.Children {
		wanted := i == 0 || e.Op != Difference
		if holds := e.Children[i].contains(p); e.Op == Union && holds || e.Op != Union && holds != wanted {
			return e.Op == Union
		}
	}
	return e.Op != Union
}

// randomLeaf returns one of the leaves of e, which may be empty.
func (e *Expr) randomLeaf(rng *rand.Rand) *Expr {
	for e.Op != Leaf {
		e = &e.Children[rng.IntN(len(e.Children))]
	}
	return e
}

// crossing returns a point at which a segment passes through a leaf of e, if there is one.
func (e *Expr) crossing(from, to geom.Vec3) (geom.Vec3, bool) {
	if !e.bounds.Overlaps(geom.BoxOf(from, to)) {
		return from, false
	}
	if e.Op != Leaf {
		for i := range e.Children {
			if p, ok := e.Children[i].crossing(from, to); ok {
				return p, true
			}
		}
		return from, false
	}
	inverse, _ := e.Transform.Inverse()
	p, q := inverse.Point(from), inverse.Point(to)
	tree := e.locator.tree()
	for _, t := range tree.Find(nil, tree.Scale.Box(geom.BoxOf(p, q))) {
		a, b, c := e.Body.Mesh.Triangle(int(t))
		normal := b.Sub(a).Cross(c.Sub(a))
		before, after := normal.Dot(p.Sub(a)), normal.Dot(q.Sub(a))
		side := func(u, v geom.Vec3) bool { return u.Sub(p).Cross(v.Sub(p)).Dot(q.Sub(p)) > 0 }
		if before*after < 0 && side(a, b) == side(b, c) && side(b, c) == side(c, a) {
			return from.Lerp(to, before/(before-after)), true
		}
	}
	return from, false
}

// sampleCrossings calls visit with some of the points at which an edge of one operand passes through
// another, and the number of further operands that hold each. The weights add up to an estimate of the number
// of operands that an edge passes through. Operands with few neighbours are passed over.
func sampleCrossings(operands []*Expr, visit func(p geom.Vec3, depth, weight float64)) {
	const mostOperands, edgesEach = 16, 16
	rng := rand.New(rand.NewPCG(1, 2))
	count := min(len(operands), mostOperands)
	var neighbours []*Expr
	for k := range count {
		// Equal steps through a regular pattern could all fall on its rim.
		own := operands[(k*len(operands)+rng.IntN(len(operands)))/count]
		neighbours = neighbours[:0]
		for _, other := range operands {
			if other != own && own.bounds.Overlaps(other.bounds) {
				neighbours = append(neighbours, other)
			}
		}
		for i := 0; i < edgesEach && len(neighbours) >= fewOperands; i++ {
			leaf := own.randomLeaf(rng)
			if leaf.bounds.IsEmpty() {
				continue
			}
			a, b, c := leaf.Body.Mesh.Triangle(rng.IntN(len(leaf.Body.Mesh.Triangles)))
			ends := [4]geom.Vec3{a, b, c, a}
			crossed := neighbours[rng.IntN(len(neighbours))]
			p, ok := crossed.crossing(leaf.Transform.Point(ends[i%3]), leaf.Transform.Point(ends[i%3+1]))
			if !ok {
				continue
			}
			depth := 0.0
			for _, other := range neighbours {
				if other != crossed && other.contains(p) {
					depth++
				}
			}
			visit(p, depth, float64(len(neighbours))/float64(count*edgesEach))
		}
	}
}
