package csg

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/loft"
	"github.com/hewn3d/hewn/internal/solid/graph"
)

// mostFacets bounds the triangles of one curved primitive, so that a slip in the tolerance gives an
// error instead of exhausting the memory.
const mostFacets = 20_000_000

// segmentRange bounds the number of segments in a circle.
type segmentRange struct{ least, most float64 }

// segments returns how many chords keep within tolerance of a circle, and no fewer than least.
func segments(radius, tolerance float64, least int) int {
	return segmentRange{float64(least), mostFacets}.segments(radius, tolerance)
}

// segments returns a multiple of four, so that the facets reach as far along the axes as the circle does.
func (r segmentRange) segments(radius, tolerance float64) int {
	halfAngle := 2 * math.Asin(math.Sqrt(min(1, tolerance/radius)/2))
	return 4 * int(math.Ceil(min(max(math.Pi/halfAngle, r.least), r.most)/4))
}

// fineness returns the segments that a curved primitive needs around its axis and across it.
func (r segmentRange) fineness(n *graph.Node, tolerance float64) (around, across int) {
	// On a surface that curves both ways, the errors of the two add up.
	switch n.Kind {
	case graph.Sphere:
		around = r.segments(n.Radius, tolerance/2)
		return around, around
	case graph.Torus:
		return r.segments(n.Radius+n.Radius2, tolerance/2), r.segments(n.Radius2, tolerance/2)
	}
	// A cylinder has the segments of a sphere of its radius, so that the two join without a step.
	return r.segments(max(n.Radius, n.Radius2), tolerance/2), 2
}

// polarCap says that so many steps of latitude at the top of a sphere are to be so many rings instead.
type polarCap struct{ steps, rings int }

// tessellate returns the facets of a sphere about the origin, a cone or a torus. Their vertices lie on the surface.
func tessellate(n *graph.Node, around, across int, top polarCap) geom.Mesh {
	var profile []geom.Vec2
	arc := func(centre, radius, from, to float64, steps int) {
		for i := range steps + 1 {
			sin, cos := geom.SinCos(from + (to-from)*float64(i)/float64(steps))
			profile = append(profile, geom.V2(centre+float64(radius*cos), radius*sin))
		}
	}
	switch {
	case n.Kind == graph.Cone:
		profile = []geom.Vec2{{X: n.Radius}, {X: n.Radius2, Y: n.Height}}
	case n.Kind == graph.Sphere:
		arc(0, n.Radius, -90, 90, across/2)
		if top.steps > 0 {
			profile = profile[:across/2-top.steps]
			arc(0, n.Radius, 90-360*float64(top.steps)/float64(across), 90, top.rings)
		}
	case n.Radius > n.Radius2:
		arc(n.Radius, n.Radius2, 0, 360, across)
		return loft.Spin(profile[:across], around, true)
	default: // the tube reaches the axis
		reach := math.Acos(-n.Radius/n.Radius2) * 180 / math.Pi
		arc(n.Radius, n.Radius2, -reach, reach, across)
		profile[0].X, profile[across].X = 0, 0
	}
	return loft.Spin(profile, around, false)
}
