package scene_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/scene"
)

func ExampleScene_Clash() {
	s := &scene.Scene{Objects: []scene.Object{
		{Name: "floor", Solid: csg.Halfspace(geom.V(0, 0, 1), 0)},
		{Name: "wall", Solid: csg.Box(geom.V(0, -5, 0), geom.V(0.001, 5, 5))},
		{Name: "bullet", Solid: csg.Sphere(geom.V(-50, 0, 2), 0.5), Motion: scene.Motion{Translate: geom.V(100, 0, 0)}},
	}}
	contacts, err := s.Clash(context.Background(), scene.ClashOptions{})
	if err != nil {
		panic(err)
	}
	for _, c := range contacts {
		fmt.Printf("%s and %s: %v at %.4f\n", s.ObjectName(c.A), s.ObjectName(c.B), c.Kind, c.Time)
	}
	// Output:
	// floor and wall: resting at 0.0000
	// wall and bullet: overlapping at 0.4950
}

func flyingBalls(count int) (s *scene.Scene, centers []geom.Vec3) {
	random := rand.New(rand.NewPCG(1, 1))
	vector := func() geom.Vec3 { return geom.V(random.NormFloat64(), random.NormFloat64(), random.NormFloat64()) }
	s = &scene.Scene{}
	for i := range count {
		centers = append(centers, vector().Scale(math.Cbrt(float64(count))))
		s.Objects = append(s.Objects, scene.Object{Solid: csg.Sphere(centers[i], 0.5), Motion: scene.Motion{Translate: vector().Scale(2)}})
	}
	return s, centers
}

func TestClashFindsEveryPairOfBalls(t *testing.T) {
	s, centers := flyingBalls(100)
	want := map[[2]int]float64{}
	for b := range centers {
		for a := range b {
			p, v := centers[a].Sub(centers[b]), s.Objects[a].Motion.Translate.Sub(s.Objects[b].Motion.Translate)
			root := math.Sqrt(p.Dot(v)*p.Dot(v) - v.Dot(v)*(p.Dot(p)-1))
			if enter, leave := (-p.Dot(v)-root)/v.Dot(v), (root-p.Dot(v))/v.Dot(v); enter <= 1 && leave >= 0 {
				want[[2]int{a, b}] = max(0, enter)
			}
		}
	}
	got, err := s.Clash(parallel.WithWorkers(t.Context(), 3), scene.ClashOptions{})
	if err != nil || len(got) != len(want) || len(want) < 10 {
		t.Fatalf("%d contacts, want %d: %v", len(got), len(want), err)
	}
	for i, c := range got {
		time, ok := want[[2]int{c.A, c.B}]
		if !ok || c.Time > time || c.Time < time-2e-6 || c.Kind != scene.Overlapping || i > 0 && c.Time < got[i-1].Time {
			t.Errorf("%+v, want time %v", c, time)
		}
	}
	if alone, _ := s.Clash(parallel.WithWorkers(t.Context(), 1), scene.ClashOptions{}); !reflect.DeepEqual(alone, got) {
		t.Error("the contacts depend on the number of workers")
	}
}

func TestClashToleranceDecidesWhatIsTouch(t *testing.T) {
	for _, c := range []struct {
		gap, tolerance float64
		want           []scene.ContactKind
	}{
		{0.01, 0, nil}, {0.01, 0.005, nil}, {0.01, 0.02, []scene.ContactKind{scene.Resting}},
		{-0.01, 0.005, []scene.ContactKind{scene.Overlapping}}, {-0.01, 0.03, []scene.ContactKind{scene.Resting}},
	} {
		s := scene.Of(csg.Box(geom.V(0, 0, 0), geom.V(1, 1, 1)), csg.Solid{}, csg.Sphere(geom.V(2+c.gap, 0.5, 0.5), 1))
		contacts, err := s.Clash(t.Context(), scene.ClashOptions{Tolerance: c.tolerance})
		var got []scene.ContactKind
		for _, contact := range contacts {
			got = append(got, contact.Kind)
		}
		if err != nil || !reflect.DeepEqual(got, c.want) {
			t.Errorf("%+v: got %v, %v", c, got, err)
		}
	}
}

func TestClashNamesTheObjectAtFault(t *testing.T) {
	ball := csg.Sphere(geom.Vec3{}, 1)
	open := csg.Mesh(&geom.Mesh{Vertices: []geom.Vec3{{}, {X: 1}, {Y: 1}}, Triangles: [][3]uint32{{0, 1, 2}}})
	strict := brep.WithRepair(t.Context(), brep.RepairOptions{Strict: true}, nil)
	for cause, o := range map[string]scene.Object{
		"radius":       {Solid: csg.Sphere(geom.Vec3{}, -1)},
		"no axis":      {Solid: ball, Motion: scene.Motion{Spin: scene.Spin{Degrees: 5}}},
		"not finite":   {Solid: ball, Motion: scene.Motion{Translate: geom.V(math.NaN(), 0, 0)}},
		"1e30":         {Solid: csg.Sphere(geom.Vec3{}, 1e200)},
		"not a closed": {Solid: csg.Difference(ball, open)},
	} {
		s := &scene.Scene{Objects: []scene.Object{{Solid: ball}, o}}
		if _, err := s.Clash(strict, scene.ClashOptions{}); err == nil || !strings.HasPrefix(err.Error(), "object 2: ") || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: got %v", cause, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := scene.Of(ball, ball).Clash(ctx, scene.ClashOptions{}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelling gives %v", err)
	}
}

func TestShowContactsFreezesTheFirstAndMarksIt(t *testing.T) {
	paint := material.New(material.Gray(0.1))
	s := scene.Of(csg.Box(geom.V(-9, -9, -1), geom.V(9, 9, 0)), csg.Sphere(geom.V(0, 0, 1), 1).WithMaterial(paint), csg.Sphere(geom.V(5, 0, 1), 1))
	s.Objects[1].Motion.Translate = geom.V(6, 0, 0)
	contacts, err := s.Clash(t.Context(), scene.ClashOptions{})
	if err != nil {
		t.Fatal(err)
	}
	still, err := s.ShowContacts(t.Context(), contacts)
	if err != nil || len(still.Objects) != 4 {
		t.Fatalf("%+v, %v", still, err)
	}
	ball, mark := still.Objects[1].Solid.Bounds().Center(), still.Objects[3].Solid.Bounds().Center()
	if ball.Sub(geom.V(3, 0, 1)).Len() > 1e-4 || mark.Sub(geom.V(4, 0, 1)).Len() > 1e-2 {
		t.Errorf("the ball is at %v and the mark at %v", ball, mark)
	}
	if _, _, style := graph.Unwrap(graph.Of(still.Objects[1].Solid)); style.Material.Transparency == 0 {
		t.Error("the ball's paint hides the contact")
	}
}

func BenchmarkClash(b *testing.B) {
	s, _ := flyingBalls(2000)
	for b.Loop() {
		contacts, err := s.Clash(b.Context(), scene.ClashOptions{})
		if err != nil || len(contacts) == 0 {
			b.Fatal(err)
		}
	}
}
