package scene

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/collide/shapecast"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/octree"
)

// Spot is a place on the surface of a body.
type Spot struct {
	Body Handle
	// Point is the place, and Normal is a unit vector there that points out of the body. At an edge or a
	// corner it points along the line to whatever is near or touching.
	Point, Normal geom.Vec3
	// Material is that of the face, or nil.
	Material *material.Material
}

// Pick is where a ray meets a body.
type Pick struct {
	Spot
	// T is the distance along the ray, in multiples of its direction.
	T float64
	// Part is the index of the primitive within the body's solid, in the order of its operands. Face tells
	// that primitive's faces apart; for a mesh it is the index of the triangle.
	Part, Face int
	// Label is that of the primitive, as given by [csg.Solid.WithLabel].
	Label string
}

// Pick returns the first surface that a ray crosses, from either side, with 0 < T <= limit. The limit may
// be +Inf. [Camera.Ray] gives the ray under the mouse.
func (l *Live) Pick(ray geom.Ray, limit float64, mask Mask) (pick Pick, ok bool) {
	l.bodies.Sweep(ray, geom.Vec3{}, limit, func(h octree.Handle, b *liveBody, limit float64) float64 {
		if !b.isIn(mask) {
			return limit
		}
		hit, found := b.tracer.CastWithin(b.toBody.Ray(ray), limit+tolerance.Clearance.Times(limit))
		if !found || hit.T > limit {
			return limit
		}
		spot := Spot{Handle{h}, b.place.Point(hit.Point), b.place.Normal(hit.Normal), hit.Material}
		pick = Pick{spot, hit.T, hit.Part, hit.Face, b.tracer.Label(hit)}
		ok = true
		return hit.T
	})
	return pick, ok
}

// Closest is the point of a surface that is nearest to another point.
type Closest struct {
	Spot
	// Distance is negative if the other point is inside the body. An open sheet has no inside.
	Distance float64
}

func (b *liveBody) isSolidIn(mask Mask) bool { return b.surface != nil && b.isIn(mask) }

func (b *liveBody) holds(p geom.Vec3) bool { return b.surface.Encloses(b.toSurface.Point(p)) }

func (b *liveBody) materialOf(triangle int) *material.Material {
	if m := b.surface.Mesh.Material(triangle); m != nil {
		return m
	}
	return b.material
}

// Closest returns the nearest point on the surface of any body, if there is one within limit, which may be
// +Inf. Bodies are not united, so that point may lie inside another.
func (l *Live) Closest(p geom.Vec3, limit float64, mask Mask) (closest Closest, ok bool) {
	if !p.IsFinite() {
		return closest, false
	}
	var nearest *liveBody
	var triangle int
	for h, toBox := range l.bodies.Nearest(p) {
		if toBox > limit {
			break
		}
		if b, _, _ := l.bodies.Get(h); b.isSolidIn(mask) {
			if q, i := b.surface.Nearest(&b.surfacePlace, p, limit); i >= 0 {
				nearest, triangle, limit, closest.Body, closest.Point = b, i, q.Sub(p).Len(), Handle{h}, q
			}
		}
	}
	if nearest == nil {
		return closest, false
	}
	closest.Distance, closest.Material = limit, nearest.materialOf(triangle)
	if limit > 0 && nearest.holds(p) {
		closest.Distance = -limit
	}
	if limit > tolerance.Margin.At(p) {
		closest.Normal = p.Sub(closest.Point).Scale(1 / closest.Distance)
	} else {
		closest.Normal = nearest.surfacePlace.Normal(geom.PlaneThrough(nearest.surface.Mesh.Triangle(triangle)).Normal)
	}
	return closest, true
}

// SignedDistance returns the least of the signed distances from p to the bodies: the distance to the
// nearest if p is outside them all, and else minus its depth in the one that it is deepest in. It is +Inf
// if the mask sees no body.
func (l *Live) SignedDistance(p geom.Vec3, mask Mask) float64 {
	least := math.Inf(1)
	if !p.IsFinite() {
		return least
	}
	for h, toBox := range l.bodies.Nearest(p) {
		if toBox > max(0, least) {
			break
		}
		b, _, _ := l.bodies.Get(h)
		if !b.isSolidIn(mask) {
			continue
		}
		limit, sign := least, 1.0
		if toBox == 0 && b.holds(p) {
			limit, sign = math.Inf(1), -1
		}
		if q, i := b.surface.Nearest(&b.surfacePlace, p, limit); i >= 0 {
			least = min(least, sign*q.Sub(p).Len())
		}
	}
	return least
}

// Impact is where a moving shape is stopped.
//
// Touching is not hitting: a shape that rests on a body may slide along it or move away. To allow for
// rounding, that holds to a depth of 2^-32 of the body's greatest coordinate.
type Impact struct {
	Spot
	// Fraction is the share of the motion that is free.
	Fraction float64
	// StartSolid says that the shape overlapped the body to begin with. Then only Body is set besides;
	// [Live.Closest] shows the way out.
	StartSolid bool
}

// SweepSphere returns the first impact of a ball that moves by motion. Its radius must be positive: a
// point is traced with [Live.Pick].
func (l *Live) SweepSphere(center geom.Vec3, radius float64, motion geom.Vec3, mask Mask) (Impact, bool) {
	return l.SweepCapsule(center, center, radius, motion, mask)
}

// SweepCapsule is [Live.SweepSphere] for the points within radius of the segment from a to b.
func (l *Live) SweepCapsule(a, b geom.Vec3, radius float64, motion geom.Vec3, mask Mask) (impact Impact, ok bool) {
	box := geom.BoxOf(a, b).Grow(max(0, radius))
	if !box.IsFinite() || !motion.IsFinite() {
		return impact, false
	}
	l.bodies.Sweep(geom.Ray{Origin: box.Center(), Dir: motion}, box.Size().Scale(0.5), 1, func(h octree.Handle, body *liveBody, limit float64) float64 {
		if !body.isSolidIn(mask) {
			return limit
		}
		touch, found := body.surface.Cast(&body.surfacePlace, shapecast.Segment{a, b}, radius, motion, limit)
		switch {
		case touch.Overlaps || body.holds(a):
			impact, ok = Impact{Spot: Spot{Body: Handle{h}}, StartSolid: true}, true
			return -1
		case found:
			impact, ok = Impact{Spot: Spot{Handle{h}, touch.Point, touch.Normal, body.materialOf(touch.Triangle)}, Fraction: touch.Time}, true
			return touch.Time
		}
		return limit
	})
	return impact, ok
}
