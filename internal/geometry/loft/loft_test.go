package loft

import (
	"math"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/polygon"
	"github.com/hewn3d/hewn/planar"
)

func region(t *testing.T, loops ...[]float64) planar.Region {
	t.Helper()
	points := make([][]geom.Vec2, len(loops))
	for i, xy := range loops {
		for ; len(xy) > 0; xy = xy[2:] {
			points[i] = append(points[i], geom.V2(xy[0], xy[1]))
		}
	}
	r, err := planar.Fill(t.Context(), planar.EvenOdd, points...)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// closed returns a function that unwraps a mesh, and fails unless it is closed without any repair.
func closed(t *testing.T) func(*geom.Mesh, error) *geom.Mesh {
	return func(m *geom.Mesh, err error) *geom.Mesh {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		balance := map[[2]uint32]int{}
		for i, tri := range m.Triangles {
			if a, b, c := m.Triangle(i); b.Sub(a).Cross(c.Sub(a)).Len() == 0 {
				t.Fatalf("the triangle %v %v %v has no area", a, b, c)
			}
			for k, v := range tri {
				balance[[2]uint32{v, tri[(k+1)%3]}]++
				balance[[2]uint32{tri[(k+1)%3], v}]--
			}
		}
		for edge, n := range balance {
			if n != 0 {
				t.Fatalf("the mesh is open from %v to %v", m.Vertices[edge[0]], m.Vertices[edge[1]])
			}
		}
		return m
	}
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

// frame is a square of area 16 with a hole of area 4.
func frame(t *testing.T) planar.Region {
	return region(t, []float64{-2, -2, 2, -2, 2, 2, -2, 2}, []float64{-1, -1, 1, -1, 1, 1, -1, 1})
}

func TestExtrudeVolumes(t *testing.T) {
	for name, c := range map[string]struct {
		Extrusion
		volume, tolerance float64
	}{
		"prism":         {Extrusion{Height: 3}, 36, 0},
		"downwards":     {Extrusion{Height: -3}, 36, 0},
		"frustum":       {Extrusion{Height: 3, Scale: &geom.Vec2{X: 2, Y: 2}, Slices: 5}, 12 * 7, 1e-14},
		"pyramid":       {Extrusion{Height: 3, Scale: &geom.Vec2{}}, 12, 1e-14},
		"wedge":         {Extrusion{Height: 3, Scale: &geom.Vec2{Y: 1}}, 18, 1e-14},
		"twisted":       {Extrusion{Height: 3, Twist: 90, Slices: 900}, 36, 1e-3},
		"twisted tip":   {Extrusion{Height: 3, Twist: -90, Slices: 900, Scale: &geom.Vec2{}}, 12, 1e-3},
		"twisted ridge": {Extrusion{Height: 3, Twist: 70, Slices: 900, Scale: &geom.Vec2{X: 1}}, 18, 1e-3},
	} {
		near(t, name, closed(t)(Extrude(frame(t), c.Extrusion, 0)).Volume(), c.volume, c.tolerance)
	}
}

func TestTwistedWallsAreNotPleated(t *testing.T) {
	// A wall is a helicoid, whose area per unit of height is the integral of √(1+x²) from -1 to 1.
	m := closed(t)(Extrude(region(t, []float64{-1, -1, 1, -1, 1, 1, -1, 1}), Extrusion{Height: 2, Twist: 360 / math.Pi}, 1e-4))
	near(t, "area", m.Area(), 8+8*(math.Sqrt2+math.Asinh(1)), 3e-3)
}

func TestTwistRunsCounterClockwise(t *testing.T) {
	m := closed(t)(Extrude(region(t, []float64{5, 0, 6, 0, 6, 1}), Extrusion{Height: 1, Twist: 90}, 0))
	if box := m.Bounds(); box.Min.Y != 0 || box.Min.X != -1 {
		t.Errorf("the bounds are %v", box)
	}
}

func TestTouchingLoopsExtrudeToAManifold(t *testing.T) {
	m := closed(t)(Extrude(region(t, []float64{0, 0, 4, 0, 4, 4, 0, 4}, []float64{2, 0, 3, 1, 1, 1}), Extrusion{Height: 1}, 0))
	near(t, "volume", m.Volume(), 15, 1e-15)
	if got := len(m.Vertices) - len(polygon.Twins(m.Triangles))/2 + len(m.Triangles); got != 2 {
		t.Errorf("the Euler characteristic is %d", got)
	}
}

func TestRevolveAgreesWithPappus(t *testing.T) {
	for _, c := range []struct {
		corners []float64
		moment  float64
	}{
		{[]float64{1, 0, 3, 0, 3, 1, 1, 1}, 4},
		{[]float64{-1, 0, -3, 0, -3, 1, -1, 1}, 4},
		{[]float64{0, 0, 2, 0, 2, 1, -1e-17, 1}, 2},
		{[]float64{0, 0, 3, -1, 3, 1}, 6},
	} {
		for _, degrees := range []float64{360, -360, 100, -270} {
			m := closed(t)(Revolve(region(t, c.corners), Revolution{Start: 20, Degrees: degrees, Segments: 7}))
			near(t, "volume", m.Volume(), c.moment*7*math.Sin(math.Abs(degrees)/7*math.Pi/180), 1e-14)
		}
	}
}

func TestFollowKeepsItsSection(t *testing.T) {
	bends := []geom.Vec3{{}, {X: 20}, {X: 20}, {X: 20, Y: 20}, {X: 20, Y: 20, Z: 20}}
	near(t, "open", closed(t)(Follow(frame(t), Path{Points: bends})).Volume(), 12*60, 1e-14)
	ring := []geom.Vec3{{}, {X: 20}, {X: 20, Y: 20}, {Y: 20}, {}}
	near(t, "closed", closed(t)(Follow(frame(t), Path{Points: ring, Closed: true})).Volume(), 12*80, 1e-14)
	near(t, "twisted", closed(t)(Follow(frame(t), Path{Points: ring, Closed: true, Twist: 360})).Volume(), 12*80, 0.01)
	spindle := Path{Points: []geom.Vec3{{}, {Z: 3}, {Z: 6}}, Scales: []float64{0, 1, 0}}
	near(t, "spindle", closed(t)(Follow(frame(t), spindle)).Volume(), 24, 1e-14)

	knot, length := Path{Closed: true}, 0.0
	for i := range 600 {
		a := 2 * math.Pi * float64(i) / 600
		knot.Points = append(knot.Points, geom.V(math.Sin(a)+2*math.Sin(2*a), math.Cos(a)-2*math.Cos(2*a), -math.Sin(3*a)).Scale(10))
	}
	for i, p := range knot.Points {
		length += knot.Points[(i+1)%600].Sub(p).Len()
	}
	m := closed(t)(Follow(frame(t), knot))
	near(t, "knot", m.Volume(), 12*length, 3e-3)
	for i := range 8 {
		if gap := m.Vertices[i].Sub(m.Vertices[len(m.Vertices)-8+i]).Len(); gap > 2*length/600 {
			t.Errorf("the ends of the knot are %v apart", gap)
		}
	}
	if box := knot.Bounds(math.Sqrt(8)); box.Union(m.Bounds()) != box {
		t.Errorf("%v does not hold %v", box, m.Bounds())
	}
}

func TestFollowKeepsTheProfileUpright(t *testing.T) {
	m := closed(t)(Follow(region(t, []float64{0, 0, 1, 0, 0, 2}), Path{Points: []geom.Vec3{{}, {X: 5}}}))
	if box := m.Bounds(); box != (geom.Box{Max: geom.V(5, 1, 2)}) {
		t.Errorf("the bounds are %v", box)
	}
}

func TestSections(t *testing.T) {
	m := closed(t)(Extrude(frame(t), Extrusion{Height: 2, Scale: &geom.Vec2{X: 0.5, Y: 0.5}}, 0))
	for z, want := range map[float64]float64{-1: 0, 0: 12, 1: 12 * 0.75 * 0.75, 2: 3, 2.1: 0} {
		r, err := Slice(t.Context(), m, z)
		if err != nil || want > 0 && len(r.Loops()[0]) != 4 {
			t.Fatal(r.Loops(), err)
		}
		near(t, "slice", r.Area(), want, 1e-14)
	}
	shadow, _ := Project(t.Context(), m)
	near(t, "shadow", shadow.Area(), 15, 1e-14)

	// The shadow of a unit cube is as large as the cube is tall.
	cube := closed(t)(Extrude(region(t, []float64{0, 0, 1, 0, 1, 1, 0, 1}), Extrusion{Height: 1}, 0))
	for degrees := 0.0; degrees < 180; degrees += 7 {
		turned := cube.Transform(geom.Rotate(geom.V(1, 2, 3), degrees))
		shadow, _ := Project(t.Context(), turned)
		near(t, "shadow of a cube", shadow.Area(), turned.Bounds().Size().Z, 1e-14)
	}
}

func TestBadSettingsAreErrors(t *testing.T) {
	failure := func(_ *geom.Mesh, err error) error { return err }
	line := []geom.Vec3{{}, {X: 1}}
	for name, err := range map[string]error{
		"NaN height":      failure(Extrude(frame(t), Extrusion{Height: math.NaN()}, 0)),
		"negative scale":  failure(Extrude(frame(t), Extrusion{Height: 1, Scale: &geom.Vec2{X: -1}}, 0)),
		"endless twist":   failure(Extrude(frame(t), Extrusion{Height: 1, Twist: 1e300}, 0)),
		"across the axis": failure(Revolve(frame(t), Revolution{})),
		"segments":        failure(Revolve(region(t, []float64{1, 0, 2, 0, 1, 1}), Revolution{Segments: math.MaxInt})),
		"one point":       failure(Follow(frame(t), Path{Points: line[:1]})),
		"doubling back":   failure(Follow(frame(t), Path{Points: line, Closed: true})),
		"up the path":     failure(Follow(frame(t), Path{Points: line, Up: line[1]})),
		"too few scales":  failure(Follow(frame(t), Path{Points: line, Scales: []float64{1}})),
	} {
		if err == nil {
			t.Errorf("%s was accepted", name)
		}
	}
}
