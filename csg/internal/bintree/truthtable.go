package bintree

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/internal/solid/primitive"
	"github.com/hewn3d/hewn/internal/solid/prune"
)

// table is a truth table: a bit for each way to be inside or outside each of up to six surfaces.
type table uint64

const always = ^table(0)

var insideOf = [6]table{
	0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0, 0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000,
}

// surface is a plane, or if primitive is not negative, the curved surface or mesh of that primitive.
type surface struct {
	plane     geom.Plane
	primitive int32
}

// tabulator finds what pruning alone cannot: that a halfspace meets its own complement, as where two
// parts are flush. It names the distinct surfaces in a cell and works out the expression's truth table.
type tabulator struct {
	*Tree
	box          geom.Box
	center, half geom.Vec3
	surfaces     []surface
	extra        int // surfaces that the table had no room for
	alike        map[[2]int32]bool
}

// summary is what an expression comes to in a cell.
type summary struct {
	cover  primitive.Cover
	active int // the surfaces that it depends on
	planar bool
	plane  geom.Plane // if flat, the one halfspace that it is
}

func (t *tabulator) examine(tree *Tree, e prune.Expr, box geom.Box) summary {
	const longest = 48 // a longer expression has too many surfaces
	if len(e) > longest {
		found := summary{cover: primitive.Partial}
		for _, term := range e {
			if term.Op == prune.Literal || term.Op == prune.Face {
				found.active++
			}
		}
		return found
	}
	t.Tree = tree
	t.box = box
	t.center = box.Center()
	t.half = box.Size().Scale(0.5)
	t.surfaces, t.extra = t.surfaces[:0], 0
	truth := t.evaluate(e)
	switch {
	case t.extra > 0:
		return summary{cover: primitive.Partial, active: len(t.surfaces) + t.extra}
	case truth == 0:
		return summary{cover: primitive.Empty}
	case truth == always:
		return summary{cover: primitive.Full}
	}
	found := summary{cover: primitive.Partial}
	for i, s := range t.surfaces {
		if truth&insideOf[i]>>(1<<i) != truth&^insideOf[i] {
			found.active++
		}
		if s.primitive < 0 && truth == insideOf[i] {
			found.planar, found.plane = true, s.plane
		} else if s.primitive < 0 && truth == ^insideOf[i] {
			found.planar, found.plane = true, s.plane.Flip()
		}
	}
	return found
}

func (t *tabulator) evaluate(e prune.Expr) table {
	term := e[0]
	truth := always
	switch term.Op {
	case prune.And:
		for operand := range e.Operands() {
			truth &= t.evaluate(operand)
		}
		return truth
	case prune.Or:
		for operand := range e.Operands() {
			truth &^= t.evaluate(operand)
		}
		return ^truth
	case prune.Faces:
		p := &t.model.Primitives[term.Index]
		for _, face := range e[1:term.Size] {
			truth &= t.placed(p, p.Node.Planes[face.Index])
		}
	default:
		truth = t.literal(term.Index)
	}
	if term.Negated {
		return ^truth
	}
	return truth
}

func (t *tabulator) literal(index int32) table {
	p := &t.model.Primitives[index]
	truth := always
	switch n := p.Node; p.Kind {
	case graph.Halfspace:
		return t.plane(p.Plane())
	case graph.Box:
		for axis := range 3 {
			truth &= t.slab(p, axis, n.Bounds.Min.At(axis), n.Bounds.Max.At(axis))
		}
		return truth
	case graph.Cone:
		truth = t.slab(p, 2, 0, n.Height)
		if truth != always && t.withinSide(p) {
			return truth
		}
	}
	for i, s := range t.surfaces {
		if s.primitive >= 0 && t.sameSurface(s.primitive, index) {
			return truth & insideOf[i]
		}
	}
	return truth & t.name(surface{primitive: index})
}

// withinSide reports whether the cell is inside a cone that is extended past its ends.
func (t *tabulator) withinSide(p *prune.Primitive) bool {
	for i := range 8 {
		if offSurface(p.Node, p.ToLocal.Point(t.box.Corner(i))) > 0 {
			return false
		}
	}
	return true
}

// slab returns the table of the space between two levels along an axis of a primitive's frame.
func (t *tabulator) slab(p *prune.Primitive, axis int, low, high float64) table {
	row := &p.ToLocal[axis]
	normal := geom.V(row[0], row[1], row[2])
	at := normal.Dot(t.center) + row[3]
	reach := normal.Abs().Dot(t.half)
	truth := always
	if at+reach > high {
		truth &= t.plane(geom.Plane{Normal: normal, Offset: high - row[3]}.Unit())
	}
	if at-reach < low {
		truth &= t.plane(geom.Plane{Normal: normal.Neg(), Offset: row[3] - low}.Unit())
	}
	return truth
}

// placed returns the table of a plane in a primitive's frame.
func (t *tabulator) placed(p *prune.Primitive, plane geom.Plane) table {
	m := &p.ToLocal
	normal := geom.V(plane.Normal.Dot(m.Column(0)), plane.Normal.Dot(m.Column(1)), plane.Normal.Dot(m.Column(2)))
	return t.plane(geom.Plane{Normal: normal, Offset: -plane.Distance(m.Column(3))}.Unit())
}

func (t *tabulator) plane(plane geom.Plane) table {
	switch at, reach := plane.Distance(t.center), plane.Normal.Abs().Dot(t.half); {
	case at+reach <= t.slack:
		return always
	case at-reach >= -t.slack:
		return 0
	}
	for i, s := range t.surfaces {
		switch {
		case s.primitive >= 0:
		case t.samePlane(s.plane, plane):
			return insideOf[i]
		case t.samePlane(s.plane, plane.Flip()):
			return ^insideOf[i]
		}
	}
	return t.name(surface{plane, -1})
}

func (t *tabulator) name(s surface) table {
	if len(t.surfaces) == len(insideOf) {
		t.extra++
		return always
	}
	t.surfaces = append(t.surfaces, s)
	return insideOf[len(t.surfaces)-1]
}

func (t *tabulator) samePlane(a, b geom.Plane) bool {
	return math.Abs(a.Distance(t.center)-b.Distance(t.center))+a.Normal.Sub(b.Normal).Abs().Dot(t.half) <= t.slack
}

// sameSurface reports whether two primitives have one curved surface, as two bores of one size
// along one axis do.
func (t *tabulator) sameSurface(i, j int32) bool {
	a, b := &t.model.Primitives[i], &t.model.Primitives[j]
	switch {
	case a.Kind != b.Kind:
		return false
	case a.Node.Mesh != nil:
		return a.Node.Mesh == b.Node.Mesh && a.ToWorld == b.ToWorld
	}
	same, known := t.alike[[2]int32{i, j}]
	if known {
		return same
	}
	// Points in general position, more than a quartic has coefficients, fix the surface.
	across := a.ToWorld.Then(b.ToLocal)
	slack := t.slack * graph.Stretch(b.ToLocal)
	same = true
	for k := 0.0; same && k < 40; k++ {
		_, v := math.Modf(k * math.Sqrt2)
		same = math.Abs(offSurface(b.Node, across.Point(onSurface(a.Node, 360*k/math.Phi, v)))) <= slack
	}
	if t.alike == nil || len(t.alike) > 1<<16 {
		t.alike = map[[2]int32]bool{}
	}
	t.alike[[2]int32{i, j}] = same
	return same
}

// onSurface returns a point of a curved surface, at an angle about Z and a fraction v of its profile.
func onSurface(n *graph.Node, degrees, v float64) geom.Vec3 {
	sin, cos := geom.SinCos(degrees)
	out := geom.V(cos, sin, 0)
	sin, cos = geom.SinCos(360 * v)
	switch n.Kind {
	case graph.Sphere:
		return n.Center.Add(out.Scale(cos).With(2, sin).Scale(n.Radius))
	case graph.Cone:
		return out.Scale(n.Radius+(n.Radius2-n.Radius)*v).With(2, n.Height*v)
	}
	return out.Scale(n.Radius+n.Radius2*cos).With(2, n.Radius2*sin)
}

// offSurface returns about how far a point is outside a curved surface.
func offSurface(n *graph.Node, q geom.Vec3) float64 {
	switch n.Kind {
	case graph.Sphere:
		return q.Sub(n.Center).Len() - n.Radius
	case graph.Cone:
		return q.XY().Len() - n.Radius - (n.Radius2-n.Radius)*q.Z/n.Height
	}
	return geom.V2(q.XY().Len()-n.Radius, q.Z).Len() - n.Radius2
}
