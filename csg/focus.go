package csg

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/solid/graph"
)

// focus is where the result lies, with its default tolerance. A ball or rod that is far larger cannot be
// that fine all over, and need not be.
type focus struct {
	box       geom.Box
	tolerance float64
}

// The most facets that a focus asks for: rings of a ball, and segments of a cone.
const (
	mostRings    = 256
	mostStraight = 1 << 14
)

// refine adds to the facets of a sphere or cone those that it needs within the focus, and reports whether there are any.
// A sphere gets a pole there, around which its segments are narrow already, so that only rings are added.
func (f focus) refine(r *round) bool {
	n := r.node
	back, _ := r.frame.Inverse()
	near := back.Box(f.box)
	reach := near.Size().Len() / 2
	radius := max(n.Radius, n.Radius2)
	if f.tolerance == 0 || !(2*reach < radius) || n.Kind == graph.Torus {
		return false
	}
	needed := givenSegments.segments(radius, f.tolerance/graph.Stretch(r.frame)/2)
	if needed <= r.around {
		return false
	}
	if n.Kind == graph.Cone {
		r.around = max(r.around, min(needed, mostStraight))
		return true
	}
	if math.Abs(near.Center().Len()-radius) > reach {
		return false
	}
	pole := near.Center().Unit()
	x, y := pole.Basis()
	r.tilt = geom.Frame(x, y, pole, geom.Vec3{})
	r.polar.steps = int(math.Ceil(math.Asin(min(1, reach/near.Center().Len())) / (2 * math.Pi) * float64(r.across)))
	r.polar.rings = min(r.polar.steps*needed/r.across+1, max(mostRings, r.polar.steps))
	return true
}
