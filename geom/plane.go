package geom

// Ray is the half-line Origin + t*Dir for t > 0. Dir need not have length 1; distances along a ray
// are in multiples of it.
type Ray struct{ Origin, Dir Vec3 }

// At returns Origin + t*Dir.
func (r Ray) At(t float64) Vec3 {
	return Vec3{r.Origin.X + t*r.Dir.X, r.Origin.Y + t*r.Dir.Y, r.Origin.Z + t*r.Dir.Z}
}

// Plane is the set of points p with Normal·p = Offset. As a halfspace it holds the points with
// Normal·p <= Offset, so Normal points out of the solid. Normal need not have length 1.
type Plane struct {
	Normal Vec3
	Offset float64
}

// PlaneThrough returns the plane of a triangle, with a unit normal on the side from which a, b and c
// run counter-clockwise. The normal is zero if they are in line.
func PlaneThrough(a, b, c Vec3) Plane {
	normal := b.Sub(a).Cross(c.Sub(a)).Unit()
	return Plane{normal, normal.Dot(a)}
}

// Distance returns the signed distance to q in multiples of the normal's length: negative inside.
func (p Plane) Distance(q Vec3) float64 { return p.Normal.Dot(q) - p.Offset }

// Flip returns the same plane facing the other way.
func (p Plane) Flip() Plane { return Plane{p.Normal.Neg(), -p.Offset} }

// Unit returns the same plane with a normal of length 1.
func (p Plane) Unit() Plane { return Plane{p.Normal.Unit(), p.Offset / p.Normal.Len()} }
