package csg_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/planar"
)

func aboutZ(degrees float64) geom.Transform { return geom.Rotate(geom.V(0, 0, 1), degrees) }

func rod(from, to, radius float64) csg.Solid { return taper(from, to, radius, radius) }

func taper(from, to, fromRadius, toRadius float64) csg.Solid {
	return csg.Cone(geom.V(0, 0, from), geom.V(0, 0, to), fromRadius, toRadius)
}

func flatPolygon(t *testing.T, corners ...geom.Vec2) csg.Profile {
	t.Helper()
	r, err := planar.Fill(t.Context(), planar.NonZero, corners)
	if err != nil {
		t.Fatal(err)
	}
	return csg.Flat(r)
}

// Each construction is the union or difference of two parts. The parts are turned one by one, and
// the second also about its own axis if it is round.
func TestFlushPartsUnderAnyRotation(t *testing.T) {
	const pi = math.Pi
	disc := func(x, radius float64) csg.Profile { return csg.Disc(geom.V2(x, 0), radius) }
	extrude := func(p csg.Profile, height, scale float64) csg.Solid {
		return csg.Extrude(p, csg.Extrusion{Height: height, Scale: &geom.Vec2{X: scale, Y: scale}})
	}
	revolve := func(p csg.Profile) csg.Solid { return csg.Revolve(p, csg.Revolution{}) }
	ball := csg.Sphere(geom.Vec3{}, 5)
	tube := csg.Difference(rod(0, 10, 10), rod(-1, 11, 5))
	ring := extrude(disc(0, 10).Difference(disc(0, 5)), 10, 1)
	socket := csg.Difference(rod(0, 10, 10), taper(-10, 20, 1, 7))
	bowl := csg.Difference(rod(-10, 0, 10), ball)
	groove := csg.Difference(rod(-10, 0, 10), csg.Torus(6, 2))
	ramp := extrude(flatPolygon(t, geom.V2(0, 0), geom.V2(20, 0), geom.V2(20, 20*math.Tan(pi/6))), 10, 1)
	section := planar.Circle(geom.V2(20, 0), 3, 16)
	bend := csg.Revolve(csg.Flat(section), csg.Revolution{Degrees: 30, Segments: 4})
	leg := extrude(csg.Flat(section), 10, 1).Transform(geom.Rotate(geom.V(1, 0, 0), -90).Then(aboutZ(30)))
	slope := csg.Difference(brick(0, 0, 0, 4, 4, 4), brick(3, -5e3, -5e3, 1e4, 5e3, 5e3).Transform(aboutZ(10)))
	rest := csg.Intersection(brick(0, 0, 0, 4, 4, 4), brick(3, -9, -9, 9, 9, 9).Transform(aboutZ(10)))
	union := func(a, b csg.Solid) csg.Solid { return csg.Union(a, b) }
	difference := func(a, b csg.Solid) csg.Solid { return csg.Difference(a, b) }
	for name, c := range map[string]struct {
		op    func(a, b csg.Solid) csg.Solid
		a, b  csg.Solid
		round bool
		area  float64
		genus int
	}{
		"window":                  {difference, brick(80, -3, 0, 82.4, 3, 5), brick(0, 0, 0, 2.4, 2, 2).Transform(geom.Translate(geom.V(80, -1, 1))), false, 124, 1},
		"pocket in a ramp":        {difference, ramp, brick(10, -2, 3, 14, 0, 7).Transform(aboutZ(30)), false, 809.3502691896, 0},
		"elbow":                   {union, bend, leg, false, 438.1695583218, 0},
		"cut with a vast box":     {union, slope, rest, false, 96, 0},
		"plug":                    {union, tube, rod(2, 8, 5), true, 440 * pi, 0},
		"plug upside down":        {union, tube, rod(8, 2, 5), true, 440 * pi, 0},
		"stretched plug":          {union, tube, rod(0, 0.1, 1).Transform(geom.Scale(geom.V(5, 5, 100))), true, 400 * pi, 0},
		"plug in an extrusion":    {union, ring, rod(0, 10, 5), true, 400 * pi, 0},
		"extruded plug":           {union, ring, extrude(disc(0, 4).Offset(1, planar.OffsetOptions{}), 10, 1), true, 400 * pi, 0},
		"revolved plug":           {union, revolve(flatRect(5, 0, 10, 10)), revolve(flatRect(0, 0, 5, 10)), true, 400 * pi, 0},
		"hull as a plug":          {union, tube, csg.Hull(rod(0, 1, 5), rod(9, 10, 5)), true, 400 * pi, 0},
		"tapered plug":            {union, socket, taper(0, 10, 3, 5), true, 400 * pi, 0},
		"extruded taper":          {union, socket, extrude(disc(0, 3), 10, 5.0/3), true, 400 * pi, 0},
		"revolved taper":          {union, socket, revolve(flatPolygon(t, geom.V2(0, 0), geom.V2(3, 0), geom.V2(5, 10), geom.V2(0, 10))), true, 400 * pi, 0},
		"rod less its own length": {difference, rod(0, 10, 5), rod(4, 12, 5), true, 90 * pi, 0},
		"sector of a plug":        {union, tube, csg.Revolve(flatRect(0, 0, 5, 10), csg.Revolution{Degrees: 90}), true, 437.5*pi + 100, 1},
		"ball in a socket":        {union, bowl, ball.Transform(geom.Rotate(geom.V(1, 2, 0), 50)), true, 425 * pi, 0},
		"revolved ball":           {union, bowl, revolve(disc(0, 5).Intersection(flatRect(0, -9, 9, 9))), true, 425 * pi, 0},
		"ring in a groove":        {union, groove, csg.Torus(6, 2), true, 352*pi + 24*pi*pi, 0},
		"revolved ring":           {union, groove, revolve(disc(0, 2).Transform(aboutZ(11).Then(geom.Translate(geom.V(6, 0, 0))))), true, 352*pi + 24*pi*pi, 0},
	} {
		rng := rand.New(rand.NewPCG(3, 4))
		for i := range 4 {
			turn := geom.Rotate(geom.V(rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64()), 360*rng.Float64()*float64(i))
			// A detour rounds the second part differently from the first.
			axis, degrees := geom.V(rng.Float64(), rng.Float64(), 1), 360*rng.Float64()
			b, within := c.b.Transform(geom.Rotate(axis, degrees)), 1e-9
			if c.round {
				b, within = c.b.Transform(aboutZ(degrees).Then(geom.Rotate(axis, degrees))), 0.005
			}
			got := boundaryOf(t, c.op(c.a.Transform(turn), b.Transform(geom.Rotate(axis, -degrees).Then(turn))), 0.02*float64(i%2))
			if math.Abs(got.Area()/c.area-1) > within || got.NumShells() != 1 || got.Genus() != c.genus {
				t.Errorf("%s, turn %d: area %v of %v, %d shells, genus %d", name, i, got.Area(), c.area, got.NumShells(), got.Genus())
			}
		}
	}
}

func TestDefaultToleranceFollowsTheResult(t *testing.T) {
	lens := func(radius, half float64) csg.Solid {
		return csg.Intersection(csg.Sphere(geom.V(0, 0, half-radius), radius), csg.Sphere(geom.V(0, 0, radius-half), radius))
	}
	flatLens := csg.Disc(geom.V2(-499, 0), 500).Intersection(csg.Disc(geom.V2(499, 0), 500))
	for name, c := range map[string]struct {
		solid  csg.Solid
		volume float64
	}{
		"lens":          {lens(500, 1), 2 * math.Pi * (500 - 1.0/3)},
		"thinner lens":  {lens(500, 0.05), 2 * math.Pi * 0.05 * 0.05 * (500 - 0.05/3)},
		"dimple":        {csg.Intersection(brick(-10, -10, 0, 10, 10, 1), csg.Sphere(geom.V(0, 0, 0.5-2e4), 2e4)), 400 * (0.5 - 200.0/3/4e4)},
		"trough":        {csg.Intersection(brick(0, -10, 0, 1, 10, 1), rod(-1, 2, 2e4).Transform(aboutZ(0.25).Then(geom.Translate(geom.V(0.5-2e4, 0, 0))))), 20 * (0.5 - 100.0/3/4e4)},
		"extruded lens": {csg.Extrude(flatLens, csg.Extrusion{Height: 900}), 900 * 2 * (500*500*math.Acos(0.998) - 499*math.Sqrt(999))},
		"lens of rods":  {csg.Intersection(rod(0, 1, 500).Transform(geom.Translate(geom.V(499, 0, 0))), rod(0, 1, 500).Transform(geom.Translate(geom.V(-499, 0, 0)))), 2 * (500*500*math.Acos(0.998) - 499*math.Sqrt(999))},
	} {
		if got := boundaryOf(t, c.solid, 0).Volume(); math.Abs(got/c.volume-1) > 0.02 {
			t.Errorf("%s: volume %v of %v", name, got, c.volume)
		}
	}
}

// Each solid is convex, and on paper its surface is at distance 3 from the origin or from the Z axis.
func TestNestedApproximationsShareTheTolerance(t *testing.T) {
	const tolerance = 0.02
	ball, disc := csg.Sphere(geom.Vec3{}, 1), csg.Disc(geom.Vec2{}, 1)
	grown := func(p csg.Profile, by float64) csg.Profile { return p.Offset(by, planar.OffsetOptions{}) }
	extrude := func(p csg.Profile) csg.Solid { return csg.Extrude(p, csg.Extrusion{Height: 1}) }
	for name, s := range map[string]csg.Solid{
		"sum of balls":      csg.Minkowski(ball, ball, ball),
		"sum of discs":      extrude(disc.Minkowski(disc, disc)),
		"offset of offsets": extrude(grown(grown(grown(disc.Hull(), 1), 0.5), 0.5)),
		"offset of shadow":  extrude(grown(grown(csg.Projection(ball), 1), 1)),
		"revolved sum":      csg.Revolve(disc.Minkowski(disc, disc).Intersection(flatRect(0, -9, 9, 9)), csg.Revolution{}),
		"flared extrusion": csg.Intersection(
			csg.Extrude(csg.Disc(geom.Vec2{}, 0.3).Hull(), csg.Extrusion{Height: 1e6, Scale: &geom.Vec2{X: 10, Y: 10}}).Transform(geom.Translate(geom.V(0, 0, -1e6))),
			brick(-9, -9, -1, 9, 9, 0)),
	} {
		for f := range boundaryOf(t, s, tolerance).Faces() {
			if plane := f.Plane(); math.Abs(plane.Normal.Z) < 1-1e-6 && f.Area() > 1e-9 && 3-plane.Offset > tolerance {
				t.Errorf("%s: a face strays by %v", name, 3-plane.Offset)
				break
			}
		}
	}
}
