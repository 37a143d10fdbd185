package raytrace_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/ray/raytree"
	"github.com/hewn3d/hewn/internal/testutil/csgtest"
	"github.com/hewn3d/hewn/internal/testutil/shapes"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/raytrace"
)

func tracerOf(t testing.TB, objects ...csg.Solid) *raytrace.Tracer {
	t.Helper()
	tracer, err := raytrace.New(t.Context(), objects, raytrace.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return tracer
}

// awkwardRay returns an ordinary ray, or one that starts at a corner of a cell, runs along a cell's
// face or edge, or has zero components.
func awkwardRay(r *rand.Rand, cells []raytrace.Cell) geom.Ray {
	ray := geom.Ray{Origin: shapes.Point(r, 2.5)}
	ray.Dir = shapes.Point(r, 1).Sub(ray.Origin).Unit()
	if r.IntN(2) == 0 && len(cells) > 0 {
		cell := cells[r.IntN(len(cells))]
		ray.Origin = cell.Transform.Point(cell.Box.Corner(r.IntN(8)))
		if r.IntN(4) == 0 {
			ray.Dir = cell.Box.Center().Sub(cell.Box.Corner(r.IntN(8))).Unit() // through more corners
		}
	}
	for range r.IntN(3) {
		ray.Dir = ray.Dir.With(r.IntN(3), math.Copysign(0, r.Float64()-0.5)).Unit()
	}
	return ray
}

func TestCrossingsEqualTheFormula(t *testing.T) {
	for seed := range uint64(120) {
		r := shapes.Random(seed)
		solid := csgtest.Expression(r, 1+int(seed%4), seed%2 == 0)
		if seed%10 == 0 { // enough operands to be indexed
			var cutters []csgtest.Solid
			for range 150 {
				cutters = append(cutters, csgtest.Primitive(r).Placed(geom.Scale(geom.V(0.3, 0.3, 0.3)).Then(geom.Translate(shapes.Point(r, 1)))))
			}
			solid = csgtest.Union(csgtest.Difference(solid, csgtest.Union(cutters[:100]...)), csgtest.Union(cutters[100:]...))
		}
		tracer := tracerOf(t, solid.Solid)
		var cells []raytrace.Cell
		for cell := range tracer.Cells(-1) {
			cells = append(cells, cell)
		}
		for range 150 {
			ray := awkwardRay(r, cells)
			if problem := checkCrossings(tracer, solid, ray); problem != "" {
				t.Fatalf("seed %d, ray %v: %s", seed, ray, problem)
			}
		}
	}
}

func checkCrossings(tracer *raytrace.Tracer, solid csgtest.Solid, ray geom.Ray) string {
	hits := tracer.Crossings(ray, nil)
	first, found := tracer.Cast(ray)
	if found != (len(hits) > 0) || found && math.Abs(first.T-hits[0].T) > 1e-12 {
		return "Cast differs from Crossings"
	}
	if found && (tracer.Occluded(ray, first.T*0.999) || !tracer.Occluded(ray, first.T*1.001)) {
		return "Occluded differs from Cast"
	}
	for _, hit := range hits {
		step := hit.Normal.Scale(1e-8 * (1 + hit.T))
		if solid.Inside(hit.Point.Add(step)) || !solid.Inside(hit.Point.Sub(step)) || hit.Point.Sub(ray.At(hit.T)).Len() > 1e-9*(1+hit.T) {
			return "a crossing is not on the surface, or faces in"
		}
	}
	inside := solid.Inside(ray.At(1e-7))
	for along := 0.01; along < 6; along += 0.03 {
		for ; len(hits) > 0 && hits[0].T < along; hits = hits[1:] {
			if inside != (hits[0].Normal.Dot(ray.Dir) > 0) {
				return "crossings do not alternate"
			}
			inside = !inside
		}
		if inside != solid.Inside(ray.At(along)) {
			return "a crossing is missing"
		}
	}
	return ""
}

// lattice returns an expression of boxes with whole-number corners, as boxes, polyhedra and meshes,
// each placed by itself so that rounding differs.
func lattice(r *rand.Rand, depth int, frame geom.Transform) csgtest.Solid {
	if depth > 0 {
		a, b := lattice(r, depth-1, frame), lattice(r, depth-1, frame)
		return [...]csgtest.Solid{csgtest.Union(a, b), csgtest.Union(a, b), csgtest.Difference(a, b), csgtest.Intersection(a, b)}[r.IntN(3+depth%2)]
	}
	whole := func(n int) geom.Vec3 { return geom.V(float64(r.IntN(n)), float64(r.IntN(n)), float64(r.IntN(n))) }
	low, box := whole(4), geom.Box{Max: whole(4).Add(geom.V(1, 1, 1))}
	solid := [...]csg.Solid{csg.Box(box.Min, box.Max), csg.Convex(shapes.Cuboid(box)), csg.Mesh(shapes.Cuboid(box))}[r.IntN(3)]
	return csgtest.Solid{Solid: solid.Transform(geom.Translate(low).Then(frame)), Inside: func(p geom.Vec3) bool { return box.Contains(p.Sub(low)) }}
}

func TestFlushFacesLeaveNoWallsOrSkins(t *testing.T) {
	for seed := range uint64(60) {
		r := shapes.Random(seed)
		frame := [...]geom.Transform{geom.Identity(), geom.Scale(geom.V(0.1, -0.1, 0.1)), shapes.Rotation(r),
			shapes.Rotation(r).Then(geom.Translate(geom.V(1e5, 0, 0))), geom.Scale(geom.V(1e-9, 1e-9, 1e-9))}[seed%5]
		solid := lattice(r, 5, frame)
		tracer := tracerOf(t, solid.Solid)
		for i := range 300 {
			// Half of the rays run along an axis, within faces and edges.
			ray := geom.Ray{Origin: geom.V(float64(r.IntN(16))/2, float64(r.IntN(16))/2, -1), Dir: geom.V(0, 0, 1)}
			if i%2 == 0 {
				ray.Origin, ray.Dir = ray.Origin.Add(shapes.Point(r, 0.5)), ray.Dir.Add(shapes.Point(r, 0.3))
			}
			hits := tracer.Crossings(frame.Ray(ray), nil)
			for k := 1; k < len(hits) && i%2 == 1; k++ {
				if hits[k].T-hits[k-1].T < 0.5 {
					t.Fatalf("seed %d, ray %v: a skin at %g", seed, ray, hits[k].T)
				}
			}
			for _, hit := range hits {
				if i%2 == 0 && solid.Inside(ray.At(hit.T-1e-5)) == solid.Inside(ray.At(hit.T+1e-5)) {
					t.Fatalf("seed %d, ray %v: a wall at %g", seed, ray, hit.T)
				}
			}
			for along, passed := 0.5, 0; along < 10; along++ {
				for passed < len(hits) && hits[passed].T < along {
					passed++
				}
				filled := 0
				for corner := range 8 {
					if solid.Inside(geom.BoxOf(ray.At(along)).Grow(1e-3).Corner(corner)) {
						filled++
					}
				}
				if filled == 8 && passed%2 == 0 || filled == 0 && passed%2 == 1 {
					t.Fatalf("seed %d, ray %v: wrong side at %g", seed, ray, along)
				}
			}
		}
	}
}

func TestASolidLessItselfIsEmpty(t *testing.T) {
	for seed := range uint64(40) {
		r := shapes.Random(seed)
		a, turn := csgtest.Expression(r, 1, false).Solid, shapes.Rotation(r)
		back, _ := turn.Inverse()
		tracer := tracerOf(t, csg.Difference(a, a), csg.Difference(a, a.Transform(turn).Transform(back)))
		for range 200 {
			if hit, ok := tracer.Cast(awkwardRay(r, nil)); ok {
				t.Fatalf("seed %d: hit %+v", seed, hit)
			}
		}
	}
}

func TestAHoleAsLongAsItsPlateGoesThrough(t *testing.T) {
	tracer := tracerOf(t, csgtest.Plate(5))
	if hit, ok := tracer.Cast(geom.Ray{Origin: geom.V(0.01, 0.02, 3), Dir: geom.V(0, 0, -1)}); ok {
		t.Errorf("the hole is closed at %v", hit.Point)
	}
	if hit, _ := tracer.Cast(geom.Ray{Origin: geom.V(0.2, 0.2, 3), Dir: geom.V(0, 0, -2)}); math.Abs(hit.T-1.45) > 1e-15 || hit.Normal != geom.V(0, 0, 1) {
		t.Errorf("the plate is hit at %+v", hit)
	}
}

func TestSpawnedRaysMissTheirOwnSurface(t *testing.T) {
	one := geom.V(1, 1, 1)
	convex := []csg.Solid{csg.Sphere(geom.V(0.1, 0, 0), 1), csg.Box(one.Neg(), one), csg.Cone(one.Neg(), one, 1, 0.3),
		csg.Mesh(shapes.Octahedron(6)), csg.Convex(shapes.Octahedron(1)), csg.Intersection(csg.Mesh(shapes.Octahedron(3)), csg.Halfspace(one, 0.3))}
	r := shapes.Random(1)
	for exponent := -8; exponent <= 8; exponent += 2 {
		scale := geom.Scale(one.Scale(math.Pow(10, float64(exponent))))
		frame := shapes.Rotation(r).Then(geom.Translate(shapes.Point(r, 30))).Then(scale)
		for k, solid := range append(convex, csg.Mesh(shapes.Octahedron(6).Transform(scale))) {
			if k == len(convex) {
				frame = scale
			} else {
				solid = solid.Transform(frame)
			}
			tracer := tracerOf(t, solid)
			rays, hits := make([]geom.Ray, 100), make([]raytrace.Hit, 100)
			for i := range rays {
				from := shapes.Direction(r).Scale(math.Pow(10, 1+5*r.Float64()))
				rays[i] = frame.Ray(geom.Ray{Origin: from, Dir: shapes.Point(r, 0.1).Sub(from)})
			}
			tracer.CastBatch(rays, hits)
			for i, hit := range hits {
				if !hit.Found() {
					t.Fatalf("scale 1e%d, solid %d: a miss", exponent, k)
				}
				along, _ := hit.Normal.Basis()
				rays[i] = hit.Spawn(along.Add(hit.Normal.Scale(math.Pow(10, -4*r.Float64()))))
			}
			tracer.CastBatch(rays, hits)
			for i, ray := range rays {
				if hits[i].Found() || tracer.Occluded(ray, math.Inf(1)) {
					t.Fatalf("scale 1e%d, solid %d: the surface shadows itself", exponent, k)
				}
			}
		}
	}
}

func TestCutFacesTakeTheMaterialOfWhatWasCut(t *testing.T) {
	red, blue, gold, outer := &material.Material{Name: "red"}, &material.Material{Name: "blue"}, &material.Material{Name: "gold"}, &material.Material{Name: "outer"}
	left, right := csg.Box(geom.V(-2, -1, 0), geom.V(0, 1, 1)), csg.Box(geom.V(0, -1, 0), geom.V(2, 1, 1))
	both, lid := csg.Union(left.WithMaterial(red), right.WithMaterial(blue)), csg.Box(geom.V(-3, -3, 0.5), geom.V(3, 3, 3))
	bump := csg.Sphere(geom.V(-1, 0, 0.5), 0.2)
	for name, c := range map[string]struct {
		solid       csg.Solid
		left, right *material.Material
	}{
		"two materials":         {csg.Difference(both, lid), red, blue},
		"the cutter's own":      {csg.Difference(both, lid.WithMaterial(gold)), gold, gold},
		"before an outer one":   {csg.Difference(csg.Union(left.WithMaterial(red), right), lid).WithMaterial(outer), red, outer},
		"in an intersection":    {csg.Intersection(both, csg.Halfspace(geom.V(0, 0, 1), 0.5)), red, blue},
		"cut twice":             {csg.Difference(csg.Difference(both, lid.Transform(geom.Translate(geom.V(0, 0, 0.2))).WithMaterial(gold)), lid), red, blue},
		"a cutter that is cut":  {csg.Difference(both, csg.Difference(lid, bump)), red, blue},
		"a painted one that is": {csg.Difference(both, csg.Difference(lid.WithMaterial(gold), bump)), gold, gold},
		"flush tops":            {csg.Union(left.WithMaterial(red), csg.Box(geom.V(-2, -1, 0), geom.V(2, 1, 1)).WithMaterial(blue)), red, blue},
	} {
		tracer := tracerOf(t, c.solid)
		for x, want := range map[float64]*material.Material{-1: c.left, 1: c.right} {
			if hit, _ := tracer.Cast(geom.Ray{Origin: geom.V(x, 0, 5), Dir: geom.V(0, 0, -1)}); hit.Material != want {
				t.Errorf("%s, at %g: got %v, want %s", name, x, hit.Material, want.Name)
			}
		}
	}
}

func TestFaultsNameTheirObject(t *testing.T) {
	open := shapes.Octahedron(1)
	open.Triangles = open.Triangles[:4]
	ball := csg.Sphere(geom.Vec3{}, 1)
	for want, bad := range map[string]csg.Solid{"radius": csg.Union(ball, csg.Sphere(geom.Vec3{}, -1)), "open": csg.Difference(ball, csg.Mesh(open))} {
		strict := brep.WithRepair(t.Context(), brep.RepairOptions{Strict: true}, nil)
		_, err := raytrace.New(strict, []csg.Solid{csg.Mesh(open), bad}, raytrace.Options{})
		if fault := new(raytrace.ObjectError); !errors.As(err, &fault) || fault.Object != 1 || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a fault of object 1 that says %q", err, want)
		}
	}
}

func TestACancelledBuildCanBeRepeated(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	plate := csgtest.Plate(10)
	if _, err := raytrace.New(ctx, []csg.Solid{plate}, raytrace.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if !tracerOf(t, plate).Occluded(geom.Ray{Origin: geom.V(0, 0, 1), Dir: geom.V(0, 0, -1)}, 2) {
		t.Error("the plate is gone")
	}
}

func TestUnboundedSolidsWithFacesOnTheirBounds(t *testing.T) {
	floor := csg.Halfspace(geom.V(0, 0, 1), 0)
	slab := csg.Difference(floor, csg.Halfspace(geom.V(0, 0, 1), -1))
	for i, solid := range []csg.Solid{floor, slab, csg.Difference(floor, csg.Sphere(geom.Vec3{}, 1e-9)), csg.Intersection(floor, csg.Halfspace(geom.V(1, 1, 0), 50))} {
		for _, height := range []float64{1e-6, 9, 1e6} {
			if hit, _ := tracerOf(t, solid).Cast(geom.Ray{Origin: geom.V(5, 0, height), Dir: geom.V(0, 0, -1)}); math.Abs(hit.T-height) > 1e-12*height+1e-20 {
				t.Errorf("solid %d is met from %g at %g", i, height, hit.T)
			}
		}
	}
}

func TestWavesFindTheSameCrossingsAsSingleRays(t *testing.T) {
	for seed := range uint64(60) {
		r := shapes.Random(seed)
		solid, frame := csgtest.Expression(r, 2+int(seed%3), false).Solid, geom.Identity()
		switch seed % 6 {
		case 0:
			solid = lattice(r, 6, geom.Translate(geom.V(-4, -4, -4)).Then(geom.Scale(geom.V(0.25, 0.25, 0.25)))).Solid
		case 1:
			solid = csgtest.Plate(12)
		case 2: // small and far away within its own tree
			frame = geom.Translate(geom.V(3e4, 0, 0)).Then(geom.Scale(geom.V(1e-7, 1e-7, 1e-7)))
			solid = csg.Union(solid.Transform(frame), csg.Sphere(geom.Vec3{}, 1).Transform(frame))
		}
		tracers := eachKernel(t, solid)
		cells := slices.Collect(tracers[0].Cells(-1))
		rays, want := make([]geom.Ray, 1500), make([]raytrace.Hit, 1500)
		for i := range rays {
			rays[i] = awkwardRay(r, cells)
			if seed%6 == 2 {
				rays[i] = frame.Ray(awkwardRay(r, nil))
			}
			if i > 0 && want[i-1].Found() && i%3 == 0 {
				rays[i] = want[i-1].Spawn(shapes.Direction(r))
			}
			want[i], _ = tracers[0].Cast(rays[i])
		}
		for _, tracer := range tracers {
			hits, blocked := make([]raytrace.Hit, len(rays)), make([]bool, len(rays))
			tracer.CastBatch(rays, hits)
			tracer.OccludedBatch(rays, nil, blocked)
			for i, hit := range hits {
				if blocked[i] != want[i].Found() || hit.T != want[i].T || hit.Found() && hit != want[i] {
					t.Fatalf("seed %d, %s, ray %v: got %+v, want %+v", seed, tracer.Kernel(), rays[i], hit, want[i])
				}
			}
		}
	}
}

// flushDiscs returns an expression of upright cylinders, cones and tori whose ends are at whole heights.
func flushDiscs(r *rand.Rand, depth int) csg.Solid {
	if depth > 0 {
		a, b := flushDiscs(r, depth-1), flushDiscs(r, depth-1)
		return [...]csg.Solid{csg.Union(a, b), csg.Difference(a, b)}[r.IntN(2)]
	}
	low := shapes.Point(r, 0.4).XY().WithZ(float64(r.IntN(2) - 1))
	radius := 0.2 + r.Float64()
	if r.IntN(5) == 0 {
		return csg.Torus(radius, 0.3).Transform(geom.Translate(low))
	}
	return csg.Cone(low, low.Add(geom.V(0, 0, float64(1+r.IntN(2)))), radius, radius*float64(r.IntN(3))/2)
}

func TestFineTreesFindTheSameCrossings(t *testing.T) {
	for seed := range uint64(30) {
		r := shapes.Random(seed)
		solid := csgtest.Expression(r, 3, seed%2 == 0).Solid
		if seed%3 > 0 {
			solid = flushDiscs(r, 3)
		}
		coarse := tracerOf(t, solid)
		fine, err := raytrace.New(raytree.WithFine(t.Context()), []csg.Solid{solid}, raytrace.Options{})
		if err != nil {
			t.Fatal(err)
		}
		rays, hits := make([]geom.Ray, 1000), make([]raytrace.Hit, 1000)
		for i := range rays {
			rays[i] = awkwardRay(r, nil)
		}
		fine.CastBatch(rays, hits)
		for i, ray := range rays {
			want, found := coarse.Cast(ray)
			if found != hits[i].Found() || found && (math.Abs(hits[i].T-want.T) > 1e-9 || hits[i].Normal.Dot(want.Normal) < 0.999) {
				t.Fatalf("seed %d, ray %v: got %+v, want %+v", seed, ray, hits[i], want)
			}
		}
	}
}

func TestAFineTreeIsEmptyAcrossTheMouthOfAHole(t *testing.T) {
	top := geom.V(0, 0, 1)
	washer := csg.Difference(csg.Cylinder(geom.Vec3{}, top, 4), csg.Cylinder(geom.Vec3{}, top, 3))
	tracer, err := raytrace.New(raytree.WithFine(t.Context()), []csg.Solid{washer}, raytrace.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for cell := range tracer.Cells(-1) {
		if cell.Leaf && cell.Items > 0 && cell.Box.Contains(top) {
			t.Errorf("%+v is not empty", cell)
		}
	}
}
