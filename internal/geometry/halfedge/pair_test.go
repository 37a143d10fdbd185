package halfedge_test

import (
	"math/rand/v2"
	"testing"

	"github.com/hewn3d/hewn/internal/geometry/halfedge"
)

// Few vertices make many edges crowded, and many triangles collapsed.
func TestPairingAgreesWithCounting(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		vertices := 3 + r.Uint32N(8)
		triangles, runs := make([][3]uint32, r.IntN(200)), map[[2]uint32]int{}
		for i := range triangles {
			v := [3]uint32{r.Uint32N(vertices), r.Uint32N(vertices), r.Uint32N(vertices)}
			triangles[i] = v
			for k := 0; k < 3 && !halfedge.IsCollapsed(v); k++ {
				runs[[2]uint32{v[k], v[(k+1)%3]}]++
			}
		}
		open, paired := 0, 0
		for ends, count := range runs {
			back := runs[[2]uint32{ends[1], ends[0]}]
			open += max(0, count-back)
			paired += min(count, back)
		}
		pairs := halfedge.PairProper(triangles, int(vertices))
		for i, twin := range pairs.Twins {
			if twin == halfedge.None {
				continue
			}
			paired--
			h := int32(i)
			if pairs.Twins[twin] != h || halfedge.IsCollapsed(triangles[h/3]) ||
				halfedge.From(triangles, h) != halfedge.To(triangles, twin) || halfedge.Edge(triangles, h) != halfedge.Edge(triangles, twin) {
				t.Fatalf("halfedges %d and %d of %v are paired", h, twin, triangles)
			}
		}
		if pairs.Open != open || paired != 0 {
			t.Fatalf("%d halfedges are open, want %d; %d more should have a twin", pairs.Open, open, paired)
		}
	}
}
