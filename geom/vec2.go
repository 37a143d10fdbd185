package geom

import (
	"fmt"
	"math"
)

// Vec2 is a point or a direction in the plane.
type Vec2 struct{ X, Y float64 }

// V2 returns the vector with the given components.
func V2(x, y float64) Vec2 { return Vec2{x, y} }

// WithZ returns the point in space above v at height z.
func (v Vec2) WithZ(z float64) Vec3 { return Vec3{v.X, v.Y, z} }

// Add returns v + w.
func (v Vec2) Add(w Vec2) Vec2 { return Vec2{v.X + w.X, v.Y + w.Y} }

// Sub returns v - w.
func (v Vec2) Sub(w Vec2) Vec2 { return Vec2{v.X - w.X, v.Y - w.Y} }

// Scale returns v times s.
func (v Vec2) Scale(s float64) Vec2 { return Vec2{v.X * s, v.Y * s} }

// Dot returns the scalar product.
func (v Vec2) Dot(w Vec2) float64 { return float64(v.X*w.X) + float64(v.Y*w.Y) }

// Cross returns the signed area of the parallelogram on v and w: positive if w is to the left of v.
func (v Vec2) Cross(w Vec2) float64 { return float64(v.X*w.Y) - float64(v.Y*w.X) }

// Len returns the Euclidean length.
func (v Vec2) Len() float64 { return math.Sqrt(v.Dot(v)) }

// Unit returns v scaled to length 1, or the zero vector if v has no length.
func (v Vec2) Unit() Vec2 { return v.WithZ(0).Unit().XY() }

// Lerp returns v at t = 0 and w at t = 1.
func (v Vec2) Lerp(w Vec2, t float64) Vec2 { return v.Scale(1 - t).Add(w.Scale(t)) }

// IsFinite reports whether no component is infinite or NaN.
func (v Vec2) IsFinite() bool { return v.X*0+v.Y*0 == 0 }

// String formats v as "(x, y)".
func (v Vec2) String() string { return fmt.Sprintf("(%g, %g)", v.X, v.Y) }

// Rect is a closed axis-aligned rectangle. It is empty if Min exceeds Max along an axis.
type Rect struct{ Min, Max Vec2 }

// RectOf returns the least rectangle that holds the points; with none, an empty one.
func RectOf(points ...Vec2) Rect {
	r := Rect{Vec2{math.Inf(1), math.Inf(1)}, Vec2{math.Inf(-1), math.Inf(-1)}}
	for _, p := range points {
		r = r.Union(Rect{p, p})
	}
	return r
}

// IsEmpty reports whether r holds no point.
func (r Rect) IsEmpty() bool { return !(r.Min.X <= r.Max.X && r.Min.Y <= r.Max.Y) }

// Size returns the lengths of the sides.
func (r Rect) Size() Vec2 { return r.Max.Sub(r.Min) }

// Center returns the middle of r.
func (r Rect) Center() Vec2 { return r.Min.Lerp(r.Max, 0.5) }

// Union returns the least rectangle that holds r and s.
func (r Rect) Union(s Rect) Rect {
	return Rect{Vec2{min(r.Min.X, s.Min.X), min(r.Min.Y, s.Min.Y)}, Vec2{max(r.Max.X, s.Max.X), max(r.Max.Y, s.Max.Y)}}
}

// Overlaps reports whether r and s share a point.
func (r Rect) Overlaps(s Rect) bool {
	return r.Min.X <= s.Max.X && s.Min.X <= r.Max.X && r.Min.Y <= s.Max.Y && s.Min.Y <= r.Max.Y
}

// Contains reports whether p lies in r or on its boundary.
func (r Rect) Contains(p Vec2) bool { return r.Overlaps(Rect{p, p}) }
