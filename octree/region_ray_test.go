package octree

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hewn3d/hewn/geom"
)

// crossingsByPlanes cuts the ray at every plane of the grid, and looks at the pieces between.
func crossingsByPlanes(r *Region, ray geom.Ray) (crossings []float64) {
	g, cuts := r.Grid(), []float64{0}
	for axis := range 3 {
		for i := 0; i <= g.Side() && ray.Dir.At(axis) != 0; i++ {
			if t := (g.Origin.At(axis) + float64(i)*g.Voxel - ray.Origin.At(axis)) / ray.Dir.At(axis); t > 0 {
				cuts = append(cuts, t)
			}
		}
	}
	slices.Sort(cuts)
	cuts = slices.Compact(append(cuts, cuts[len(cuts)-1]+1))
	for i := 1; i+1 < len(cuts); i++ {
		if r.Contains(ray.At((cuts[i-1]+cuts[i])/2)) != r.Contains(ray.At((cuts[i]+cuts[i+1])/2)) {
			crossings = append(crossings, cuts[i])
		}
	}
	return crossings
}

func TestRegionCrossingsMatchBruteForce(t *testing.T) {
	eachRandomRegion(t, func(random *rand.Rand, r *Region, _ voxelArray) {
		for i := range 2000 {
			from := randomPointIn(random, testGrid.Bounds().Grow(1))
			ray := geom.Ray{Origin: from, Dir: randomPointIn(random, testGrid.Bounds()).Sub(from)}
			if i%2 == 0 { // along faces, and through edges and corners
				step := func() float64 { return []float64{-2, -1, 0, math.Copysign(0, -1), 1, 2}[random.IntN(6)] }
				ray = geom.Ray{Origin: testGrid.corner([3]int{random.IntN(21) - 2, random.IntN(21) - 2, random.IntN(21) - 2}), Dir: geom.V(step(), step(), step())}
			}
			got, want := slices.Collect(r.Crossings(ray)), crossingsByPlanes(r, ray)
			if len(got) != len(want) {
				t.Fatalf("%v crosses at %v, want %v", ray, got, want)
			}
			after := 0.0
			for k, c := range got {
				voxel := testGrid.Box(c.Voxel)
				height := ray.At(c.T).Sub(voxel.Center()).Dot(c.Normal)
				if math.Abs(c.T-want[k]) > 1e-9 || math.Abs(height-testGrid.Voxel/2) > 1e-9 || !voxel.Grow(1e-9).Contains(ray.At(c.T)) ||
					r.At(voxel.Center()) != (Content{true, c.Material}) || k > 0 && c.Normal.Dot(ray.Dir)*got[k-1].Normal.Dot(ray.Dir) >= 0 {
					t.Fatalf("%v: crossing %d is %v, want it at %g", ray, k, c, want[k])
				}
				for _, start := range []float64{after, math.Nextafter(c.T, 0)} {
					if next, found := r.CastBetween(ray, start, math.Inf(1)); !found || next.T != c.T {
						t.Fatalf("%v: after %g comes %v, want %v", ray, start, next, c)
					}
				}
				if early, found := r.CastBetween(ray, after, c.T); found {
					t.Fatalf("%v: found %v beyond the limit", ray, early)
				}
				after = c.T
			}
		}
	})
}

func TestRegionCastSurvivesOddRays(t *testing.T) {
	r := emptyRegion(testGrid)
	r.Fill(BallBrush(testGrid.Bounds().Center(), 1), nil)
	odd := []float64{0, 1, 3, 1e-320, -1e300, math.NaN(), math.Inf(1)}
	for i := range 7 * 7 * 7 * 7 {
		ray := geom.Ray{Origin: geom.V(odd[i%7], 4, odd[i/7%7]), Dir: geom.V(odd[i/49%7], 0, odd[i/343])}
		if c, found := r.Cast(ray); found && !(c.T > 0 && c.T < math.Inf(1)) {
			t.Fatalf("%v gives %v", ray, c)
		}
	}
	ray := geom.Ray{Origin: geom.V(-5, 4.1, 2.6), Dir: geom.V(1, 0, 0)}
	if n := testing.AllocsPerRun(10, func() { r.Cast(ray) }); n != 0 {
		t.Fatalf("a cast allocates %g times", n)
	}
}
