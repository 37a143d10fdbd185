package octree_test

import (
	"fmt"
	"iter"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/octree"
)

func loosePoint(rng *rand.Rand, reach float64) geom.Vec3 {
	return geom.V(2*rng.Float64()-1, 2*rng.Float64()-1, 2*rng.Float64()-1).Scale(reach)
}

// looseBox returns boxes of many sizes, and now and then an awkward one.
func looseBox(rng *rand.Rand) geom.Box {
	switch p := loosePoint(rng, 20); rng.IntN(40) {
	case 0:
		return geom.BoxOf()
	case 1:
		return geom.Box{Min: geom.AllSpace().Min, Max: p}
	case 2:
		return geom.BoxOf(p.Scale(1e9))
	case 3, 4, 5, 6:
		return geom.BoxOf(geom.Vec3{})
	default:
		return geom.BoxOf(p, p.Add(loosePoint(rng, math.Exp(6*rng.Float64()-3))))
	}
}

func TestLooseAgreesWithBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var tree octree.Loose[int]
	var handles, stale []octree.Handle
	boxes := map[octree.Handle]geom.Box{}
	for round := range 30 {
		for range 300 {
			switch choice := rng.IntN(10); {
			case len(handles) == 0 || choice < 4 && round%15 < 7:
				box := looseBox(rng)
				h := tree.Insert(round, box)
				handles, boxes[h] = append(handles, h), box
			case choice < 5:
				i := rng.IntN(len(handles))
				tree.Remove(handles[i])
				delete(boxes, handles[i])
				stale = append(stale, handles[i])
				handles = slices.Delete(handles, i, i+1)
			default:
				h, step := handles[rng.IntN(len(handles))], loosePoint(rng, 2)
				boxes[h] = (geom.Box{Min: boxes[h].Min.Add(step), Max: boxes[h].Max.Add(step)})
				if choice == 9 {
					boxes[h] = looseBox(rng)
				}
				tree.Move(h, boxes[h])
			}
		}
		for _, h := range append(stale, octree.Handle{}) {
			if _, _, ok := tree.Get(h); ok || tree.Move(h, geom.Box{}) || tree.Remove(h) {
				t.Fatal("a stale handle is accepted")
			}
		}
		if all := maps.Collect(tree.All()); tree.Len() != len(boxes) || len(all) != len(boxes) {
			t.Fatalf("%d items, %d listed, want %d", tree.Len(), len(all), len(boxes))
		}
		var group sync.WaitGroup
		for worker := range uint64(2) {
			group.Go(func() { checkLooseQueries(t, &tree, boxes, rand.New(rand.NewPCG(uint64(round), worker))) })
		}
		group.Wait()
	}
}

func checkLooseQueries(t *testing.T, tree *octree.Loose[int], boxes map[octree.Handle]geom.Box, rng *rand.Rand) {
	same := func(name string, found iter.Seq2[octree.Handle, int], wanted func(geom.Box) bool) {
		counts := map[octree.Handle]int{}
		for h := range found {
			counts[h]++
		}
		for h, box := range boxes {
			if want := !box.IsEmpty() && wanted(box); counts[h] > 1 || (counts[h] == 1) != want {
				t.Errorf("%s finds %v %d times", name, box, counts[h])
			}
		}
	}
	p, q := loosePoint(rng, 20), loosePoint(rng, 20)
	ray, gap := geom.Ray{Origin: p, Dir: q.Sub(p)}, func(b geom.Box) float64 { return b.Nearest(p).Sub(p).Len() }
	entry := func(b geom.Box) float64 {
		if span := b.Clip(ray).Intersect(geom.Interval{Max: 1}); !span.IsEmpty() {
			return span.Min
		}
		return math.Inf(1)
	}
	same("InBox", tree.InBox(geom.BoxOf(p, q)), geom.BoxOf(p, q).Overlaps)
	same("InSphere", tree.InSphere(p, 9), func(b geom.Box) bool { return gap(b) <= 9 })
	same("AlongRay", tree.AlongRay(ray, 1), func(b geom.Box) bool { return entry(b) <= 1 })
	view := octree.Frustum([16]float32{0: 0.125, 5: 0.25, 10: -0.125, 12: 0.5, 15: 1})
	same("InFrustum", tree.InFrustum(view[:]), geom.Box{Min: geom.V(-12, -4, -8), Max: geom.V(4, 4, 8)}.Overlaps)

	first, wantFirst, pairs, distances := 1.0, 1.0, 0, []float64(nil)
	tree.Sweep(ray, geom.V(1, 1, 1), 1, func(h octree.Handle, _ int, limit float64) float64 {
		first = min(limit, entry(boxes[h].Grow(1)))
		return first
	})
	present := slices.DeleteFunc(slices.Collect(maps.Values(boxes)), geom.Box.IsEmpty)
	for i, a := range present {
		wantFirst, distances = min(wantFirst, entry(a.Grow(1))), append(distances, gap(a))
		for _, b := range present[:i] {
			if a.Overlaps(b) {
				pairs++
			}
		}
	}
	seen := map[[2]octree.Handle]bool{}
	for a, b := range tree.Pairs() {
		if a == b || seen[[2]octree.Handle{a, b}] || seen[[2]octree.Handle{b, a}] || !boxes[a].Overlaps(boxes[b]) {
			t.Errorf("the pair of %v and %v is wrong or repeated", boxes[a], boxes[b])
		}
		seen[[2]octree.Handle{a, b}] = true
	}
	if first != wantFirst || len(seen) != pairs {
		t.Errorf("first hit %v and %d pairs, want %v and %d", first, len(seen), wantFirst, pairs)
	}
	var nearest []float64
	for _, distance := range tree.Nearest(p) {
		nearest = append(nearest, distance)
	}
	slices.Sort(distances)
	if !slices.Equal(nearest, distances) {
		t.Error("Nearest does not give the distances in order")
	}
}

// looseCrowd returns n unit boxes, as far apart whatever their number.
func looseCrowd(n int) (*octree.Loose[geom.Vec3], []octree.Handle, []geom.Vec3) {
	rng, tree := rand.New(rand.NewPCG(3, 4)), new(octree.Loose[geom.Vec3])
	handles, places := make([]octree.Handle, n), make([]geom.Vec3, n)
	for i := range n {
		places[i] = loosePoint(rng, 2*math.Cbrt(float64(n)))
		handles[i] = tree.Insert(places[i], geom.BoxOf(places[i]).Grow(0.5))
	}
	return tree, handles, places
}

func TestLooseNearestByMeasuresFew(t *testing.T) {
	tree, _, places := looseCrowd(5000)
	slices.SortFunc(places, func(a, b geom.Vec3) int { return int(math.Copysign(1, a.Len()-b.Len())) })
	measured, found := 0, 0
	for _, distance := range tree.NearestBy(geom.Vec3{}, func(p geom.Vec3) float64 { measured++; return p.Len() }) {
		if distance != places[found].Len() {
			t.Fatalf("neighbour %d is at %v, want %v", found, distance, places[found].Len())
		}
		found++
		if found == 10 {
			break
		}
	}
	if measured > 40 {
		t.Errorf("measured %d items to find 10", measured)
	}
}

func TestLooseQueriesAllocateNothing(t *testing.T) {
	tree, _, _ := looseCrowd(1000)
	found, ray := 0, geom.Ray{Dir: geom.V(1, 2, 3)}
	count := testing.AllocsPerRun(1, func() {
		for range tree.InBox(geom.Box{}.Grow(5)) {
			found++
		}
		for range tree.InSphere(geom.Vec3{}, 5) {
			found++
		}
		for range tree.InFrustum([]geom.Plane{{Normal: ray.Dir}}) {
			found++
		}
		for range tree.AlongRay(ray, 9) {
			found++
		}
		for range tree.Pairs() {
			found++
		}
		tree.Sweep(ray, ray.Dir, 9, func(_ octree.Handle, _ geom.Vec3, limit float64) float64 { found++; return limit })
	})
	// Nearest borrows its queue from a pool, which the race detector empties now and then.
	least := math.Inf(1)
	for range 20 {
		least = min(least, testing.AllocsPerRun(1, func() {
			for range tree.Nearest(geom.Vec3{}) {
				break
			}
		}))
	}
	count += least
	if count != 0 || found == 0 {
		t.Errorf("%v allocations, %d items found", count, found)
	}
}

func BenchmarkLooseMove(b *testing.B) {
	for _, n := range []int{1000, 100000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			tree, handles, places := looseCrowd(n)
			rng, i := rand.New(rand.NewPCG(5, 6)), 0
			b.ReportAllocs()
			for b.Loop() {
				i = (i + 1) % n
				if !tree.Move(handles[i], geom.BoxOf(places[i].Add(loosePoint(rng, 1))).Grow(0.5)) {
					b.Fatal("the item is lost")
				}
			}
		})
	}
}

func BenchmarkLooseNearestTen(b *testing.B) {
	tree, _, places := looseCrowd(100000)
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		found := 0
		for range tree.Nearest(places[i%len(places)]) {
			found++
			if found == 10 {
				break
			}
		}
	}
}

func BenchmarkLoosePairs(b *testing.B) {
	tree, _, _ := looseCrowd(10000)
	b.ReportAllocs()
	for b.Loop() {
		for a, other := range tree.Pairs() {
			if a == other {
				b.Fatal("an item is paired with itself")
			}
		}
	}
}

func ExampleLoose() {
	var world octree.Loose[string]
	world.Insert("crate", geom.BoxOf(geom.V(4, 0, 0), geom.V(5, 1, 1)))
	world.Insert("barrel", geom.BoxOf(geom.V(9, 0, 0), geom.V(10, 1, 1)))
	rat := world.Insert("rat", geom.BoxOf(geom.V(20, 0, 0)))
	world.Move(rat, geom.BoxOf(geom.V(2, 0, 0)))

	for handle, distance := range world.Nearest(geom.V(0, 0, 0)) {
		if distance > 5 {
			break
		}
		name, _, _ := world.Get(handle)
		fmt.Println(name, distance)
	}
	// Output:
	// rat 2
	// crate 4
}
