// Package simplify makes coarser surfaces that are within a given distance of a closed mesh, both ways:
// by collapsing edges in the order of their quadric error (Garland and Heckbert), and by refining a prism
// tree (Ponce and Faugeras). Both prove the Hausdorff distance in the same way, by covering every triangle
// of each surface with the neighbourhoods of triangles of the other.
package simplify

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	tri "github.com/hewn3d/hewn/internal/geometry/triangle"
)

type triangle = tri.Triangle

func triangleOf(vertices []geom.Vec3, t [3]uint32) triangle {
	return triangle{vertices[t[0]], vertices[t[1]], vertices[t[2]]}
}

func squared(v geom.Vec3) float64 { return v.Dot(v) }

// gap returns the square of the distance from p to t. Proofs spend most of their time here and need
// no point, so for all but slivers it takes a short cut through barycentric coordinates, which
// saves a sixth of a simplification.
func gap(t *triangle, p geom.Vec3) float64 {
	u, v, w := t[1].Sub(t[0]), t[2].Sub(t[0]), p.Sub(t[0])
	uu, uv, vv, wu, wv := u.Dot(u), u.Dot(v), v.Dot(v), w.Dot(u), w.Dot(v)
	// The foot of p is at (a*u + b*v) / whole.
	a, b, whole := vv*wu-uv*wv, uu*wv-uv*wu, uu*vv-uv*uv
	if whole <= tolerance.Sliver*tolerance.Sliver*uu*vv {
		return squared(t.Nearest(p).Sub(p))
	} else if a >= 0 && b >= 0 && a+b <= whole {
		return squared(w.Sub(u.Scale(a / whole)).Sub(v.Scale(b / whole)))
	}
	least := math.Inf(1)
	if b < 0 {
		least = gapAlong(u, w, wu, uu)
	}
	if a < 0 {
		least = min(least, gapAlong(v, w, wv, vv))
	}
	if a+b > whole {
		v, w = v.Sub(u), w.Sub(u)
		least = min(least, gapAlong(v, w, w.Dot(v), v.Dot(v)))
	}
	return least
}

// gapAlong returns the square of the distance from w to the segment from the origin to u, given w·u and u·u.
func gapAlong(u, w geom.Vec3, wu, uu float64) float64 {
	if wu >= uu {
		w = w.Sub(u)
	} else if wu > 0 {
		w = w.Sub(u.Scale(wu / uu))
	}
	return w.Dot(w)
}

func mean(points []geom.Vec3) (sum geom.Vec3) {
	for _, p := range points {
		sum = sum.Add(p)
	}
	return sum.Scale(1 / float64(len(points)))
}

// provable returns the distance to prove, so that rounding in the proof cannot exceed the one asked for.
func provable(m *geom.Mesh, distance float64) float64 {
	box := m.Bounds()
	return min(distance, 4*box.Size().Len()) - tolerance.Nudge.Of(box)
}

// target is a set of triangles that polygons are to be near.
type target interface {
	// near returns a triangle within reach of p, if possible the nearest, or -1.
	near(p geom.Vec3, reach float64) int32
	triangle(id int32) triangle
}

// coverer proves that every point of a convex polygon is within reach of a target. The distance to one
// triangle is a convex function, so a polygon is near it if its corners are. Any other polygon is cut
// in two, if possible along the edge of the triangle that lies under its middle.
type coverer struct {
	reach float64
	// used lists the triangles that the last proof relied on, with repeats.
	used []int32
	// missed is the point at which the last proof failed.
	missed geom.Vec3
	target target
	steps  int
	points []geom.Vec3 // a stack of polygons
}

const deepestCut = 96

// covers reports whether it has found a proof. size is about how many triangles that should take.
func (c *coverer) covers(target target, polygon []geom.Vec3, size int) bool {
	c.target, c.steps, c.used, c.points = target, 256+64*size, c.used[:0], append(c.points[:0], polygon...)
	return c.cover(c.points, 0)
}

func (c *coverer) cover(polygon []geom.Vec3, depth int) bool {
	middle := mean(polygon)
	c.missed, c.steps = middle, c.steps-1
	if c.steps < 0 || depth > deepestCut {
		return false
	}
	id := c.target.near(middle, c.reach)
	if id < 0 {
		return false
	}
	t := c.target.triangle(id)
	far, farthest := middle, 0.0
	for _, p := range polygon {
		if g := gap(&t, p); g > farthest {
			far, farthest = p, g
		}
	}
	if farthest <= c.reach*c.reach {
		c.used = append(c.used, id)
		return true
	}
	normal, through, sideways := c.divider(&t, middle, far)
	c.missed = far
	if !sideways && c.target.near(far, c.reach) < 0 {
		return false
	}
	top := len(c.points)
	for _, outward := range [2]geom.Vec3{normal, normal.Neg()} {
		if part := c.clip(polygon, outward, through); len(part) > 0 && !c.cover(part, depth+1) {
			return false
		}
		c.points = c.points[:top]
	}
	return true
}

// divider returns a plane between middle, which is near t, and far, which is not. If it can, that is
// a plane square to t and a little beside it.
func (c *coverer) divider(t *triangle, middle, far geom.Vec3) (normal, through geom.Vec3, sideways bool) {
	up, margin := t.Normal().Unit(), math.Sqrt(max(0, c.reach*c.reach-gap(t, middle)))/2
	most := 0.0
	try := func(outward, from geom.Vec3) {
		from = from.Add(outward.Scale(margin))
		if beyond := far.Sub(from).Dot(outward); beyond > max(most, margin/4) && middle.Sub(from).Dot(outward) < 0 {
			normal, through, most = outward, from, beyond
		}
	}
	for k, from := range t {
		try(t[(k+1)%3].Sub(from).Cross(up).Unit(), from)
	}
	if most == 0 {
		nearest := t.Nearest(far)
		away := far.Sub(nearest)
		try(away.Sub(up.Scale(away.Dot(up))).Unit(), nearest)
	}
	if most == 0 {
		return far.Sub(middle), middle.Lerp(far, 0.25), false
	}
	return normal, through, true
}

// clip pushes the part of a polygon that is behind a plane.
func (c *coverer) clip(polygon []geom.Vec3, normal, through geom.Vec3) []geom.Vec3 {
	top := len(c.points)
	c.points = tri.Clip(c.points, polygon, geom.Plane{Normal: normal, Offset: normal.Dot(through)}, 0)
	return c.points[top:]
}
