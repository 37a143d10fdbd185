package boolean

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/boolean/exact"
	clipping "github.com/hewn3d/hewn/internal/geometry/triangle"
)

// capsule holds an operand on the grid. The boxes of long, slanted struts overlap all along, and so do those
// of their triangles, while their capsules are apart.
type capsule struct {
	axis   clipping.Segment
	radius float64
}

// mostInCapsule is the number of triangles above which an operand's own hierarchy serves as well.
const mostInCapsule = 4096

// capsule returns one along the operand's longest edge, or an endless one if it has many triangles.
func (o *operand) capsule() capsule {
	if len(o.triangles) > mostInCapsule {
		return capsule{radius: math.Inf(1)}
	}
	var along, mean geom.Vec3
	for i := range int32(len(o.triangles)) {
		t := o.triangle(i)
		if edge := offset(t[0], t[1]); edge.Dot(edge) > along.Dot(along) {
			along = edge
		}
	}
	for _, p := range o.at {
		mean = mean.Add(geom.VecFrom([3]float64(p)))
	}
	along, mean = along.Unit(), mean.Scale(1/float64(len(o.at)))
	var low, high, square float64
	for _, p := range o.at {
		away := geom.VecFrom([3]float64(p)).Sub(mean)
		height := away.Dot(along)
		aside := away.Sub(along.Scale(height))
		low, high, square = min(low, height), max(high, height), max(square, aside.Dot(aside))
	}
	const margin = 1 << (exact.Bits - 30) // far more than rounding, and than the gap between flush faces
	return capsule{clipping.Segment{mean.Add(along.Scale(low)), mean.Add(along.Scale(high))}, math.Sqrt(square) + margin}
}

// isApartFrom reports whether the direction between their nearest points parts two capsules.
func (c *capsule) isApartFrom(d *capsule) bool {
	p, q := c.axis.NearestPair(d.axis)
	n := q.Sub(p).Unit()
	return min(n.Dot(d.axis[0]), n.Dot(d.axis[1]))-max(n.Dot(c.axis[0]), n.Dot(c.axis[1])) > c.radius+d.radius
}
