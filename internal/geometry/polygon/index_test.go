package polygon

import (
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/quadtree"
)

// BenchmarkIndex gives the index of edges and two quadtrees the same job: to find that no two edges
// cross. Holes are short edges, which suit any index; the long slanted ones of a star suit rectangles least.
func BenchmarkIndex(b *testing.B) {
	ring := func(center geom.Vec2, corners int, radii ...float64) (loop []geom.Vec2) {
		for i := range corners {
			sin, cos := geom.SinCos(360 * float64(i) / float64(corners))
			loop = append(loop, center.Add(geom.V2(cos, sin).Scale(radii[i%len(radii)])))
		}
		return loop
	}
	var holes [][]geom.Vec2
	for i := range 256 {
		holes = append(holes, ring(geom.V2(float64(i%16), float64(i/16)), 32, 0.4))
	}
	for _, drawing := range []struct {
		name  string
		loops [][]geom.Vec2
	}{{"holes", holes}, {"star", [][]geom.Vec2{ring(geom.Vec2{}, 1024, 1, 0.5)}}} {
		var g Graph
		for _, loop := range drawing.loops {
			g.AddLoop(loop, 1)
		}
		g.sortPoints()
		g.arrange(false)
		b.Run(drawing.name+"/rectangles", func(b *testing.B) {
			for b.Loop() {
				crossed := false
				if err := g.nearPairs(b.Context(), Resolution, func(e, f int32) bool {
					crossed = crossed || g.crosses(g.edges[e], g.edges[f])
					return true
				}); err != nil || crossed {
					b.Fatal("edges cross", err)
				}
			}
		})
		var segments []quadtree.Segment
		for _, e := range g.edges {
			segments = append(segments, quadtree.Segment{A: g.points[e.from], B: g.points[e.to]})
		}
		for name, kind := range map[string]quadtree.PMKind{"PM3": quadtree.PM3, "PMR": quadtree.PMR} {
			b.Run(drawing.name+"/"+name, func(b *testing.B) {
				for b.Loop() {
					if _, err := quadtree.NewPM(b.Context(), geom.RectOf(), segments, quadtree.PMOptions{Kind: kind}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
