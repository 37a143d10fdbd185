package boolean

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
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
