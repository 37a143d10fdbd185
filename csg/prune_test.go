package csg_test

import (
	"context"
	"fmt"
	"math"
	"testing"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/internal/testutil/csgtest"
	"github.com/hewn3d/hewn/internal/testutil/shapes"
)

func TestPruningKeepsTheShapeWithinTheCell(t *testing.T) {
	for seed := range uint64(60) {
		r := shapes.Random(seed)
		solid := csgtest.Expression(r, int(seed%4), true)
		for range 30 {
			center, reach := shapes.Point(r, 1), math.Pow(10, -2*r.Float64())
			pruned, err := csg.Prune(t.Context(), solid.Solid, geom.BoxOf(center).Grow(reach))
			if err != nil {
				t.Fatal(err)
			}
			for range 30 {
				p := center.Add(shapes.Point(r, reach))
				whole, _ := csg.Contains(t.Context(), solid.Solid, p)
				if inside, err := csg.Contains(t.Context(), pruned, p); err != nil || inside != solid.Inside(p) || whole != inside {
					t.Fatalf("seed %d, at %v: pruned says %v, whole %v, error %v", seed, p, inside, whole, err)
				}
			}
		}
	}
}

func TestPruningLeavesOnlyWhatIsNear(t *testing.T) {
	pruned, err := csg.Prune(t.Context(), csgtest.Plate(50), geom.Box{Min: geom.V(0.001, 0.001, 0.05), Max: geom.V(0.039, 0.039, 0.2)})
	if n := graph.Of(pruned).Count; err != nil || n != 2 {
		t.Errorf("%g primitives are left, with error %v", n, err)
	}
}

func TestConvexChecksItsMesh(t *testing.T) {
	if planes := graph.Of(csg.Convex(shapes.Octahedron(4))).Planes; len(planes) != 8 {
		t.Errorf("an octahedron has %d planes", len(planes))
	}
	open, cube := shapes.Octahedron(1), shapes.Cuboid(geom.Box{Max: geom.V(1, 1, 1)})
	open.Triangles = open.Triangles[1:]
	for name, m := range map[string]*geom.Mesh{"dented": shapes.Blob(8, 0.3), "open": open, "nested": geom.Join(cube, cube.Transform(geom.Scale(geom.V(2, 2, 2))))} {
		if kind := graph.Of(csg.Convex(m)).Kind; kind != graph.Mesh {
			t.Errorf("%s: got kind %d", name, kind)
		}
	}
}

func TestFaultsTravelUpTheGraph(t *testing.T) {
	nan, one := math.NaN(), geom.V(1, 1, 1)
	for i, bad := range []csg.Solid{
		csg.Box(one, geom.Vec3{}), csg.Sphere(one, nan), csg.Cylinder(one, geom.V(nan, 0, 0), 1), csg.Cone(one, one.Neg(), 1, -1), csg.Torus(-1, 1),
		csg.Halfspace(geom.Vec3{}, 1), csg.Mesh(&geom.Mesh{Triangles: [][3]uint32{{0, 1, 2}}}), csg.Sphere(one, 1).Transform(geom.Translate(geom.V(nan, 0, 0))),
	} {
		if csg.Difference(csg.Solid{}, csg.Union(csg.Sphere(one, 1), bad.WithLabel("x")).Transform(geom.Translate(one))).Err() == nil {
			t.Errorf("fault %d is lost", i)
		}
	}
}

func ExampleContains() {
	die := csg.Difference(csg.Box(geom.V(-1, -1, -1), geom.V(1, 1, 1)), csg.Sphere(geom.V(0, 0, 1), 0.3))
	fmt.Println(csg.Contains(context.Background(), die, geom.V(0, 0, 0.5)))
	fmt.Println(csg.Contains(context.Background(), die, geom.V(0, 0, 0.9)))
	// Output:
	// true <nil>
	// false <nil>
}
