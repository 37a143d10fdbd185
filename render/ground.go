package render

import (
	"context"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/raytrace"
	"github.com/hewn3d/hewn/render/internal/lighting"
	"github.com/hewn3d/hewn/scene"
)

// ground is a shadow catcher: an endless floor that is no object. The camera sees the backdrop through
// it, darkened by the share of light that the objects keep from it. For reflections and bounces it is matte.
type ground struct {
	level float64
	// footprint holds the objects. Shadows fade out within reach of it, if that is above 0.
	footprint geom.Box
	reach     float64
	albedo    material.Color
}

// groundGap is how far the ground lies below the objects, as a share of their size: enough that a ray
// from it meets a face that rests on it, and far less than a pixel.
const groundGap = 1e-5

var zenith = geom.V(0, 0, 1)

// placeGround returns the ground of a scene, or nil. It lies still however the objects move.
func (r *Renderer) placeGround(ctx context.Context, s *scene.Scene) (*ground, error) {
	if s.Ground == scene.GroundOff || s.Ground == scene.GroundInStudio && !r.studio {
		return nil, nil
	}
	start, m := s.Bounds(0), &r.moments[0]
	if !start.IsFinite() || s.Ground == scene.GroundInStudio && !m.tracer.Bounds().IsFinite() {
		return nil, nil
	}
	g := &ground{footprint: start, albedo: material.Gray(0.5)}
	const steps = 16
	for step := 1; step <= steps; step++ {
		g.footprint = g.footprint.Union(s.Bounds(float64(step) / steps))
	}
	if room := r.options.Room; room != nil {
		g.footprint, g.level = *room, room.Min.Z
	} else {
		tracer := m.tracer
		if g.footprint != start {
			var err error
			if tracer, _, err = r.tracerAt(ctx, s, 0); err != nil {
				return nil, err
			}
		}
		g.level = lowestPoint(tracer, start) + g.footprint.Min.Z - start.Min.Z
	}
	g.level -= groundGap * r.size
	if r.lens.eye.Z <= g.level && !r.lens.orthographic || s.Ground == scene.GroundInStudio && r.lens.axes.Z.Z > 0.1 {
		return nil, nil
	}
	if r.studio {
		g.reach = 1.2*(g.footprint.Max.Z-g.level) + 0.1*g.footprint.Size().Len()
	}
	if !r.showPanorama { // so that the ground looks the same in a mirror
		g.albedo = divide(r.backdrop, r.floorLight(&m.lights, g.footprint.Center().With(2, g.level)))
		palest := 0.8
		if r.studio {
			palest = 0.42 // a brighter floor would flatten the shading, and hide glass
		}
		g.albedo = g.albedo.Scale(palest / max(palest, brightest(g.albedo)))
	}
	return g, nil
}

// lowestPoint finds how low the objects reach, since their bounds may be loose. It sends a grid of
// rays up through the box, and then finer grids around the lowest hit.
func lowestPoint(tracer *raytrace.Tracer, box geom.Box) float64 {
	const side, rounds = 96, 3
	rays, hits := make([]geom.Ray, side*side), make([]raytrace.Hit, side*side)
	center, size := box.Center().With(2, box.Min.Z-1e-3*box.Size().Len()), box.Size().With(2, 0)
	lowest := geom.V(0, 0, math.Inf(1))
	for range rounds {
		for i := range rays {
			at := geom.V(float64(i%side)+0.5, float64(i/side)+0.5, 0).Scale(1.0 / side).Sub(geom.V(0.5, 0.5, 0))
			rays[i] = geom.Ray{Origin: center.Add(at.Mul(size)), Dir: zenith}
		}
		tracer.CastBatch(rays, hits)
		for i := range hits {
			if hits[i].Found() && hits[i].Point.Z < lowest.Z {
				lowest = hits[i].Point
			}
		}
		if math.IsInf(lowest.Z, 1) {
			return box.Min.Z
		}
		center, size = lowest.With(2, center.Z), size.Scale(4.0/side)
	}
	return lowest.Z
}

// meet returns the point where a ray comes down to the ground, and whether it does. An orthographic
// camera's rays may start below it, so theirs may lie behind.
func (g *ground) meet(ray *geom.Ray, fromCamera bool) (geom.Vec3, bool) {
	if g == nil || ray.Dir.Z > -tolerance.Negligible {
		return geom.Vec3{}, false
	}
	t := (g.level - ray.Origin.Z) / ray.Dir.Z
	if t < 0 && !fromCamera {
		t = 0
	}
	return geom.V(ray.Origin.X+t*ray.Dir.X, ray.Origin.Y+t*ray.Dir.Y, g.level), true
}

// strength returns how much of a shadow shows at a point of the ground.
func (g *ground) strength(p geom.Vec3) float64 {
	if g.reach == 0 {
		return 1
	}
	box := &g.footprint
	aside := geom.V2(max(0, box.Min.X-p.X, p.X-box.Max.X), max(0, box.Min.Y-p.Y, p.Y-box.Max.Y))
	return 1 - lighting.SmoothStep(0.15*g.reach, g.reach, aside.Len())
}

// skyLight returns the even light from all around on a white matte surface that nothing shades.
func (r *Renderer) skyLight(lights *lighting.Set, normal geom.Vec3) material.Color {
	switch {
	case r.options.Mode == scene.Path:
		return lights.Sky.Matte(normal)
	case r.studio:
		return lights.Sky.Matte(normal).Add(r.ambient)
	}
	return r.ambient
}

// floorLight returns what a white ground would show at a point if nothing shaded it.
func (r *Renderer) floorLight(lights *lighting.Set, p geom.Vec3) material.Color {
	return lights.OnFloor(p).Add(r.skyLight(lights, zenith))
}

// divide returns a over b, taking b to be a little above black at least.
func divide(a, b material.Color) material.Color {
	const least = 1e-3
	return material.RGB(a.R/max(b.R, least), a.G/max(b.G, least), a.B/max(b.B, least))
}

// catchShadow handles a ray from the camera that meets no object: it adds the backdrop. If shadows can
// fall there, it returns the point on the ground, and turns the path's throughput into the factor by
// which the light that a white ground would lose is to be taken off.
func (w *wave) catchShadow(ray *geom.Ray, path *pathState) (geom.Vec3, bool) {
	r, backdrop := w.r, w.r.backdrop
	if r.showPanorama {
		backdrop = w.lights.Panorama.Smooth(ray.Dir)
		w.touched = true
		if w.keepsFeatures && w.features[path.sample].behind {
			// Out of focus, backDemodulator cannot tell the panorama's detail from a shadow's noise.
			w.features[path.sample] = features{albedo: backdrop, normal: zenith, behind: r.ground == nil || r.lens.radius == 0}
		}
	}
	if !r.options.Transparent {
		w.add(path, path.throughput.Mul(backdrop))
	}
	p, ok := r.ground.meet(ray, true)
	if !ok {
		return p, false
	}
	strength := r.ground.strength(p)
	if r.options.Transparent {
		backdrop, path.toAlpha = white, true
		strength *= w.clearOfEdge(path.sample)
	}
	if strength <= 0 {
		return p, false
	}
	path.throughput = path.throughput.Mul(divide(backdrop, r.floorLight(w.lights, p))).Scale(strength)
	return p, true
}

// clearOfEdge falls from 1 to 0 toward the edge of the picture, where a shadow must not be cut off if
// the picture is to lie on a page.
func (w *wave) clearOfEdge(sample int32) float64 {
	at, width, height := w.places[sample], float64(w.r.options.Width), float64(w.r.options.Height)
	return lighting.SmoothStep(1, 1+0.09*min(width, height), min(at.X, at.Y, width-at.X, height-at.Y))
}
