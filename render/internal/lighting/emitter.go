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
	low, high      [3]float64 // the box's corners
	place, unplace geom.Transform
	// areas holds, for each axis, the world normal of the box's faces, times their area.
	areas      [3]geom.Vec3
	localAreas [3]float64
}

func ballEmitter(center geom.Vec3, radius, luminance float64) Emitter {
	return Emitter{center: center, radius: radius, power: luminance * radius * radius, ball: true}
}

func boxEmitter(box geom.Box, place geom.Transform, luminance float64) Emitter {
	g := Emitter{center: place.Point(box.Center()), box: box, low: array(box.Min), high: array(box.Max), place: place}
	g.unplace, _ = place.Inverse() // the graph holds no other transforms
	side := func(axis int) geom.Vec3 { return place.Column(axis % 3).Scale(box.Size().At(axis % 3)) }
	for axis := range 3 {
		g.areas[axis] = side(axis + 1).Cross(side(axis + 2))
		g.localAreas[axis] = box.Size().At(across[axis][0]) * box.Size().At(across[axis][1])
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

// faces sets, for each axis, the coordinate of the box's face toward a point in the box's own frame,
// and a weight by how large it looks, which is 0 if neither face is seen. It returns their sum.
func (g *Emitter) faces(p, levels, weights *[3]float64) (total float64) {
	low, high := &g.low, &g.high
	for axis, at := range p {
		levels[axis] = at
		if at < low[axis] {
			levels[axis] = low[axis]
		} else if at > high[axis] {
			levels[axis] = high[axis]
		}
		weights[axis] = math.Abs(at-levels[axis]) * g.localAreas[axis]
		total += weights[axis]
	}
	return total
}

// toward picks a unit direction from a point to the emitter. There is none from inside it.
func (g *Emitter) toward(from geom.Vec3, u geom.Vec2) (geom.Vec3, bool) {
	if g.ball {
		to := g.center.Sub(from)
		frame, depth := sampling.About(to.Unit()), g.depth(to)
		return frame.World(sampling.Cone(u, depth)), depth > 0
	}
	var levels, weights [3]float64
	local := array(g.unplace.Point(from))
	total := g.faces(&local, &levels, &weights)
	if total == 0 {
		return geom.Vec3{}, false
	}
	axis, rest := sampling.Pick(weights[:], total, u.X)
	first, second := across[axis][0], across[axis][1]
	levels[first] = g.low[first] + rest*(g.high[first]-g.low[first])
	levels[second] = g.low[second] + u.Y*(g.high[second]-g.low[second])
	return g.place.Point(geom.V(levels[0], levels[1], levels[2])).Sub(from).Unit(), true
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
	var levels, weights [3]float64
	origin, way := array(g.unplace.Point(from)), array(g.unplace.Vector(dir))
	total := g.faces(&origin, &levels, &weights)
	for axis, others := range &across {
		if weights[axis] == 0 {
			continue
		}
		t := (levels[axis] - origin[axis]) / way[axis]
		if t > 0 && g.spans(others[0], origin[others[0]]+t*way[others[0]]) && g.spans(others[1], origin[others[1]]+t*way[others[1]]) {
			return weights[axis] * t * t / (total * math.Abs(g.areas[axis].Dot(dir)))
		}
	}
	return 0
}

func (g *Emitter) spans(axis int, at float64) bool { return at >= g.low[axis] && at <= g.high[axis] }

// across holds the other two axes of each.
var across = [3][2]int{{1, 2}, {2, 0}, {0, 1}}

func array(v geom.Vec3) [3]float64 { return [3]float64{v.X, v.Y, v.Z} }
