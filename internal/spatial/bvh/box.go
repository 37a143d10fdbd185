// Package bvh is a bounding volume hierarchy over integer boxes. It is a linear BVH (Lauterbach et al.),
// split by the Morton codes of the boxes' centres, and so quick to build.
package bvh

import (
	"math"

	"github.com/hewn3d/hewn/geom"
)

// Box is a closed box with coordinates of magnitude at most Limit. Any mapping of real coordinates
// that keeps their order keeps every overlap, so no care is needed in rounding.
type Box struct{ Min, Max [3]int32 }

// Overlaps reports whether b and c share a point.
func (b *Box) Overlaps(c *Box) bool {
	return (c.Max[0]-b.Min[0])|(b.Max[0]-c.Min[0])|(c.Max[1]-b.Min[1])|(b.Max[1]-c.Min[1])|(c.Max[2]-b.Min[2])|(b.Max[2]-c.Min[2]) >= 0
}

func (b *Box) add(c *Box) {
	b.Min[0], b.Min[1], b.Min[2] = min(b.Min[0], c.Min[0]), min(b.Min[1], c.Min[1]), min(b.Min[2], c.Min[2])
	b.Max[0], b.Max[1], b.Max[2] = max(b.Max[0], c.Max[0]), max(b.Max[1], c.Max[1]), max(b.Max[2], c.Max[2])
}

func (b *Box) sideSum() int64 {
	return int64(b.Max[0]-b.Min[0]) + int64(b.Max[1]-b.Min[1]) + int64(b.Max[2]-b.Min[2])
}

// Limit is the greatest magnitude of a coordinate.
const Limit = 1<<30 - 1

// Scale maps real coordinates to those of boxes.
type Scale struct {
	origin geom.Vec3
	factor float64
}

// ScaleFor returns a scale that resolves what lies within bounds.
func ScaleFor(bounds geom.Box) Scale {
	return Scale{bounds.Min, min(Limit/bounds.Size().MaxAbs(), math.MaxFloat64)}
}

// Box returns the image of b.
func (s Scale) Box(b geom.Box) Box { return Box{s.point(b.Min), s.point(b.Max)} }

// Inverse returns the map from the coordinates of boxes back to real ones. Rounding puts the image of a
// point up to one unit below its true place.
func (s Scale) Inverse() geom.Transform {
	unit := 1 / s.factor
	return geom.Transform{{unit, 0, 0, s.origin.X}, {0, unit, 0, s.origin.Y}, {0, 0, unit, s.origin.Z}}
}

func (s Scale) point(p geom.Vec3) (image [3]int32) {
	for k, x := range p.Sub(s.origin).Scale(s.factor).Array() {
		if x > 0 {
			image[k] = int32(min(x, Limit))
		}
	}
	return image
}
