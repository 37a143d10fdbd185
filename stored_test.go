package hewn_test

import (
	"math"
	"testing"

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/scene"
)

func mustOpen(t *testing.T, name string) *scene.Scene {
	t.Helper()
	s, err := hewn.Open(t.Context(), name, hewn.Options{Warn: func(warning error) { t.Error(warning) }})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func boundaryOf(t *testing.T, s csg.Solid) *geom.Mesh {
	t.Helper()
	solid, err := csg.ToBrep(t.Context(), s, csg.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return solid.Mesh()
}

// The figures are those that release b1b0910 gives for the same files. They must never change.
func TestFilesOfTheReleaseMeanTheSame(t *testing.T) {
	type areas map[material.Color]float64
	type figures struct {
		name         string
		volume, area float64
		middle       geom.Vec3
		painted      areas
	}
	for name, objects := range map[string][]figures{
		"format/scenefile/testdata/version1.yaml": {
			{"bracket", 7.12731698, 27.7624462, geom.V(0, 0, 0), areas{material.RGB(0.9, 0.6, 0.2): 27.7624462}},
			{"part", 1, 6, geom.V(0.5, 0.5, 0.5), nil},
			{"", 34.1709156, 52.7784174, geom.V(0, 0, 0), areas{material.RGB(0.2, 0.8, 0.3): 6.96660768, material.RGB(0.62, 0.36, 0.15): 45.8118097}},
			{"twisted", 4.05040939, 17.712194, geom.V(0.467884501, 0.397985914, 1.5), nil},
			{"turned", 4.83689525, 22.517723, geom.V(-0.148477937, 0.292444446, 1), nil},
			{"swept", 1.18055262, 21.6868314, geom.V(2.03040508, 2.15228479, 0.609937217), nil},
			{"profiles", 30.2713203, 94.8847763, geom.V(0, 0, 0.5), nil},
			{"grown", 8, 24, geom.V(0.5, 0.5, 0.5), nil},
			{"hill", 8, 28.4590517, geom.V(2, 1, 0.25), nil},
			{"block", 6, 22, geom.V(0, 0, 0), nil},
		},
		"format/hwn/testdata/release.hwn": {
			{"release", 8.4609375, 38, geom.V(0, 0, 1.125), areas{material.RGB(0.8, 0.1, 0.1): 29.4375, material.RGB(0.89, 0.68, 0.3): 8.5625}},
		},
	} {
		s := mustOpen(t, name)
		if len(s.Objects) != len(objects) {
			t.Fatalf("%s has %d objects, want %d", name, len(s.Objects), len(objects))
		}
		for i, want := range objects {
			mesh := boundaryOf(t, s.Objects[i].Solid)
			got := figures{s.Objects[i].Name, mesh.Volume(), mesh.Area(), mesh.Bounds().Center(), areas{}}
			for k := range mesh.Triangles {
				if m := mesh.Material(k); m != nil {
					a, b, c := mesh.Triangle(k)
					got.painted[m.Color] += b.Sub(a).Cross(c.Sub(a)).Len() / 2
				}
			}
			miss := max(math.Abs(got.volume-want.volume), math.Abs(got.area-want.area), got.middle.Sub(want.middle).Len())
			for color, area := range want.painted {
				miss = max(miss, math.Abs(got.painted[color]-area))
			}
			if got.name != want.name || len(got.painted) != len(want.painted) || !(miss < 1e-6) {
				t.Errorf("%s:\n got %v\nwant %v", name, got, want)
			}
		}
	}
}
