package convex

import (
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
)

// The sum of a solid and a convex pen is the solid, moved to the pen's middle, in a skin. Let the pen
// grow from its middle until it first touches the solid: it does so at a face, a convex edge or a
// vertex, with a part of itself that lies farthest in a direction in which that feature faces. So the
// skin over a feature needs only those few vertices of the pen, where a sum would take them all.

// pen is a convex solid, prepared for finding its farthest vertices.
type pen struct {
	vertices []geom.Vec3
	cones    []cone
	// spokes lists the unit directions of the edges that leave each vertex.
	spokes [][]geom.Vec3
	// core is a small tetrahedron about middle. Adding it to each piece of skin makes neighbours
	// overlap, so that rounding cannot open a crack between them.
	core   []geom.Vec3
	middle geom.Vec3
}

// lean is the angle in radians by which a direction may be off. Too many vertices do no harm.
const lean = tolerance.Angle

func newPen(hull *geom.Mesh) *pen {
	p := &pen{vertices: hull.Vertices, cones: normalCones(hull), spokes: make([][]geom.Vec3, len(hull.Vertices))}
	for _, t := range hull.Triangles {
		for k, v := range t {
			p.spokes[v] = append(p.spokes[v], p.vertices[t[(k+1)%3]].Sub(p.vertices[v]).Unit())
		}
	}
	corners, _ := tetrahedron(p.vertices, hull.Bounds())
	for _, v := range corners {
		p.middle = p.middle.Add(p.vertices[v].Scale(0.25))
	}
	for _, v := range corners {
		p.core = append(p.core, p.middle.Lerp(p.vertices[v], 1.0/64))
	}
	return p
}

// along appends the vertices that lie farthest in some direction between from and to.
func (p *pen) along(dst []geom.Vec3, from, to geom.Vec3) []geom.Vec3 {
	across := from.Cross(to)
	across = across.Unit()
	if from.Cross(to).Len() < tolerance.Sliver {
		across = geom.Vec3{}
	}
	for v, spokes := range p.spokes {
		if c := &p.cones[v]; math.Abs(c.axis.Dot(across)) > c.sin+lean {
			continue
		}
		low, high := 0.0, 1.0
		for _, spoke := range spokes {
			switch first, last := from.Dot(spoke)-lean, to.Dot(spoke)-lean; {
			case first > 0 && last > 0:
				low = 2
			case first > 0:
				low = max(low, first/(first-last))
			case last > 0:
				high = min(high, first/(first-last))
			}
			if low > high {
				break
			}
		}
		if low <= high {
			dst = append(dst, p.vertices[v])
		}
	}
	return dst
}

// beyond appends the vertices that may lie farthest in a direction that points away from all spokes.
func (p *pen) beyond(dst []geom.Vec3, spokes []geom.Vec3) []geom.Vec3 {
	for v, c := range p.cones {
		if !slices.ContainsFunc(spokes, func(spoke geom.Vec3) bool { return c.axis.Dot(spoke) > c.sin+lean }) {
			dst = append(dst, p.vertices[v])
		}
	}
	return dst
}

// star is the surroundings of a vertex of a surface.
type star struct {
	// owner is the face whose skin also covers the vertex.
	owner  int32
	spokes []geom.Vec3
	// convex and reflex tell which kinds of edge meet here.
	convex, reflex bool
}

// bend returns +1 if the edge after corner k of f is convex, -1 if it is reflex and 0 if it is flat.
func (s *surface) bend(f *face, k int) int {
	edge := s.mesh.Vertices[f.corners[(k+1)%len(f.corners)]].Sub(s.mesh.Vertices[f.corners[k]]).Unit()
	other := s.faces[f.neighbours[k]].plane.Normal
	switch sin := f.plane.Normal.Cross(other).Dot(edge); {
	case sin < -lean/2:
		return -1
	case sin > lean/2 || f.plane.Normal.Dot(other) < 0:
		return 1
	}
	return 0
}

func (s *surface) stars() []star {
	stars := make([]star, len(s.mesh.Vertices))
	for i := range s.faces {
		f := &s.faces[i]
		for k, v := range f.corners {
			at, bend := &stars[v], s.bend(f, k)
			at.owner, at.convex, at.reflex = int32(i), at.convex || bend > 0, at.reflex || bend < 0
			at.spokes = append(at.spokes, s.mesh.Vertices[f.corners[(k+1)%len(f.corners)]].Sub(s.mesh.Vertices[v]).Unit())
		}
	}
	return stars
}

// juts reports whether the vertex may lie farthest in a whole cone of directions.
func (s *star) juts() bool {
	if !s.convex || !s.reflex || len(s.spokes) > 24 {
		return s.convex
	}
	// Such a cone is spanned by the normals of those pairs of spokes that have all others behind them.
	var inner geom.Vec3
	for _, a := range s.spokes {
		for _, b := range s.spokes {
			if n := a.Cross(b).Unit(); !slices.ContainsFunc(s.spokes, func(c geom.Vec3) bool { return n.Dot(c) > tolerance.Negligible }) {
				inner = inner.Add(n)
			}
		}
	}
	return !slices.ContainsFunc(s.spokes, func(c geom.Vec3) bool { return inner.Dot(c) > -tolerance.Strict })
}

// skin returns points whose hull covers the skin over a patch, and lies within the patch's sum with the pen.
func (s *surface) skin(patch []int32, stars []star, p *pen, place func(geom.Vec3) geom.Vec3) (points []geom.Vec3) {
	var tips []geom.Vec3
	add := func(tips []geom.Vec3, corners ...uint32) {
		for _, v := range corners {
			for _, tip := range tips {
				points = append(points, place(s.mesh.Vertices[v]).Add(place(tip)))
			}
		}
	}
	for _, i := range patch {
		f := &s.faces[i]
		tips = p.along(append(tips[:0], p.core...), f.plane.Normal, f.plane.Normal)
		add(tips, f.corners...)
		for k, v := range f.corners {
			next := f.corners[(k+1)%len(f.corners)]
			if other := f.neighbours[k]; other > i && s.bend(f, k) > 0 {
				// The arc is halved, because that of a knife edge is half a turn.
				edge, from, to := s.mesh.Vertices[next].Sub(s.mesh.Vertices[v]).Unit(), f.plane.Normal, s.faces[other].plane.Normal
				half := from.Add(to).Add(edge.Cross(from.Sub(to))).Unit()
				tips = p.along(p.along(tips[:0], from, half), half, to)
				add(tips, v, next)
			}
			if stars[v].owner == i && stars[v].juts() {
				tips = p.beyond(tips[:0], stars[v].spokes)
				add(tips, v)
			}
		}
	}
	return points
}
