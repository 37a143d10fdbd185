package render

import (
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/raytrace"
	"github.com/hewn3d/hewn/render/internal/bsdf"
	"github.com/hewn3d/hewn/render/internal/lighting"
	"github.com/hewn3d/hewn/render/internal/sampling"
)

// mostLightSamples is the number of light samples at the first point of a path, where they count most.
const mostLightSamples = 3

// matte is the model of the ground.
var matte bsdf.Model

// scattering is a point where a path scatters.
type scattering struct {
	path *pathState
	hit  *raytrace.Hit
	interaction
	lobes bsdf.Lobes
	frame sampling.Frame
	// onShadowCatcher is set where the camera sees the ground.
	onShadowCatcher bool
}

// bouncePaths handles the hits of one bounce in path mode.
func (w *wave) bouncePaths() {
	if w.bounce == 0 {
		w.vertices = resize(w.vertices, len(w.samples))
		clear(w.vertices)
	}
	var t scattering
	floor := raytrace.Hit{Normal: zenith}
	for i := range w.hits {
		ray := &w.rays[i]
		t.path, t.hit, t.onShadowCatcher = &w.paths[i], &w.hits[i], false
		from := &w.vertices[t.path.sample]
		p, lands := w.r.ground.meet(ray, false)
		switch {
		case t.hit.Found() && (!lands || t.path.primary || t.hit.Point.Z >= p.Z):
			if w.hitSurface(&t, from, ray.Dir) {
				w.scatter(&t, from)
			}
			continue
		case t.path.primary:
			p, t.onShadowCatcher = w.catchShadow(ray, t.path)
			if !t.onShadowCatcher {
				continue
			}
			t.color, t.path.needsFeatures = white, false
		case lands:
			t.color = w.r.ground.albedo
		default:
			if !t.path.shadowCatcher {
				w.add(t.path, t.path.throughput.Mul(w.lightSampler.Escaped(from, ray.Dir)))
			}
			continue
		}
		floor.Point = p
		t.hit, t.origin, t.normal, t.geometric, t.frame = &floor, p, zenith, zenith, sampling.About(zenith)
		t.lobes.Set(&matte, t.color, zenith, false)
		w.scatter(&t, from)
	}
}

// hitSurface counts what a path finds on an object, and reports whether it scatters there.
func (w *wave) hitSurface(t *scattering, from *lighting.Vertex, dir geom.Vec3) bool {
	path := t.path
	w.interact(&t.interaction, t.hit, dir)
	w.touched = true
	if path.shadowCatcher {
		w.add(path, path.throughput.Mul(w.lightSampler.Escaped(from, dir)).Scale(-1))
		path.shadowCatcher = false
	}
	if t.inside {
		path.throughput = path.throughput.Mul(t.shader.absorb(t.hit.T))
	}
	if t.shader.transparency > 0 && w.pair(path, dimRoulette).Y < t.shader.transparency {
		if w.bounce < w.r.options.Bounces+mostLayers {
			w.follow(t.hit.Spawn(dir), *path)
		}
		return false
	}
	if t.shader.Emission != black {
		w.add(path, path.throughput.Mul(t.shader.Emission).Scale(w.lightSampler.EmitterWeight(from, dir)))
	}
	t.frame = sampling.About(t.normal)
	t.lobes.Set(&t.shader.model, t.color, t.frame.Local(dir.Scale(-1)), t.inside)
	if path.primary {
		w.samples[path.sample].alpha = 1
	}
	if path.needsFeatures {
		g := &w.features[path.sample]
		if path.primary {
			*g = features{totalAlbedo(&t.lobes), t.normal, t.hit.T, int32(t.hit.Object + 1), false}
		} else {
			g.albedo = g.albedo.Mul(totalAlbedo(&t.lobes))
		}
		path.needsFeatures = t.lobes.Sharp()
	}
	return true
}

// scatter samples the lights, and then the BSDF for the direction in which the path goes on. The two
// share each light between them by multiple importance sampling (Veach and Guibas 1995).
func (w *wave) scatter(t *scattering, from *lighting.Vertex) {
	path := t.path
	if w.bounce >= w.r.options.Bounces && !path.primary {
		return
	}
	choices := w.pair(path, dimChoice)
	*from = lighting.Vertex{Point: t.origin, Normal: t.normal, LightSamples: 1}
	if t.lobes.Glass > 0 {
		from.Normal = geom.Vec3{}
	}
	if path.primary {
		from.LightSamples = float64(min(mostLightSamples, w.lights.Sources()))
	}
	if !t.lobes.Sharp() && w.lightSampler.Weigh(from) {
		for k := range int(from.LightSamples) {
			w.sampleLight(t, from, k, (float64(k)+choices.X)/from.LightSamples)
		}
	}

	in, weight, density := t.lobes.Sample(w.pair(path, dimScatter), choices.Y)
	dir := t.frame.World(in)
	if dir.Dot(t.geometric)*in.Z <= 0 {
		return
	}
	next := *path
	next.throughput, next.primary, next.shadowCatcher, from.Density = path.throughput.Mul(weight), false, t.onShadowCatcher, density
	// Russian roulette: a faint path mostly ends, and otherwise counts for those that did.
	survival := brightest(next.throughput)
	if w.bounce >= 2 && survival < 1 {
		if w.pair(path, dimRoulette).X >= survival {
			return
		}
		next.throughput = next.throughput.Scale(1 / survival)
	}
	if survival > 0 {
		w.follow(t.hit.Spawn(dir), next)
	}
}

// sampleLight is next-event estimation: it picks a light, and queues the k-th ray from t toward it.
func (w *wave) sampleLight(t *scattering, from *lighting.Vertex, k int, choice float64) {
	path := t.path
	source, ok := w.lightSampler.Sample(from, w.pair(path, dimSun+k), choice)
	if !ok {
		return
	}
	in := t.frame.Local(source.Dir)
	underground := w.r.ground != nil && source.Dir.Z < 0 && !source.Emitter && t.origin.Z+source.Distance*source.Dir.Z < w.r.ground.level
	if underground || source.Dir.Dot(t.geometric)*in.Z <= 0 {
		return
	}
	value, density := t.lobes.Eval(in)
	light := path.throughput.Mul(value).Mul(source.Light).Scale(lighting.PowerHeuristic(source.Density, density))
	if light == black {
		return
	}
	ray := t.hit.Spawn(source.Dir)
	if source.Emitter {
		lit := *path
		lit.throughput = light
		w.emitters.rays = append(w.emitters.rays, ray)
		w.emitters.paths = append(w.emitters.paths, lit)
		return
	}
	*w.queueShadow(k, ray.Origin, ray.Dir, source.Distance) = shadow{light, path.sample, path.toAlpha, t.onShadowCatcher, source.Density == 0}
}
