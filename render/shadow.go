package render

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/render/internal/bsdf"
)

// shadow is light that counts in so far as a ray is not stopped.
type shadow struct {
	light   material.Color
	sample  int32
	toAlpha bool
	// On a shadow catcher the light has been counted already, and is taken off in so far as the ray is stopped.
	shadowCatcher bool
	// throughGlass lets the ray pass glass without bending, where no refracted ray could find the light.
	throughGlass bool
}

// mostQueued bounds the memory of a wave in a scene with many lights.
const mostQueued = 1 << 11

type shadowQueue struct {
	count   int
	rays    [mostQueued]geom.Ray
	limits  [mostQueued]float64
	shadows [mostQueued]shadow
	blocked [mostQueued]bool
}

// queueShadow queues a shadow ray, and returns its shadow for the caller to fill in. Rays with the
// same queue number are traced together.
func (w *wave) queueShadow(queue int, origin, dir geom.Vec3, limit float64) *shadow {
	q := &w.shadows[uint(queue)%uint(len(w.shadows))]
	if q.count == mostQueued {
		w.traceShadows(q)
	}
	i := uint(q.count) % mostQueued
	q.rays[i].Origin, q.rays[i].Dir, q.limits[i] = origin, dir, limit
	q.count++
	return &q.shadows[i]
}

func (w *wave) traceShadows(q *shadowQueue) {
	if q.count == 0 {
		return
	}
	w.tracer.OccludedBatch(q.rays[:q.count], q.limits[:q.count], q.blocked[:q.count])
	w.traced += q.count
	for i, blocked := range q.blocked[:q.count] {
		s := &q.shadows[i]
		light := s.light
		switch {
		case blocked && w.r.seeThrough:
			light = light.Mul(w.transmittance(q.rays[i], q.limits[i], s.throughGlass))
			if s.shadowCatcher {
				light = light.Add(s.light.Scale(-1))
			}
		case blocked != s.shadowCatcher:
			continue
		case blocked:
			light = light.Scale(-1)
		}
		w.touched = true
		w.samples[s.sample].add(light, s.toAlpha)
	}
	q.count = 0
}

// mostLayers is the number of clear surfaces after which a ray toward a light counts as stopped.
const mostLayers = 64

// studioGlass stands for the light that a glass surface bends away, so that glass has a shadow to stand in.
const studioGlass = 0.75

// transmittance returns the share of light that passes the clear surfaces along a ray.
func (w *wave) transmittance(ray geom.Ray, limit float64, throughGlass bool) material.Color {
	passed := white
	for range mostLayers {
		hit, found := w.tracer.Cast(ray)
		w.traced++
		if !found || hit.T >= limit {
			return passed
		}
		shader, cos := w.shader(hit.Material), hit.Normal.Dot(ray.Dir)
		share := material.Gray(shader.transparency)
		if throughGlass && shader.glass > 0 {
			tint := white
			if cos > 0 {
				tint = shader.absorb(hit.T)
			} else if shader.TintDepth <= 0 {
				tint = shader.Color
			}
			if w.r.studio {
				tint = tint.Scale(studioGlass)
			}
			share = share.Add(tint.Scale((1 - shader.transparency) * shader.glass * (1 - bsdf.Fresnel(math.Abs(cos), shader.ior))))
		}
		passed = passed.Mul(share)
		if brightest(passed) <= 0 {
			break
		}
		ray, limit = hit.Spawn(ray.Dir), limit-hit.T
	}
	return black
}

// emitterQueue holds rays toward emitters. Each brings back the emission of what it meets.
type emitterQueue struct {
	rays  []geom.Ray
	paths []pathState
}

func (w *wave) traceEmitters() {
	q := &w.emitters
	for layer := 0; len(q.rays) > 0 && layer < mostLayers; layer++ {
		w.cast(q.rays)
		kept := 0
		for i := range w.hits {
			hit, path := &w.hits[i], q.paths[i]
			if !hit.Found() {
				continue
			}
			shader, dir := w.shader(hit.Material), q.rays[i].Dir
			if hit.Normal.Dot(dir) > 0 {
				path.throughput = path.throughput.Mul(shader.absorb(hit.T))
			}
			w.touched = true
			w.add(&path, path.throughput.Mul(shader.Emission).Scale(1-shader.transparency))
			if shader.transparency > 0 {
				path.throughput = path.throughput.Scale(shader.transparency)
				q.rays[kept], q.paths[kept] = hit.Spawn(dir), path
				kept++
			}
		}
		q.rays, q.paths = q.rays[:kept], q.paths[:kept]
	}
	q.rays, q.paths = q.rays[:0], q.paths[:0]
}
