package conformance

import (
	"math"
	"slices"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/testutil/shapes"
)

func TestEveryFormGivesTheSameAnswers(t *testing.T) {
	for _, s := range subjects() {
		all := forms
		if s.mesh != nil {
			all = slices.Concat(forms, meshForms(s.mesh))
		}
		for _, f := range all {
			t.Run(s.name+"/"+f.name, func(t *testing.T) {
				t.Parallel()
				size := s.room.Size().MaxAbs()
				tolerance, chord := size/400, 0.0
				if f.faceted && s.curvedArea > 0 {
					chord = tolerance
				}
				a, err := f.build(t.Context(), s.solid, tolerance)
				if err != nil {
					t.Fatal(err)
				}
				slack := a.blur + chord + 1e-6*size
				askPoints(t, s, a, slack)
				if a.cast != nil {
					askRays(t, s, a, slack)
				}
				if a.volume == nil {
					return
				}
				volume, margin := a.volume(), chord*s.curvedArea+1e-9*size*size*size
				if s.volume < volume.Min-margin || s.volume > volume.Max+margin || volume.Max-volume.Min > s.volume+margin {
					t.Errorf("the volume is put at %v, but is %g", volume, s.volume)
				}
			})
		}
	}
}

// askPoints checks the side of every point that is more than slack from the surface.
func askPoints(t *testing.T, s subject, a answers, slack float64) {
	random, asked := shapes.Random(2), 0
	for range 400 {
		p := s.room.Center().Add(shapes.Point(random, 0.5).Mul(s.room.Size()))
		if d := s.field(p); math.Abs(d) > slack {
			asked++
			if a.contains(p) != (d < 0) {
				t.Errorf("%v is put on the wrong side: it is %g from the surface", p, d)
				return
			}
		}
	}
	if asked < 200 {
		t.Errorf("a slack of %g leaves only %d points to ask about", slack, asked)
	}
}

// askRays checks that each ray hits within slack of the surface, and no later than it is slack inside.
func askRays(t *testing.T, s subject, a answers, slack float64) {
	random, reach, hits := shapes.Random(3), s.room.Size().Len(), 0
	for range 100 {
		dir, target := shapes.Direction(random), s.room.Center().Add(shapes.Point(random, 0.25).Mul(s.room.Size()))
		ray := geom.Ray{Origin: target.Sub(dir.Scale(reach)), Dir: dir}
		got := a.cast(ray)
		if !math.IsInf(got, 1) {
			hits++
			if math.Abs(s.field(ray.At(got))) > slack {
				t.Errorf("%v hits at %g, which is %g from the surface", ray, got, s.field(ray.At(got)))
				return
			}
		}
		for at := 0.0; at < min(got, 2*reach); {
			d := s.field(ray.At(at))
			if d < -slack {
				t.Errorf("%v hits at %g, but is inside at %g", ray, got, at)
				return
			}
			at += max(d+slack, reach/1000)
		}
	}
	if s.volume > 0 && hits < 10 {
		t.Errorf("only %d rays hit", hits)
	}
}
