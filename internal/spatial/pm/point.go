package pm

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/geometry/triangle"
)

// Winding returns how often the surface encloses p. A point on the surface is taken as moved a
// vanishing step along X, then a far smaller one along Y, then Z.
func (t *Tree) Winding(p geom.Vec3) int {
	if !t.root.box(t.slack).Contains(p) {
		return 0
	}
	return t.windingFrom(p, p.X)
}

// windingFrom walks along X from p, with its X replaced by x, to a leaf whose winding number is
// known or out of the tree, and counts the crossings on the way. Every sign is exact.
func (t *Tree) windingFrom(p geom.Vec3, x float64) int {
	w := walker{tree: t, at: p.With(0, x)}
	w.through(t.nodes[0], t.root, t.root.box(t.slack).Max.X)
	return w.winding
}

type walker struct {
	tree    *Tree
	at      geom.Vec3
	winding int
}

// through moves the walker up to end within a cell, and reports whether the answer is known.
func (w *walker) through(n node, c cube, end float64) bool {
	t := w.tree
	switch n.kind() {
	case Uniform:
		w.winding += n.value()
		return true
	case branch:
		i := c.octant(w.at)
		if i&1 == 0 && w.through(t.nodes[n.value()+i], c.child(i), c.center.X) {
			return true
		}
		return w.through(t.nodes[n.value()+(i|1)], c.child(i|1), end)
	}
	to := w.at.With(0, end)
	for _, index := range t.triangles(n) {
		a, b, c := t.Mesh.Triangle(int(index))
		facing := triangle.Winding(upright(a), upright(b), upright(c), upright(w.at))
		if facing != 0 && geom.Orient3D(a, b, c, to) != -facing {
			w.winding += facing
		}
	}
	w.at = to
	return false
}

// upright rotates the axes so that X becomes Z, along which [triangle.Winding] looks.
func upright(p geom.Vec3) geom.Vec3 { return geom.V(p.Y, p.Z, p.X) }

func project(p geom.Vec3, axis int) geom.Vec2 {
	return geom.Vec2{X: p.At((axis + 1) % 3), Y: p.At((axis + 2) % 3)}
}

// OnSurface reports whether p lies exactly on a triangle.
func (t *Tree) OnSurface(p geom.Vec3) bool {
	n, c := t.nodes[0], t.root
	for n.kind() == branch {
		i := c.octant(p)
		n, c = t.nodes[n.value()+i], c.child(i)
	}
	for _, triangle := range t.triangles(n) {
		a, b, c := t.Mesh.Triangle(int(triangle))
		on := t.triangleBox(triangle).Contains(p) && geom.Orient3D(a, b, c, p) == 0
		for axis := 0; on && axis < 3; axis++ {
			a, b, c, p := project(a, axis), project(b, axis), project(c, axis), project(p, axis)
			u, v, w := geom.Orient2D(a, b, p), geom.Orient2D(b, c, p), geom.Orient2D(c, a, p)
			on = min(u, v, w) >= 0 || max(u, v, w) <= 0
		}
		if on {
			return true
		}
	}
	return false
}

// Nearest returns the point of the surface that is nearest to p, and its triangle: -1 if there is none.
func (t *Tree) Nearest(p geom.Vec3) (point geom.Vec3, triangle int) {
	s := nearestSearch{tree: t, from: p, square: math.Inf(1), triangle: none}
	s.visit(t.nodes[0], t.root)
	return s.point, int(s.triangle)
}

type nearestSearch struct {
	tree        *Tree
	from, point geom.Vec3
	square      float64 // of the distance to point
	triangle    int32
}

func (s *nearestSearch) visit(n node, c cube) {
	t := s.tree
	if n.kind() == Uniform || squareBetween(c.box(t.slack).Nearest(s.from), s.from) >= s.square {
		return
	}
	if n.kind() == branch {
		near := c.octant(s.from)
		for _, flip := range [8]int{0, 1, 2, 4, 3, 5, 6, 7} {
			s.visit(t.nodes[n.value()+(near^flip)], c.child(near^flip))
		}
	}
	for _, index := range t.triangles(n) {
		if index == s.triangle {
			continue
		}
		corners := triangle.Of(t.Mesh, int(index))
		if q := corners.Nearest(s.from); squareBetween(q, s.from) < s.square {
			s.point, s.square, s.triangle = q, squareBetween(q, s.from), index
		}
	}
}

func squareBetween(p, q geom.Vec3) float64 { return p.Sub(q).Dot(p.Sub(q)) }

// Cast returns the least t > 0 at which a ray meets the surface, and the triangle: -1 if it misses.
func (t *Tree) Cast(ray geom.Ray) (distance float64, triangle int) {
	s := raySearch{tree: t, ray: ray, distance: math.Inf(1), triangle: none}
	s.first = cube{}.octant(ray.Dir.Neg())
	s.visit(t.nodes[0], t.root)
	return s.distance, int(s.triangle)
}

type raySearch struct {
	tree     *Tree
	ray      geom.Ray
	first    int // the child that the ray can enter before any other
	distance float64
	triangle int32
}

func (s *raySearch) visit(n node, c cube) {
	t := s.tree
	if n.kind() == Uniform {
		return
	}
	margin := t.slack + tolerance.Transform.At(s.ray.Origin)
	if c.box(margin).Clip(s.ray).Intersect(geom.Interval{Max: s.distance}).IsEmpty() {
		return
	}
	if n.kind() == branch {
		for i := range 8 {
			s.visit(t.nodes[n.value()+(i^s.first)], c.child(i^s.first))
		}
	}
	from, to := s.ray.Origin, s.ray.At(1+(t.root.half+s.ray.Origin.MaxAbs())/s.ray.Dir.MaxAbs())
	for _, triangle := range t.triangles(n) {
		a, b, c := t.Mesh.Triangle(int(triangle))
		u, v, w := geom.Orient3D(from, to, a, b), geom.Orient3D(from, to, b, c), geom.Orient3D(from, to, c, a)
		if (min(u, v, w) < 0) == (max(u, v, w) > 0) {
			continue // the line passes the triangle by, or lies in its plane
		}
		normal := b.Sub(a).Cross(c.Sub(a))
		if d := normal.Dot(a.Sub(from)) / normal.Dot(s.ray.Dir); d > 0 && d < s.distance {
			s.distance, s.triangle = d, triangle
		}
	}
}
