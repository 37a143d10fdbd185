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

// logic finds what pruning alone cannot: that a halfspace meets its own complement, as where two
// parts are flush. It names the distinct surfaces in a cell and works out the expression's truth table.
type logic struct {
	*Tree
	box          geom.Box
	center, half geom.Vec3
	surfaces     []surface
	extra        int // surfaces that the table had no room for
	alike        map[[2]int32]bool
}

// finding is what an expression comes to in a cell.
type finding struct {
	cover  primitive.Cover
	active int // the surfaces that it depends on
	flat   bool
	plane  geom.Plane // if flat, the one halfspace that it is
}

func (l *logic) examine(t *Tree, e prune.Expr, box geom.Box) finding {
	const longest = 48 // a longer expression has too many surfaces
	if len(e) > longest {
		found := finding{cover: primitive.Partial}
		for _, term := range e {
			if term.Op == prune.Literal || term.Op == prune.Face {
				found.active++
			}
		}
		return found
	}
	l.Tree, l.box, l.center, l.half = t, box, box.Center(), box.Size().Scale(0.5)
	l.surfaces, l.extra = l.surfaces[:0], 0
	truth := l.evaluate(e)
	switch {
	case l.extra > 0:
		return finding{cover: primitive.Partial, active: len(l.surfaces) + l.extra}
	case truth == 0:
		return finding{cover: primitive.Empty}
	case truth == always:
		return finding{cover: primitive.Full}
	}
	found := finding{cover: primitive.Partial}
	for i, s := range l.surfaces {
		if truth&insideOf[i]>>(1<<i) != truth&^insideOf[i] {
			found.active++
		}
		if s.primitive < 0 && truth == insideOf[i] {
			found.flat, found.plane = true, s.plane
		} else if s.primitive < 0 && truth == ^insideOf[i] {
			found.flat, found.plane = true, s.plane.Flip()
		}
	}
	return found
}

func (l *logic) evaluate(e prune.Expr) table {
	term, truth := e[0], always
	switch term.Op {
	case prune.And:
		for operand := range e.Operands() {
			truth &= l.evaluate(operand)
		}
		return truth
	case prune.Or:
		for operand := range e.Operands() {
			truth &^= l.evaluate(operand)
		}
		return ^truth
	case prune.Faces:
		p := &l.model.Primitives[term.Index]
		for _, face := range e[1:term.Size] {
			truth &= l.placed(p, p.Node.Planes[face.Index])
		}
	default:
		truth = l.literal(term.Index)
	}
	if term.Negated {
		return ^truth
	}
	return truth
}

func (l *logic) literal(index int32) table {
	p, truth := &l.model.Primitives[index], always
	switch n := p.Node; p.Kind {
	case graph.Halfspace:
		return l.plane(p.Plane())
	case graph.Box:
		for axis := range 3 {
			truth &= l.slab(p, axis, n.Bounds.Min.At(axis), n.Bounds.Max.At(axis))
		}
		return truth
	case graph.Cone:
		truth = l.slab(p, 2, 0, n.Height)
		if truth != always && l.withinSide(p) {
			return truth
		}
	}
	for i, s := range l.surfaces {
		if s.primitive >= 0 && l.sameSurface(s.primitive, index) {
			return truth & insideOf[i]
		}
	}
	return truth & l.name(surface{primitive: index})
}

// withinSide reports whether the cell is inside a cone that is extended past its ends.
func (l *logic) withinSide(p *prune.Primitive) bool {
	for i := range 8 {
		if offSurface(p.Node, p.ToLocal.Point(l.box.Corner(i))) > 0 {
			return false
		}
	}
	return true
}

// slab returns the table of the space between two levels along an axis of a primitive's frame.
func (l *logic) slab(p *prune.Primitive, axis int, low, high float64) table {
	row := &p.ToLocal[axis]
	normal := geom.V(row[0], row[1], row[2])
	at, reach, truth := normal.Dot(l.center)+row[3], normal.Abs().Dot(l.half), always
	if at+reach > high {
		truth &= l.plane(geom.Plane{Normal: normal, Offset: high - row[3]}.Unit())
	}
	if at-reach < low {
		truth &= l.plane(geom.Plane{Normal: normal.Neg(), Offset: row[3] - low}.Unit())
	}
	return truth
}

// placed returns the table of a plane in a primitive's frame.
func (l *logic) placed(p *prune.Primitive, plane geom.Plane) table {
	t := &p.ToLocal
	normal := geom.V(plane.Normal.Dot(t.Column(0)), plane.Normal.Dot(t.Column(1)), plane.Normal.Dot(t.Column(2)))
	return l.plane(geom.Plane{Normal: normal, Offset: -plane.Distance(t.Column(3))}.Unit())
}

func (l *logic) plane(plane geom.Plane) table {
	switch at, reach := plane.Distance(l.center), plane.Normal.Abs().Dot(l.half); {
	case at+reach <= l.slack:
		return always
	case at-reach >= -l.slack:
		return 0
	}
	for i, s := range l.surfaces {
		switch {
		case s.primitive >= 0:
		case l.samePlane(s.plane, plane):
			return insideOf[i]
		case l.samePlane(s.plane, plane.Flip()):
			return ^insideOf[i]
		}
	}
	return l.name(surface{plane, -1})
}

func (l *logic) name(s surface) table {
	if len(l.surfaces) == len(insideOf) {
		l.extra++
		return always
	}
	l.surfaces = append(l.surfaces, s)
	return insideOf[len(l.surfaces)-1]
}

func (l *logic) samePlane(a, b geom.Plane) bool {
	return math.Abs(a.Distance(l.center)-b.Distance(l.center))+a.Normal.Sub(b.Normal).Abs().Dot(l.half) <= l.slack
}

// sameSurface reports whether two primitives have one curved surface, as two bores of one size
// along one axis do.
func (l *logic) sameSurface(i, j int32) bool {
	a, b := &l.model.Primitives[i], &l.model.Primitives[j]
	switch {
	case a.Kind != b.Kind:
		return false
	case a.Node.Mesh != nil:
		return a.Node.Mesh == b.Node.Mesh && a.ToWorld == b.ToWorld
	}
	same, known := l.alike[[2]int32{i, j}]
	if known {
		return same
	}
	// Points in general position, more than a quartic has coefficients, fix the surface.
	across := a.ToWorld.Then(b.ToLocal)
	slack := l.slack * graph.Stretch(b.ToLocal)
	same = true
	for k := 0.0; same && k < 40; k++ {
		_, v := math.Modf(k * math.Sqrt2)
		same = math.Abs(offSurface(b.Node, across.Point(onSurface(a.Node, 360*k/math.Phi, v)))) <= slack
	}
	if l.alike == nil || len(l.alike) > 1<<16 {
		l.alike = map[[2]int32]bool{}
	}
	l.alike[[2]int32{i, j}] = same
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
