package scene_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"sync"
	"testing"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/scene"
)

var liveCube = csg.Box(geom.V(-1, -1, -1), geom.V(1, 1, 1))

func livePoint(rng *rand.Rand, reach float64) geom.Vec3 {
	return geom.V(2*rng.Float64()-1, 2*rng.Float64()-1, 2*rng.Float64()-1).Scale(reach)
}

func addBody(tb testing.TB, live *scene.Live, body scene.Body, place geom.Transform) scene.Handle {
	tb.Helper()
	h, err := live.Add(context.Background(), body, place)
	if err != nil {
		tb.Fatal(err)
	}
	return h
}

// crate is a stretched and turned cube, whose distance has a closed form.
type crate struct {
	half     geom.Vec3
	toCrate  geom.Transform
	layers   scene.Mask
	material *material.Material
}

func (c crate) distance(p geom.Vec3) float64 {
	q := c.toCrate.Point(p).Abs().Sub(c.half)
	return q.Max(geom.Vec3{}).Len() + min(0, max(q.X, q.Y, q.Z))
}

// toSegment finds the least distance along a segment by ternary search: it is a convex function.
func (c crate) toSegment(a, b geom.Vec3) float64 {
	for i := 0; i < 60 && a != b; i++ {
		if p, q := a.Lerp(b, 1.0/3), a.Lerp(b, 2.0/3); c.distance(p) < c.distance(q) {
			b = q
		} else {
			a = p
		}
	}
	return c.distance(a)
}

// stops returns when a moving capsule first touches the crate, by steps no longer than its distance.
func (c crate) stops(a, b geom.Vec3, radius float64, motion geom.Vec3) float64 {
	for t := 0.0; t < 1; {
		gap := c.toSegment(a.Add(motion.Scale(t)), b.Add(motion.Scale(t))) - radius
		if gap < 1e-9 {
			return t
		}
		t += gap / motion.Len()
	}
	return 1
}

func TestLiveQueriesAgreeWithClosedForms(t *testing.T) {
	var live scene.Live
	rng, crates := rand.New(rand.NewPCG(1, 1)), map[scene.Handle]crate{}
	for i := range 45 {
		c := crate{half: livePoint(rng, 2).Abs().Add(geom.V(0.1, 0.1, 0.1)), layers: 1 << (i % 2), material: &material.Material{}}
		h := addBody(t, &live, scene.Body{Solid: liveCube.WithMaterial(c.material), Layers: c.layers}, geom.Translate(livePoint(rng, 9)))
		rigid := geom.Rotate(livePoint(rng, 1), 360*rng.Float64()).Then(geom.Translate(livePoint(rng, 7)))
		c.toCrate, _ = rigid.Inverse()
		err := live.Move(h, geom.Scale(c.half.Mul(geom.V(float64(i%4/2*2-1), 1, 1))).Then(rigid))
		crates[h] = c
		if i%3 == 0 {
			err = errors.Join(err, live.Remove(h))
			delete(crates, h)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	var group sync.WaitGroup
	for worker := range uint64(3) {
		group.Go(func() {
			rng := rand.New(rand.NewPCG(2, worker))
			for range 100 {
				checkLiveQueries(t, &live, crates, rng, scene.Mask(worker+1))
			}
		})
	}
	group.Wait()
}

func checkLiveQueries(t *testing.T, live *scene.Live, crates map[scene.Handle]crate, rng *rand.Rand, mask scene.Mask) {
	p, motion, radius := livePoint(rng, 8), livePoint(rng, 9), 0.1+rng.Float64()/2
	q := p.Add(livePoint(rng, 1))
	signed, nearest, point, ball, capsule := math.Inf(1), math.Inf(1), 1.0, 1.0, 1.0
	for _, c := range crates {
		if d := c.distance(p); c.layers&mask != 0 {
			signed = min(signed, d)
			if math.Abs(d) < math.Abs(nearest) {
				nearest = d
			}
			point, ball, capsule = min(point, c.stops(p, p, 0, motion)), min(ball, c.stops(p, p, radius, motion)), min(capsule, c.stops(p, q, radius, motion))
		}
	}
	same := func(what string, got, want float64, spot scene.Spot) {
		if !(math.Abs(got-want) < 1e-6) {
			t.Errorf("%s at %v is %v, want %v", what, p, got, want)
		}
		if c := crates[spot.Body]; spot.Normal != (geom.Vec3{}) &&
			(spot.Material != c.material || math.Abs(c.distance(spot.Point)) > 1e-9 || math.Abs(c.distance(spot.Point.Add(spot.Normal))-1) > 1e-6) {
			t.Errorf("%s at %v gives %+v, which is not on its body", what, p, spot)
		}
	}
	same("the signed distance", live.SignedDistance(p, mask), signed, scene.Spot{})
	closest, _ := live.Closest(p, math.Inf(1), mask)
	same("the closest distance", closest.Distance, nearest, closest.Spot)
	if _, ok := live.Closest(p, 0.99*math.Abs(nearest), mask); ok {
		t.Errorf("something is found within the limit of %v", p)
	}
	if pick, ok := live.Pick(geom.Ray{Origin: p, Dir: motion}, 1, mask); signed > 0 && (ok || point < 1) {
		same("the pick", pick.T, point, pick.Spot)
	}
	if impact, ok := live.SweepSphere(p, radius, motion, mask); ok || ball < 1 {
		same("the ball's fraction", impact.Fraction, ball, impact.Spot)
		if impact.StartSolid != (ball == 0) {
			t.Errorf("the ball at %v gives %+v", p, impact)
		}
	}
	if impact, ok := live.SweepCapsule(p, q, radius, motion, mask); ok || capsule < 1 {
		same("the capsule's fraction", impact.Fraction, capsule, impact.Spot)
	}
}

func TestLiveHandlesAndFailures(t *testing.T) {
	var live scene.Live
	gone := addBody(t, &live, scene.Body{Solid: liveCube}, geom.Identity())
	if err := live.Remove(gone); err != nil {
		t.Fatal(err)
	}
	h := addBody(t, &live, scene.Body{Name: "kept", Solid: liveCube}, geom.Translate(geom.V(0, 0, 1)))
	for _, stale := range []scene.Handle{gone, {}} {
		for _, err := range []error{live.Move(stale, geom.Identity()), live.Remove(stale), live.Replace(t.Context(), stale, scene.Body{})} {
			if !errors.Is(err, scene.ErrStale) {
				t.Errorf("a stale handle gives %v", err)
			}
		}
	}
	floor := csg.Halfspace(geom.V(0, 0, 1), 0)
	if live.Move(h, geom.Scale(geom.V(1, 0, 1))) == nil || live.Replace(t.Context(), h, scene.Body{Solid: floor}) == nil {
		t.Error("a flat transform or an unbounded body is accepted")
	}
	addBody(t, &live, scene.Body{Solid: floor, PickOnly: true}, geom.Identity())
	addBody(t, &live, scene.Body{}, geom.Identity())
	down := func(x float64) float64 {
		pick, _ := live.Pick(geom.Ray{Origin: geom.V(x, 0, 9), Dir: geom.V(0, 0, -1)}, math.Inf(1), scene.AllLayers)
		return pick.T
	}
	if down(0) != 7 || down(5) != 9 || live.SignedDistance(geom.V(5, 0, 1), 1) != 4 {
		t.Errorf("picks at %v and %v", down(0), down(5))
	}
	if err := live.Replace(t.Context(), h, scene.Body{Name: "ball", Solid: csg.Sphere(geom.V(5, 0, 0), 2)}); err != nil || down(0) != 9 || math.Abs(down(5)-6) > 1e-9 {
		t.Errorf("after replacing: %v, and picks at %v and %v", err, down(0), down(5))
	}
	if body, _, _ := live.Get(h); body.Name != "ball" || live.Len() != 3 || len(live.Snapshot(1).Objects) != 3 || len(live.Snapshot(2).Objects) != 0 {
		t.Errorf("body %q of %d", body.Name, live.Len())
	}
}

func TestLiveCapsuleSlidesOverSeams(t *testing.T) {
	var live scene.Live
	for i := range 6 {
		addBody(t, &live, scene.Body{Solid: liveCube}, geom.Translate(geom.V(2*float64(i), 0, float64(2*(i/5)-1))))
	}
	impact, ok := live.SweepCapsule(geom.V(0, 0, 0.3), geom.V(0, 0, 1.5), 0.3, geom.V(10, 0, 0), scene.AllLayers)
	if !ok || math.Abs(impact.Fraction-0.87) > 1e-9 || impact.Normal.X > -0.999999 {
		t.Errorf("the capsule stops at %+v, want the wall at 0.87", impact)
	}
}

func liveCrowd(tb testing.TB, n int) (live *scene.Live, handles []scene.Handle, places []geom.Vec3) {
	live = new(scene.Live)
	rng := rand.New(rand.NewPCG(3, 3))
	for i := range n {
		places = append(places, livePoint(rng, 4*math.Cbrt(float64(n))))
		handles = append(handles, addBody(tb, live, scene.Body{Solid: liveCube}, geom.Translate(places[i])))
	}
	return live, handles, places
}

func liveQueries(live *scene.Live) map[string]func(p, way geom.Vec3) {
	return map[string]func(p, way geom.Vec3){
		"pick":     func(p, way geom.Vec3) { live.Pick(geom.Ray{Origin: p, Dir: way}, math.Inf(1), 1) },
		"closest":  func(p, _ geom.Vec3) { live.Closest(p, math.Inf(1), 1) },
		"distance": func(p, _ geom.Vec3) { live.SignedDistance(p, 1) },
		"capsule":  func(p, way geom.Vec3) { live.SweepCapsule(p, p.Add(geom.V(0, 0, 1)), 0.4, way, 1) },
	}
}

func TestLiveQueriesAllocateNothing(t *testing.T) {
	live, _, places := liveCrowd(t, 200)
	for name, query := range liveQueries(live) {
		// Scratch space comes from pools, which the race detector empties now and then.
		least := math.Inf(1)
		for range 30 {
			least = min(least, testing.AllocsPerRun(1, func() { query(places[0].Add(geom.V(0, 0, 2)), geom.V(0.1, 0, -3)) }))
		}
		if least != 0 {
			t.Errorf("%s allocates %v times", name, least)
		}
	}
}

func BenchmarkLiveMove(b *testing.B) {
	for _, n := range []int{1000, 100000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			live, handles, places := liveCrowd(b, n)
			rng := rand.New(rand.NewPCG(4, 4))
			b.ReportAllocs()
			for i := 0; b.Loop(); i = (i + 1) % n {
				if err := live.Move(handles[i], geom.Translate(places[i].Add(livePoint(rng, 2)))); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkLiveQuery(b *testing.B) {
	live, _, _ := liveCrowd(b, 10000)
	for name, query := range liveQueries(live) {
		b.Run(name, func(b *testing.B) {
			rng := rand.New(rand.NewPCG(5, 5))
			b.ReportAllocs()
			for b.Loop() {
				query(livePoint(rng, 80), livePoint(rng, 5))
			}
		})
	}
}

func ExampleLive() {
	var live scene.Live
	crate, err := live.Add(context.Background(), scene.Body{Name: "crate", Solid: csg.Box(geom.V(0, 0, 0), geom.V(1, 1, 1))}, geom.Identity())
	if err != nil {
		panic(err)
	}
	if err := live.Move(crate, geom.Translate(geom.V(5, 0, 0))); err != nil {
		panic(err)
	}
	if impact, ok := live.SweepSphere(geom.V(0, 0.5, 0.5), 0.5, geom.V(10, 0, 0), scene.AllLayers); ok {
		body, _, _ := live.Get(impact.Body)
		fmt.Printf("the ball hits the %s after %.2f of its way\n", body.Name, impact.Fraction)
	}
	// Output: the ball hits the crate after 0.45 of its way
}

func TestLiveListsItsBodies(t *testing.T) {
	live, handles, _ := liveCrowd(t, 20)
	if err := live.Remove(handles[7]); err != nil {
		t.Fatal(err)
	}
	listed := map[scene.Handle]bool{}
	for handle := range live.All() {
		listed[handle] = true
	}
	for i, handle := range handles {
		if listed[handle] != (i != 7) || len(listed) != 19 {
			t.Errorf("body %d: listed is %v, among %d", i, listed[handle], len(listed))
		}
	}
}

func TestPickNamesThePartAndReachesItsLimit(t *testing.T) {
	var live scene.Live
	block := csg.Box(geom.V(-2, -2, 0), geom.V(2, 2, 2))
	pocket := csg.Box(geom.V(-1, -1, 1), geom.V(1, 1, 3)).WithLabel("pocket")
	addBody(t, &live, scene.Body{Solid: csg.Difference(block, pocket).WithLabel("block")}, geom.Identity())
	for _, c := range []struct {
		x, limit float64
		label    string
	}{{0, 4, "pocket"}, {1.5, 3, "block"}, {0, 3.99, ""}} {
		pick, ok := live.Pick(geom.Ray{Origin: geom.V(c.x, 0, 5), Dir: geom.V(0, 0, -1)}, c.limit, scene.AllLayers)
		if ok != (c.label != "") || pick.Label != c.label {
			t.Errorf("at x = %g within %g: picked %v, %q", c.x, c.limit, ok, pick.Label)
		}
	}
}
