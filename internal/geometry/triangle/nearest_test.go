package triangle

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hewn3d/hewn/geom"
)

func TestNearestPairBeatsSamples(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	// Points of a small grid are often in line, parallel or the same.
	point := func() geom.Vec3 { return geom.V(float64(rng.IntN(3)), float64(rng.IntN(3)), float64(rng.IntN(3))) }
	for range 1500 {
		triangle, segment := Triangle{point(), point(), point()}, Segment{point(), point()}
		const n = 12
		least := math.Inf(1)
		for i := range (n + 1) * (n + 1) * (n + 1) {
			u, v, w := float64(i%(n+1))/n, float64(i/(n+1)%(n+1))/n, float64(i/(n+1)/(n+1))/n
			least = min(least, triangle[0].Lerp(triangle[1], u).Lerp(triangle[2], v).Sub(segment[0].Lerp(segment[1], w)).Len())
		}
		p, q := triangle.NearestPair(segment)
		if got := p.Sub(q).Len(); got > least+1e-12 || got < least-0.25 || segment.Nearest(q).Sub(q).Len() > 1e-12 || triangle.Nearest(p).Sub(p).Len() > 1e-12 {
			t.Fatalf("%v and %v are nearest at %v and %v, but samples come within %v", triangle, segment, p, q, least)
		}
	}
}
