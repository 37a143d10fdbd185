package skeleton

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
	"github.com/hewn3d/hewn/planar"
)

// outline returns a random region. Those on a grid and the regular ones have many events at once.
func outline(t *testing.T, seed uint64) planar.Region {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 1))
	var loops [][]geom.Vec2
	for range 1 + random.IntN(6) {
		var loop []geom.Vec2
		switch at := geom.V2(float64(random.IntN(8)), float64(random.IntN(8))); seed % 4 {
		case 0:
			loop = planar.Rectangle(geom.Rect{Min: at, Max: at.Add(geom.V2(float64(1+random.IntN(6)), float64(1+random.IntN(6))))}).Loops()[0]
		case 1:
			loop = planar.Circle(at.Scale(float64(random.IntN(2))), float64(1+random.IntN(9)), 3+random.IntN(40)).Loops()[0]
		case 2:
			for range 4 {
				loop = append(loop, geom.V2(float64(random.IntN(6)), float64(random.IntN(6))))
			}
		default:
			for range 6 {
				loop = append(loop, geom.V2(random.Float64(), random.Float64()))
			}
		}
		loops = append(loops, loop)
	}
	region, err := planar.Fill(t.Context(), []planar.FillRule{planar.NonZero, planar.EvenOdd}[random.IntN(2)], loops...)
	if err != nil {
		t.Fatal(err)
	}
	return region.Transform(geom.Rotate(geom.V(0, 0, 1), float64(random.IntN(2)*random.IntN(90))))
}

func distanceToOutline(region planar.Region, p geom.Vec2) float64 {
	least := math.Inf(1)
	for _, loop := range region.Loops() {
		for i, a := range loop {
			edge := loop[(i+1)%len(loop)].Sub(a)
			least = min(least, a.Add(edge.Scale(min(max(p.Sub(a).Dot(edge)/edge.Dot(edge), 0), 1))).Sub(p).Len())
		}
	}
	return least
}

// With fans, the height is the distance to the outline, less at most what their facets cut off.
func TestRoofsAreClosedSlopeEvenlyAndFollowTheDistance(t *testing.T) {
	for seed := range uint64(4000) {
		region := outline(t, seed)
		for _, step := range []float64{360, 10} {
			mesh, err := Roof(t.Context(), region, step)
			if err != nil {
				t.Errorf("seed %d, step %g: %v", seed, step, err)
				continue
			}
			if open := halfedge.PairProper(mesh.Triangles, len(mesh.Vertices)).Open; open > 0 {
				t.Errorf("seed %d, step %g: %d edges are open", seed, step, open)
			}
			area := 0.0
			for i := range mesh.Triangles {
				a, b, c := mesh.Triangle(i)
				area += b.Sub(a).Cross(c.Sub(a)).Len() / 2
			}
			if want := region.Area() * (1 + math.Sqrt2); math.Abs(area-want) > 1e-5*want {
				t.Errorf("seed %d, step %g: the area is %g, want %g", seed, step, area, want)
			}
			for _, v := range mesh.Vertices {
				_, share := geom.SinCos(min(step/2, 90))
				if d := distanceToOutline(region, v.XY()); v.Z > d+1e-5 || v.Z < d*share-1e-5 {
					t.Errorf("seed %d, step %g: %v is %g from the outline", seed, step, v, d)
					break
				}
			}
		}
	}
}
