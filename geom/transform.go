package geom

import "math"

// Transform is an affine map: the top three rows of a 4 by 4 matrix that acts on column vectors.
// Start from [Identity]: the zero value is [Transform.Unset], and a solid refuses it.
type Transform [3][4]float64

// Unset reports whether t is the zero value, or was composed with it. A collapse of space that was
// asked for, such as a [Scale] by 0, is not unset: it holds a negative zero, which computes like any other.
func (t Transform) Unset() bool { return math.Float64bits(t[0][0]) == 0 && t.collapses() }

func (t *Transform) collapses() bool {
	return t.Column(0) == Vec3{} && t.Column(1) == Vec3{} && t.Column(2) == Vec3{}
}

// markSet keeps a transform that was made on purpose from being unset.
func (t *Transform) markSet() {
	if t[0][0] == 0 && t.collapses() {
		t[0][0] = math.Copysign(0, -1)
	}
}

// Identity returns the transform that changes nothing.
func Identity() Transform { return Transform{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}} }

// Translate returns the transform that moves every point by v.
func Translate(v Vec3) Transform { return Transform{{1, 0, 0, v.X}, {0, 1, 0, v.Y}, {0, 0, 1, v.Z}} }

// Scale returns the transform that stretches each axis by a component of v. A negative one mirrors.
func Scale(v Vec3) Transform { return Frame(Vec3{X: v.X}, Vec3{Y: v.Y}, Vec3{Z: v.Z}, Vec3{}) }

// Frame returns the transform that takes the three axes to x, y and z, and the origin to origin.
func Frame(x, y, z, origin Vec3) Transform {
	t := Transform{{x.X, y.X, z.X, origin.X}, {x.Y, y.Y, z.Y, origin.Y}, {x.Z, y.Z, z.Z, origin.Z}}
	t.markSet()
	return t
}

// Rotate returns the rotation about an axis through the origin, counter-clockwise when the axis points at
// the viewer. A rotation about a coordinate axis leaves that coordinate exactly as it was.
func Rotate(axis Vec3, degrees float64) Transform {
	axis = axis.Unit()
	sin, cos := SinCos(degrees)
	rotated := func(v Vec3) Vec3 {
		along := axis.Scale(axis.Dot(v))
		return along.Add(v.Sub(along).Scale(cos)).Add(axis.Cross(v).Scale(sin))
	}
	return Frame(rotated(Vec3{X: 1}), rotated(Vec3{Y: 1}), rotated(Vec3{Z: 1}), Vec3{})
}

// Mirror returns the reflection in the plane through the origin with the given normal.
func Mirror(normal Vec3) Transform {
	reflect := func(v Vec3) Vec3 { return v.Sub(normal.Scale(2 * normal.Dot(v) / normal.Dot(normal))) }
	return Frame(reflect(Vec3{X: 1}), reflect(Vec3{Y: 1}), reflect(Vec3{Z: 1}), Vec3{})
}

// TransformFrom converts a column-major 4 by 4 matrix, such as mathgl's Mat4. Its last row is ignored.
func TransformFrom[A ~[16]F, F float32 | float64](m A) Transform {
	var t Transform
	for i := range 12 {
		t[i%3][i/3] = float64(m[i/3*4+i%3])
	}
	t.markSet()
	return t
}

// Array returns the column-major 4 by 4 matrix, assignable to mgl64.Mat4.
func (t Transform) Array() [16]float64 { return columnMajor[float64](t) }

// Array32 returns the column-major 4 by 4 matrix rounded to float32, assignable to mgl32.Mat4.
func (t Transform) Array32() [16]float32 { return columnMajor[float32](t) }

func columnMajor[F float32 | float64](t Transform) [16]F {
	m := [16]F{15: 1}
	for i := range 12 {
		m[i/3*4+i%3] = F(t[i%3][i/3])
	}
	return m
}

// Column returns the image of axis 0, 1 or 2, or for 3 the image of the origin.
func (t Transform) Column(i int) Vec3 { return Vec3{t[0][i], t[1][i], t[2][i]} }

// Then returns the transform that applies t first and u second.
func (t Transform) Then(u Transform) Transform {
	product := Frame(u.Vector(t.Column(0)), u.Vector(t.Column(1)), u.Vector(t.Column(2)), u.Point(t.Column(3)))
	if product[0][0] == 0 && (t.Unset() || u.Unset()) {
		product[0][0] = 0
	}
	return product
}

// Point returns the image of a point.
func (t Transform) Point(p Vec3) Vec3 {
	return Vec3{
		t[0][0]*p.X + t[0][1]*p.Y + t[0][2]*p.Z + t[0][3],
		t[1][0]*p.X + t[1][1]*p.Y + t[1][2]*p.Z + t[1][3],
		t[2][0]*p.X + t[2][1]*p.Y + t[2][2]*p.Z + t[2][3],
	}
}

// Vector returns the image of a direction, which translation leaves alone.
func (t Transform) Vector(v Vec3) Vec3 {
	return Vec3{
		t[0][0]*v.X + t[0][1]*v.Y + t[0][2]*v.Z,
		t[1][0]*v.X + t[1][1]*v.Y + t[1][2]*v.Z,
		t[2][0]*v.X + t[2][1]*v.Y + t[2][2]*v.Z,
	}
}

// Normal returns the outward unit normal of the image of a surface whose outward normal is n.
func (t Transform) Normal(n Vec3) Vec3 {
	x, y, z := t.Column(0), t.Column(1), t.Column(2)
	image := y.Cross(z).Scale(n.X).Add(z.Cross(x).Scale(n.Y)).Add(x.Cross(y).Scale(n.Z))
	return image.Unit().Scale(math.Copysign(1, t.Det()))
}

// Ray returns the image of a ray. Values of t carry over.
func (t Transform) Ray(r Ray) Ray { return Ray{t.Point(r.Origin), t.Vector(r.Dir)} }

// Plane returns the image of a halfspace, with a unit normal.
func (t Transform) Plane(p Plane) Plane {
	normal := t.Normal(p.Normal)
	return Plane{normal, normal.Dot(t.Point(p.Normal.Scale(p.Offset / p.Normal.Dot(p.Normal))))}
}

// Box returns the least box that holds the image of b, which may be empty or infinite.
func (t Transform) Box(b Box) Box {
	if b.IsEmpty() {
		return BoxOf()
	}
	var low, high [3]float64
	for i, row := range t {
		for j, factor := range row[:3] {
			if factor != 0 {
				p, q := factor*b.Min.At(j), factor*b.Max.At(j)
				low[i] += min(p, q)
				high[i] += max(p, q)
			}
		}
		low[i] += row[3]
		high[i] += row[3]
	}
	return Box{VecFrom(low), VecFrom(high)}
}

// Det returns the factor by which t changes volumes: negative if it mirrors.
func (t Transform) Det() float64 { return t.Column(0).Dot(t.Column(1).Cross(t.Column(2))) }

// IsFinite reports whether no entry is infinite or NaN.
func (t Transform) IsFinite() bool {
	return t.Column(0).IsFinite() && t.Column(1).IsFinite() && t.Column(2).IsFinite() && t.Column(3).IsFinite()
}

// Inverse returns the transform that undoes t, and whether there is one.
func (t Transform) Inverse() (Transform, bool) {
	x, y, z := t.Column(0), t.Column(1), t.Column(2)
	det := t.Det()
	var inverse Transform
	for i, row := range [3]Vec3{y.Cross(z), z.Cross(x), x.Cross(y)} {
		row = Vec3{row.X / det, row.Y / det, row.Z / det}
		inverse[i] = [4]float64{row.X, row.Y, row.Z, 0 - row.Dot(t.Column(3))}
	}
	return inverse, inverse.IsFinite()
}
