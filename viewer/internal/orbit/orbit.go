// Package orbit moves a camera as the mouse does, and turns it into the matrices that OpenGL takes.
// Places in the picture run from (0, 0) at the top left to (1, 1) at the bottom right.
package orbit

import (
	"fmt"
	"math"
	"strconv"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/scene"
)

// Distance returns how far the eye is from the target.
func Distance(c scene.Camera) float64 { return c.Target.Sub(c.Eye).Len() }

// Turn swings the camera around its target as if the model were on a turntable whose axis is pole.
// Positive angles, in degrees, move the near side of the model to the right and downward.
func Turn(c scene.Camera, pole geom.Vec3, across, down float64) scene.Camera {
	right, up, _ := c.Axes()
	if up.Dot(pole) < -tolerance.Negligible {
		across = -across
	}
	rotation := geom.Rotate(right, -down).Then(geom.Rotate(pole, -across))
	c.Eye, c.Up = c.Target.Add(rotation.Vector(c.Eye.Sub(c.Target))), rotation.Vector(up)
	return c
}

// offset returns the way from the target to what lies at a place in the picture, as far away as it.
func offset(c scene.Camera, at geom.Vec2, aspect float64) geom.Vec3 {
	right, up, _ := c.Axes()
	return right.Scale((2*at.X - 1) * aspect).Add(up.Scale(1 - 2*at.Y)).Scale(c.Slope() * Distance(c))
}

// Pan slides the camera so that what was at one place in the picture comes to another.
func Pan(c scene.Camera, from, to geom.Vec2, aspect float64) scene.Camera {
	shift := offset(c, from, aspect).Sub(offset(c, to, aspect))
	c.Eye, c.Target = c.Eye.Add(shift), c.Target.Add(shift)
	return c
}

// Zoom magnifies the picture about a place in it. It stops where the numbers would give out.
func Zoom(c scene.Camera, at geom.Vec2, aspect, factor float64) scene.Camera {
	const nearest, farthest = 1e-30, 1e30 // within the range of float32
	if d := Distance(c) / factor; !(d > max(nearest, tolerance.Coincident.At(c.Target)) && d < farthest) {
		return c
	}
	pivot := c.Target.Add(offset(c, at, aspect))
	c.Eye, c.Target = pivot.Lerp(c.Eye, 1/factor), pivot.Lerp(c.Target, 1/factor)
	return c
}

// reach returns the distances in front of the eye that a box spans.
func reach(c scene.Camera, box geom.Box) geom.Interval {
	_, _, forward := c.Axes()
	middle, half := box.Center().Sub(c.Eye).Dot(forward), box.Size().Dot(forward.Abs())/2
	return geom.Interval{Min: middle - half, Max: middle + half}
}

// Outside returns a camera that takes the same picture, but if it is orthographic, from outside a box.
// Zooming in then never cuts into the model.
func Outside(c scene.Camera, box geom.Box) scene.Camera {
	if back := box.Size().Len()/100 - reach(c, box).Min; c.Orthographic && back > 0 {
		_, _, forward := c.Axes()
		c.FOV = math.Atan(c.Slope()*Distance(c)/(Distance(c)+back)) * 360 / math.Pi
		c.Eye = c.Eye.Sub(forward.Scale(back))
	}
	return c
}

// Depths returns the distances between which to draw so as to show all of a box.
func Depths(c scene.Camera, box geom.Box) geom.Interval {
	span, d := reach(c, box), Distance(c)
	far := 1.05 * max(span.Max, d)
	if c.Orthographic {
		return geom.Interval{Min: min(span.Min, 0), Max: far}
	}
	return geom.Interval{Min: max(0.9*min(span.Min, d), d/50), Max: far}
}

// View returns the transform to the eye's frame: X right, Y up, and the target at -1 along Z.
func View(c scene.Camera) geom.Transform {
	right, up, forward := c.Axes()
	var view geom.Transform
	for row, axis := range [3]geom.Vec3{right, up, forward.Neg()} {
		axis = axis.Scale(1 / Distance(c))
		view[row] = [4]float64{axis.X, axis.Y, axis.Z, -axis.Dot(c.Eye)}
	}
	return view
}

// Projection returns the column-major matrix from the frame of [View] to clip space.
func Projection(c scene.Camera, aspect float64, depths geom.Interval) [16]float32 {
	near, far := depths.Min/Distance(c), depths.Max/Distance(c)
	m := [16]float32{0: float32(1 / c.Slope() / aspect), 5: float32(1 / c.Slope())}
	if c.Orthographic {
		m[10], m[14], m[15] = float32(2/(near-far)), float32((far+near)/(near-far)), 1
	} else {
		m[10], m[11], m[14] = float32((far+near)/(near-far)), -1, float32(2*far*near/(near-far))
	}
	return m
}

// Project returns the place of a point in the picture, and whether it is in front of the eye.
func Project(c scene.Camera, aspect float64, p geom.Vec3) (geom.Vec2, bool) {
	q, half := View(c).Point(p), c.Slope()
	if !c.Orthographic {
		half *= -q.Z
	}
	return geom.V2(0.5+q.X/(2*half*aspect), 0.5-q.Y/(2*half)), half > 0
}

// Text returns the camera as a line of a scene file.
func Text(c scene.Camera, pole geom.Vec3) string {
	level := c
	level.Up = pole
	_, up, _ := c.Axes()
	if _, levelUp, _ := level.Axes(); levelUp.Sub(up).Len() < tolerance.Typed {
		up = pole
	}
	const upGrain = 1e-5 // well below a pixel
	grain := Distance(c) * c.Slope() / 1e4
	text := fmt.Sprintf("camera: {eye: [%s], target: [%s], up: [%s], fov: %.6g",
		Numbers(c.Eye, grain), Numbers(c.Target, grain), Numbers(up, upGrain), math.Atan(c.Slope())*360/math.Pi)
	if c.Orthographic {
		text += ", orthographic: true"
	}
	return text + "}"
}

// Numbers returns a vector's coordinates with commas between them, without digits much finer than grain.
func Numbers(v geom.Vec3, grain float64) string {
	return Number(v.X, grain) + ", " + Number(v.Y, grain) + ", " + Number(v.Z, grain)
}

// Number returns a number without digits much finer than grain.
func Number(x, grain float64) string {
	places := int(max(0, min(40, math.Ceil(-math.Log10(grain)))))
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'f', places, 64), 64)
	if x == 0 {
		return "0"
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}
