package csg_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/testutil/shapes"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/raytrace"
)

func boundaryOf(t *testing.T, s csg.Solid, tolerance float64) *brep.Solid {
	t.Helper()
	b, err := csg.ToBrep(t.Context(), s, csg.Options{Tolerance: tolerance})
	if err == nil {
		err = b.Validate()
	}
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func brick(x0, y0, z0, x1, y1, z1 float64) csg.Solid {
	return csg.Box(geom.V(x0, y0, z0), geom.V(x1, y1, z1))
}

func TestToBrepKeepsWithinTheTolerance(t *testing.T) {
	const tolerance = 0.004
	apple := 2 * math.Pi * (0.5*(math.Pi-math.Acos(0.5)+0.5*math.Sqrt(0.75)) + 2.0/3*math.Pow(0.75, 1.5))
	for name, c := range map[string]struct {
		solid  csg.Solid
		volume float64
		genus  int
	}{
		"sphere":     {csg.Sphere(geom.V(1, 2, 3), 2), 32 * math.Pi / 3, 0},
		"ellipsoid":  {csg.Sphere(geom.Vec3{}, 0.01).Transform(geom.Scale(geom.V(100, -200, 50))), 4 * math.Pi / 3, 0},
		"cylinder":   {csg.Cylinder(geom.V(0, 0, 0), geom.V(1, 2, 2), 1), 3 * math.Pi, 0},
		"cone":       {csg.Cone(geom.V(0, 0, 0), geom.V(0, 3, 0), 0, 1), math.Pi, 0},
		"torus":      {csg.Torus(2, 0.5), math.Pi * math.Pi, 1},
		"horn torus": {csg.Torus(1, 1), 2 * math.Pi * math.Pi, 0},
		"apple":      {csg.Torus(0.5, 1), apple, 0},
		"capsule":    {csg.Union(csg.Sphere(geom.Vec3{}, 1), csg.Cylinder(geom.Vec3{}, geom.V(0, 0, 2), 1)), 8 * math.Pi / 3, 0},
	} {
		b := boundaryOf(t, c.solid, tolerance)
		if lost := c.volume - b.Volume(); lost > tolerance*b.Area() || lost < tolerance*b.Area()/20 || b.Genus() != c.genus {
			t.Errorf("%s: volume %v of %v, genus %d", name, b.Volume(), c.volume, b.Genus())
		}
	}
	for _, tolerance := range []float64{-1, math.NaN(), 1e-300} {
		if _, err := csg.ToBrep(t.Context(), csg.Sphere(geom.Vec3{}, 1), csg.Options{Tolerance: tolerance}); err == nil || !strings.Contains(err.Error(), "tolerance") {
			t.Errorf("the tolerance %v gives %v", tolerance, err)
		}
	}
}

func TestToBrepLimitsTheFacetsOfAVastCutter(t *testing.T) {
	rod := csg.Cylinder(geom.V(0, -1, -1e9), geom.V(0, 2, -1e9), 1e9)
	if b := boundaryOf(t, csg.Difference(brick(-1, 0, -1, 1, 1, 1), rod), 0); math.Abs(b.Volume()-2) > 0.01 {
		t.Errorf("the volume is %v", b.Volume())
	}
}

func sponge(level int) csg.Solid {
	if level == 0 {
		return brick(0, 0, 0, 1, 1, 1)
	}
	var parts []csg.Solid
	for i := range 27 {
		if x, y, z := i%3, i/3%3, i/9; x%2+y%2+z%2 < 2 {
			at := geom.V(float64(x), float64(y), float64(z))
			parts = append(parts, sponge(level-1).Transform(geom.Translate(at).Then(geom.Scale(geom.V(1, 1, 1).Scale(1.0/3)))))
		}
	}
	return csg.Union(parts...)
}

func TestToBrepOfFlushSolids(t *testing.T) {
	turn, tenth := geom.Rotate(geom.V(1, 2, 3), 40), 0.1
	shifted := func(x float64) csg.Solid { return brick(0, 0, 0, 1, 1, 1).Transform(geom.Translate(geom.V(x, 0.5, 0))) }
	corner := csg.Intersection(csg.Halfspace(geom.V(-1, 0, 0), 0), csg.Halfspace(geom.V(0, -1, 0), 0), csg.Halfspace(geom.V(0, 0, -1), 0), csg.Halfspace(geom.V(1, 1, 1), 1))
	slant := csg.Halfspace(geom.V(1, 2, 3), 2)
	for name, c := range map[string]struct {
		solid        csg.Solid
		volume, area float64
		faces        int
	}{
		"0.1+0.2 meets 0.3":     {csg.Union(brick(0, 0, 0, 0.3, 1, 1), brick(tenth+0.2, 0, 0, 1, 1, 1)), 1, 6, 6},
		"no skin at 0.1+0.2":    {csg.Difference(brick(0, 0, 0, 1, 1, tenth+0.2), brick(0.5, 0, 0, 1, 1, 0.3)), 0.15, 1.9, 6},
		"turned as a whole":     {csg.Union(brick(0, 0, 0, 1, 1, 1), shifted(1)).Transform(turn), 2, 11, 10},
		"turned one by one":     {csg.Union(shifted(0).Transform(turn), shifted(1).Transform(turn), shifted(2).Transform(turn)), 3, 14, 6},
		"mirrored":              {csg.Union(shifted(0), shifted(0).Transform(geom.Mirror(geom.V(1, 0, 0)))), 2, 10, 6},
		"boxes meet at a point": {csg.Intersection(csg.Sphere(geom.V(1, 1, 1), 1), csg.Sphere(geom.V(-1, -1, -1), 1)), 0, 0, 0},
		"vast cutter":           {csg.Difference(brick(0, 0, 0, 1, 1, 1), brick(0.3, -1e15, -1e15, 1e15, 1e15, 1e15)), 0.3, 3.2, 6},
		"four halfspaces":       {corner, 1.0 / 6, 1.5 + math.Sqrt(0.75), 4},
		"both sides of a cut":   {csg.Union(csg.Intersection(shifted(0), slant), csg.Difference(shifted(0), slant)), 1, 6, 6},
		"sponge":                {sponge(2).Transform(turn), 400.0 / 729, 1056.0 / 81, 0},
	} {
		b := boundaryOf(t, c.solid, 0)
		if math.Abs(b.Volume()-c.volume) > 1e-11 || math.Abs(b.Area()-c.area) > 1e-11 || c.faces > 0 && b.NumFaces() != c.faces {
			t.Errorf("%s: volume %v, area %v, %d faces", name, b.Volume(), b.Area(), b.NumFaces())
		}
	}
}

func TestToBrepOfStackedCubes(t *testing.T) {
	rng, filled, faces := rand.New(rand.NewPCG(8, 9)), map[geom.Vec3]bool{}, 0
	var cubes []csg.Solid
	for i := range 512 {
		if at := geom.V(float64(i%8), float64(i/8%8), float64(i/64)); rng.IntN(4) > 0 {
			filled[at], faces = true, faces+6
			for axis := range 3 {
				if filled[at.With(axis, at.At(axis)-1)] {
					faces -= 2
				}
			}
			cubes = append(cubes, brick(0, 0, 0, 0.1, 0.1, 0.1).Transform(geom.Translate(at.Scale(0.1))))
		}
	}
	if b := boundaryOf(t, csg.Union(cubes...), 0); math.Abs(b.Volume()-float64(len(cubes))/1000) > 1e-12 || math.Abs(b.Area()-float64(faces)/100) > 1e-11 {
		t.Errorf("%d cubes with %d faces have volume %v and area %v", len(cubes), faces, b.Volume(), b.Area())
	}
}

func TestToBrepKeepsGivenCoordinates(t *testing.T) {
	given := []float64{0.1, 0.7, 1.3, 2.9}
	for _, v := range boundaryOf(t, csg.Difference(brick(0.1, 0.1, 0.1, 1.3, 1.3, 1.3), brick(0.7, 0.7, 0.7, 2.9, 2.9, 2.9)), 0).Mesh().Vertices {
		if !slices.Contains(given, v.X) || !slices.Contains(given, v.Y) || !slices.Contains(given, v.Z) {
			t.Errorf("a vertex is at %v", v)
		}
	}
}

func TestToBrepKeepsATinyPartFarFromALargeOne(t *testing.T) {
	parts := boundaryOf(t, csg.Union(brick(0, 0, 0, 2e-9, 1e-9, 1e-9), brick(0, 0, 0, 1e-9, 2e-9, 1e-9), brick(1e7, 0, 0, 2e7, 1, 1)), 0).Parts()
	if len(parts) != 2 || math.Abs(parts[1].Volume()/3e-27-1) > 1e-12 {
		t.Errorf("%d parts", len(parts))
	}
}

func TestToBrepOfAStarAndAPlate(t *testing.T) {
	s, volume := star(40)
	if b := boundaryOf(t, s, 0); math.Abs(b.Volume()-volume) > 1e-10 || len(b.Mesh().Triangles) != 32*40-4 {
		t.Errorf("the star has volume %v and %d triangles", b.Volume(), len(b.Mesh().Triangles))
	}
	if b := boundaryOf(t, plate(6), 0); b.Genus() != 36 || b.NumFaces() != 6+36*24 {
		t.Errorf("the plate has genus %d and %d faces", b.Genus(), b.NumFaces())
	}
}

func TestToBrepGivesCutFacesTheMaterialThatWasCut(t *testing.T) {
	red, blue, green := &material.Material{Name: "red"}, &material.Material{Name: "blue"}, &material.Material{Name: "green"}
	bar := csg.Union(brick(0, 0, 0, 1, 1, 2).WithMaterial(red), brick(1, 0, 0, 3, 1, 2).WithMaterial(blue))
	top, turn := brick(-1, -1, 1, 4, 2, 3), geom.Rotate(geom.V(0, 0, 1), 30)
	for name, c := range map[string]struct {
		solid csg.Solid
		areas [3]float64
	}{
		"plain cutter":        {csg.Difference(bar, top), [3]float64{5, 9, 0}},
		"outer material":      {csg.Difference(bar, top).WithMaterial(green), [3]float64{5, 9, 0}},
		"painted cutter":      {csg.Difference(bar, top.WithMaterial(green)), [3]float64{4, 7, 3}},
		"trimmed and turned":  {csg.Intersection(bar.Transform(turn), csg.Halfspace(geom.V(0, 0, 1), 1)), [3]float64{5, 9, 0}},
		"cavity":              {csg.Difference(bar, brick(1.25, 0.25, 1, 1.75, 0.75, 1.5)), [3]float64{8, 15.5, 0}},
		"cutter with a notch": {csg.Difference(bar, csg.Difference(top, brick(2, -2, 0, 5, 3, 4))), [3]float64{5, 13, 0}},
	} {
		areas := map[*material.Material]float64{}
		for f := range boundaryOf(t, c.solid, 0).Faces() {
			areas[f.Material()] += f.Area()
		}
		if geom.V(areas[red], areas[blue], areas[green]).Sub(geom.VecFrom(c.areas)).Len() > 1e-9 || areas[nil] > 0 {
			t.Errorf("%s: red %v, blue %v, green %v, none %v", name, areas[red], areas[blue], areas[green], areas[nil])
		}
	}
}

func TestToBrepFaults(t *testing.T) {
	for _, s := range []csg.Solid{csg.Halfspace(geom.V(0, 0, 1), 0), csg.Difference(csg.Halfspace(geom.V(1, 1, 1), 0), brick(0, 0, 0, 1, 1, 1))} {
		if _, err := csg.ToBrep(t.Context(), s, csg.Options{}); !errors.Is(err, csg.ErrUnbounded) {
			t.Errorf("got %v", err)
		}
	}
	cube := shapes.Box(geom.V(0, 0, 0), geom.V(1, 1, 1))
	cup := csg.Mesh(&geom.Mesh{Vertices: cube.Vertices, Triangles: cube.Triangles[2:]}).WithLabel("cup.stl")
	var open *brep.OpenError
	strict := brep.WithRepair(t.Context(), brep.RepairOptions{Strict: true}, nil)
	if _, err := csg.ToBrep(strict, csg.Union(cup, brick(0, 0, 0, 2, 2, 2)), csg.Options{}); !errors.As(err, &open) || !strings.HasPrefix(err.Error(), "cup.stl: ") {
		t.Errorf("got %v", err)
	}
}

func TestRaysHitASolidWhereTheyHitItsBoundary(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	point := func() geom.Vec3 { return geom.V(rng.Float64(), rng.Float64(), rng.Float64()) }
	primitive := func() csg.Solid {
		place := geom.Rotate(point(), 360*rng.Float64()).Then(geom.Translate(point()))
		return []csg.Solid{csg.Box(point().Neg(), point()), csg.Sphere(point(), 0.6), csg.Cone(point().Neg(), point(), 0.2, 0.5), csg.Torus(0.6, 0.25)}[rng.IntN(4)].Transform(place)
	}
	for round := range 6 {
		s := csg.Difference(csg.Union(primitive(), primitive(), primitive()), csg.Intersection(primitive(), csg.Halfspace(point(), 0.8)), primitive())
		var tracers [2]*raytrace.Tracer
		for i, form := range []csg.Solid{s, csg.FromBrep(boundaryOf(t, s, 5e-4))} {
			var err error
			if tracers[i], err = raytrace.New(t.Context(), []csg.Solid{form}, raytrace.Options{}); err != nil {
				t.Fatal(err)
			}
		}
		agree := 0
		for range 500 {
			away := point().Sub(point()).Unit()
			ray := geom.Ray{Origin: point().Add(away.Scale(5)), Dir: away.Neg()}
			a, hitA := tracers[0].Cast(ray)
			if b, hitB := tracers[1].Cast(ray); hitA == hitB && (!hitA || math.Abs(a.T-b.T) < 5e-3) {
				agree++
			}
		}
		if agree < 490 {
			t.Errorf("round %d: only %d rays of 500 agree", round, agree)
		}
	}
}
