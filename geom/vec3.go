package geom

import (
	"fmt"
	"math"
)

// Vec3 is a point or a direction in space.
type Vec3 struct{ X, Y, Z float64 }

// V returns the vector with the given components.
func V(x, y, z float64) Vec3 { return Vec3{x, y, z} }

// VecFrom converts an array of three numbers, such as mathgl's Vec3.
func VecFrom[A ~[3]F, F float32 | float64](a A) Vec3 {
	return Vec3{float64(a[0]), float64(a[1]), float64(a[2])}
}

// Array returns the components as an array, which is assignable to mgl64.Vec3.
func (v Vec3) Array() [3]float64 { return [3]float64{v.X, v.Y, v.Z} }

// Array32 returns the components rounded to float32, assignable to mgl32.Vec3.
func (v Vec3) Array32() [3]float32 { return [3]float32{float32(v.X), float32(v.Y), float32(v.Z)} }

// At returns the component along axis 0, 1 or 2.
func (v Vec3) At(axis int) float64 {
	switch axis {
	case 0:
		return v.X
	case 1:
		return v.Y
	}
	return v.Z
}

// With returns v with the component along axis 0, 1 or 2 replaced.
func (v Vec3) With(axis int, value float64) Vec3 {
	switch axis {
	case 0:
		v.X = value
	case 1:
		v.Y = value
	default:
		v.Z = value
	}
	return v
}

// XY returns v without its Z component.
func (v Vec3) XY() Vec2 { return Vec2{v.X, v.Y} }

// Add returns v + w.
func (v Vec3) Add(w Vec3) Vec3 { return Vec3{v.X + w.X, v.Y + w.Y, v.Z + w.Z} }

// Sub returns v - w.
func (v Vec3) Sub(w Vec3) Vec3 { return Vec3{v.X - w.X, v.Y - w.Y, v.Z - w.Z} }

// Neg returns -v.
func (v Vec3) Neg() Vec3 { return Vec3{-v.X, -v.Y, -v.Z} }

// Scale returns v times s.
func (v Vec3) Scale(s float64) Vec3 { return Vec3{v.X * s, v.Y * s, v.Z * s} }

// Mul returns the product of v and w, component by component.
func (v Vec3) Mul(w Vec3) Vec3 { return Vec3{v.X * w.X, v.Y * w.Y, v.Z * w.Z} }

// Dot returns the scalar product. Its products are not fused with its sums, so equal arguments give
// equal bits wherever it is called.
func (v Vec3) Dot(w Vec3) float64 { return float64(v.X*w.X) + float64(v.Y*w.Y) + float64(v.Z*w.Z) }

// Cross returns the vector product. v.Cross(v) is exactly zero on every platform.
func (v Vec3) Cross(w Vec3) Vec3 {
	return Vec3{
		float64(v.Y*w.Z) - float64(v.Z*w.Y),
		float64(v.Z*w.X) - float64(v.X*w.Z),
		float64(v.X*w.Y) - float64(v.Y*w.X),
	}
}

// Len returns the Euclidean length.
func (v Vec3) Len() float64 { return math.Sqrt(v.Dot(v)) }

// Unit returns v scaled to length 1, or the zero vector if v has no length.
func (v Vec3) Unit() Vec3 {
	length := v.Len()
	if length == 0 {
		return Vec3{}
	}
	return Vec3{v.X / length, v.Y / length, v.Z / length}
}

// Lerp returns v at t = 0 and w at t = 1.
func (v Vec3) Lerp(w Vec3, t float64) Vec3 { return v.Scale(1 - t).Add(w.Scale(t)) }

// Min returns the lesser of each pair of components.
func (v Vec3) Min(w Vec3) Vec3 { return Vec3{min(v.X, w.X), min(v.Y, w.Y), min(v.Z, w.Z)} }

// Max returns the greater of each pair of components.
func (v Vec3) Max(w Vec3) Vec3 { return Vec3{max(v.X, w.X), max(v.Y, w.Y), max(v.Z, w.Z)} }

// Abs returns the magnitude of each component.
func (v Vec3) Abs() Vec3 { return Vec3{math.Abs(v.X), math.Abs(v.Y), math.Abs(v.Z)} }

// MaxAbs returns the greatest magnitude among the components.
func (v Vec3) MaxAbs() float64 { return max(math.Abs(v.X), math.Abs(v.Y), math.Abs(v.Z)) }

// MajorAxis returns the axis of the component of greatest magnitude, the first if several tie.
func (v Vec3) MajorAxis() int {
	switch a := v.Abs(); {
	case a.X >= a.Y && a.X >= a.Z:
		return 0
	case a.Y >= a.Z:
		return 1
	}
	return 2
}

// IsFinite reports whether no component is infinite or NaN.
func (v Vec3) IsFinite() bool { return v.X*0+v.Y*0+v.Z*0 == 0 }

// Basis returns unit vectors a and b such that a, b and the unit vector v form a right-handed frame.
// If v lies along an axis, so do they; for +Z they are +X and +Y.
func (v Vec3) Basis() (a, b Vec3) {
	sign := math.Copysign(1, v.Z)
	k := -1 / (sign + v.Z)
	xy := v.X * v.Y * k
	return Vec3{1 + sign*v.X*v.X*k, sign * xy, -sign * v.X}, Vec3{xy, sign + v.Y*v.Y*k, -v.Y}
}

// String formats v as "(x, y, z)".
func (v Vec3) String() string { return fmt.Sprintf("(%g, %g, %g)", v.X, v.Y, v.Z) }
