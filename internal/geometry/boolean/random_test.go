package boolean

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
	"github.com/hewn3d/hewn/internal/testutil/shapes"
)

var (
	rounds    = flag.Int("rounds", 1, "run so many times more random cases")
	firstSeed = flag.Int("seed", 0, "the first seed of the random cases")
)

// seeds runs a test on n seeds, or as many times more as -rounds says.
func seeds(t *testing.T, n int, test func(rng *rand.Rand) error) {
	t.Helper()
	failures := 0
	for seed := *firstSeed; seed < *firstSeed+n**rounds && failures < 5; seed++ {
		if err := test(rand.New(rand.NewPCG(uint64(seed), 7))); err != nil {
			t.Errorf("seed %d: %v", seed, err)
			failures++
		}
	}
}

// windingAt sums solid angles, which shares nothing with the engine's rays.
func windingAt(m *geom.Mesh, p geom.Vec3) int {
	sum := 0.0
	for i := range m.Triangles {
		a, b, c := m.Triangle(i)
		a, b, c = a.Sub(p), b.Sub(p), c.Sub(p)
		sum += math.Atan2(a.Dot(b.Cross(c)), a.Len()*b.Len()*c.Len()+a.Dot(b)*c.Len()+b.Dot(c)*a.Len()+c.Dot(a)*b.Len())
	}
	return int(math.Round(sum / (2 * math.Pi)))
}

func (e *Expr) holds(p geom.Vec3) bool {
	if e.Op == Leaf {
		return windingAt(e.Body.Mesh.Transform(e.Transform), p) > 0
	}
	holds := e.Children[0].holds(p)
	for _, child := range e.Children[1:] {
		if e.Op == Union {
			holds = holds || child.holds(p)
		} else {
			holds = holds && child.holds(p) == (e.Op == Intersection)
		}
	}
	return holds
}

func checkManifold(m *geom.Mesh) error {
	edges, used := map[[2]uint32]int{}, map[uint32]bool{}
	for _, t := range m.Triangles {
		for k, v := range t {
			edges[[2]uint32{v, t[(k+1)%3]}]++
			used[v] = true
		}
	}
	for e, n := range edges {
		if n != 1 || e[0] == e[1] || edges[[2]uint32{e[1], e[0]}] != 1 {
			return fmt.Errorf("the edge at %v is used %d times, and its reverse %d", m.Vertices[e[0]], n, edges[[2]uint32{e[1], e[0]}])
		}
	}
	if len(used) != len(m.Vertices) || len(halfedge.ExtraFans(m.Triangles, halfedge.Pair(m.Triangles, len(used)).Twins, 0, len(used))) > 0 {
		return fmt.Errorf("a vertex has no fan, or more than one")
	}
	return m.Validate()
}

// check evaluates e and compares the result with it at random points. If regular is set, it also
// checks that triangles have solid just behind them and none before.
func check(t *testing.T, rng *rand.Rand, e Expr, regular bool) (*geom.Mesh, error) {
	m, err := Evaluate(t.Context(), &e)
	if err == nil {
		err = checkManifold(m)
	}
	if err != nil {
		return nil, err
	}
	for range 30 {
		p := geom.V(rng.Float64(), rng.Float64(), rng.Float64()).Scale(3)
		if got, want := windingAt(m, p), e.holds(p); got != 0 && got != 1 || got == 1 != want {
			return nil, fmt.Errorf("the result winds %d times around %v, but inside is %v", got, p, want)
		}
	}
	for range min(len(m.Triangles), 12) {
		a, b, c := m.Triangle(rng.IntN(len(m.Triangles)))
		normal, p := b.Sub(a).Cross(c.Sub(a)), a.Lerp(b, 0.3+rng.Float64()/3).Lerp(c, 0.3+rng.Float64()/9)
		if off := normal.Unit().Scale(1e-8); regular && (normal.Len() < 1e-13 || normal.Len() > 1e-5 && (e.holds(p.Add(off)) || !e.holds(p.Sub(off)))) {
			return nil, fmt.Errorf("the triangle %v %v %v is no part of the boundary", a, b, c)
		}
	}
	return m, nil
}

func latticePoint(rng *rand.Rand) geom.Vec3 {
	return geom.V(float64(rng.IntN(4)), float64(rng.IntN(4)), float64(rng.IntN(4)))
}

func leafOf(m *geom.Mesh) Expr { return Expr{Body: &Body{Mesh: *m}, Transform: geom.Identity()} }

// latticeSolid returns a box or a tetrahedron on so few points that most contacts are degenerate.
func latticeSolid(rng *rand.Rand) Expr {
	for box := rng.IntN(3) == 0; ; {
		m := &geom.Mesh{
			Vertices:  []geom.Vec3{latticePoint(rng), latticePoint(rng), latticePoint(rng), latticePoint(rng)},
			Triangles: [][3]uint32{{0, 1, 2}, {1, 0, 3}, {2, 1, 3}, {0, 2, 3}},
		}
		if box {
			m = &BoxBody(geom.BoxOf(m.Vertices...)).Mesh
		}
		if m.Volume() > 0.1 {
			return leafOf(m)
		}
	}
}

func randomTree(rng *rand.Rand, depth int, leaf func(*rand.Rand) Expr) Expr {
	if depth == 0 {
		return leaf(rng)
	}
	e := Expr{Op: []Op{Union, Union, Difference, Difference, Intersection}[rng.IntN(5)]}
	for range 2 + rng.IntN(2) {
		e.Children = append(e.Children, randomTree(rng, rng.IntN(depth), leaf))
	}
	return e
}

func randomRotation(rng *rand.Rand) geom.Transform {
	centre := geom.V(1.5, 1.5, 1.5)
	rotation := geom.Rotate(geom.V(rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64()), 360*rng.Float64())
	return geom.Translate(centre.Neg()).Then(rotation).Then(geom.Translate(centre))
}

func jitter(rng *rand.Rand, t geom.Transform, noise float64) geom.Transform {
	for i := range 12 {
		t[i/4][i%4] += noise * rng.NormFloat64()
	}
	return t
}

func TestDegenerateContacts(t *testing.T) {
	seeds(t, 400, func(rng *rand.Rand) error {
		_, err := check(t, rng, randomTree(rng, 4, latticeSolid), true)
		return err
	})
}

func TestAlmostFlush(t *testing.T) {
	seeds(t, 300, func(rng *rand.Rand) error {
		rotation, noise := randomRotation(rng), math.Pow(10, -16+6*rng.Float64())
		if rng.IntN(3) == 0 {
			rotation = geom.Identity()
		}
		_, err := check(t, rng, randomTree(rng, 4, func(rng *rand.Rand) Expr {
			e := latticeSolid(rng)
			e.Transform = jitter(rng, rotation, noise)
			return e
		}), false)
		return err
	})
}

func TestDeepOverlapsAreEvaluatedByHalves(t *testing.T) {
	seeds(t, 4, func(rng *rand.Rand) error {
		e := Expr{Op: Op(1 + rng.IntN(3)), Children: []Expr{leafOf(&BoxBody(geom.BoxOf(geom.V(0, 0, 0), geom.V(3, 3, 3))).Mesh)}}
		for range 30 {
			cube := leafOf(&BoxBody(geom.BoxOf(geom.V(0.5, 0.5, 0.5), geom.V(2.5, 2.5, 2.5))).Mesh)
			cube.Transform = randomRotation(rng)
			e.Children = append(e.Children, cube)
		}
		reduced := located(e, map[*Body]*locator{})
		if err := (&evaluation{ctx: t.Context()}).reduce(&reduced, false); err != nil || len(reduced.Children) > 3 {
			return fmt.Errorf("%d operands are left", len(reduced.Children))
		}
		m, err := check(t, rng, e, true)
		// A convex solid with f faces has 2f - 4 corners at most.
		if err == nil && e.Op == Intersection && len(m.Vertices) > 2*6*31-4 {
			return fmt.Errorf("%d vertices are left", len(m.Vertices))
		}
		return err
	})
}

// selfIntersectingRing returns a ring whose vertices are thrown about, so that it passes through itself.
func selfIntersectingRing(rng *rand.Rand) Expr {
	m, onLattice := shapes.Ring(3), rng.IntN(2) == 0
	for i := range m.Vertices {
		m.Vertices[i] = latticePoint(rng)
		if !onLattice {
			m.Vertices[i] = geom.V(rng.Float64(), rng.Float64(), rng.Float64()).Scale(3)
		}
	}
	e := leafOf(m)
	e.Body.SelfIntersecting = true
	return e
}

func TestSelfIntersectingOperands(t *testing.T) {
	seeds(t, 60, func(rng *rand.Rand) error {
		_, err := check(t, rng, Expr{Op: Op(1 + rng.IntN(3)), Children: []Expr{selfIntersectingRing(rng), latticeSolid(rng)}}, true)
		return err
	})
}

func TestUndeclaredSelfIntersectionsCloseOnRetry(t *testing.T) {
	seeds(t, 60, func(rng *rand.Rand) error {
		e := Expr{Op: Op(1 + rng.IntN(3)), Children: []Expr{selfIntersectingRing(rng), latticeSolid(rng), selfIntersectingRing(rng)}}
		e.Children[0].Body.SelfIntersecting, e.Children[2].Body.SelfIntersecting = false, false
		m, err := Evaluate(t.Context(), &e)
		if err != nil {
			return err
		}
		return checkManifold(m)
	})
}

// Each step works on the rounded result of the last, with faces that are flush or almost so.
func TestChainsOfRoundedResults(t *testing.T) {
	chain := func(rng *rand.Rand) error {
		rotation, noise := randomRotation(rng), float64(rng.IntN(2))*math.Pow(10, -15+4*rng.Float64())
		if rng.IntN(3) == 0 {
			rotation = geom.Identity()
		}
		result := leafOf(&geom.Mesh{})
		for step := range 200 {
			next := latticeSolid(rng)
			next.Transform = jitter(rng, rotation, noise)
			shared, err := Evaluate(t.Context(), &Expr{Op: Intersection, Children: []Expr{result, next}})
			if err != nil {
				return fmt.Errorf("step %d: %w", step, err)
			}
			op, want := Difference, result.Body.Mesh.Volume()-shared.Volume()
			if step%2 == 0 {
				op, want = Union, want+next.Body.Mesh.Volume()
			}
			m, err := Evaluate(t.Context(), &Expr{Op: op, Children: []Expr{result, next}})
			if err == nil {
				err = checkManifold(m)
			}
			if err != nil {
				return fmt.Errorf("step %d: %w", step, err)
			}
			// Slivers that cross each other must not multiply.
			if math.Abs(m.Volume()-want) > 1e-8 || len(m.Triangles) > 10_000 {
				return fmt.Errorf("step %d: %d triangles hold a volume of %v, not %v", step, len(m.Triangles), m.Volume(), want)
			}
			result = leafOf(m)
		}
		_, err := check(t, rng, result, false)
		return err
	}
	seeds(t, 3, chain)
	// In this chain, the base of an untouched spike shrinks to a point.
	if err := chain(rand.New(rand.NewPCG(129, 7))); err != nil {
		t.Error(err)
	}
}

func TestRoundingToFloat32StaysClosed(t *testing.T) {
	seeds(t, 100, func(rng *rand.Rand) error {
		e := randomTree(rng, 4, func(rng *rand.Rand) Expr {
			e := latticeSolid(rng)
			e.Transform = geom.Translate(geom.V(rng.Float64(), rng.Float64(), rng.Float64()).Scale(3e-7))
			return e
		})
		m, err := Evaluate(t.Context(), &e)
		if err != nil {
			return err
		}
		rounded := Round(m, func(v geom.Vec3) geom.Vec3 { return geom.VecFrom(v.Array32()) })
		welded := rounded.Weld()
		if slices.ContainsFunc(welded.Triangles, func(t [3]uint32) bool { return t[0] == t[1] || t[1] == t[2] || t[2] == t[0] }) ||
			halfedge.Pair(welded.Triangles, len(welded.Vertices)).Open > 0 || math.Abs(rounded.Volume()-m.Volume()) > 1e-4 {
			return fmt.Errorf("the rounded mesh is open or has changed")
		}
		return checkManifold(rounded)
	})
}
