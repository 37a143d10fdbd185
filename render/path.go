package render

import (
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/raytrace"
	"github.com/hewn3d/hewn/render/internal/bsdf"
	"github.com/hewn3d/hewn/render/internal/lighting"
	"github.com/hewn3d/hewn/render/internal/sampling"
)

// mostAimed is the number of rays aimed at lights from the first point of a path, where they count most.
const mostAimed = 3

// matte is the model of the ground.
var matte bsdf.Model

// turn is a point where a path scatters.
type turn struct {
	route *route
	hit   *raytrace.Hit
	spot
	lobes bsdf.Lobes
	frame sampling.Frame
	// catching is set where the camera sees the ground.
	catching bool
}

// bouncePaths handles the hits of one bounce in path mode.
func (w *wave) bouncePaths() {
	if w.bounce == 0 {
		w.vertices = resize(w.vertices, len(w.samples))
		clear(w.vertices)
	}
	var t turn
	floor := raytrace.Hit{Normal: zenith}
	for i := range w.hits {
		ray := &w.rays[i]
		t.route, t.hit, t.catching = &w.routes[i], &w.hits[i], false
		from := &w.vertices[t.route.sample]
		p, lands := w.r.ground.meet(ray, false)
		switch {
		case t.hit.Found() && (!lands || t.route.unbent || t.hit.Point.Z >= p.Z):
			if w.meetSurface(&t, from, ray.Dir) {
				w.scatter(&t, from)
			}
			continue
		case t.route.unbent:
			p, t.catching = w.catchShadow(ray, t.route)
			if !t.catching {
				continue
			}
			t.color, t.route.guiding = white, false
		case lands:
			t.color = w.r.ground.albedo
		default:
			if !t.route.debit {
				w.add(t.route, t.route.weight.Mul(w.chooser.Escape(from, ray.Dir)))
			}
			continue
		}
		floor.Point = p
		t.hit, t.origin, t.normal, t.flat, t.frame = &floor, p, zenith, zenith, sampling.About(zenith)
		t.lobes.Set(&matte, t.color, zenith, false)
		w.scatter(&t, from)
	}
}

// meetSurface counts what a path finds on an object, and reports whether it scatters there.
func (w *wave) meetSurface(t *turn, from *lighting.Vertex, dir geom.Vec3) bool {
	route := t.route
	w.examine(&t.spot, t.hit, dir)
	w.touched = true
	if route.debit {
		w.add(route, route.weight.Mul(w.chooser.Escape(from, dir)).Scale(-1))
		route.debit = false
	}
	if t.inside {
		route.weight = route.weight.Mul(t.look.absorb(t.hit.T))
	}
	if t.look.transparency > 0 && w.pair(route, dimRoulette).Y < t.look.transparency {
		if w.bounce < w.r.options.Bounces+mostLayers {
			w.follow(t.hit.Spawn(dir), *route)
		}
		return false
	}
	if t.look.Emission != black {
		w.add(route, route.weight.Mul(t.look.Emission).Scale(w.chooser.GlowShare(from, dir)))
	}
	t.frame = sampling.About(t.normal)
	t.lobes.Set(&t.look.model, t.color, t.frame.Local(dir.Scale(-1)), t.inside)
	if route.unbent {
		w.samples[route.sample].alpha = 1
	}
	if route.guiding {
		g := &w.guides[route.sample]
		if route.unbent {
			*g = guide{totalAlbedo(&t.lobes), t.normal, t.hit.T, int32(t.hit.Object + 1), false}
		} else {
			g.albedo = g.albedo.Mul(totalAlbedo(&t.lobes))
		}
		route.guiding = t.lobes.Sharp()
	}
	return true
}

// scatter aims rays at the lights from a turn, and picks the direction in which the path goes on. The
// two share each light between them by multiple importance sampling.
func (w *wave) scatter(t *turn, from *lighting.Vertex) {
	route := t.route
	if w.bounce >= w.r.options.Bounces && !route.unbent {
		return
	}
	choices := w.pair(route, dimChoice)
	*from = lighting.Vertex{Point: t.origin, Normal: t.normal, Aimed: 1}
	if t.lobes.Glass > 0 {
		from.Normal = geom.Vec3{}
	}
	if route.unbent {
		from.Aimed = float64(min(mostAimed, w.lights.Sources()))
	}
	if !t.lobes.Sharp() && w.chooser.Weigh(from) {
		for k := range int(from.Aimed) {
			w.aimAtLight(t, from, k, (float64(k)+choices.X)/from.Aimed)
		}
	}

	in, weight, density := t.lobes.Sample(w.pair(route, dimScatter), choices.Y)
	dir := t.frame.World(in)
	if dir.Dot(t.flat)*in.Z <= 0 {
		return
	}
	next := *route
	next.weight, next.unbent, next.debit, from.Density = route.weight.Mul(weight), false, t.catching, density
	// Russian roulette: a faint path mostly ends, and otherwise counts for those that did.
	survival := brightest(next.weight)
	if w.bounce >= 2 && survival < 1 {
		if w.pair(route, dimRoulette).X >= survival {
			return
		}
		next.weight = next.weight.Scale(1 / survival)
	}
	if survival > 0 {
		w.follow(t.hit.Spawn(dir), next)
	}
}

func (w *wave) aimAtLight(t *turn, from *lighting.Vertex, k int, choice float64) {
	route := t.route
	aim, ok := w.chooser.Aim(from, w.pair(route, dimSun+k), choice)
	if !ok {
		return
	}
	in := t.frame.Local(aim.Dir)
	underground := w.r.ground != nil && aim.Dir.Z < 0 && !aim.Glow && t.origin.Z+aim.Distance*aim.Dir.Z < w.r.ground.level
	if underground || aim.Dir.Dot(t.flat)*in.Z <= 0 {
		return
	}
	value, density := t.lobes.Eval(in)
	light := route.weight.Mul(value).Mul(aim.Light).Scale(lighting.Balance(aim.Density, density))
	switch ray := t.hit.Spawn(aim.Dir); {
	case light == black:
	case aim.Glow:
		lit := *route
		lit.weight = light
		w.glows.rays, w.glows.routes = append(w.glows.rays, ray), append(w.glows.routes, lit)
	default:
		*w.queueShadow(k, ray.Origin, ray.Dir, aim.Distance) = shadow{light, route.sample, route.toAlpha, t.catching, aim.Density == 0}
	}
}
