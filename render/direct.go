package render

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/raytrace"
	"github.com/hewn3d/hewn/render/internal/bsdf"
	"github.com/hewn3d/hewn/render/internal/sampling"
)

const (
	// leastThroughput is the throughput below which a reflection or refraction is not followed, but taken to see the sky.
	leastThroughput = 0.008
	// faintLight is the light below which a sparing path does not always send a shadow ray.
	faintLight = 0.07
	// polished is the alpha below which a surface mirrors the suns' discs instead of having highlights.
	polished = 0.02
	// glossy is the alpha above which a reflection is too blurred to be worth a ray, unless on a metal.
	glossy = 0.1
	// leastHighlight is the blur that lets a light without a size show on a perfectly smooth surface.
	leastHighlight = 0.004
	// interreflection stands in for light that bounces about in hollows: the share of the sky's light, times
	// the albedo, that arrives from where the sky is hidden.
	interreflection = 0.4
	// contact is the share of the studio's key light that shadows the ground as the sky does, so that
	// an object looks to rest on it from every side.
	contact = 0.35
)

// shadingPoint is a point that direct light is gathered for.
type shadingPoint struct {
	path *pathState
	interaction
	// diffuse is the path's throughput times the matte albedo.
	diffuse material.Color
	// shiny points also have lobes, and the frame and direction in which they are seen.
	shiny bool
	lobes bsdf.Lobes
	frame sampling.Frame
	out   geom.Vec3
	// sky is light that is to count if a ray in a random direction is not stopped.
	sky material.Color
	// shadowCatcher is set on the ground, where light is taken off in shadows instead of added outside them.
	shadowCatcher bool
}

// shadeDirect handles the hits of one bounce in direct mode.
func (w *wave) shadeDirect() {
	var s shadingPoint
	for i := range w.hits {
		hit, ray := &w.hits[i], &w.rays[i]
		s.path = &w.paths[i]
		if hit.Found() {
			w.interact(&s.interaction, hit, ray.Dir)
			w.shadeSurface(&s, hit, ray.Dir)
		} else {
			w.shadeGround(&s, ray)
		}
	}
}

// shadeGround handles a ray that meets no object, and reports whether shadows can fall where it ends.
func (w *wave) shadeGround(s *shadingPoint, ray *geom.Ray) bool {
	p, onGround := w.shadeMiss(ray, s.path)
	if onGround {
		s.origin, s.normal, s.geometric = p, zenith, zenith
		s.diffuse, s.sky = s.path.throughput, black
		s.shiny, s.shadowCatcher = false, true
		w.lightDirectly(s)
	}
	return onGround
}

// shadeMiss adds what a ray sees beyond the objects. If shadows can fall there, it returns the point
// on the ground, and leaves in the path's throughput that of the light that they take away.
func (w *wave) shadeMiss(ray *geom.Ray, path *pathState) (geom.Vec3, bool) {
	if path.primary {
		return w.catchShadow(ray, path)
	}
	g := w.r.ground
	p, ok := g.meet(ray, false)
	if !ok {
		w.add(path, path.throughput.Mul(w.distant(ray.Dir, path.seesSuns)))
		return p, false
	}
	path.throughput = path.throughput.Mul(g.albedo)
	w.add(path, path.throughput.Mul(w.r.floorLight(w.lights, p)))
	strength := g.strength(p)
	path.throughput = path.throughput.Scale(strength)
	return p, strength > 0
}

// distant returns the radiance from far away in a direction.
func (w *wave) distant(dir geom.Vec3, withSuns bool) material.Color {
	light := w.lights.Sky.Radiance(dir)
	if w.lights.Panorama != nil {
		light = w.lights.Panorama.Smooth(dir)
	}
	for i := 0; withSuns && i < len(w.lights.Suns); i++ {
		light = light.Add(w.lights.Suns[i].Radiance(dir))
	}
	return light
}

// shadeSurface shades the interaction of s.
func (w *wave) shadeSurface(s *shadingPoint, hit *raytrace.Hit, dir geom.Vec3) {
	path, shader := s.path, s.shader
	if s.inside {
		path.throughput = path.throughput.Mul(shader.absorb(hit.T))
	}
	cover := 1.0
	if path.primary && w.bounce > 0 {
		cover = 1 - w.samples[path.sample].alpha
	}
	if shader.transparency > 0 {
		behind := *path
		behind.throughput = path.throughput.Scale(shader.transparency)
		if w.bounce < w.r.options.Bounces+mostLayers {
			w.follow(hit.Spawn(dir), behind)
		}
		path.throughput, cover = path.throughput.Scale(1-shader.transparency), cover*(1-shader.transparency)
	}
	if path.primary {
		w.samples[path.sample].alpha += cover
	}
	w.touched = true
	albedo := s.color
	s.shiny, s.shadowCatcher, s.sky = !shader.model.Matte(), false, black
	if s.shiny {
		s.frame, s.out = sampling.About(s.normal), dir.Scale(-1)
		s.lobes.Set(&shader.model, s.color, s.frame.Local(s.out), s.inside)
		w.reflectAndRefract(s, hit)
		s.diffuse, albedo = path.throughput.Mul(s.lobes.Diffuse), totalAlbedo(&s.lobes)
	} else {
		s.diffuse = path.throughput.Mul(s.color)
	}
	if w.keepsFeatures && w.bounce == 0 {
		w.features[path.sample] = features{albedo, s.normal, hit.T, int32(hit.Object + 1), false}
	}
	w.add(path, path.throughput.Mul(shader.Emission).Add(s.diffuse.Mul(w.r.ambient)))
	w.lightDirectly(s)
}

func totalAlbedo(l *bsdf.Lobes) material.Color {
	return l.Diffuse.Add(l.Glossy).Add(material.Gray(l.Glass))
}

// reflectAndRefract sends on the rays of a shiny point, or estimates what they would see.
func (w *wave) reflectAndRefract(s *shadingPoint, hit *raytrace.Hit) {
	alpha, l := s.shader.model.Alpha(), &s.lobes
	// Blur takes many samples; with one, a rough surface reflects only the sky.
	blurs := w.r.options.Samples > 1
	traced := alpha < glossy || l.Glass > 0 || blurs && s.shader.Metallic > 0.5
	facet := s.normal
	if traced && blurs && alpha > 0 {
		facet = s.frame.World(l.Facet(w.pair(s.path, dimChoice)))
	}
	send := func(dir geom.Vec3, share material.Color) {
		next := pathState{throughput: s.path.throughput.Mul(share), sample: s.path.sample, sparing: s.path.sparing, seesSuns: alpha < polished}
		if brightest(next.throughput) > leastThroughput && w.bounce < w.r.options.Bounces {
			w.follow(hit.Spawn(dir), next)
		} else {
			w.add(&next, next.throughput.Mul(w.lights.Sky.Radiance(dir)))
		}
	}
	reflected, cos := l.Glossy, s.out.Dot(facet)
	if l.Glass > 0 {
		share := bsdf.Fresnel(cos, l.Eta)
		reflected = reflected.Add(material.Gray(l.Glass * share))
		if share < 1 {
			send(bsdf.Refract(s.out, facet, l.Eta), l.Tint.Scale(l.Glass*(1-share)))
		}
	}
	mirrored := facet.Scale(2 * cos).Sub(s.out)
	if rise := mirrored.Dot(s.geometric); rise < 0 {
		mirrored = mirrored.Sub(s.geometric.Scale(2 * rise))
	}
	if traced {
		send(mirrored, reflected)
		return
	}
	sky := w.lights.Sky.Radiance(mirrored).Lerp(w.lights.Sky.Matte(mirrored), min(1, 3*alpha))
	sky = sky.Mul(reflected).Mul(s.path.throughput)
	if w.r.studio {
		s.sky = sky
	} else {
		w.add(s.path, sky)
	}
}

// lightDirectly queues the shadow rays of a shading point.
func (w *wave) lightDirectly(s *shadingPoint) {
	for i := range w.lights.Suns {
		sun := &w.lights.Suns[i]
		dir := sun.Frame.Z
		cos := sun.Cosine(dir.Dot(s.normal))
		if cos <= 0 {
			continue
		}
		light := s.diffuse.Scale(cos)
		if s.shiny && (sun.Depth == 0 || s.shader.model.Alpha() >= polished) {
			light = light.Add(s.highlight(dir, cos, sun.Sine*0.42))
		}
		light = light.Mul(sun.Color)
		if sun.Faint {
			s.sky = s.sky.Add(light)
			continue
		}
		if s.shadowCatcher && w.r.studio {
			s.sky, light = s.sky.Add(light.Scale(contact)), light.Scale(1-contact)
		}
		if sun.Depth > 0 && s.path.deferred {
			w.deferLight(s, w.r.quick.lightOfSun[i], light)
			continue
		}
		light = w.spare(s, light, 0)
		if light == black {
			continue
		}
		if sun.Depth > 0 {
			// The horizon is in the mean cosine already, so a ray that starts below it is raised.
			dir = above(sun.Toward(w.pair(s.path, dimSun+i)), s.geometric)
		}
		w.shade(s, i, dir, math.Inf(1), light)
	}
	for i := range w.lights.Points {
		point := &w.lights.Points[i]
		to := point.At.Sub(s.origin)
		distance := to.Len()
		dir := to.Scale(1 / distance)
		if cos := dir.Dot(s.normal); cos > 0 {
			light := s.diffuse.Scale(cos)
			if s.shiny {
				light = light.Add(s.highlight(dir, cos, 0))
			}
			w.shade(s, len(w.lights.Suns)+i, dir, distance, light.Mul(point.Color).Scale(1/(distance*distance)))
		}
	}
	if w.lights.Panorama != nil {
		w.lightByPanorama(s)
	} else if w.r.studio {
		w.lightBySky(s)
	}
}

// highlight returns what the glossy lobes show of a white light.
func (s *shadingPoint) highlight(dir geom.Vec3, cos, blur float64) material.Color {
	return s.lobes.Highlight(cos, dir.Dot(s.out), max(blur, leastHighlight)).Mul(s.path.throughput).Scale(math.Pi)
}

// above returns a direction, mirrored if need be to the side of a surface that its normal is on.
func above(dir, normal geom.Vec3) geom.Vec3 {
	return dir.Sub(normal.Scale(-2 * positive(-dir.Dot(normal))))
}

// spare returns the light that a shadow ray is to carry, or black if none is to be sent. On a sparing path,
// faint light is taken to arrive, and a ray by Russian roulette corrects that. shift parts one light's
// chance from another's.
func (w *wave) spare(s *shadingPoint, light material.Color, shift float64) material.Color {
	if !s.path.sparing {
		return light
	}
	survival := brightest(light) / faintLight
	if survival >= 1 {
		return light
	}
	carried := black
	chance := w.pair(s.path, dimRoulette).X + shift
	if chance-math.Floor(chance) < survival {
		carried = light.Scale(1 / survival)
	}
	if !s.shadowCatcher {
		w.add(s.path, light.Add(carried.Scale(-1)))
	}
	return carried
}

// shade queues one shadow ray of a shading point.
func (w *wave) shade(s *shadingPoint, queue int, dir geom.Vec3, limit float64, light material.Color) {
	if light != black {
		shadow := w.queueShadow(queue, s.origin, dir, limit)
		shadow.light, shadow.sample, shadow.toAlpha, shadow.shadowCatcher, shadow.throughGlass = light, s.path.sample, s.path.toAlpha, s.shadowCatcher, true
	}
}

// lightBySky lights a point by the studio's sky and faint lights, as far as one random ray finds it open.
func (w *wave) lightBySky(s *shadingPoint) {
	sky := s.diffuse.Mul(w.lights.Sky.Matte(s.normal))
	if !s.shadowCatcher {
		bounced := sky.Mul(s.color).Scale(interreflection)
		w.add(s.path, bounced)
		sky = sky.Add(bounced.Scale(-1))
	}
	sky = sky.Add(s.sky)
	if s.path.deferred {
		w.deferLight(s, len(w.r.quick.lights)-1, sky)
		return
	}
	sky = w.spare(s, sky, 0.5)
	if sky == black {
		return
	}
	if !s.shiny {
		s.frame = sampling.About(s.normal)
	}
	dir := above(s.frame.World(sampling.Cosine(w.pair(s.path, dimScatter))), s.geometric)
	w.shade(s, 1, dir, w.r.skyReach(s.shadowCatcher), sky.Scale(w.r.skyShare(s.origin, dir)))
}

// skyReach returns how far away an object still hides the sky. On the ground, the shade stays closer.
func (r *Renderer) skyReach(onGround bool) float64 {
	if onGround {
		return 0.35 * r.size
	}
	return 0.7 * r.size
}

// skyShare returns how much of the sky's light comes along a unit direction that no object stops. The
// ground right beside an object is in its shade.
func (r *Renderer) skyShare(origin, dir geom.Vec3) float64 {
	if r.ground == nil || dir.Z > -tolerance.Negligible {
		return 1
	}
	distance := positive((r.ground.level - origin.Z) / dir.Z)
	return 1 - 0.6*positive(1-distance/(0.15*r.size))
}

// positive is max(0, x), without the cost of Go's rules for NaN.
func positive(x float64) float64 {
	return math.Float64frombits(math.Float64bits(x) &^ uint64(int64(math.Float64bits(x))>>63))
}

// lightByPanorama lights a point by a ray toward the panorama's bright parts and one around the normal,
// which share the light between them by their densities.
func (w *wave) lightByPanorama(s *shadingPoint) {
	send := func(queue int, dir geom.Vec3, radiance material.Color, density float64) {
		cos := dir.Dot(s.normal)
		if cos <= 0 {
			return
		}
		light := s.diffuse.Scale(cos)
		if s.shiny && s.shader.model.Alpha() >= glossy && s.shader.Metallic <= 0.5 && s.lobes.Glass == 0 {
			light = light.Add(s.highlight(dir, cos, 0))
		}
		w.shade(s, queue, dir, math.Inf(1), light.Mul(radiance).Scale(1/(math.Pi*density+cos)))
	}
	dir, radiance, density := w.lights.Panorama.Sample(w.pair(s.path, dimLight))
	send(2, dir, radiance, density)
	frame := sampling.About(s.normal)
	dir = frame.World(sampling.Cosine(w.pair(s.path, dimScatter)))
	radiance, density = w.lights.Panorama.At(dir)
	send(3, dir, radiance, density)
}
