package planar_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/planar"
)

// checker returns a function that unwraps a result, and fails unless it is valid and can be tiled.
func checker(t testing.TB) func(planar.Region, error) planar.Region {
	return func(r planar.Region, err error) planar.Region {
		t.Helper()
		if err = errors.Join(err, r.Validate()); err != nil {
			t.Fatal(err, r.Loops())
		}
		points, triangles := r.Triangles()
		area := 0.0
		for _, tri := range triangles {
			a, b, c := points[tri[0]], points[tri[1]], points[tri[2]]
			area += b.Sub(a).Cross(c.Sub(a)) / 2
			if geom.Orient2D(a, b, c) <= 0 {
				t.Fatalf("the triangle %v %v %v has no area", a, b, c)
			}
		}
		near(t, "area of the triangles", area, r.Area())
		return r
	}
}

func near(t testing.TB, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-9*max(1, math.Abs(want))) {
		t.Fatalf("%s is %v, want %v", what, got, want)
	}
}

func rect(x0, y0, x1, y1 float64) planar.Region {
	return planar.Rectangle(geom.Rect{Min: geom.V2(x0, y0), Max: geom.V2(x1, y1)})
}

// scribble returns a loop on a small grid, so that edges often overlap and meet several at a point.
// Turning and shaking it makes all of that only nearly so.
func scribble(random *rand.Rand, degrees, shake float64) []geom.Vec2 {
	turn := geom.Rotate(geom.V(0, 0, 1), degrees)
	loop := make([]geom.Vec2, 3+random.IntN(14))
	for i := range loop {
		p := geom.V(float64(random.IntN(7)-3)+shake*random.NormFloat64(), float64(random.IntN(7)-3)+shake*random.NormFloat64(), 0)
		loop[i] = turn.Point(p).XY()
	}
	return loop
}

func probe(random *rand.Rand) geom.Vec2 { return geom.V2(random.Float64()*12-6, random.Float64()*12-6) }

func winding(loop []geom.Vec2, p geom.Vec2) int {
	sum := 0.0
	for i := range loop {
		a, b := loop[i].Sub(p), loop[(i+1)%len(loop)].Sub(p)
		sum += math.Atan2(a.Cross(b), a.Dot(b))
	}
	return int(math.Round(sum / (2 * math.Pi)))
}

func TestFillAndBooleansAgreeWithWindingNumbers(t *testing.T) {
	random, ok, ctx := rand.New(rand.NewPCG(1, 2)), checker(t), t.Context()
	for i := range 1500 {
		degrees, shake := float64(i%3)*17, []float64{0, 1e-16, 1e-15, 1e-14, 1e-13, 1e-12, 0.3}[i%7]
		first, second := scribble(random, degrees, shake), scribble(random, degrees, shake)
		a, b := ok(planar.Fill(ctx, planar.EvenOdd, first)), ok(planar.Fill(ctx, planar.NonZero, second))
		positive := ok(planar.Fill(ctx, planar.Positive, first, second))
		or, and, less := ok(planar.Union(ctx, a, b)), ok(planar.Intersection(ctx, a, b)), ok(planar.Difference(ctx, a, b))
		near(t, "union plus intersection", or.Area()+and.Area(), a.Area()+b.Area())
		near(t, "difference", less.Area(), a.Area()-and.Area())
		for range 20 {
			p := probe(random).Scale(0.6)
			m, n := winding(first, p), winding(second, p)
			inA, inB := m%2 != 0, n != 0
			got := [...]bool{a.Contains(p), b.Contains(p), positive.Contains(p), or.Contains(p), and.Contains(p), less.Contains(p)}
			if want := [...]bool{inA, inB, m+n > 0, inA || inB, inA && inB, inA && !inB}; got != want {
				t.Fatalf("case %d at %v: got %v, want %v", i, p, got, want)
			}
		}
	}
}

// Many cutters take shortcuts where they lie apart, and one at a time they do not.
func TestManyCuttersAgreeWithOneAtATime(t *testing.T) {
	random, ok, ctx := rand.New(rand.NewPCG(3, 4)), checker(t), t.Context()
	for i := range 60 {
		base := ok(planar.Fill(ctx, planar.EvenOdd, scribble(random, float64(i%2)*17, 0), scribble(random, 0, 0)))
		want := base
		var cutters []planar.Region
		for range 40 {
			centre := geom.V2(float64(random.IntN(33)-16), float64(random.IntN(33)-16)).Scale(0.25)
			radius := float64(1+random.IntN(3)) / 8
			ring := ok(planar.Difference(ctx, planar.Circle(centre, radius, 8), planar.Circle(centre, radius-0.125, 4)))
			cutters = append(cutters, ring)
			want = ok(planar.Difference(ctx, want, ring))
		}
		got := ok(planar.Difference(ctx, base, cutters...))
		near(t, "area", got.Area(), want.Area())
		near(t, "perimeter", got.Perimeter(), want.Perimeter())
	}
}

func TestFlushShapesLeaveNoSeam(t *testing.T) {
	ok, ctx := checker(t), t.Context()
	for _, degrees := range []float64{0, 10, 33} {
		turn := geom.Rotate(geom.V(0, 0, 1), degrees)
		var bricks []planar.Region
		for i := range 100 {
			x, y := float64(i%10)*0.1, float64(i/10)*0.1
			bricks = append(bricks, rect(0, 0, 0.1, 0.1).Transform(geom.Translate(geom.V(x, y, 0)).Then(turn)))
		}
		if loops := ok(planar.Union(ctx, bricks...)).Loops(); len(loops) != 1 || len(loops[0]) != 4 {
			t.Errorf("at %v degrees the wall is %v", degrees, loops)
		}
		if rest := ok(planar.Difference(ctx, rect(0, 0, 1, 1).Transform(turn), bricks...)); !rest.IsEmpty() {
			t.Errorf("at %v degrees %v is left", degrees, rest.Loops())
		}
	}
	if got := ok(planar.Difference(ctx, rect(0.1, 0.1, 0.7, 0.7), rect(0.3, -5, 9, 9))).Bounds(); got != rect(0.1, 0.1, 0.3, 0.7).Bounds() {
		t.Errorf("the coordinates moved to %v", got)
	}
	if gap := ok(planar.Union(ctx, rect(0, 0, 1, 1), rect(1+1e-12, 0, 2, 1))); len(gap.Loops()) != 2 {
		t.Error("a gap well above rounding was closed")
	}
}

func TestManyOperands(t *testing.T) {
	var squares []planar.Region
	for i := range 90 {
		squares = append(squares, rect(-1, -1, 1, 1).Transform(geom.Rotate(geom.V(0, 0, 1), float64(i))))
	}
	near(t, "area", checker(t)(planar.Intersection(t.Context(), squares...)).Area(), 360*math.Tan(math.Pi/360))
}

func distanceToBoundary(r planar.Region, p geom.Vec2) float64 {
	least := math.Inf(1)
	for _, loop := range r.Loops() {
		for i, a := range loop {
			along := loop[(i+1)%len(loop)].Sub(a)
			least = min(least, p.Sub(a).Sub(along.Scale(min(1, max(0, p.Sub(a).Dot(along)/along.Dot(along))))).Len())
		}
	}
	return least
}

func TestOffsetAgreesWithDistance(t *testing.T) {
	random, ok, ctx := rand.New(rand.NewPCG(3, 4)), checker(t), t.Context()
	for i := range 400 {
		r := ok(planar.Fill(ctx, planar.EvenOdd, scribble(random, float64(i%2)*17, float64(i%3)*0.1)))
		d := (random.Float64() - 0.4) * 2
		moved := ok(r.Offset(ctx, d, planar.OffsetOptions{}))
		for range 100 {
			p := probe(random)
			signed := distanceToBoundary(r, p)
			if r.Contains(p) {
				signed = -signed
			}
			if math.Abs(signed-d) > 0.01 && moved.Contains(p) != (signed < d) {
				t.Fatalf("case %d: %v is at %v, and on the wrong side of the offset by %v", i, p, signed, d)
			}
		}
	}
}

func TestOffsetOfTightFineCurves(t *testing.T) {
	random, ok, ctx := rand.New(rand.NewPCG(7, 8)), checker(t), t.Context()
	if rest := ok(planar.Circle(geom.Vec2{}, 10, 4000).Offset(ctx, -10.5, planar.OffsetOptions{})); !rest.IsEmpty() {
		t.Error("a circle survives shrinking by more than its radius")
	}
	for i := range 8 {
		wavy := make([]geom.Vec2, 900+i)
		for k := range wavy {
			angle := 2 * math.Pi * float64(k) / float64(len(wavy))
			wavy[k] = geom.V2(math.Cos(angle), math.Sin(angle)).Scale(4 + math.Sin(float64(5+i)*angle)/2)
		}
		r, d := ok(planar.Fill(ctx, planar.EvenOdd, wavy)), float64(1-i%2*2)*(1+random.Float64())
		moved := ok(r.Offset(ctx, d, planar.OffsetOptions{}))
		if len(moved.Loops()) != 1 {
			t.Fatalf("case %d has %d loops", i, len(moved.Loops()))
		}
		for _, p := range moved.Loops()[0] {
			if got := distanceToBoundary(r, p); math.Abs(got-math.Abs(d)) > 0.01 || r.Contains(p) != (d < 0) {
				t.Fatalf("case %d: the corner %v is at %v, want %v", i, p, got, d)
			}
		}
	}
}

func TestOffsetJoins(t *testing.T) {
	ok, ctx := checker(t), t.Context()
	sin := func(degrees float64) float64 { return math.Sin(degrees * math.Pi / 180) }
	for _, c := range []struct {
		options planar.OffsetOptions
		corner  float64
	}{
		{planar.OffsetOptions{Join: planar.Mitre}, 1},
		{planar.OffsetOptions{Join: planar.Chamfer}, 2 * math.Tan(math.Pi/8)},
		{planar.OffsetOptions{Join: planar.Mitre, MitreLimit: 1.2}, 2 * math.Tan(math.Pi/8)},
		{planar.OffsetOptions{Segments: 12}, 3 * sin(30) / 2},
		{planar.OffsetOptions{Segments: 10}, (sin(36) + sin(54)) / 2},
		{planar.OffsetOptions{Segments: 14}, (3*sin(360.0/14) + sin(180.0/14)) / 2},
	} {
		near(t, fmt.Sprint("area with ", c.options), ok(rect(0, 0, 2, 2).Offset(ctx, 1, c.options)).Area(), 12+4*c.corner)
	}
	for d := 0.87; d < 3; d += 0.05 {
		if rest := ok(planar.Circle(geom.Vec2{}, 1, 6).Offset(ctx, -d, planar.OffsetOptions{})); !rest.IsEmpty() {
			t.Errorf("a hexagon survives shrinking by %v", d)
		}
	}
}

func TestMinkowskiAgreesWithOverlap(t *testing.T) {
	random, ok, ctx := rand.New(rand.NewPCG(5, 6)), checker(t), t.Context()
	for i := range 80 {
		a := ok(planar.Fill(ctx, planar.EvenOdd, scribble(random, 0, 0)))
		b := ok(planar.Fill(ctx, planar.EvenOdd, scribble(random, float64(i%2)*17, 0))).Transform(geom.Scale(geom.V(0.25, 0.25, 1)))
		if i%3 == 0 {
			b = planar.Hull(b)
		}
		sum := ok(planar.Minkowski(ctx, a, b))
		for range 40 {
			p := probe(random).Scale(0.7)
			shared := ok(planar.Intersection(ctx, a, b.Transform(geom.Scale(geom.V(-1, -1, 1)).Then(geom.Translate(p.WithZ(0))))))
			if sum.Contains(p) == shared.IsEmpty() {
				t.Fatalf("case %d is wrong at %v", i, p)
			}
		}
	}
}

func TestMeasuresAndMirroring(t *testing.T) {
	ok := checker(t)
	frame := ok(planar.Difference(t.Context(), rect(0, 0, 4, 3), rect(1, 1, 2, 2)))
	mirrored := ok(frame.Transform(geom.Scale(geom.V(-2, 1, 1))), nil)
	near(t, "area", mirrored.Area(), 22)
	near(t, "perimeter", frame.Perimeter(), 18)
	near(t, "hull", ok(planar.Hull(frame, rect(0, 0, 1, 5)), nil).Area(), 17)
	if !frame.Contains(geom.V2(1, 1.5)) || frame.Contains(geom.V2(1.5, 1.5)) || frame.Contains(geom.V2(5, 3)) {
		t.Error("Contains is wrong at an edge, in the hole, or in line with an edge")
	}
}

func TestBadInputIsAnError(t *testing.T) {
	if _, err := planar.Fill(t.Context(), planar.EvenOdd, []geom.Vec2{{}, {X: 1}, {Y: math.NaN()}}); err == nil {
		t.Error("NaN was accepted")
	}
	endless := planar.Circle(geom.Vec2{}, math.Inf(1), 8)
	if _, err := endless.Offset(t.Context(), 1, planar.OffsetOptions{}); err == nil {
		t.Error("an infinite circle was offset")
	}
	if _, err := planar.Minkowski(t.Context(), rect(0, 0, 1, 1), endless); err == nil {
		t.Error("an infinite circle was added")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := planar.Union(ctx, rect(0, 0, 1, 1), rect(0, 0, 2, 2)); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling, the error is %v", err)
	}
}

func BenchmarkPerforate(b *testing.B) {
	for _, side := range []int{10, 32, 100} {
		var holes []planar.Region
		for i := range side * side {
			holes = append(holes, planar.Circle(geom.V2(float64(i%side), float64(i/side)), 0.3, 24))
		}
		b.Run(fmt.Sprint(len(holes), "holes"), func(b *testing.B) {
			for b.Loop() {
				plate, err := planar.Difference(b.Context(), rect(-1, -1, float64(side), float64(side)), holes...)
				if err != nil {
					b.Fatal(err)
				}
				near(b, "area", plate.Area(), float64((side+1)*(side+1))-float64(len(holes))*holes[0].Area())
			}
		})
	}
}

func BenchmarkOffset(b *testing.B) {
	disc := planar.Circle(geom.Vec2{}, 10, 10000)
	for b.Loop() {
		if r, err := disc.Offset(b.Context(), -5, planar.OffsetOptions{}); err != nil || math.Abs(r.Area()-25*math.Pi) > 1e-3 {
			b.Fatal(r.Area(), err)
		}
	}
}

func ExampleRegion_Offset() {
	ctx := context.Background()
	plate := planar.Rectangle(geom.Rect{Max: geom.V2(40, 20)})
	inner, _ := plate.Offset(ctx, -2, planar.OffsetOptions{})
	wall, _ := planar.Difference(ctx, plate, inner)
	fmt.Println(wall.Area(), len(wall.Loops()))
	// Output: 224 2
}
