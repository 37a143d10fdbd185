package shapecast

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/geometry/triangle"
	"github.com/hewn3d/hewn/internal/spatial/bvh"
)

// Surface is a mesh in a hierarchy of boxes. Its queries take a transform that places it in the world and
// measure there, so one surface serves every placement, stretched ones too. They allocate nothing.
type Surface struct {
	// Mesh is the welded mesh.
	Mesh   *geom.Mesh
	closed bool
	bounds geom.Box // padded
	tree   *bvh.Mesh
}

// Segment is the core of a capsule, or with equal ends of a ball.
type Segment = triangle.Segment

// NewSurface returns the surface of a valid mesh, which may be open.
func NewSurface(mesh *geom.Mesh) *Surface {
	mesh = mesh.Weld()
	bounds := mesh.Bounds()
	return &Surface{
		Mesh:   mesh,
		closed: halfedge.PairProper(mesh.Triangles, len(mesh.Vertices)).Open == 0,
		bounds: bounds.Grow(tolerance.Margin.Of(bounds)),
		tree:   bvh.NewMesh(mesh, bvh.ScaleFor(bounds)),
	}
}

// Bounds returns a box around the surface where it is placed.
func (s *Surface) Bounds(place *geom.Transform) geom.Box {
	if len(s.Mesh.Triangles) == 0 {
		return geom.BoxOf()
	}
	return placed(place, s.bounds.Center(), s.bounds.Size().Scale(0.5))
}

// placed returns the bounds of the image of a box.
func placed(t *geom.Transform, center, half geom.Vec3) geom.Box {
	along := func(row *[4]float64) float64 { return geom.V(row[0], row[1], row[2]).Abs().Dot(half) }
	center, half = t.Point(center), geom.V(along(&t[0]), along(&t[1]), along(&t[2]))
	return geom.Box{Min: center.Sub(half), Max: center.Add(half)}
}

// search tries the triangles in boxes whose rank is no more than *limit, the lower ranks first.
func (s *Surface) search(place *geom.Transform, limit *float64, rank func(geom.Box) float64, try func(int, triangle.Triangle)) {
	back := s.tree.Scale.Inverse()
	toWorld := back.Then(*place)
	pad := 1 + tolerance.Margin.Of(s.bounds)/back[0][0]
	s.tree.Visit(func(b bvh.Box) float64 {
		low := geom.V(float64(b.Min[0]), float64(b.Min[1]), float64(b.Min[2]))
		half := geom.V(float64(b.Max[0]), float64(b.Max[1]), float64(b.Max[2])).Sub(low).Scale(0.5)
		return rank(placed(&toWorld, low.Add(half), half.Add(geom.V(pad, pad, pad))))
	}, limit, func(i int32) {
		if !halfedge.IsCollapsed(s.Mesh.Triangles[i]) {
			a, b, c := s.Mesh.Triangle(int(i))
			try(int(i), triangle.Triangle{place.Point(a), place.Point(b), place.Point(c)})
		}
	})
}

// Nearest returns the nearest point within limit of p, and its triangle, which is -1 if there is none.
func (s *Surface) Nearest(place *geom.Transform, p geom.Vec3, limit float64) (nearest geom.Vec3, index int) {
	index = -1
	s.search(place, &limit, func(box geom.Box) float64 { return box.Nearest(p).Sub(p).Len() }, func(i int, t triangle.Triangle) {
		q := t.Nearest(p)
		if distance := q.Sub(p).Len(); distance <= limit {
			nearest, index, limit = q, i, distance
		}
	})
	return nearest, index
}

// entry returns when a ray enters a box between 0 and 1, or +Inf.
func entry(box geom.Box, ray geom.Ray) float64 {
	if span := box.Clip(ray).Intersect(geom.Interval{Max: 1}); !span.IsEmpty() {
		return span.Min
	}
	return math.Inf(1)
}

// Encloses reports whether the surface is closed and winds around p, which is in its own frame.
func (s *Surface) Encloses(p geom.Vec3) bool {
	return s.closed && s.bounds.Contains(p) && s.tree.Winding(p) != 0
}

// Touch is a contact with a triangle.
type Touch struct {
	Contact
	Point    geom.Vec3
	Triangle int
}

// Cast returns the first touch, no later than limit, of the moving points within radius of core. It does
// not notice a shape that is wholly inside.
func (s *Surface) Cast(place *geom.Transform, core Segment, radius float64, motion geom.Vec3, limit float64) (touch Touch, ok bool) {
	skin := tolerance.Skin.Of(s.Bounds(place))
	radius = max(radius, 4*skin)
	own := geom.BoxOf(core[0], core[1]).Grow(radius)
	rank := func(box geom.Box) float64 {
		return entry(geom.Box{Min: box.Min.Sub(own.Max), Max: box.Max.Sub(own.Min)}, geom.Ray{Dir: motion})
	}
	s.search(place, &limit, rank, func(i int, t triangle.Triangle) {
		if rank(geom.BoxOf(t[:]...)) > limit {
			return
		}
		pairAt := func(time float64) (onTriangle, onCore geom.Vec3) {
			step := motion.Scale(time)
			return t.NearestPair(Segment{core[0].Add(step), core[1].Add(step)})
		}
		contact, hits := First(motion, radius, skin, func(time float64) geom.Vec3 {
			p, q := pairAt(time)
			return q.Sub(p)
		})
		if hits && contact.Time <= limit {
			point, _ := pairAt(contact.Time)
			touch, ok, limit = (Touch{contact, point, i}), true, contact.Time
			if contact.Overlaps {
				limit = -1
			}
		}
	})
	return touch, ok
}
