package csg

import (
	"context"
	"math"
	"slices"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/boolean"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/planar"
)

// matcher rewrites a solid so that curved surfaces which coincide, as a plug does with its hole, have the
// same facets. It walks the solid twice: to list the round surfaces, and to replace those that share.
type matcher struct {
	ctx context.Context
	// segments and tolerance, which is in the world, say how many facets a surface needs.
	segments  segmentRange
	tolerance float64
	// everywhere asks for all round surfaces to be replaced.
	everywhere bool
	focus      focus

	rounds []round
	// replacing is set in the second walk, which takes the rounds from the list again.
	replacing bool
	counts    map[*graph.Node]float64
	meshes    map[meshKey]*graph.Node
}

type meshKey struct {
	kind                    graph.Kind
	radius, radius2, height float64
	around, across          int
	polar                   polarCap
}

// mostRounds bounds the curved surfaces, with sharing undone, among which coinciding ones are sought.
const mostRounds = 1 << 18

func newMatcher(ctx context.Context) *matcher {
	return &matcher{ctx: ctx, counts: map[*graph.Node]float64{}, meshes: map[meshKey]*graph.Node{}}
}

// derivation tells of the curved surfaces within a derived solid.
type derivation struct {
	// curves counts those that are not in the operands.
	curves   float64
	operands []Solid
	// walk, if not nil, returns the solid with the facets that m gives, and whether that is another one.
	walk func(m *matcher, toWorld geom.Transform) (Solid, bool)
}

type derivationKey struct{}

// derivationOf returns what a derived node is known to be made of, which is d if nothing is known yet.
func derivationOf(ctx context.Context, n *graph.Node, d derivation) derivation {
	// Only the end of the context fails, and that ends the evaluation too.
	d, _ = graph.Memo(ctx, n, derivationKey{}, func() (derivation, error) { return d, nil })
	return d
}

// curves counts the curved surfaces in n, with sharing undone.
func (m *matcher) curves(n *graph.Node) float64 {
	n, _, _ = graph.Unwrap(n)
	if n.Kind == graph.Sphere || n.Kind == graph.Cone || n.Kind == graph.Torus {
		return 1
	}
	count, known := m.counts[n]
	if known || n.Kind != graph.Derived && len(n.Children) == 0 {
		return count
	}
	if n.Kind == graph.Derived {
		d := derivationOf(m.ctx, n, derivation{})
		count = d.curves
		for _, operand := range d.operands {
			count += m.curves(graph.Of(operand))
		}
	}
	for _, child := range n.Children {
		count += m.curves(child)
	}
	m.counts[n] = count
	return count
}

// match returns n with flat facets in place of the round surfaces that share them, or need more in the focus.
func (m *matcher) match(n *graph.Node) *graph.Node {
	if m.curves(n) > mostRounds {
		return n
	}
	m.rounds, m.replacing = nil, false
	m.node(n, geom.Identity())
	shareFacets(m.rounds)
	for i := range m.rounds {
		r := &m.rounds[i]
		r.focused = !r.shared && r.node != nil && m.focus.refine(r)
	}
	if !slices.ContainsFunc(m.rounds, m.replaces) {
		return n
	}
	m.replacing = true
	return m.node(n, geom.Identity())
}

func (m *matcher) replaces(r round) bool { return r.shared || r.focused || m.everywhere }

// visit returns the facets that are to replace a surface, if there are any.
func (m *matcher) visit(r round) (facets, bool) {
	if !m.replacing {
		r.tilt = geom.Identity()
		m.rounds = append(m.rounds, r)
		return facets{}, false
	}
	r, m.rounds = m.rounds[0], m.rounds[1:]
	return r.facets, m.replaces(r)
}

func (m *matcher) node(n *graph.Node, toWorld geom.Transform) *graph.Node {
	switch n.Kind {
	case graph.Sphere, graph.Cone, graph.Torus:
		return m.primitive(n, toWorld)
	case graph.Derived:
		if walk := derivationOf(m.ctx, n, derivation{}).walk; walk != nil {
			if s, changed := walk(m, toWorld); changed {
				return graph.Of(s)
			}
		}
	case graph.Placed:
		toWorld = n.Transform.Then(toWorld)
	case graph.Union, graph.Intersection, graph.Difference:
		if m.curves(n) == 0 {
			return n
		}
	}
	children := make([]*graph.Node, len(n.Children))
	for i, child := range n.Children {
		children[i] = m.node(child, toWorld)
	}
	if slices.Equal(children, n.Children) {
		return n
	}
	return n.Over(children)
}

func (m *matcher) primitive(n *graph.Node, toWorld geom.Transform) *graph.Node {
	r := round{node: n, frame: geom.Translate(n.Center).Then(toWorld), ball: n.Kind == graph.Sphere}
	switch n.Kind {
	case graph.Sphere:
		r.span = geom.RectOf(geom.V2(n.Radius, 0))
	case graph.Cone:
		r.span = geom.RectOf(geom.V2(n.Radius, 0), geom.V2(n.Radius2, n.Height))
	default:
		r.span = grownRect(geom.RectOf(geom.V2(n.Radius, 0)), n.Radius2)
	}
	r.around, r.across = m.segments.fineness(n, m.tolerance/graph.Stretch(toWorld))
	f, replace := m.visit(r)
	if n.Kind == graph.Cone {
		f.across = r.across
	}
	// The plan tells of a surface that needs too many facets.
	if !replace || float64(f.around)*float64(f.across) > mostFacets {
		return n
	}
	key := meshKey{n.Kind, n.Radius, n.Radius2, n.Height, f.around, f.across, f.polar}
	if m.meshes[key] == nil {
		b := &brep.Solid{}
		boolean.Open(b).Mesh = tessellate(n, f.around, f.across, f.polar)
		m.meshes[key] = graph.Of(FromBrep(b))
	}
	return graph.Place(m.meshes[key], geom.Rotate(geom.V(0, 0, 1), f.turn).Then(f.tilt).Then(geom.Translate(n.Center)))
}

// circleSegments returns the segments that a circle needs in a sweep whose errors come to so many halves.
func (m *matcher) circleSegments(radius float64, toWorld geom.Transform, halves float64) int {
	count := m.segments.segments(radius*graph.Stretch(toWorld), shareOf(m.tolerance, halves)/2)
	if m.segments == defaultSegments {
		return max(count, turnSteps(radius, 0))
	}
	return min(count, mostSteps)
}

// extrusion is the walk of an untwisted extrusion that scales evenly, in which each disc makes a cone.
func (m *matcher) extrusion(p Profile, how Extrusion, toWorld geom.Transform) (Solid, bool) {
	scale := how.Scale.X
	matched := p.withDiscs(geom.Identity(), func(radius float64, toProfile geom.Transform) (facets, bool) {
		centre := toProfile.Column(3).XY()
		axis := centre.Scale(scale - 1).WithZ(how.Height)
		r := round{
			frame: geom.Frame(toProfile.Column(0), toProfile.Column(1), axis, centre.WithZ(0)).Then(toWorld),
			span:  geom.RectOf(geom.V2(radius, 0), geom.V2(radius*scale, 1)),
		}
		r.around = m.circleSegments(radius*max(1, scale), toProfile.Then(toWorld), p.halves())
		return m.visit(r)
	})
	if matched == p {
		return Solid{}, false
	}
	return Extrude(matched, how), true
}

// revolution is the walk of a revolution whose segments follow the tolerance.
func (m *matcher) revolution(p Profile, how Revolution, toWorld geom.Transform) (Solid, bool) {
	side := p.Bounds()
	r := round{frame: toWorld, span: side}
	if side.Max.X <= 0 {
		r.span = geom.RectOf(geom.V2(-side.Min.X, side.Min.Y), geom.V2(-side.Max.X, side.Max.Y))
	}
	if !r.span.Size().IsFinite() {
		return Solid{}, false
	}
	r.around = m.circleSegments(max(-side.Min.X, side.Max.X), toWorld, p.halves()+1)
	p.withDiscs(toWorld, func(radius float64, t geom.Transform) (facets, bool) {
		r.across = max(r.across, m.circleSegments(radius, t, p.halves()+1))
		return facets{}, false
	})
	f, replace := m.visit(r)
	if !replace {
		return Solid{}, false
	}
	p = p.withDiscs(geom.Identity(), func(_ float64, t geom.Transform) (facets, bool) {
		back, _ := t.Inverse()
		return facets{around: f.across, turn: math.Atan2(back[1][0], back[0][0]) * 180 / math.Pi}, true
	})
	whole := Revolve(p, Revolution{Start: f.turn, Segments: f.around})
	if how.Degrees == 0 || math.Abs(how.Degrees) >= 360 {
		return whole, true
	}
	// A part of a turn has the facets of the whole, wherever it starts and ends.
	room := grownRect(r.span, r.span.Max.X)
	room.Min.X = 0
	if side.Max.X <= -side.Min.X {
		how.Start += 180
	}
	how.Segments = 8
	return Intersection(whole, Revolve(Flat(planar.Rectangle(room)), how)), true
}

// withDiscs returns p with polygons in place of the discs for which visit has facets. That gets the radius
// of a disc about the origin, and the transform that places it, followed by t.
func (p Profile) withDiscs(t geom.Transform, visit func(radius float64, t geom.Transform) (facets, bool)) Profile {
	if p.recipe == nil || p.recipe.discs == 0 {
		return p
	}
	r := p.recipe
	t = r.place.Then(t)
	if len(r.operands) == 0 {
		f, replace := visit(r.widest, t)
		if !replace {
			return p
		}
		polygon := Flat(planar.Circle(geom.Vec2{}, r.widest, f.around).Transform(geom.Rotate(geom.V(0, 0, 1), f.turn).Then(r.place)))
		polygon.recipe.halves = r.halves
		return polygon
	}
	operands := make([]Profile, len(r.operands))
	for i, operand := range r.operands {
		operands[i] = operand.withDiscs(t, visit)
	}
	if slices.Equal(operands, r.operands) {
		return p
	}
	over := profileOf(p.Bounds(), r.stretch, operands, r.compute)
	over.recipe.halves = r.halves
	return over
}
