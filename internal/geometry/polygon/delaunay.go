package polygon

import (
	"math"
	"math/bits"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
)

// improve flips diagonals towards the constrained Delaunay triangulation, which has the fattest
// triangles. The few shapes that need quadratically many flips are left part of the way there.
func (t *tiling) improve() {
	budget := 4 * len(t.corners) * bits.Len(uint(len(t.corners)))
	var suspects []int32
	for start, twin := range t.twins {
		if twin == none || twin > int32(start) {
			continue
		}
		for suspects = append(suspects, int32(start)); len(suspects) > 0; {
			s := suspects[len(suspects)-1]
			suspects = suspects[:len(suspects)-1]
			r := t.twins[s]
			if r == none {
				continue
			}
			sNext, sPrevious, rNext, rPrevious := halfedge.Next(s), halfedge.Previous(s), halfedge.Next(r), halfedge.Previous(r)
			left, right := t.corners[sPrevious], t.corners[rPrevious]
			if !wellInCircle(t.points[t.corners[s]], t.points[t.corners[r]], t.points[left], t.points[right]) {
				continue
			}
			budget--
			if budget < 0 {
				return
			}
			t.corners[s], t.corners[r] = right, left
			t.pair(s, t.twins[rPrevious])
			t.pair(r, t.twins[sPrevious])
			t.pair(sPrevious, rPrevious)
			suspects = append(suspects, s, r, sNext, rNext)
		}
	}
}

// wellInCircle reports whether d is inside the circle through the counter-clockwise a, b and c by
// far more than rounding can explain. A flip on that ground is always valid, and the corners of a
// regular polygon cause none.
func wellInCircle(a, b, c, d geom.Vec2) bool {
	a, b, c = a.Sub(d), b.Sub(d), c.Sub(d)
	size := func(u, v geom.Vec2) float64 { return math.Abs(u.X*v.Y) + math.Abs(u.Y*v.X) }
	aa, bb, cc := float64(a.X*a.X)+float64(a.Y*a.Y), float64(b.X*b.X)+float64(b.Y*b.Y), float64(c.X*c.X)+float64(c.Y*c.Y)
	det := float64(aa*b.Cross(c)) + float64(bb*c.Cross(a)) + float64(cc*a.Cross(b))
	return det > 0 && det > tolerance.Coincident.Times(aa*size(b, c)+bb*size(c, a)+cc*size(a, b))
}
