package bsp_test

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hewn3d/hewn/bsp"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
)

var ctx = context.Background()

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func box(x0, y0, z0, x1, y1, z1 float64, m *material.Material) *bsp.Solid {
	return must(bsp.Box(geom.Box{Min: geom.V(x0, y0, z0), Max: geom.V(x1, y1, z1)}, m))
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Fatalf("%s is %v, want %v", what, got, want)
	}
}

func randomPoint(rng *rand.Rand, reach float64) geom.Vec3 {
	return geom.V(2*rng.Float64()-1, 2*rng.Float64()-1, 2*rng.Float64()-1).Scale(reach)
}

// model is a solid beside a plain test of which points it holds.
type model struct {
	*bsp.Solid
	holds func(geom.Vec3) bool
}

// randomBrush returns a box with corners cut off. On the grid, brushes share many planes, lines and points.
func randomBrush(rng *rand.Rand, onGrid bool) model {
	center, turn := randomPoint(rng, 2), geom.Rotate(randomPoint(rng, 1), 360*rng.Float64())
	if onGrid {
		center, turn = geom.V(math.Round(center.X), math.Round(center.Y), math.Round(center.Z)), geom.Identity()
	}
	var sides []bsp.Side
	for i := range 6 + rng.IntN(4) {
		normal := geom.Vec3{}.With(i%3, float64(1-i/3*2))
		if i >= 6 {
			normal = geom.V(float64(1+rng.IntN(3)), float64(rng.IntN(5)-2), float64(rng.IntN(3)-1))
		}
		normal = turn.Vector(normal)
		sides = append(sides, bsp.Side{Plane: geom.Plane{Normal: normal, Offset: normal.Dot(center) + float64(1+rng.IntN(2))}})
	}
	return model{must(bsp.Convex(sides...)), func(p geom.Vec3) bool {
		for _, side := range sides {
			if side.Plane.Distance(p) > 0 {
				return false
			}
		}
		return true
	}}
}

func randomModel(rng *rand.Rand, depth int, onGrid bool) model {
	if depth == 0 {
		return randomBrush(rng, onGrid)
	}
	a, b, c := randomModel(rng, depth-1, onGrid), randomModel(rng, depth-1, onGrid), randomBrush(rng, onGrid)
	switch rng.IntN(5) {
	case 0:
		return model{must(bsp.Intersection(ctx, a.Solid, b.Solid)), func(p geom.Vec3) bool { return a.holds(p) && b.holds(p) }}
	case 1, 2:
		return model{must(bsp.Difference(ctx, a.Solid, b.Solid, c.Solid)), func(p geom.Vec3) bool { return a.holds(p) && !b.holds(p) && !c.holds(p) }}
	}
	return model{must(bsp.Union(ctx, a.Solid, b.Solid, c.Solid)), func(p geom.Vec3) bool { return a.holds(p) || b.holds(p) || c.holds(p) }}
}

// bumpyRing returns a closed ring of 2*n*n triangles that is nowhere flat.
func bumpyRing(n int) *geom.Mesh {
	mesh := &geom.Mesh{}
	at := func(i, j int) uint32 { return uint32(i%n*n + j%n) }
	for i := range n {
		for j := range n {
			u, v := 2*math.Pi*(float64(i)+0.1)/float64(n), 2*math.Pi*(float64(j)+0.2)/float64(n)
			r := 0.7 + 0.1*math.Sin(5*u+v)*math.Cos(3*v)
			mesh.Vertices = append(mesh.Vertices, geom.V((2+r*math.Cos(v))*math.Cos(u), (2+r*math.Cos(v))*math.Sin(u), r*math.Sin(v)))
			mesh.Triangles = append(mesh.Triangles, [3]uint32{at(i, j), at(i+1, j), at(i+1, j+1)}, [3]uint32{at(i, j), at(i+1, j+1), at(i, j+1)})
		}
	}
	return mesh
}

// closedMesh returns the boundary, having checked that it is closed and holds the volume of the cells.
func closedMesh(t *testing.T, s *bsp.Solid) *geom.Mesh {
	t.Helper()
	mesh := must(s.Mesh(ctx))
	balance := map[[2]uint32]int{}
	for _, triangle := range mesh.Triangles {
		for i, from := range triangle {
			balance[[2]uint32{from, triangle[(i+1)%3]}]++
			balance[[2]uint32{triangle[(i+1)%3], from}]--
		}
	}
	for edge, net := range balance {
		if net != 0 {
			t.Fatalf("edge %v has no partner", edge)
		}
	}
	near(t, "the mesh's volume", mesh.Volume(), s.Volume(), 1e-9*(1+s.Volume()))
	return mesh
}
