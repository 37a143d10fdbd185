package shapecast

import (
	"cmp"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
)

// Surface is a mesh in a hierarchy of boxes. Its queries take a transform that places it in the world and
// measure there, so one surface serves every placement, stretched ones too. They allocate nothing.
type Surface struct {
	// Mesh is the welded mesh.
	Mesh   *geom.Mesh
	closed bool
	order  []int32 // the triangles, leaf by leaf
	nodes  []node
}

// node is a box around count triangles from order[first], or if count is 0 around nodes first and first+1.
type node struct {
	center, half geom.Vec3
	first, count int32
}

const leafSize = 4

// NewSurface returns the surface of a valid mesh, which may be open.
func NewSurface(mesh *geom.Mesh) *Surface {
	s := &Surface{Mesh: mesh.Weld()}
	var proper [][3]uint32
	boxes := make([]geom.Box, len(mesh.Triangles))
	for i, t := range s.Mesh.Triangles {
		if t[0] != t[1] && t[1] != t[2] && t[2] != t[0] {
			a, b, c := s.Mesh.Triangle(i)
			proper, s.order, boxes[i] = append(proper, t), append(s.order, int32(i)), geom.BoxOf(a, b, c)
		}
	}
	if len(proper) > 0 {
		s.closed = halfedge.Pair(proper, len(s.Mesh.Vertices)).Open == 0
		s.nodes = make([]node, 1, len(proper))
		s.divide(0, 0, int32(len(proper)), boxes)
	}
	return s
}

func (s *Surface) divide(at, from, to int32, boxes []geom.Box) {
	own, box := s.order[from:to], geom.BoxOf()
	for _, i := range own {
		box = box.Union(boxes[i])
	}
	n := node{box.Center(), box.Grow(tolerance.Margin.Of(box)).Size().Scale(0.5), from, to - from}
	if n.count > leafSize {
		axis := n.half.MajorAxis()
		key := func(i int32) float64 { return boxes[i].Min.At(axis) + boxes[i].Max.At(axis) }
		slices.SortFunc(own, func(i, j int32) int { return cmp.Compare(key(i), key(j)) })
		n.first, n.count, s.nodes = int32(len(s.nodes)), 0, append(s.nodes, node{}, node{})
		s.divide(n.first, from, (from+to)/2, boxes)
		s.divide(n.first+1, (from+to)/2, to, boxes)
	}
	s.nodes[at] = n
}

// Bounds returns a box around the surface where it is placed.
func (s *Surface) Bounds(place *geom.Transform) geom.Box {
	if s.nodes == nil {
		return geom.BoxOf()
	}
	return s.nodes[0].box(place)
}

func (n *node) box(t *geom.Transform) geom.Box {
	along := func(row *[4]float64) float64 { return geom.V(row[0], row[1], row[2]).Abs().Dot(n.half) }
	center, half := t.Point(n.center), geom.V(along(&t[0]), along(&t[1]), along(&t[2]))
	return geom.Box{Min: center.Sub(half), Max: center.Add(half)}
}

// search tries the triangles in boxes whose rank is no more than *limit, the lower ranks first.
func (s *Surface) search(n *node, place *geom.Transform, limit *float64, rank func(geom.Box) float64, try func(int, Triangle)) {
	if n.count > 0 {
		for _, i := range s.order[n.first : n.first+n.count] {
			a, b, c := s.Mesh.Triangle(int(i))
			try(int(i), Triangle{place.Point(a), place.Point(b), place.Point(c)})
		}
		return
	}
	first, second := &s.nodes[n.first], &s.nodes[n.first+1]
	sooner, later := rank(first.box(place)), rank(second.box(place))
	if later < sooner {
		first, second, sooner, later = second, first, later, sooner
	}
	if sooner <= *limit {
		s.search(first, place, limit, rank, try)
	}
	if later <= *limit {
		s.search(second, place, limit, rank, try)
	}
}

// Nearest returns the nearest point within limit of p, and its triangle, which is -1 if there is none.
func (s *Surface) Nearest(place *geom.Transform, p geom.Vec3, limit float64) (nearest geom.Vec3, triangle int) {
	triangle = -1
	if s.nodes == nil {
		return nearest, triangle
	}
	s.search(&s.nodes[0], place, &limit, func(box geom.Box) float64 { return box.Nearest(p).Sub(p).Len() }, func(i int, t Triangle) {
		q := t.Nearest(p)
		if distance := q.Sub(p).Len(); distance <= limit {
			nearest, triangle, limit = q, i, distance
		}
	})
	return nearest, triangle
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
	identity := geom.Identity()
	box := s.Bounds(&identity)
	if !s.closed || !box.Contains(p) {
		return false
	}
	// A way out that grazes an edge gives no count. Only a point on an edge makes all of them do so.
	for _, way := range [...]geom.Vec3{{X: 1, Y: 0.0713, Z: 0.0389}, {X: -0.0547, Y: -1, Z: 0.0921}, {X: 0.0833, Y: -0.0277, Z: 1}} {
		ray := geom.Ray{Origin: p, Dir: way.Scale(2 * box.Size().MaxAbs())}
		outside, winding, limit := ray.At(1), 0, 1.0
		s.search(&s.nodes[0], &identity, &limit, func(box geom.Box) float64 { return entry(box, ray) }, func(_ int, t Triangle) {
			beyond := geom.Orient3D(t[0], t[1], t[2], outside)
			if geom.Orient3D(t[0], t[1], t[2], p)*beyond >= 0 {
				return
			}
			a, b, c := geom.Orient3D(p, t[0], t[1], outside), geom.Orient3D(p, t[1], t[2], outside), geom.Orient3D(p, t[2], t[0], outside)
			if a+b+c == 3*beyond {
				winding += beyond
			} else if a != -beyond && b != -beyond && c != -beyond {
				limit = -1
			}
		})
		if limit > 0 {
			return winding != 0
		}
	}
	return false
}

// Touch is a contact with a triangle.
type Touch struct {
	Contact
	Point    geom.Vec3
	Triangle int
}

// Sweep returns the first touch, no later than limit, of the moving points within radius of core. It does
// not notice a shape that is wholly inside.
func (s *Surface) Sweep(place *geom.Transform, core Segment, radius float64, motion geom.Vec3, limit float64) (touch Touch, ok bool) {
	if s.nodes == nil {
		return touch, false
	}
	skin := tolerance.Skin.Of(s.Bounds(place))
	radius = max(radius, 4*skin)
	own := geom.BoxOf(core[0], core[1]).Grow(radius)
	rank := func(box geom.Box) float64 {
		return entry(geom.Box{Min: box.Min.Sub(own.Max), Max: box.Max.Sub(own.Min)}, geom.Ray{Dir: motion})
	}
	s.search(&s.nodes[0], place, &limit, rank, func(i int, t Triangle) {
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
