package bsp_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hewn3d/hewn/bsp"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/material"
)

func TestOperationsAgreeWithMembership(t *testing.T) {
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 1))
		m := randomModel(rng, 3, seed%2 == 0)
		mesh := closedMesh(t, m.Solid)
		again := must(bsp.FromMesh(ctx, mesh, bsp.Options{}))
		near(t, "the volume after a round trip", again.Volume(), m.Volume(), 1e-8)
		near(t, "the area after a round trip", closedMesh(t, again).Area(), mesh.Area(), 1e-6)
		for range 300 {
			if p := randomPoint(rng, 4); m.Contains(p) != m.holds(p) || again.Contains(p) != m.holds(p) {
				t.Fatalf("seed %d: wrong about %v", seed, p)
			}
		}
		area := 0.0
		for face := range m.NearToFar(geom.Vec3{}) {
			for i := 2; i < len(face.Corners); i++ {
				area += face.Corners[i-1].Sub(face.Corners[0]).Cross(face.Corners[i].Sub(face.Corners[0])).Dot(face.Plane.Normal) / 2
			}
		}
		near(t, "the mesh's area", mesh.Area(), area, 1e-8)
	}
}

func TestFlushBoxesMatchVoxels(t *testing.T) {
	const n = 6
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 2))
		s, voxels := &bsp.Solid{}, map[[3]int]bool{}
		for range 25 {
			var low, high [3]int
			for i := range low {
				low[i] = rng.IntN(n)
				high[i] = low[i] + 1 + rng.IntN(n-low[i])
			}
			at := func(i int) float64 { return float64(i) / 10 }
			b, add := box(at(low[0]), at(low[1]), at(low[2]), at(high[0]), at(high[1]), at(high[2]), nil), rng.IntN(3) > 0
			if add {
				s = must(bsp.Union(ctx, s, b))
			} else {
				s = must(bsp.Difference(ctx, s, b))
			}
			for i := range n * n * n {
				if v := [3]int{i % n, i / n % n, i / n / n}; v[0] >= low[0] && v[0] < high[0] && v[1] >= low[1] && v[1] < high[1] && v[2] >= low[2] && v[2] < high[2] {
					voxels[v] = add
				}
			}
		}
		volume, area := 0.0, 0.0
		for v, full := range voxels {
			if !full {
				continue
			}
			volume += 0.001
			for side := range 6 {
				w := v
				w[side%3] += side/3*2 - 1
				if !voxels[w] {
					area += 0.01
				}
			}
		}
		near(t, "volume", s.Volume(), volume, 1e-12)
		near(t, "area", closedMesh(t, s).Area(), area, 1e-12)
	}
}

func TestMeshComesBackAsItWent(t *testing.T) {
	ring := bumpyRing(36)
	s := must(bsp.FromMesh(parallel.WithWorkers(ctx, 4), ring, bsp.Options{}))
	mesh := closedMesh(t, s)
	near(t, "volume", mesh.Volume(), ring.Volume(), 1e-12)
	if len(mesh.Triangles) != len(ring.Triangles) {
		t.Errorf("%d triangles, want %d", len(mesh.Triangles), len(ring.Triangles))
	}
	for _, v := range mesh.Vertices {
		if !slices.Contains(ring.Vertices, v) || !s.Contains(v) {
			t.Fatalf("vertex %v is new, or not on the solid", v)
		}
	}
	if alone := must(bsp.FromMesh(parallel.WithWorkers(ctx, 1), ring, bsp.Options{})); alone.Stats() != s.Stats() {
		t.Errorf("one worker made %+v, and four %+v", alone.Stats(), s.Stats())
	}
	baseline := must(bsp.FromMesh(ctx, ring, bsp.Options{FirstFace: true}))
	near(t, "the baseline's volume", baseline.Volume(), ring.Volume(), 1e-9)
	if good, poor := s.ExpectedCosts(), baseline.ExpectedCosts(); good.Point >= poor.Point || good.Line >= poor.Line {
		t.Errorf("costs %+v are no better than the baseline's %+v", good, poor)
	}
}

func TestOverlappingShellsAreUnited(t *testing.T) {
	a := bumpyRing(12)
	a.Triangles = append(a.Triangles, [3]uint32{0, 0, 1}) // files have such triangles
	b := a.Transform(geom.Rotate(geom.V(1, 2, 0), 50))
	first, second := must(bsp.FromMesh(ctx, a, bsp.Options{})), must(bsp.FromMesh(ctx, b, bsp.Options{}))
	merged, built := must(bsp.Union(ctx, first, second)), must(bsp.FromMesh(ctx, geom.Join(a, b, a), bsp.Options{}))
	near(t, "area", closedMesh(t, built).Area(), closedMesh(t, merged).Area(), 1e-9)
	near(t, "volume", built.Volume()+must(bsp.Intersection(ctx, first, second)).Volume(), 2*a.Volume(), 1e-9)
	if !must(bsp.Difference(ctx, first, must(bsp.FromMesh(ctx, a, bsp.Options{FirstFace: true})))).IsEmpty() {
		t.Error("a solid less itself is not empty")
	}
}

func TestEveryScale(t *testing.T) {
	for _, scale := range []float64{1e-20, 1e-6, 1e6, 1e20} {
		ring := bumpyRing(10).Transform(geom.Translate(geom.V(1000, 0, 0)).Then(geom.Scale(geom.V(scale, scale, scale))))
		s := must(bsp.FromMesh(ctx, ring, bsp.Options{}))
		near(t, "volume", must(s.Mesh(ctx)).Volume()/ring.Volume(), 1, 1e-9)
	}
}

func TestManySidedBrush(t *testing.T) {
	const n = 200
	sides := []bsp.Side{{Plane: geom.Plane{Normal: geom.V(0, 0, 1), Offset: 1}}, {Through: [3]geom.Vec3{{}, {Y: 1}, {X: 1}}}}
	for i := range n {
		sin, cos := geom.SinCos(360 * float64(i) / n)
		sides = append(sides, bsp.Side{Plane: geom.Plane{Normal: geom.V(cos, sin, 0), Offset: 1}})
	}
	s := must(bsp.Convex(sides...))
	near(t, "volume", closedMesh(t, s).Volume(), n*math.Tan(math.Pi/n), 1e-12)
	if depth, parts := s.Stats().Depth, len(s.ConvexParts()); depth > 30 || parts != 1 {
		t.Errorf("depth %d and %d parts, want a shallow tree of one part", depth, parts)
	}
}

func areas(t *testing.T, s *bsp.Solid) map[*material.Material]float64 {
	t.Helper()
	mesh, sums := closedMesh(t, s), map[*material.Material]float64{}
	for i := range mesh.Triangles {
		a, b, c := mesh.Triangle(i)
		sums[mesh.Material(i)] += b.Sub(a).Cross(c.Sub(a)).Len() / 2
	}
	return sums
}

func TestMaterials(t *testing.T) {
	red, blue, green := &material.Material{Name: "red"}, &material.Material{Name: "blue"}, &material.Material{Name: "green"}
	floor := must(bsp.Union(ctx, box(0, 0, 0, 2, 2, 1, red), box(2, 0, 0, 4, 2, 1, blue)))
	notched := must(bsp.Difference(ctx, floor, box(1, 0, 0, 2, 1, 5, green)))
	for name, c := range map[string]struct {
		solid                  *bsp.Solid
		red, blue, green, none float64
	}{
		"flush brushes":           {floor, 14, 14, 0, 0},
		"through a mesh":          {must(bsp.FromMesh(ctx, must(notched.Mesh(ctx)), bsp.Options{})), 11, 14, 3, 0},
		"cut along a seam":        {notched, 11, 14, 3, 0},
		"plain cutter":            {must(bsp.Difference(ctx, floor, box(1, 0, 0, 2, 1, 5, nil))), 13, 15, 0, 0},
		"cutter only touches":     {must(bsp.Difference(ctx, floor, box(1, 0, 1, 3, 1, 5, green))), 14, 14, 0, 0},
		"intersection":            {must(bsp.Intersection(ctx, floor, box(1, -1, -1, 3, 3, 3, green))), 6, 6, 4, 0},
		"plain solid is painted":  {must(bsp.Intersection(ctx, box(0, 0, 0, 2, 1, 1, nil), box(1, -1, -1, 3, 3, 3, green))), 0, 0, 1, 5},
		"cutter with a plain cut": {must(bsp.Difference(ctx, floor, must(bsp.Difference(ctx, box(-1, -1, -1, 9, 3, 3, green), box(-2, -2, -2, 1, 4, 4, nil))))), 8, 0, 2, 0},
		"half refilled":           {must(bsp.Union(ctx, notched, box(1, 0, 0, 2, 1, 0.5, blue))), 11, 16.5, 1.5, 0},
	} {
		got := areas(t, c.solid)
		for m, want := range map[*material.Material]float64{red: c.red, blue: c.blue, green: c.green, nil: c.none} {
			if math.Abs(got[m]-want) > 1e-12 {
				t.Errorf("%s: material %v covers %v, want %v", name, m, got[m], want)
			}
		}
	}
}

func TestConvexPartsAndCellsFillTheSolid(t *testing.T) {
	for seed := range uint64(20) {
		m := randomModel(rand.New(rand.NewPCG(seed, 3)), 3, seed%2 == 0)
		parts, cells := 0.0, 0.0
		for _, part := range m.ConvexParts() {
			parts += part.Mesh().Volume()
			for _, plane := range part.Planes {
				if slices.ContainsFunc(part.Vertices, func(v geom.Vec3) bool { return plane.Distance(v) > 1e-9 }) {
					t.Fatalf("seed %d: a part is not convex", seed)
				}
			}
		}
		for cell := range m.Cells() {
			if cell.Solid {
				cells += cell.Mesh().Volume()
			}
		}
		near(t, "the parts' volume", parts, m.Volume(), 1e-9)
		near(t, "the cells' volume", cells, m.Volume(), 1e-9)
	}
}

func TestPruningIsCoarser(t *testing.T) {
	s := must(bsp.FromMesh(ctx, bumpyRing(24), bsp.Options{}))
	nodes := s.Stats().Nodes + 7
	for _, volume := range []float64{0.001, 0.01, 0.1} {
		coarse := s.Prune(volume)
		near(t, "volume", closedMesh(t, coarse).Volume(), s.Volume(), s.Volume()*math.Cbrt(volume)/3)
		if coarse.Stats().Nodes >= nodes {
			t.Errorf("pruning to %v leaves %d nodes of %d", volume, coarse.Stats().Nodes, nodes)
		}
		nodes = coarse.Stats().Nodes
	}
}

func TestExpectedCostsOfABox(t *testing.T) {
	s, rng := box(0, 0, 0, 1, 1, 1, nil), rand.New(rand.NewPCG(4, 4))
	depths, cells := 0, slices.Collect(s.Cells())
	const samples = 20000
	for range samples {
		p := randomPoint(rng, 0.55).Add(geom.V(0.5, 0.5, 0.5))
		for _, cell := range cells {
			if !slices.ContainsFunc(cell.Planes, func(plane geom.Plane) bool { return plane.Distance(p) > 0 }) {
				depths += cell.Depth
			}
		}
	}
	costs := s.ExpectedCosts()
	near(t, "the cost of a point", costs.Point, float64(depths)/samples, 0.05)
	if !(costs.Point < costs.Line && costs.Line < costs.Plane && costs.Plane < 6) {
		t.Errorf("costs %+v do not rise towards 6", costs)
	}
}

func TestBadInput(t *testing.T) {
	open := bumpyRing(4)
	open.Triangles = open.Triangles[:1]
	if _, err := bsp.FromMesh(ctx, open, bsp.Options{}); !errors.Is(err, bsp.ErrOpen) {
		t.Errorf("an open mesh gives %v", err)
	}
	if _, err := bsp.Convex(bsp.Side{Plane: geom.Plane{Normal: geom.V(1, 0, 0)}}); !errors.Is(err, bsp.ErrUnbounded) {
		t.Errorf("a halfspace gives %v", err)
	}
	for _, side := range []bsp.Side{{}, {Plane: geom.Plane{Normal: geom.V(1, 0, 0), Offset: math.NaN()}}, {Through: [3]geom.Vec3{{X: math.NaN()}}}} {
		if _, err := bsp.Convex(side); err == nil || errors.Is(err, bsp.ErrUnbounded) {
			t.Errorf("%+v gives %v", side, err)
		}
	}
	if !box(0, 0, 0, 1, 1, 0, nil).IsEmpty() {
		t.Error("a flat box is not empty")
	}
	ended, cancel := context.WithCancel(ctx)
	cancel()
	if _, err := bsp.FromMesh(ended, bumpyRing(40), bsp.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled build gives %v", err)
	}
	if _, err := bsp.Union(ended, brushLevel(300)...); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled union gives %v", err)
	}
}

// A turned box's faces are bent by rounding, so there are cells between them too thin for any float64 point.
func TestBuriedSliversLeaveNoCracks(t *testing.T) {
	rng, cube := rand.New(rand.NewPCG(9, 9)), must(box(-1, -1, -1, 1, 1, 1, nil).Mesh(ctx))
	for range 10 {
		turn := geom.Rotate(randomPoint(rng, 1), 360*rng.Float64())
		a, b := cube.Transform(turn), cube.Transform(geom.Translate(geom.V(0.3, 0.4, 0)).Then(turn))
		all := geom.Join(a, b, cube.Transform(geom.Scale(geom.V(3, 3, 3))))
		near(t, "area", closedMesh(t, must(bsp.FromMesh(ctx, all, bsp.Options{}))).Area(), 216, 1e-9)
	}
}
