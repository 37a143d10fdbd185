package lighting

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/render/internal/sampling"
)

// Emitter is a ball or a slanted box around something that gives off light. Rays are aimed at the emitter,
// and bring back the emission of whatever they meet. So a solid of any shape can be a lamp, and an emitter
// that fits badly costs noise but no error.
type Emitter struct {
	center geom.Vec3
	radius float64
	// power over the squared distance estimates what a white surface shows when it faces the emitter.
	power float64

	ball           bool
	box            geom.Box
	place, unplace geom.Transform
	// areas holds, for each axis, the world normal of the box's faces, times their area.
	areas [3]geom.Vec3
}

func ballEmitter(center geom.Vec3, radius, luminance float64) Emitter {
	return Emitter{center: center, radius: radius, power: luminance * radius * radius, ball: true}
}

func boxEmitter(box geom.Box, place geom.Transform, luminance float64) Emitter {
	g := Emitter{center: place.Point(box.Center()), box: box, place: place}
	g.unplace, _ = place.Inverse() // the graph holds no other transforms
	side := func(axis int) geom.Vec3 { return place.Column(axis % 3).Scale(box.Size().At(axis % 3)) }
	for axis := range 3 {
		g.areas[axis] = side(axis + 1).Cross(side(axis + 2))
		g.power += luminance * g.areas[axis].Len() / (2 * math.Pi)
	}
	for i := range 4 {
		g.radius = max(g.radius, place.Point(box.Corner(i)).Sub(g.center).Len())
	}
	return g
}

// depth returns one minus the cosine of the angular radius of a ball, or 0 from inside it.
func (g *Emitter) depth(to geom.Vec3) float64 {
	sine2 := g.radius * g.radius / to.Dot(to)
	if !(sine2 < 1) {
		return 0
	}
	return sine2 / (1 + math.Sqrt(1-sine2))
}

// faces returns, for each axis, the coordinate of the box's face toward a point in the box's own frame,
// and a weight by how large it looks, which is 0 if neither face is seen.
func (g *Emitter) faces(p geom.Vec3) (levels, weights [3]float64, total float64) {
	nearest, size := g.box.Nearest(p), g.box.Size()
	for axis := range 3 {
		levels[axis] = nearest.At(axis)
		weights[axis] = math.Abs(p.At(axis)-levels[axis]) * size.At((axis+1)%3) * size.At((axis+2)%3)
		total += weights[axis]
	}
	return levels, weights, total
}

// toward picks a unit direction from a point to the emitter. There is none from inside it.
func (g *Emitter) toward(from geom.Vec3, u geom.Vec2) (geom.Vec3, bool) {
	if g.ball {
		to := g.center.Sub(from)
		frame, depth := sampling.About(to.Unit()), g.depth(to)
		return frame.World(sampling.Cone(u, depth)), depth > 0
	}
	levels, weights, total := g.faces(g.unplace.Point(from))
	if total == 0 {
		return geom.Vec3{}, false
	}
	axis, rest := sampling.Pick(weights[:], total, u.X)
	shares := geom.Vec3{}.With((axis+1)%3, rest).With((axis+2)%3, u.Y)
	return g.place.Point(g.box.Min.Add(g.box.Size().Mul(shares)).With(axis, levels[axis])).Sub(from).Unit(), true
}

// density returns that with which toward picks a unit direction.
func (g *Emitter) density(from, dir geom.Vec3) float64 {
	to := g.center.Sub(from)
	if aside := to.Cross(dir); aside.Dot(aside) > g.radius*g.radius {
		return 0
	}
	if g.ball {
		if depth := g.depth(to); depth > 0 && to.Dot(dir) > 0 {
			return 1 / (2 * math.Pi * depth)
		}
		return 0
	}
	ray := g.unplace.Ray(geom.Ray{Origin: from, Dir: dir})
	levels, weights, total := g.faces(ray.Origin)
	for axis := range 3 {
		t := (levels[axis] - ray.Origin.At(axis)) / ray.Dir.At(axis)
		if weights[axis] > 0 && t > 0 && g.box.Contains(ray.At(t).With(axis, levels[axis])) {
			return weights[axis] / total * t * t / math.Abs(g.areas[axis].Dot(dir))
		}
	}
	return 0
}
