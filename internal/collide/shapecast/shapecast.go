// Package shapecast finds when a rounded convex shape, moving in a straight line, first touches a convex
// obstacle. The shape is the points within a radius of a core: a point for a ball, a segment for a capsule.
// The method is conservative advancement (Mirtich), with the steps of van den Bergen's convex ray cast.
package shapecast

import "github.com/hewn3d/hewn/geom"

// Contact is the outcome of a shape cast.
type Contact struct {
	// Time is the share of the motion that is free, from 0 to 1.
	Time float64
	// Normal is the unit vector from the obstacle to the shape where they touch.
	Normal geom.Vec3
	// Overlaps says that the shape was in the obstacle from the start.
	Overlaps bool
}

// First returns the first contact during the motion. gap(t) is the shortest vector from the obstacle to
// the core when that has moved by t times the motion. A touch counts only if the shape would go on to
// sink deeper than skin, so a shape may slide along a surface that it rests on. radius must exceed 2*skin.
func First(motion geom.Vec3, radius, skin float64, gap func(t float64) geom.Vec3) (Contact, bool) {
	start := gap(0)
	if start.Len() < radius-skin {
		return Contact{Overlaps: true}, true
	}
	time, touch, ok := approach(0, start, motion, radius, skin/16, gap)
	if !ok {
		return Contact{}, false
	}
	_, _, ok = approach(time, touch, motion, radius-skin, skin/2, gap)
	return Contact{Time: time, Normal: touch.Unit()}, ok
}

// approach advances until the gap's length is within slack of distance. That length is a convex
// function of time, so Newton's steps never pass the answer, and one is enough for a flat face.
func approach(t float64, now, motion geom.Vec3, distance, slack float64, gap func(float64) geom.Vec3) (float64, geom.Vec3, bool) {
	const maxSteps = 64 // a grazing pass, the slowest case, gains two bits a step
	for range maxSteps {
		length := now.Len()
		if length <= distance+slack {
			break
		}
		speed := -now.Dot(motion) / length
		t += (length - distance) / speed
		if !(speed > 0 && t <= 1) {
			return 0, now, false
		}
		now = gap(t)
	}
	return t, now, true
}
