package triangle_test

import (
	"math"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/triangle"
	"github.com/hewn3d/hewn/internal/testutil/shapes"
)

// On a small lattice, triangles often touch and lie in one plane, and those that are apart are well apart.
func TestMeetsAgreesWithDistance(t *testing.T) {
	random := shapes.Random(4)
	for range 30_000 {
		m, shared := &geom.Mesh{}, random.IntN(3)
		for range 6 {
			m.Vertices = append(m.Vertices, geom.V(float64(random.IntN(4)), float64(random.IntN(4)), float64(random.IntN(2))))
		}
		m.Triangles = [][3]uint32{{0, 1, 2}, [][3]uint32{{3, 4, 5}, {4, 0, 5}, {5, 1, 0}}[shared]}
		f, g := triangle.FaceOf(m, 0), triangle.FaceOf(m, 1)
		// The first loses a strip along what they share.
		a, b := triangle.Of(m, 0), triangle.Of(m, 1)
		parts := [][]triangle.Triangle{
			{a}, {{a[0].Lerp(a[1], 1e-3), a[1], a[2]}, {a[0].Lerp(a[1], 1e-3), a[2], a[0].Lerp(a[2], 1e-3)}},
			{{a[0].Lerp(a[2], 1e-3), a[1].Lerp(a[2], 1e-3), a[2]}},
		}[shared]
		gap := math.Inf(1)
		for _, part := range parts {
			for k := range 3 {
				p, q := part.NearestPair(triangle.Segment{b[k], b[(k+1)%3]})
				r, s := b.NearestPair(triangle.Segment{part[k], part[(k+1)%3]})
				gap = min(gap, p.Sub(q).Len(), r.Sub(s).Len())
			}
		}
		if want := gap < 1e-9 && !f.IsFlat() && !g.IsFlat(); f.Meets(&g) != want || g.Meets(&f) != want {
			t.Fatalf("%v and %v, sharing %d corners, are %g apart", a, b, shared, gap)
		}
	}
}
