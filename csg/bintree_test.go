package csg_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/internal/testutil/csgtest"
	"github.com/hewn3d/hewn/internal/testutil/shapes"
)

var bintreeTilt = geom.Rotate(geom.V(1, 2, 3), 37).Then(geom.Translate(geom.V(0.3, -2, 1)))

type measured struct {
	solid  csg.Solid
	volume float64
}

func bintreeSpecimens() map[string]measured {
	v := geom.V
	rod := func(axis geom.Vec3, radius float64) csg.Solid {
		return csg.Cylinder(axis.Scale(-3), axis.Scale(3), radius)
	}
	cube, star := csg.Box(v(0, 0, 0), v(1, 1, 1)), shapes.Star(5, 0.5)
	prism := shapes.Star(4, 1)
	return map[string]measured{
		"napkin ring": {csg.Difference(csg.Sphere(geom.Vec3{}, 1), rod(v(0, 0, 1), 0.6)), 4 * math.Pi / 3 * 0.512},
		"torus":       {csg.Torus(1, 0.4), 2 * math.Pi * math.Pi * 0.16},
		"tricylinder": {csg.Intersection(rod(v(1, 0, 0), 1), rod(v(0, 1, 0), 1), rod(v(0, 0, 1), 1)), 8 * (2 - math.Sqrt2)},
		"cone":        {csg.Cone(v(0, 0, 0), v(0, 0, 2), 1, 0), 2 * math.Pi / 3},
		"half an egg": {csg.Intersection(csg.Sphere(geom.Vec3{}, 1).Transform(geom.Scale(v(1, -2, 0.7))), csg.Halfspace(v(1, 1, 1), 0)), 2 * math.Pi / 3 * 1.4},
		"notch":       {csg.Difference(cube, csg.Box(v(0.3, 0, 0.6), v(1, 1, 1))), 0.72},
		"two blocks":  {csg.Union(csg.Box(v(0, 0, 0), v(0.3, 1, 1)), csg.Box(v(0.3, 0, 0), v(1, 1, 1))), 1},
		"tetrahedron": {csg.Intersection(csg.Halfspace(v(1, 1, 1), 1), csg.Halfspace(v(1, -1, -1), 1), csg.Halfspace(v(-1, 1, -1), 1), csg.Halfspace(v(-1, -1, 1), 1)), 8.0 / 3},
		"prism":       {csg.Convex(prism), prism.Volume()},
		"mesh":        {csg.Mesh(star), star.Volume()},
	}
}

func TestVolumeBoundsHoldTheClosedForm(t *testing.T) {
	for name, c := range bintreeSpecimens() {
		for _, s := range []csg.Solid{c.solid, c.solid.Transform(bintreeTilt)} {
			width := math.Inf(1)
			for _, depth := range []int{1, 4, 7} {
				got, err := csg.VolumeBounds(t.Context(), s, csg.BintreeOptions{Depth: depth})
				if err != nil || !(got.Min <= c.volume && c.volume <= got.Max && got.Min <= got.Estimate && got.Estimate <= got.Max) {
					t.Fatalf("%s at depth %d: %+v misses %v: %v", name, depth, got, c.volume, err)
				}
				if depth == 7 && (got.Max-got.Min > width/6+1e-9 || math.Abs(got.Estimate/c.volume-1) > 3e-3) {
					t.Errorf("%s: %+v is too loose for %v", name, got, c.volume)
				}
				width = got.Max - got.Min
			}
		}
	}
}

func TestVolumeUnderAPlaneIsExact(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 200 {
		normal := geom.V(random.NormFloat64(), random.NormFloat64(), random.NormFloat64()).Abs().Add(geom.V(0.1, 0.1, 0.1))
		offset, want := random.Float64()*normal.Dot(geom.V(1, 1, 1)), 0.0
		for corner := range 8 { // the corner's tetrahedron, less those that stick out
			p := geom.Box{Max: geom.V(1, 1, 1)}.Corner(corner)
			want += math.Pow(-1, p.X+p.Y+p.Z) * math.Pow(max(0, offset-normal.Dot(p)), 3) / (6 * normal.X * normal.Y * normal.Z)
		}
		if i%10 == 0 {
			normal, want = geom.V(1e-15, 4, 0), min(1, offset/4)
		}
		s := csg.Intersection(csg.Box(geom.Vec3{}, geom.V(1, 1, 1)), csg.Halfspace(normal, offset))
		if got, err := csg.VolumeBounds(t.Context(), s, csg.BintreeOptions{}); err != nil || got.Min > want || got.Max < want || got.Max-got.Min > 1e-10 {
			t.Fatalf("under %v, %v: %+v, want %v: %v", normal, offset, got, want, err)
		}
	}
}

func TestSectionBounds(t *testing.T) {
	all := bintreeSpecimens()
	for _, c := range []struct {
		name    string
		z, area float64
	}{
		{"torus", 0, 1.6 * math.Pi}, {"napkin ring", 0.6, 0.28 * math.Pi}, {"cone", 0, math.Pi}, {"cone", 1, math.Pi / 4},
		{"notch", 0.6, 0.3}, {"notch", 0.5, 1}, {"notch", 1, 0}, {"notch", -1, 0}, {"mesh", 0.5, all["mesh"].volume},
	} {
		got, err := csg.SectionBounds(t.Context(), all[c.name].solid, c.z, csg.BintreeOptions{Depth: 11})
		if err != nil || got.Min > c.area || got.Max < c.area || got.Max-got.Min > 0.02*c.area || math.Abs(got.Estimate-c.area) > 3e-4*c.area {
			t.Errorf("%+v: got %+v, %v", c, got, err)
		}
	}
}

func TestBintreeLeavesAgreeWithTheSolid(t *testing.T) {
	s := csg.Difference(csg.Box(geom.V(-1, -1, -1), geom.V(1, 1, 1)), csg.Sphere(geom.Vec3{}, 1.3), csg.Halfspace(geom.V(1, -2, 3), -1))
	inside := func(p geom.Vec3) bool { return p.Len() > 1.3 && p.Dot(geom.V(1, -2, 3)) > -1 }
	options, volume, leaves := csg.BintreeOptions{Depth: 5}, 0.0, 0
	walked, err := csg.WalkBintree(t.Context(), s, options, func(leaf csg.BintreeLeaf) bool {
		volume, leaves = volume+leaf.Box.Volume(), leaves+1
		for i := range 8 {
			if leaf.Active == 0 && inside(leaf.Box.Grow(-1e-9).Corner(i)) != leaf.Full || leaf.Active > 0 && leaf.Box.Size().MaxAbs() != 1.0/16 {
				t.Fatalf("%+v is wrong", leaf)
			}
		}
		return true
	})
	if err != nil || volume != 8 || leaves != walked.Leaves || walked.Levels != 15 {
		t.Errorf("%d leaves fill %v: %+v, %v", leaves, volume, walked, err)
	}
	if counted, _ := csg.WalkBintree(parallel.WithWorkers(t.Context(), 3), s, options, nil); counted != walked {
		t.Errorf("counting gives %+v, walking %+v", counted, walked)
	}
	one, _ := csg.VolumeBounds(parallel.WithWorkers(t.Context(), 1), s, options)
	if many, _ := csg.VolumeBounds(parallel.WithWorkers(t.Context(), 5), s, options); one != many {
		t.Errorf("one worker gives %+v, and five %+v", one, many)
	}
	leaves = 0
	if _, err := csg.WalkBintree(t.Context(), s, options, func(csg.BintreeLeaf) bool { leaves++; return leaves < 7 }); err != nil || leaves != 7 {
		t.Errorf("the walk went on for %d leaves: %v", leaves, err)
	}
}

func TestBintreesOfRandomExpressions(t *testing.T) {
	random := shapes.Random(7)
	for round := range 60 {
		s, full := csgtest.Expression(random, 1+round%4, false), false
		_, err := csg.WalkBintree(t.Context(), s.Solid, csg.BintreeOptions{Depth: 4}, func(leaf csg.BintreeLeaf) bool {
			p := leaf.Box.Center().Add(shapes.Point(random, 0.499).Mul(leaf.Box.Size()))
			full = full || s.Inside(p)
			if leaf.Active == 0 && s.Inside(p) != leaf.Full {
				t.Fatalf("round %d: %+v is wrong at %v", round, leaf, p)
			}
			return true
		})
		if empty, failure := csg.IsEmpty(t.Context(), s.Solid, 0); err != nil || failure != nil || full && empty {
			t.Fatalf("round %d: empty is %v: %v, %v", round, empty, err, failure)
		}
		for range 20 {
			p := shapes.Point(random, 1)
			if empty, err := csg.IsEmpty(t.Context(), csg.Intersection(s.Solid, csg.Sphere(p, 1e-6)), 0); err != nil || empty == s.Inside(p) {
				t.Fatalf("round %d: empty is %v at %v: %v", round, empty, p, err)
			}
		}
	}
}

func TestActiveSurfacesPerVoxelTendToOne(t *testing.T) {
	for _, name := range []string{"tricylinder", "prism", "notch"} {
		var last csg.BintreeStats
		for depth := 4; depth <= 8; depth++ {
			got, err := csg.WalkBintree(t.Context(), bintreeSpecimens()[name].solid.Transform(bintreeTilt), csg.BintreeOptions{Depth: depth}, nil)
			t.Logf("%s: %+v", name, got)
			if err != nil || got.ActivePerVoxel < 1 || depth > 4 && got.ActivePerVoxel-1 > 0.65*(last.ActivePerVoxel-1) {
				t.Errorf("%s: %+v after %+v: %v", name, got, last, err)
			}
			if growth := float64(got.Nodes) / float64(last.Nodes); depth == 8 && (growth < 3.8 || growth > 4.2 || got.ActivePerVoxel > 1.1) {
				t.Errorf("%s: the nodes grow %v times to %+v", name, growth, got)
			}
			last = got
		}
	}
}

func TestAHalfspaceMeetsItsComplement(t *testing.T) {
	v := geom.V
	rod := func(from, to float64) csg.Solid { return csg.Cylinder(v(0, 0, from), v(0, 0, to), 0.5) }
	ball, ring, star := csg.Sphere(v(1, 0, 0), 1), csg.Torus(1, 0.3), csg.Mesh(shapes.Star(5, 0.5))
	cube := csg.Box(v(0, 0, 0), v(1, 1, 1))
	for name, s := range map[string]csg.Solid{
		"flush blocks":      csg.Intersection(cube, csg.Box(v(1, 0, 0), v(2, 1, 1))),
		"halves of a block": csg.Difference(cube, csg.Halfspace(v(1, 2, 3), 2), csg.Halfspace(v(-1, -2, -3), -2)),
		"rod in two bores":  csg.Difference(rod(0, 1), rod(-1, 0.3), rod(1, 0.3)),
		"ball":              csg.Difference(ball, csg.Sphere(geom.Vec3{}, 2).Transform(geom.Scale(v(0.5, 0.5, 0.5)).Then(geom.Translate(v(1, 0, 0))))),
		"ring":              csg.Difference(ring, ring.Transform(geom.Rotate(v(0, 0, 1), 20))),
		"mesh":              csg.Difference(star, star),
	} {
		s = s.Transform(bintreeTilt)
		if got, err := csg.WalkBintree(t.Context(), s, csg.BintreeOptions{Depth: 8}, nil); err != nil || got.Voxels > 0 || got.Nodes > 5000 {
			t.Errorf("%s: %+v, %v", name, got, err)
		}
		if empty, err := csg.IsEmpty(t.Context(), s, 0); !empty {
			t.Errorf("%s is not found empty: %v", name, err)
		}
	}
	// The wall between two flush blocks costs no voxels.
	split, _ := csg.WalkBintree(t.Context(), bintreeSpecimens()["two blocks"].solid, csg.BintreeOptions{}, nil)
	if split.Nodes != 1 {
		t.Errorf("two blocks take %+v", split)
	}
}

func TestIsEmptyFindsSlivers(t *testing.T) {
	v := geom.V
	ball := func(x, radius float64) csg.Solid { return csg.Sphere(v(x, 0, 0), radius) }
	for name, c := range map[string]struct {
		solid csg.Solid
		empty bool
	}{
		"nothing":       {csg.Solid{}, true},
		"tangent balls": {csg.Intersection(ball(0, 1), ball(2, 1)), true},
		"lens":          {csg.Intersection(ball(0, 1), ball(1.9999, 1)), false},
		"shell":         {csg.Difference(ball(0, 1), ball(0, 0.9999)), false},
		"corners":       {csg.Difference(csg.Box(v(-1, -1, -1), v(1, 1, 1)), ball(0, 1.731)), false},
		"no corners":    {csg.Difference(csg.Box(v(-1, -1, -1), v(1, 1, 1)), ball(0, 1.733)), true},
		"halfspace":     {csg.Halfspace(v(1, 1, 0), 3), false},
	} {
		if empty, err := csg.IsEmpty(t.Context(), c.solid.Transform(bintreeTilt), 0); err != nil || empty != c.empty {
			t.Errorf("%s: %v, %v", name, empty, err)
		}
	}
}

func TestBintreeRefusals(t *testing.T) {
	ball := csg.Sphere(geom.Vec3{}, 1)
	for i, s := range []csg.Solid{csg.Halfspace(geom.V(0, 0, 1), 0), csg.Sphere(geom.Vec3{}, -1), ball} {
		if _, err := csg.VolumeBounds(t.Context(), s, csg.BintreeOptions{Depth: 11 * i}); err == nil {
			t.Errorf("case %d is accepted", i)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := csg.WalkBintree(ctx, ball, csg.BintreeOptions{Depth: 20}, func(csg.BintreeLeaf) bool { cancel(); return true })
	if !errors.Is(err, context.Canceled) {
		t.Errorf("cancelling gives %v", err)
	}
	if got, err := csg.VolumeBounds(t.Context(), csg.Solid{}, csg.BintreeOptions{}); err != nil || got != (csg.Bracket{}) {
		t.Errorf("nothing measures %+v, %v", got, err)
	}
}

func BenchmarkVolumeBounds(b *testing.B) {
	for name, c := range bintreeSpecimens() {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				got, err := csg.VolumeBounds(b.Context(), c.solid.Transform(bintreeTilt), csg.BintreeOptions{Depth: 9})
				if err != nil || got.Min > c.volume || got.Max < c.volume {
					b.Fatalf("%+v, %v", got, err)
				}
			}
		})
	}
}
