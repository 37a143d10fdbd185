package csg_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/planar"
)

func flatRect(x0, y0, x1, y1 float64) csg.Profile {
	return csg.Flat(planar.Rectangle(geom.Rect{Min: geom.V2(x0, y0), Max: geom.V2(x1, y1)}))
}

// sweptSolid evaluates s, and fails unless the result is valid and within the bounds that s gave.
func sweptSolid(t testing.TB, s csg.Solid, tolerance float64) *brep.Solid {
	t.Helper()
	result, err := csg.ToBrep(t.Context(), s, csg.Options{Tolerance: tolerance})
	if err != nil {
		t.Fatal(err)
	}
	if err := result.Validate(); err != nil {
		t.Fatal(err)
	}
	if box := s.Bounds().Grow(1e-9); !result.IsEmpty() && box.Union(result.Bounds()) != box {
		t.Errorf("the bounds %v do not hold %v", box, result.Bounds())
	}
	return result
}

func TestDerivedSolidsAgreeWithClosedForms(t *testing.T) {
	cube := func(x, y, z, side float64) csg.Solid { return csg.Box(geom.V(x, y, z), geom.V(x+side, y+side, z+side)) }
	ball := csg.Sphere(geom.Vec3{}, 1)
	frame := flatRect(-2, -2, 2, 2).Difference(flatRect(-1, -1, 1, 1))
	plate := func(p csg.Profile) csg.Solid { return csg.Extrude(p, csg.Extrusion{Height: 1}) }
	notched := csg.Difference(cube(0, 0, 0, 4), cube(2, 2, 2, 4))
	for name, c := range map[string]struct {
		solid         csg.Solid
		volume, slack float64
	}{
		"prism":          {csg.Extrude(frame, csg.Extrusion{Height: -2}), 24, 0},
		"pyramid":        {csg.Extrude(frame, csg.Extrusion{Height: 3, Scale: &geom.Vec2{}}), 12, 0},
		"wedge":          {csg.Extrude(frame, csg.Extrusion{Height: 3, Scale: &geom.Vec2{X: 1}}), 18, 0},
		"twisted":        {csg.Extrude(flatRect(0, 0, 1, 1), csg.Extrusion{Height: 3, Twist: 200}), 3, 0.005},
		"torus":          {csg.Revolve(csg.Disc(geom.V2(2, 0), 1), csg.Revolution{}), 4 * math.Pi * math.Pi, 0.005},
		"horn torus":     {csg.Revolve(csg.Disc(geom.V2(1, 0), 1), csg.Revolution{Degrees: 90}), math.Pi * math.Pi / 2, 0.005},
		"crossing path":  {csg.Sweep(flatRect(-1, -1, 1, 1), csg.Path{Points: []geom.Vec3{{X: -5}, {X: 5}, {X: 5, Y: 5}, {Y: 5}, {Y: -5}}}), 4*30 - 8, 0},
		"capsule":        {csg.Hull(ball, ball.Transform(geom.Translate(geom.V(3, 0, 0)))), math.Pi * (3 + 4.0/3), 0.005},
		"hull of a cut":  {csg.Hull(notched), 64 - 8.0/6, 0},
		"rounded cube":   {csg.Minkowski(cube(0, 0, 0, 2), ball), 8 + 24 + 6*math.Pi + 4*math.Pi/3, 0.005},
		"thicker frame":  {csg.Minkowski(plate(frame), cube(0, 0, 0, 1)), 2 * (25 - 1), 0},
		"thicker notch":  {csg.Minkowski(cube(0, 0, 0, 1), notched), 125 - 8, 0},
		"two notches":    {csg.Minkowski(notched, notched), 512 - 32, 0},
		"cavity":         {csg.Minkowski(csg.Difference(cube(0, 0, 0, 9), cube(3, 3, 3, 3)), cube(0, 0, 0, 1)), 1000 - 8, 0},
		"two pens":       {csg.Minkowski(notched, csg.Union(cube(0, 0, 0, 1), cube(9, 9, 9, 1))), 2 * 117, 0},
		"shadow":         {plate(csg.Projection(csg.Union(notched, cube(3, 3, 9, 2)))), 19, 0},
		"slice":          {plate(csg.Slice(notched, 3)), 12, 0},
		"slice at faces": {plate(csg.Slice(notched, 2)), 16, 0},
		"offset":         {plate(frame.Offset(0.5, planar.OffsetOptions{Join: planar.Mitre})), 24, 0},
		"profile sum":    {plate(frame.Hull().Minkowski(csg.Disc(geom.Vec2{}, 1))), 32 + math.Pi, 0.001},
		"moved profile":  {plate(frame.Transform(geom.Scale(geom.V(-2, 1, 0))).Intersection(flatRect(0, 0, 9, 9)).Union(flatRect(7, 0, 8, 1))), 7, 0},
		"nothing":        {csg.Minkowski(ball, plate(csg.Profile{})), 0, 0},
	} {
		t.Run(name, func(t *testing.T) {
			if got := sweptSolid(t, c.solid, 1e-3).Volume(); !(math.Abs(got-c.volume) <= (c.slack+1e-9)*c.volume) {
				t.Errorf("the volume is %v, want %v", got, c.volume)
			}
		})
	}
}

// The sum of two unions is the union of the sums of their terms, which for convex terms are hulls.
func TestMinkowskiDistributesOverUnion(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	blobs := func(n int, size float64, onGrid bool) (solids []csg.Solid) {
		for range n {
			points := make([]geom.Vec3, 4+random.IntN(8))
			for i := range points {
				points[i] = geom.V(random.Float64(), random.Float64(), random.Float64()).Scale(size)
				if p := points[i]; onGrid {
					points[i] = geom.V(math.Round(p.X*3/size), math.Round(p.Y*3/size), math.Round(p.Z*3/size)).Scale(size / 2)
				}
			}
			hull, err := brep.Hull(t.Context(), points)
			if err != nil {
				t.Fatal(err)
			}
			solids = append(solids, csg.FromBrep(hull))
		}
		return solids
	}
	for i := range 12 {
		first, second := blobs(2+i%2, 10, i%3 == 0), blobs(1+i%12/11, 1+float64(i%4), i%3 == 0)
		var sums []csg.Solid
		for _, a := range first {
			for _, b := range second {
				sums = append(sums, csg.Minkowski(a, b))
			}
		}
		got, want := sweptSolid(t, csg.Minkowski(csg.Union(first...), csg.Union(second...)), 0), sweptSolid(t, csg.Union(sums...), 0)
		slack := 1e-9
		if len(second) > 1 {
			slack = 1e-4 // two concave operands are united in stages, which may leave hairline creases
		}
		if math.Abs(got.Volume()/want.Volume()-1) > 1e-9 || math.Abs(got.Area()/want.Area()-1) > slack {
			t.Errorf("case %d: volume %v and area %v, want %v and %v", i, got.Volume(), got.Area(), want.Volume(), want.Area())
		}
	}
}

func TestDerivedSolidsCarryFaults(t *testing.T) {
	bad, square := csg.Sphere(geom.Vec3{}, -1), flatRect(-1, -1, 1, 1)
	for name, s := range map[string]csg.Solid{
		"hull":      csg.Hull(bad),
		"minkowski": csg.Minkowski(csg.Solid{}, bad),
		"shadow":    csg.Revolve(square.Union(csg.Projection(bad)), csg.Revolution{}),
		"height":    csg.Extrude(square, csg.Extrusion{Height: math.Inf(1)}),
		"offset":    csg.Extrude(square.Offset(math.NaN(), planar.OffsetOptions{}), csg.Extrusion{Height: 1}),
		"path":      csg.Sweep(square, csg.Path{}),
	} {
		if s.Err() == nil {
			t.Errorf("%s has no fault", name)
		}
	}
	half := csg.Halfspace(geom.V(1, 1, 1), 0)
	for _, s := range []csg.Solid{csg.Revolve(square, csg.Revolution{}), csg.Hull(half), csg.Extrude(csg.Slice(half, 0), csg.Extrusion{Height: 1})} {
		if _, err := csg.ToBrep(t.Context(), s, csg.Options{}); err == nil {
			t.Error("a profile across the axis or an unbounded operand was accepted")
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := csg.Projection(csg.Torus(2, 1)).Region(ctx, csg.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling, the error is %v", err)
	}
}

func BenchmarkMinkowski(b *testing.B) {
	bracket := csg.Extrude(flatRect(0, 0, 80, 30).Union(flatRect(0, 0, 45, 60)), csg.Extrusion{Height: 20})
	drilled := csg.Difference(bracket, csg.Cylinder(geom.V(20, -1, 10), geom.V(20, 61, 10), 7))
	for name, body := range map[string]csg.Solid{"bracket": bracket, "drilled": drilled} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if got := sweptSolid(b, csg.Minkowski(body, csg.Sphere(geom.Vec3{}, 3)), 0.05).Bounds().Size().Z; math.Abs(got-26) > 0.1 {
					b.Fatalf("the height is %v", got)
				}
			}
		})
	}
}

func ExampleExtrude() {
	ball := csg.Sphere(geom.V(0, 0, 0), 5)
	shadow := csg.Projection(csg.Difference(ball, csg.Box(geom.V(0, -9, -9), geom.V(9, 9, 9))))
	holder := csg.Extrude(shadow.Offset(1, planar.OffsetOptions{}).Difference(shadow), csg.Extrusion{Height: 3})
	solid, err := csg.ToBrep(context.Background(), holder, csg.Options{Tolerance: 0.01})
	fmt.Printf("%.0f %d %v\n", solid.Volume(), solid.Genus(), err)
	// Output: 87 1 <nil>
}
