package clash

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/triangle"
	"github.com/hewn3d/hewn/internal/spatial/bvh"
)

// radii keeps how near to an axis the triangles of a node come, and how far they reach. A spin about the
// axis and a slide along it change neither, so a shaft clears its bore for all time in one test.
type radii struct {
	toAxis geom.Transform
	known  map[*bvh.Oriented]geom.Interval
}

func (r *radii) of(node *bvh.Oriented) geom.Interval {
	span, ok := r.known[node]
	if ok {
		return span
	}
	span.Min = math.Inf(1)
	for t := range node.Triangles() {
		own := radiiOf(placed(t, &r.toAxis))
		span = geom.Interval{Min: min(span.Min, own.Min), Max: max(span.Max, own.Max)}
	}
	r.known[node] = span
	return span
}

// radiiOf returns the distances of a triangle from the Z axis.
func radiiOf(t triangle.Triangle) geom.Interval {
	t[0].Z, t[1].Z, t[2].Z = 0, 0, 0
	return geom.Interval{Min: t.Nearest(geom.Vec3{}).Len(), Max: max(t[0].Len(), t[1].Len(), t[2].Len())}
}

// coaxial is two bodies whose axes stay close together.
type coaxial struct {
	host, body radii
	// runout is the most by which a point of the body is further from one axis than from the other.
	runout float64
}

// coaxialFor returns nil if nothing spins, or if the axes are too far apart to be of use. bounds holds the body at time 0.
func coaxialFor(r relativeMotion, bounds geom.Box) *coaxial {
	host, body := r.host, r.body
	if host.Degrees == 0 && body.Degrees == 0 || !bounds.IsFinite() {
		return nil
	}
	if host.Degrees == 0 {
		host.Axis, host.Center = body.Axis, body.Center
	}
	fromAxis := func(m Motion, p geom.Vec3) geom.Vec3 { return m.Axis.Cross(p.Sub(m.Center)).Cross(m.Axis) }
	swept, runout := body.swept(bounds), 0.0
	for i := range 8 { // the difference is linear in place and time
		for _, slid := range [2]geom.Vec3{{}, body.Slide} {
			runout = max(runout, fromAxis(host, swept.Corner(i)).Sub(fromAxis(body, swept.Corner(i).Sub(slid))).Len())
		}
	}
	if runout > body.radius(bounds)/4 {
		return nil
	}
	return &coaxial{radii{host.toAxis(), map[*bvh.Oriented]geom.Interval{}}, radii{body.toAxis(), map[*bvh.Oriented]geom.Interval{}}, runout}
}

// between returns a distance that the triangles of a node of the host and one of the body always keep.
func (c *coaxial) between(host, body *bvh.Oriented) float64 {
	p, q := c.host.of(host), c.body.of(body)
	return max(p.Min-q.Max, q.Min-p.Max) - c.runout
}
