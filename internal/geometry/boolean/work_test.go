package boolean

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hewn3d/hewn/geom"
)

func boxLeaf(low, high geom.Vec3, t geom.Transform) Expr {
	return Expr{Body: BoxBody(geom.BoxOf(low, high)), Transform: t}
}

func cube(half float64) Expr {
	return boxLeaf(geom.V(-half, -half, -half), geom.V(half, half, half), geom.Identity())
}

// spokes returns thin rods through the origin.
func spokes(count int) (rods []Expr) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range count {
		turn := geom.Rotate(geom.V(rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64()), 360*rng.Float64())
		rods = append(rods, boxLeaf(geom.V(-0.1, -0.1, -20), geom.V(0.1, 0.1, 20), turn))
	}
	return rods
}

// tiles returns a hollow cube that is cut into slices, with gaps between them.
func tiles(count int) Expr {
	all := Expr{Op: Union}
	for i := range count {
		step := 20 / float64(count)
		shift := geom.Translate(geom.V(0.1*float64(i), 0.01*float64(i), 0))
		slice := boxLeaf(geom.V(-10+step*float64(i), -11, -11), geom.V(-10+step*float64(i+1), 11, 11), shift)
		outer, inner := cube(10), cube(9)
		outer.Transform, inner.Transform = shift, shift
		all.Children = append(all.Children, Expr{Op: Intersection, Children: []Expr{{Op: Difference, Children: []Expr{outer, inner}}, slice}})
	}
	return all
}

// Of each pair of cutters one or both miss the solid, which leaves unions without a leaf.
func TestCuttersThatMiss(t *testing.T) {
	seeds(t, 20, func(rng *rand.Rand) error {
		e := Expr{Op: Difference, Children: []Expr{boxLeaf(geom.V(1, 1, 1), geom.V(2, 2, 2), geom.Identity())}}
		for range 30 {
			turn := randomRotation(rng)
			pair := []Expr{boxLeaf(geom.V(-9, 1, 1), geom.V(-8, 2, 2), turn), boxLeaf(geom.V(float64(rng.IntN(9)), 1, 1), geom.V(11, 1.1, 1.1), turn)}
			e.Children = append(e.Children, Expr{Op: Union, Children: pair})
		}
		_, err := check(t, rng, e, true)
		return err
	})
}

// The work is counted in pairs of triangles that meet. At once, it grows as the square of the operands.
func TestWorkThatCannotMatterIsSkipped(t *testing.T) {
	slab := boxLeaf(geom.V(-20, -20, 5), geom.V(20, 20, 6), geom.Identity())
	for name, build := range map[string]func(count int) Expr{
		"tiles":              tiles,
		"rods through a hub": func(n int) Expr { return Expr{Op: Union, Children: spokes(n)} },
		"cutters in a hollow": func(n int) Expr {
			return Expr{Op: Difference, Children: append([]Expr{cube(10), cube(9)}, spokes(n)...)}
		},
		"rods that cross beside a slab": func(n int) Expr {
			return Expr{Op: Intersection, Children: []Expr{{Op: Union, Children: spokes(n)}, slab}}
		},
	} {
		e := build(24)
		few, many, atOnce := evaluation{ctx: t.Context()}, evaluation{ctx: t.Context()}, evaluation{ctx: t.Context()}
		got, err := few.run(e)
		if err != nil {
			t.Fatal(err)
		}
		want, err := atOnce.evaluate(&e)
		if err != nil {
			t.Fatal(err)
		}
		if _, err := many.run(build(96)); err != nil {
			t.Fatal(err)
		}
		if math.Abs(got.Mesh.Volume()-want.Mesh.Volume()) > 1e-8 || math.Abs(got.Mesh.Area()-want.Mesh.Area()) > 1e-8 {
			t.Errorf("%s: volume %v and area %v, not %v and %v", name, got.Mesh.Volume(), got.Mesh.Area(), want.Mesh.Volume(), want.Mesh.Area())
		}
		if many.pairs.Load() > 6*few.pairs.Load() {
			t.Errorf("%s: %d pairs meet for 24 operands, and %d for 96", name, few.pairs.Load(), many.pairs.Load())
		}
	}
}

// Struts on a hyperboloid have boxes that overlap. Thin ones are apart, and thick ones meet.
func TestSlantedStrutsAreToldApartOnlyIfTheyAre(t *testing.T) {
	seeds(t, 6, func(rng *rand.Rand) error {
		e, half := Expr{Op: Union}, 0.05+0.4*rng.Float64()
		for i := range 12 {
			place := geom.Rotate(geom.V(1, 0, 0), 40).Then(geom.Translate(geom.V(1.5, 0, 0))).Then(geom.Rotate(geom.V(0, 0, 1), 30*float64(i)))
			e.Children = append(e.Children, boxLeaf(geom.V(-half, -half, -3), geom.V(half, half, 3), place))
		}
		_, err := check(t, rng, e, false)
		return err
	})
}
