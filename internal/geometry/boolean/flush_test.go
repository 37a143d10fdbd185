package boolean

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
	"github.com/hewn3d/hewn/internal/geometry/loft"
	"github.com/hewn3d/hewn/material"
)

// topology returns the number of shells of a closed two-manifold, and their genus.
func topology(m *geom.Mesh) (shells, genus int) {
	_, shells = halfedge.Connect(m.Triangles, len(m.Vertices), make([]int32, len(m.Triangles)), 0).Number()
	return shells, shells - (len(m.Vertices)-len(m.Triangles)/2)/2
}

// turnLeaves returns e with every leaf under t, each by a detour of its own, so that they round differently.
func turnLeaves(rng *rand.Rand, e Expr, t geom.Transform) Expr {
	if e.Op == Leaf {
		detour := randomRotation(rng)
		back, _ := detour.Inverse()
		e.Transform = e.Transform.Then(detour).Then(back).Then(t)
		return e
	}
	turned := Expr{Op: e.Op}
	for _, child := range e.Children {
		turned.Children = append(turned.Children, turnLeaves(rng, child, t))
	}
	return turned
}

func latticeBox(rng *rand.Rand) Expr {
	for {
		if box := geom.BoxOf(latticePoint(rng), latticePoint(rng), latticePoint(rng)); box.Volume() > 0 {
			return leafOf(&BoxBody(box).Mesh)
		}
	}
}

// Tiles of many materials lie on a turned plate, and each keeps its own.
func TestFlushFacesKeepTheirMaterials(t *testing.T) {
	seeds(t, 10, func(rng *rand.Rand) error {
		e := Expr{Op: Union, Children: []Expr{boxLeaf(geom.V(0, 0, 0), geom.V(8, 1, 1), geom.Identity())}}
		want := map[*material.Material]float64{nil: 34 - 4*0.5}
		for i := range 4 {
			tile := boxLeaf(geom.V(2*float64(i)+0.5, 0.5, 1), geom.V(2*float64(i)+1.5, 1.5, 2), geom.Identity())
			tile.Material = &material.Material{}
			e.Children = append(e.Children, tile)
			want[tile.Material] = 5.5
		}
		turned := turnLeaves(rng, e, randomRotation(rng))
		m, err := Evaluate(t.Context(), &turned)
		if err != nil {
			return err
		}
		for i := range m.Triangles {
			a, b, c := m.Triangle(i)
			want[m.Material(i)] -= b.Sub(a).Cross(c.Sub(a)).Len() / 2
		}
		for _, missing := range want {
			if math.Abs(missing) > 1e-9 {
				return fmt.Errorf("a material lacks an area of %v", missing)
			}
		}
		return nil
	})
}

// Level rods through one axis have many planes through each line, so that faces touch themselves.
func TestPinchedFacesDoNotFold(t *testing.T) {
	rod := &Body{Mesh: loft.Spin([]geom.Vec2{{X: 1, Y: -30}, {X: 1, Y: 30}}, 16, false)}
	e := Expr{Op: Union}
	for i := range 12 {
		e.Children = append(e.Children, Expr{Body: rod, Transform: geom.Rotate(geom.V(1, 0, 0), 90).Then(geom.Rotate(geom.V(0, 0, 1), 1.8*float64(i)))})
	}
	m, err := Evaluate(t.Context(), &e)
	if err != nil {
		t.Fatal(err)
	}
	e = located(e, map[*Body]*locator{})
	for i := range m.Triangles {
		a, b, c := m.Triangle(i)
		if before := b.Sub(a).Cross(c.Sub(a)).Unit().Scale(1e-8); e.contains(a.Lerp(b, 0.5).Lerp(c, 0.3).Add(before)) {
			t.Fatalf("the triangle %v %v %v faces into the solid", a, b, c)
		}
	}
}

// The upright solid is exact, so it tells what the turned one should be.
func TestFlushAtAnyAngle(t *testing.T) {
	for name, c := range map[string]struct {
		leaf func(*rand.Rand) Expr
		// Where an edge only touches a face, as those of tetrahedra do, shells and genus are a matter of taste.
		sameTopology bool
	}{"boxes": {latticeBox, true}, "tetrahedra": {latticeSolid, false}} {
		t.Run(name, func(t *testing.T) {
			seeds(t, 150, func(rng *rand.Rand) error {
				e := randomTree(rng, 4, c.leaf)
				want, err := Evaluate(t.Context(), &e)
				if err != nil {
					return err
				}
				turn := randomRotation(rng)
				if rng.IntN(3) == 0 {
					turn = geom.Rotate(geom.V(0, 0, 1), 360*rng.Float64())
				}
				turned := turnLeaves(rng, e, turn.Then(geom.Translate(geom.V(math.Pow(10, 3*rng.Float64()), 0, 0))))
				got, err := Evaluate(t.Context(), &turned)
				if err == nil {
					err = checkManifold(got)
				}
				if err != nil {
					return err
				}
				shells, genus := topology(got)
				wantShells, wantGenus := topology(want)
				if math.Abs(got.Area()-want.Area()) > 1e-8 || c.sameTopology && (shells != wantShells || genus != wantGenus) {
					return fmt.Errorf("area %v, %d shells and genus %d, not %v, %d and %d", got.Area(), shells, genus, want.Area(), wantShells, wantGenus)
				}
				return nil
			})
		})
	}
}
