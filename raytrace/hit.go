package raytrace

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
)

// Hit is where a ray crosses the surface of an object, from either side.
type Hit struct {
	// T is the distance along the ray, in multiples of its direction. It is +Inf for a miss, and the
	// other fields then mean nothing.
	T float64
	// Point is the place, and Normal the unit normal there, which points out of the solid. The ray
	// is leaving the solid if Normal points along it.
	Point, Normal geom.Vec3
	// Error bounds how far from the surface a point has to be for rays to see it on its own side.
	Error float64
	// Object is the index of the object.
	Object int
	// Part is the index of the primitive within a CSG solid, counted in the order of its operands.
	// Face tells that primitive's faces apart; for a mesh it is the index of the triangle.
	Part, Face int
	// Material is that of the face, or nil.
	Material *material.Material
}

// Found reports whether the ray hit anything.
func (h *Hit) Found() bool { return h.T <= math.MaxFloat64 }

// Spawn returns a ray from the hit that does not meet the surface again at its start. It begins just
// off the surface, on the side that dir points to.
func (h *Hit) Spawn(dir geom.Vec3) geom.Ray {
	return geom.Ray{Origin: h.Point.Add(h.Normal.Scale(math.Copysign(h.Error, h.Normal.Dot(dir)))), Dir: dir}
}
