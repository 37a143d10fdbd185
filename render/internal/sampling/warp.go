package sampling

import (
	"math"

	"github.com/hewn3d/hewn/geom"
)

// Circle returns the point that lies a share, from 0 to 1, of the way around the unit circle.
func Circle(share float64) geom.Vec2 {
	// Short series give the sine and cosine of a quarter of the angle, which is then doubled twice.
	a := (share - 0.5) * (math.Pi / 2)
	q := a * a
	sin := a * (1 + q*(-1.0/6+q*(1.0/120+q*(-1.0/5040+q*(1.0/362880+q*(-1.0/39916800))))))
	cos := 1 + q*(-1.0/2+q*(1.0/24+q*(-1.0/720+q*(1.0/40320+q*(-1.0/3628800+q*(1.0/479001600))))))
	sin, cos = 2*sin*cos, cos*cos-sin*sin
	return geom.V2(sin*sin-cos*cos, -2*sin*cos)
}

// Disc maps the unit square evenly to the unit disc.
func Disc(u geom.Vec2) geom.Vec2 { return Circle(u.Y).Scale(math.Sqrt(u.X)) }

// Cosine maps the unit square to directions about +Z, with density cosine / pi.
func Cosine(u geom.Vec2) geom.Vec3 { return Disc(u).WithZ(math.Sqrt(1 - u.X)) }

// Cone maps the unit square evenly to the directions about +Z whose cosine is above 1 - depth. Their
// solid angle is 2 pi depth.
func Cone(u geom.Vec2, depth float64) geom.Vec3 {
	drop := u.X * depth
	return Circle(u.Y).Scale(math.Sqrt(drop * (2 - drop))).WithZ(1 - drop)
}

// Frame is three unit vectors at right angles.
type Frame struct{ X, Y, Z geom.Vec3 }

// About returns a frame whose Z is the given unit vector.
func About(z geom.Vec3) Frame {
	x, y := z.Basis()
	return Frame{x, y, z}
}

// World returns the vector whose components in the frame are v's.
func (f *Frame) World(v geom.Vec3) geom.Vec3 {
	return geom.Vec3{X: f.X.X*v.X + f.Y.X*v.Y + f.Z.X*v.Z, Y: f.X.Y*v.X + f.Y.Y*v.Y + f.Z.Y*v.Z, Z: f.X.Z*v.X + f.Y.Z*v.Y + f.Z.Z*v.Z}
}

// Local returns v's components in the frame.
func (f *Frame) Local(v geom.Vec3) geom.Vec3 { return geom.V(v.Dot(f.X), v.Dot(f.Y), v.Dot(f.Z)) }

// Pick returns the index of the weight into whose part of the total u falls, and where in that part,
// as a fresh number between 0 and 1. The total must be above 0.
func Pick(weights []float64, total, u float64) (index int, rest float64) {
	u *= total
	for i, w := range weights {
		if w > 0 {
			index, rest = i, u/w
			if u < w {
				break
			}
		}
		u -= w
	}
	return index, min(rest, 1-0x1p-53)
}
