package bsp_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/hewn3d/hewn/bsp"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/triangle"
)

func triangles(mesh *geom.Mesh) (all []triangle.Triangle) {
	for i := range mesh.Triangles {
		a, b, c := mesh.Triangle(i)
		all = append(all, triangle.Triangle{a, b, c})
	}
	return all
}

// firstTouch sweeps a box, which may be a point, against each triangle by separating axes.
func firstTouch(all []triangle.Triangle, from, motion, half geom.Vec3) float64 {
	first := 1.0
	for _, t := range all {
		axes := []geom.Vec3{t.Normal(), {X: 1}, {Y: 1}, {Z: 1}}
		for i := range 9 {
			axes = append(axes, t[i%3].Sub(t[(i+1)%3]).Cross(axes[1+i/3]))
		}
		span := geom.Interval{Max: 1}
		for _, axis := range axes {
			if axis.Len() == 0 {
				continue
			}
			a, b, c, room := axis.Dot(t[0].Sub(from)), axis.Dot(t[1].Sub(from)), axis.Dot(t[2].Sub(from)), half.Dot(axis.Abs())+1e-12*axis.Len()
			low, high := (min(a, b, c)-room)/axis.Dot(motion), (max(a, b, c)+room)/axis.Dot(motion)
			span = span.Intersect(geom.Interval{Min: min(low, high), Max: max(low, high)})
		}
		if !span.IsEmpty() {
			first = min(first, span.Min)
		}
	}
	return first
}

// march advances a ball by its distance from the triangles until it touches.
func march(all []triangle.Triangle, from, motion geom.Vec3, radius float64) float64 {
	for t := 0.0; t < 1; {
		p, gap := from.Add(motion.Scale(t)), math.Inf(1)
		for i := range all {
			gap = min(gap, all[i].Nearest(p).Sub(p).Len()-radius)
		}
		if gap < 1e-10 {
			return t
		}
		t += gap / motion.Len()
	}
	return 1
}

func TestTracesAgreeWithBruteForce(t *testing.T) {
	var group sync.WaitGroup
	for seed := range uint64(16) {
		s := randomModel(rand.New(rand.NewPCG(seed, 5)), 3, seed%2 == 0).Solid
		if seed < 2 {
			s = must(bsp.FromMesh(ctx, bumpyRing(9), bsp.Options{}))
		} else if seed < 6 {
			s = must(bsp.FromMesh(ctx, must(s.Mesh(ctx)), bsp.Options{})) // rounding makes slivers
		}
		all := triangles(must(s.Mesh(ctx)))
		for worker := range uint64(2) {
			group.Go(func() {
				rng := rand.New(rand.NewPCG(seed, worker))
				for range 50 {
					from, to, half, radius := randomPoint(rng, 5), randomPoint(rng, 3), randomPoint(rng, 0.6).Abs(), rng.Float64()
					check := func(kind string, got bsp.Trace, want float64) {
						if s.Contains(from) {
							want = 0
						}
						if math.Abs(got.Fraction-want) > 1e-7 || got.Hit != (want < 1) || got.StartSolid != (want == 0) {
							t.Errorf("seed %d: %s from %v to %v gives %+v, want fraction %v", seed, kind, from, to, got, want)
						}
						if got.Hit && !got.StartSolid && got.Plane.Normal.Dot(to.Sub(from)) >= 0 {
							t.Errorf("seed %d: %s is stopped by a plane that faces away", seed, kind)
						}
					}
					check("a point", s.Trace(from, to), firstTouch(all, from, to.Sub(from), geom.Vec3{}))
					check("a box", s.TraceBox(from, to, half), firstTouch(all, from, to.Sub(from), half))
					check("a ball", s.TraceSphere(from, to, radius), march(all, from, to.Sub(from), radius))
				}
			})
		}
	}
	group.Wait()
}

type tracer func(s *bsp.Solid, from, to geom.Vec3) bsp.Trace

// movers gives a point, a ball and a box, by how far they reach along an axis.
var movers = map[float64]tracer{
	0:    (*bsp.Solid).Trace,
	0.25: func(s *bsp.Solid, from, to geom.Vec3) bsp.Trace { return s.TraceSphere(from, to, 0.25) },
	0.5:  func(s *bsp.Solid, from, to geom.Vec3) bsp.Trace { return s.TraceBox(from, to, geom.V(0.5, 0.5, 0.5)) },
}

func TestSeamsDoNotCatch(t *testing.T) {
	var tiles []*bsp.Solid
	for i := range 64 {
		x, y := float64(i%8), float64(i/8)
		tiles = append(tiles, box(x, y, -1-float64(i%3), x+1, y+1, 0, nil))
	}
	room := must(bsp.Union(ctx, append(tiles, box(7, 0, 0, 8, 8, 3, nil))...))
	for size, trace := range movers {
		for i := range 25 {
			start := geom.V(2+float64(i%5)/2, 2+float64(i/5)/2, size)
			if got := trace(room, start, geom.V(6, 1, size)); got.Hit {
				t.Errorf("size %v: sliding from %v gives %+v", size, start, got)
			}
			if got := trace(room, start, start.Add(geom.V(8, 0, 0))); got.End.Sub(start.With(0, 7-size)).Len() > 1e-9 || got.Plane.Normal.X > -0.999999 {
				t.Errorf("size %v: sliding into the wall from %v gives %+v", size, start, got)
			}
			for _, aim := range []geom.Vec3{{Z: -1}, {X: 1, Z: -1}, {X: -1, Y: 1, Z: -1}} {
				for _, lead := range []float64{0, 1} {
					got := trace(room, start.Sub(aim.Scale(lead)), start.Add(aim))
					if got.StartSolid || got.End.Sub(start).Len() > 1e-9 || got.Plane.Normal.Z < 0.999999 || math.Abs(got.Plane.Distance(start)-size) > 1e-9 {
						t.Errorf("size %v: landing at %v along %v gives %+v", size, start, aim, got)
					}
				}
			}
		}
		if inside := geom.V(3, 3, -0.5); !trace(room, inside, inside).StartSolid {
			t.Errorf("size %v: a place on a buried seam is not solid", size)
		}
	}
}

func TestBoxMeetsARampAndNotItsFoot(t *testing.T) {
	for _, brushes := range []int{4, 64} {
		level := must(bsp.Union(ctx, brushLevel(brushes)...))
		got := level.TraceBox(geom.V(7, 4, 0.5), geom.V(3, 4, 0.5), geom.V(0.5, 0.5, 0.5))
		if got.Plane.Normal.Sub(geom.V(1, 0, 2).Unit()).Len() > 1e-9 || math.Abs(got.End.X-5.5) > 1e-9 {
			t.Errorf("the box stops with %+v", got)
		}
	}
}

func TestSlidingNeverSinksIn(t *testing.T) {
	for seed := range uint64(12) {
		rng := rand.New(rand.NewPCG(seed, 6))
		s := randomModel(rng, 3, seed%2 == 0).Solid
		if seed < 3 {
			s = must(bsp.FromMesh(ctx, bumpyRing(12), bsp.Options{}))
		}
		for size, trace := range movers {
			at := geom.V(6, 6, 6)
			for range 200 {
				motion := randomPoint(rng, 3).Sub(at)
				for range 4 {
					got := trace(s, at, at.Add(motion))
					if got.StartSolid {
						t.Fatalf("seed %d: size %v is stuck at %v", seed, size, at)
					}
					at, motion = got.End, motion.Scale(1-got.Fraction)
					motion = motion.Sub(got.Plane.Normal.Scale(got.Plane.Normal.Dot(motion)))
				}
			}
		}
	}
}

func TestNearToFarOrder(t *testing.T) {
	s, rng := must(bsp.FromMesh(ctx, bumpyRing(8), bsp.Options{})), rand.New(rand.NewPCG(7, 7))
	for range 40 {
		eye, aim := randomPoint(rng, 5), randomPoint(rng, 2)
		var met []float64
		for face := range s.NearToFar(eye) {
			for i := 2; i < len(face.Corners); i++ {
				fan := []triangle.Triangle{{face.Corners[0], face.Corners[i-1], face.Corners[i]}}
				if at := firstTouch(fan, eye, aim.Sub(eye).Scale(9), geom.Vec3{}); at < 1 {
					met = append(met, at)
				}
			}
		}
		if !slices.IsSorted(met) {
			t.Fatalf("a line of sight meets faces at %v", met)
		}
		if hit := s.TraceRay(geom.Ray{Origin: eye, Dir: aim.Sub(eye).Scale(9)}); hit.Fraction < 1 && !hit.StartSolid {
			near(t, "the first face", met[0], hit.Fraction, 1e-9)
		}
		forward, backward := slices.Collect(s.NearToFar(eye)), slices.Collect(s.FarToNear(eye))
		if forward[0].Plane != backward[len(backward)-1].Plane {
			t.Fatal("the nearest face is not the last from afar")
		}
	}
}

func TestQueriesAllocateNothing(t *testing.T) {
	s, rng := must(bsp.FromMesh(ctx, bumpyRing(16), bsp.Options{})), rand.New(rand.NewPCG(8, 8))
	faces := 0
	count := testing.AllocsPerRun(1, func() {
		for range 100 {
			from, to := randomPoint(rng, 4), randomPoint(rng, 2)
			s.Contains(to)
			for _, trace := range movers {
				trace(s, from, to)
			}
		}
		for range s.NearToFar(geom.Vec3{}) {
			faces++
		}
	})
	if count != 0 || faces == 0 {
		t.Errorf("%v allocations, %d faces", count, faces)
	}
}
