package brep_test

import (
	"math"
	"testing"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/planar"
)

func TestSweepsOfARectangleHaveTheirClosedForms(t *testing.T) {
	profile := planar.Rectangle(geom.Rect{Min: geom.V2(1, 0), Max: geom.V2(3, 1)})
	check := func(name string, volume float64, genus int) func(*brep.Solid, error) {
		return func(s *brep.Solid, err error) {
			if err != nil {
				t.Fatalf("%s: %v", name, err)
			}
			if err := s.Validate(); err != nil || math.Abs(s.Volume()-volume) > 1e-12 || s.Genus() != genus {
				t.Errorf("%s: volume %g, genus %d and fault %v; want %g and %d", name, s.Volume(), s.Genus(), err, volume, genus)
			}
		}
	}
	check("prism", 10, 0)(brep.Extrude(t.Context(), profile, brep.Extrusion{Height: -5}))
	check("pyramid", 2, 0)(brep.Extrude(t.Context(), profile, brep.Extrusion{Height: 3, Scale: &geom.Vec2{}}))
	// A regular 12-gon has three times the area of the square on its radius.
	check("ring", 3*(9-1), 1)(brep.Revolve(t.Context(), profile, brep.Revolution{Segments: 12}))
	check("quarter", 3*(9-1)/4, 0)(brep.Revolve(t.Context(), profile, brep.Revolution{Degrees: 90, Segments: 3}))
}
