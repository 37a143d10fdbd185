package geom_test

import (
	"fmt"
	"math"
	"math/big"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/testutil/shapes"
)

func exactOrientation(a, b, c, d geom.Vec3) int {
	entry := func(p geom.Vec3, axis int) *big.Rat {
		x := new(big.Rat).SetFloat64(p.At(axis % 3))
		return x.Sub(x, new(big.Rat).SetFloat64(a.At(axis%3)))
	}
	product := func(i, j, k int) *big.Rat {
		x := entry(b, i)
		return x.Mul(x.Mul(x, entry(c, j)), entry(d, k))
	}
	sum := new(big.Rat)
	for i := range 3 {
		sum.Sub(sum.Add(sum, product(i, i+1, i+2)), product(i, i+2, i+1))
	}
	return sum.Sign()
}

func TestOrientationEqualsRationalArithmetic(t *testing.T) {
	r, seen := shapes.Random(1), map[int]int{}
	for i := range 3000 {
		scale := math.Pow(10, float64(r.IntN(40)-20))
		a, b, c := shapes.Point(r, scale), shapes.Point(r, scale), shapes.Point(r, scale*r.Float64())
		if i%3 == 0 { // exactly in the plane x = y
			a.X, b.X, c.X = a.Y, b.Y, c.Y
		}
		onLine := a.Lerp(b, r.Float64())
		d := onLine.Lerp(c, r.Float64())
		want := exactOrientation(a, b, c, d)
		seen[want]++
		if geom.Orient3D(a, b, c, d) != want || geom.Orient3D(b, a, c, d) != -want {
			t.Fatalf("Orient3D(%v, %v, %v, %v) is not %d", a, b, c, d, want)
		}
		p, q, s := a.XY(), b.XY(), onLine.XY()
		if want := exactOrientation(p.WithZ(0), q.WithZ(0), s.WithZ(0), p.WithZ(1)); geom.Orient2D(p, q, s) != want {
			t.Fatalf("Orient2D(%v, %v, %v) is not %d", p, q, s, want)
		}
	}
	if len(seen) != 3 {
		t.Errorf("the cases gave only %v", seen)
	}
}

func TestSinCos(t *testing.T) {
	for degrees := -720.0; degrees <= 720; degrees += 7.5 {
		sin, cos := geom.SinCos(degrees)
		mirrored, _ := geom.SinCos(90 - degrees)
		if math.Abs(sin-math.Sin(degrees*math.Pi/180)) > 1e-14 || cos != mirrored || math.Mod(degrees, 90) == 0 && sin*cos != 0 {
			t.Errorf("%g degrees give %g and %g", degrees, sin, cos)
		}
	}
}

func TestTransformsKeepTheirIdentities(t *testing.T) {
	r := shapes.Random(2)
	for range 200 {
		first, second := geom.Scale(shapes.Point(r, 1).Add(geom.V(2, -2, 2))).Then(shapes.Rotation(r)), geom.Mirror(shapes.Point(r, 1)).Then(geom.Translate(shapes.Point(r, 5)))
		both, p := first.Then(second), shapes.Point(r, 1)
		back, ok := both.Inverse()
		if !ok || both.Point(p).Sub(second.Point(first.Point(p))).Len() > 1e-13 || back.Point(both.Point(p)).Sub(p).Len() > 1e-13 {
			t.Fatalf("%v does not compose or invert", both)
		}
		if plane := (geom.Plane{Normal: shapes.Point(r, 2), Offset: r.Float64()}); plane.Distance(p)*both.Plane(plane).Distance(both.Point(p)) <= 0 {
			t.Fatalf("%v moves %v across %v", both, p, plane)
		}
		box := geom.BoxOf(p, shapes.Point(r, 1))
		image := shapes.Cuboid(box).Transform(both)
		if got := both.Box(box); got.Min.Sub(image.Bounds().Min).Len() > 1e-13 || math.Abs(image.Volume()-box.Volume()*math.Abs(both.Det())) > 1e-12 {
			t.Fatalf("%v takes %v to %v, of volume %g", both, box, got, image.Volume())
		}
	}
	if _, ok := geom.Scale(geom.V(1, 0, 1)).Inverse(); ok {
		t.Error("a flattening has an inverse")
	}
	if got := geom.Rotate(geom.V(0, 0, 2), 90).Point(geom.V(1, 2, 3)); got != geom.V(-2, 1, 3) {
		t.Errorf("a quarter turn gives %v", got)
	}
}

func TestClipEqualsContains(t *testing.T) {
	r := shapes.Random(3)
	whole := func() geom.Vec3 { return geom.V(float64(r.IntN(5)-2), float64(r.IntN(5)-2), float64(r.IntN(5)-2)) }
	for range 3000 {
		box, ray := geom.BoxOf(whole(), whole()), geom.Ray{Origin: whole(), Dir: whole().Neg()}
		for along := -5.0; along < 5; along += 0.25 {
			if box.Clip(ray).Contains(along) != box.Contains(ray.At(along)) {
				t.Fatalf("%v clips %v to %v", box, ray, box.Clip(ray))
			}
		}
	}
}

func TestWeldAndJoin(t *testing.T) {
	ball := shapes.Blob(9, 0.1)
	twice := geom.Join(ball, ball.Smooth(180))
	welded := twice.Weld()
	if err := welded.Validate(); err != nil || len(welded.Vertices) != 4*9*9+2 || welded.Area() != twice.Area() || len(welded.Normals) != 2*len(ball.Triangles) {
		t.Errorf("got %d vertices, %d normals and %v", len(welded.Vertices), len(welded.Normals), err)
	}
}

func ExampleTransformFrom() {
	type Mat4 [16]float32 // as in mathgl
	type Vec3 [3]float32
	model := geom.TransformFrom(Mat4{0: 1, 5: 1, 10: 1, 12: 7, 15: 1})
	var moved Vec3 = model.Point(geom.VecFrom(Vec3{1, 2, 3})).Array32()
	fmt.Println(moved, model.Array32()[12])
	// Output: [8 2 3] 7
}
