package bsp_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hewn3d/hewn/bsp"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
)

// brushLevel returns n brushes: rooms on a grid, each a floor, two walls and a ramp, flush with the next.
func brushLevel(n int) (brushes []*bsp.Solid) {
	stone, wood := &material.Material{Name: "stone"}, &material.Material{Name: "wood"}
	side := int(math.Ceil(math.Sqrt(float64(n) / 4)))
	for room := 0; len(brushes) < n; room++ {
		x, y, height := float64(room%side*8), float64(room/side*8), float64(3+room%3)
		ramp := must(bsp.Convex(
			bsp.Side{Plane: geom.Plane{Normal: geom.V(0, 0, -1)}, Material: wood},
			bsp.Side{Plane: geom.Plane{Normal: geom.V(0, -1, 0), Offset: -y - 3}, Material: wood},
			bsp.Side{Plane: geom.Plane{Normal: geom.V(0, 1, 0), Offset: y + 5}, Material: wood},
			bsp.Side{Plane: geom.Plane{Normal: geom.V(-1, 0, 0), Offset: -x - 1}, Material: wood},
			bsp.Side{Plane: geom.Plane{Normal: geom.V(1, 0, 2), Offset: x + 5}, Material: wood}))
		brushes = append(brushes, box(x, y, -1, x+8, y+8, 0, stone), box(x, y, 0, x+1, y+8, height, stone), box(x, y, 0, x+8, y+1, height, wood), ramp)
	}
	return brushes[:n]
}

func doorway() *bsp.Solid { return box(43, 39, 0, 45, 42, 2.5, nil) }

// Allocations stand in for work here: both operations spend their time cutting cells.
func TestCarvingIsLocalAndLeavesTheLevelAlone(t *testing.T) {
	brushes := brushLevel(2500)
	var level, carved *bsp.Solid
	building := testing.AllocsPerRun(1, func() { level = must(bsp.Union(ctx, brushes...)) })
	before := level.Volume()
	carving := testing.AllocsPerRun(1, func() { carved = must(bsp.Difference(ctx, level, doorway())) })
	if carving > building/100 {
		t.Errorf("carving allocates %v times and building %v", carving, building)
	}
	near(t, "the level's volume", level.Volume(), before, 0)
	near(t, "the carved volume", carved.Volume(), before-5, 1e-6)
}

func BenchmarkBuildLevel(b *testing.B) {
	brushes := brushLevel(10000)
	for b.Loop() {
		must(bsp.Union(ctx, brushes...))
	}
}

func BenchmarkCarveLevel(b *testing.B) {
	level := must(bsp.Union(ctx, brushLevel(10000)...))
	for b.Loop() {
		if must(bsp.Difference(ctx, level, doorway())).Contains(geom.V(44, 40.5, 1)) {
			b.Fatal("the doorway is not open")
		}
	}
}

func BenchmarkFromMesh(b *testing.B) {
	ring := bumpyRing(224)
	for b.Loop() {
		must(bsp.FromMesh(ctx, ring, bsp.Options{}))
	}
}

func BenchmarkMesh(b *testing.B) {
	level := must(bsp.Union(ctx, brushLevel(10000)...))
	for b.Loop() {
		must(level.Mesh(ctx))
	}
}

func BenchmarkTrace(b *testing.B) {
	level := must(bsp.Union(ctx, brushLevel(10000)...))
	for name, size := range map[string]float64{"point": 0, "sphere": 0.25, "box": 0.5} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			trace, rng := movers[size], rand.New(rand.NewPCG(1, 1))
			for b.Loop() {
				from := geom.V(float64(rng.IntN(50)*8+6), float64(rng.IntN(50)*8+6), 1)
				if trace(level, from, from.Add(randomPoint(rng, 3))).StartSolid {
					b.Fatal("the start is not free")
				}
			}
		})
	}
}
