package splat

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hewn3d/hewn/geom"
)

func direction(r *rand.Rand) geom.Vec3 {
	return geom.V(r.NormFloat64(), r.NormFloat64(), r.NormFloat64()).Unit()
}

func TestPointsOnASphereLookLikeOne(t *testing.T) {
	r, source := rand.New(rand.NewPCG(1, 2)), &geom.PointCloud{}
	for range 8000 {
		p, color := direction(r), [3]uint8{255, 0, 0}
		if p.Z < 0 {
			color = [3]uint8{0, 0, 255}
		}
		for range 1 + 20*r.IntN(2) { // duplicates change nothing
			source.Points, source.Colors = append(source.Points, p), append(source.Colors, color)
		}
	}
	cloud, err := New(t.Context(), source)
	if err != nil || len(cloud.Points) != 8000 {
		t.Fatal(err, len(cloud.Points))
	}
	wrong := 0
	for range 2000 {
		out := direction(r)
		ray := geom.Ray{Origin: out.Scale(3), Dir: out.Scale(-2)}
		at, normal, m, ok := cloud.Cast(ray, 0, 2)
		if !ok || math.Abs(at-1) > 0.005 || normal.Dot(out) < 0.99 {
			wrong++
			continue
		}
		if math.Abs(out.Z) > 0.1 && (m.Color.R > 0) != (out.Z > 0) {
			t.Fatalf("the colour at %v is %v", out, m.Color)
		}
		side, _ := out.Basis()
		if _, _, _, shaded := cloud.Cast(geom.Ray{Origin: ray.At(at), Dir: side.Add(out.Scale(0.2))}, 0, 9); shaded {
			t.Fatalf("the sphere shades itself at %v", out)
		}
		if _, _, _, early := cloud.Cast(ray, 0, at); early {
			t.Fatal("a hit lies beyond the limit")
		}
	}
	if wrong > 10 {
		t.Errorf("%d of 2000 rays find holes or bumps", wrong)
	}
}

func TestAFewPointsAreBalls(t *testing.T) {
	for _, points := range [][]geom.Vec3{{{}}, {{}, {}}, {{}, {X: 1}}, {{}, {X: 1}, {Y: 1}, {X: 1, Y: 1}}} {
		cloud, err := New(t.Context(), &geom.PointCloud{Points: points})
		if err != nil {
			t.Fatal(err)
		}
		at, normal, _, ok := cloud.Cast(geom.Ray{Origin: geom.V(-1, 0, 0), Dir: geom.V(1, 0, 0)}, 0, 9)
		if !ok || at < 0.9 || at >= 1 || normal.X > -0.999 {
			t.Errorf("%v: met at %g, facing %v", points, at, normal)
		}
	}
}
