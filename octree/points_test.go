package octree_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/octree"
)

func strewn(n int, point func(r *rand.Rand) geom.Vec3) []geom.Vec3 {
	r, points := rand.New(rand.NewPCG(uint64(n), 1)), make([]geom.Vec3, n)
	for i := range points {
		points[i] = point(r)
	}
	return points
}

func inUnitCube(r *rand.Rand) geom.Vec3 { return geom.V(r.Float64(), r.Float64(), r.Float64()) }

func TestPointsAgreeWithBruteForce(t *testing.T) {
	for name, point := range map[string]func(*rand.Rand) geom.Vec3{
		"even":    inUnitCube,
		"equal":   func(*rand.Rand) geom.Vec3 { return geom.V(1, 2, 3) },
		"lattice": func(r *rand.Rand) geom.Vec3 { return geom.V(float64(r.IntN(3)), float64(r.IntN(3)), 0) },
		"a bit apart": func(r *rand.Rand) geom.Vec3 {
			return geom.V(1+0x1p-52*float64(r.IntN(4)), 5e-324*float64(r.IntN(2)), 1e100)
		},
		"every scale": func(r *rand.Rand) geom.Vec3 { return inUnitCube(r).Scale(math.Ldexp(1, r.IntN(800)-400)) },
	} {
		for _, size := range [][2]int{{0, 0}, {1, 0}, {300, 1}, {1500, 0}} {
			t.Run(fmt.Sprint(name, size), func(t *testing.T) {
				points := strewn(size[0], point)
				tree, err := octree.NewPoints(t.Context(), points, octree.PointsOptions{Bucket: size[1]})
				if err != nil {
					t.Fatal(err)
				}
				if err := tree.Validate(); err != nil || tree.Len() != len(points) {
					t.Fatal(err, tree.Len())
				}
				places := append(strewn(12, point), strewn(4, inUnitCube)...)
				for i, p := range places {
					comparePointQueries(t, tree, points, p, places[(i+1)%len(places)])
				}
			})
		}
	}
}

func comparePointQueries(t *testing.T, tree *octree.Points, points []geom.Vec3, p, q geom.Vec3) {
	distance := func(q geom.Vec3) float64 {
		d := q.Sub(p)
		return math.Sqrt(float64(d.X*d.X) + float64(d.Y*d.Y) + float64(d.Z*d.Z))
	}
	box, radius := geom.BoxOf(p, q), distance(q)*1.001
	var distances []float64
	var inBox, inBall, gotBall []int
	for i, x := range points {
		distances = append(distances, distance(x))
		if box.Contains(x) {
			inBox = append(inBox, i)
		}
		if distances[i] <= radius {
			inBall = append(inBall, i)
		}
	}
	for near := range tree.Within(p, radius) {
		gotBall = append(gotBall, near.Index)
	}
	slices.Sort(gotBall)
	if !slices.Equal(gotBall, inBall) || !slices.Equal(slices.Sorted(tree.InBox(box)), inBox) {
		t.Fatalf("the box %v or the ball of %g about %v has the wrong points", box, radius, p)
	}
	sorted := slices.Sorted(slices.Values(distances))
	expect := func(got []octree.NearPoint, k int) {
		seen := map[int]bool{}
		for i, near := range got {
			seen[near.Index] = true
			if near.Distance != sorted[i] || near.Distance != distances[near.Index] {
				t.Fatalf("neighbour %d of %v is %v, not at %g", i, p, near, sorted[i])
			}
		}
		if len(seen) != min(k, len(points)) {
			t.Fatalf("%d different neighbours of %v, for %d asked", len(seen), p, k)
		}
	}
	expect(slices.Collect(tree.ByDistance(p)), len(points))
	for _, k := range []int{0, 7, 64, 65} {
		expect(tree.AppendNearest(nil, p, k), k)
	}
	if near, ok := tree.Nearest(p); ok || len(points) > 0 {
		expect([]octree.NearPoint{near}, 1)
	}
}

func TestPointsRefuseWhatIsNotFinite(t *testing.T) {
	tree, _ := octree.NewPoints(t.Context(), strewn(200, inUnitCube), octree.PointsOptions{})
	for _, x := range []float64{math.NaN(), math.Inf(-1), 1e200} {
		p := geom.V(0, x, 0)
		if _, err := octree.NewPoints(t.Context(), []geom.Vec3{{}, p}, octree.PointsOptions{}); err == nil {
			t.Errorf("%v was taken", p)
		}
		if _, ok := tree.Nearest(p); ok || slices.Collect(tree.ByDistance(p)) != nil || slices.Collect(tree.Within(p, 1)) != nil {
			t.Errorf("something is near %v", p)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := octree.NewPoints(ctx, strewn(9000, inUnitCube), octree.PointsOptions{}); err == nil {
		t.Error("a cancelled build succeeded")
	}
	room := make([]octree.NearPoint, 0, 10)
	if n := testing.AllocsPerRun(5, func() { tree.AppendNearest(room, geom.Vec3{}, 10) }); n != 0 {
		t.Errorf("a query allocates %g times", n)
	}
}

func BenchmarkPointsNearest(b *testing.B) {
	for _, n := range []int{100_000, 1_000_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			tree, _ := octree.NewPoints(b.Context(), strewn(n, inUnitCube), octree.PointsOptions{})
			for r := rand.New(rand.NewPCG(1, 2)); b.Loop(); {
				tree.Nearest(inUnitCube(r))
			}
		})
	}
}
