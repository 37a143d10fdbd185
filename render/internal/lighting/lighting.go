// Package lighting holds a scene's sources of light, and aims rays at them.
package lighting

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/render/internal/sampling"
	"github.com/hewn3d/hewn/scene"
)

// Set is all the light in a scene. It does not change once in use.
type Set struct {
	Suns   []Sun
	Points []scene.PointLight
	// Panorama, if not nil, takes the place of Sky.
	Panorama *Panorama
	Sky      Sky
	Emitters []Emitter
}

// Sun is a disc of even radiance in the sky, which may be as small as a point.
type Sun struct {
	// Frame's Z points at the sun.
	Frame sampling.Frame
	// Color is what a white matte surface shows when it faces the sun.
	Color material.Color
	// Depth is one minus the cosine of its angular radius, and Sine the sine.
	Depth, Sine float64
	// Faint marks a light whose shadow is not worth a ray of its own in direct mode.
	Faint bool
}

// NewSun prepares a sun.
func NewSun(s scene.Sun) Sun {
	half := max(0, min(s.Angle, 179)) * math.Pi / 360
	if half < tolerance.Typed {
		half = 0
	}
	return Sun{Frame: sampling.About(s.Direction.Unit().Scale(-1)), Color: s.Color, Depth: 2 * math.Pow(math.Sin(half/2), 2), Sine: math.Sin(half)}
}

// Toward picks a direction on the sun's disc.
func (s *Sun) Toward(u geom.Vec2) geom.Vec3 { return s.Frame.World(sampling.Cone(u, s.Depth)) }

// Radiance returns what is seen of a sun with a size in a direction.
func (s *Sun) Radiance(dir geom.Vec3) material.Color {
	if s.Depth == 0 || dir.Dot(s.Frame.Z) < 1-s.Depth {
		return material.Color{}
	}
	return s.Color.Scale(1 / (s.Sine * s.Sine))
}

// Cosine returns the mean cosine of the disc, where it is above the horizon, given that of its centre.
func (s *Sun) Cosine(centre float64) float64 {
	if centre >= s.Sine {
		return centre
	}
	if centre <= -s.Sine {
		return 0
	}
	return (centre + s.Sine) * (centre + s.Sine) / (4 * s.Sine)
}

// Vertex is a place from which light is sought.
type Vertex struct {
	Point geom.Vec3
	// Normal is on the side that light can come from. It is zero if that is both sides.
	Normal geom.Vec3
	// LightSamples is the number of rays aimed at lights from here.
	LightSamples float64
	// Density is that of the direction in which the path went on, or 0 if it was the only one possible.
	Density float64
}

// Sample is a ray toward a light.
type Sample struct {
	Dir geom.Vec3
	// Distance is that of a point light, and otherwise infinite.
	Distance float64
	// Light is the radiance over the density. For an emitter it is to be multiplied by the emission of
	// whatever the ray meets.
	Light   material.Color
	Emitter bool
	// Density counts all of the vertex's rays. It is 0 for a light without a size.
	Density float64
}

// Sources returns the number of lights that rays can be aimed at.
func (s *Set) Sources() int {
	count := len(s.Suns) + len(s.Points) + len(s.Emitters)
	if s.Panorama != nil {
		count++
	}
	return count
}

// Sampler picks among a set's lights by what each may give to a vertex. Each goroutine needs its own.
type Sampler struct {
	Set *Set

	weights []float64 // of the suns, the points, the emitters and the panorama
	total   float64
}

// Weigh prepares for Aim, and reports whether any light can reach the vertex.
func (c *Sampler) Weigh(v *Vertex) bool {
	facing := func(dir geom.Vec3, sine float64) float64 {
		if v.Normal == (geom.Vec3{}) {
			return 1
		}
		if cos := dir.Dot(v.Normal) + sine; cos > 0 {
			return min(1, cos+0.1) // highlights are bright even where the cosine is small
		}
		return 0
	}
	w := c.weights[:0]
	for i := range c.Set.Suns {
		sun := &c.Set.Suns[i]
		w = append(w, sun.Color.Luminance()*facing(sun.Frame.Z, sun.Sine))
	}
	for _, point := range c.Set.Points {
		to := point.At.Sub(v.Point)
		w = append(w, point.Color.Luminance()*facing(to.Unit(), 0)/max(to.Dot(to), 1e-200))
	}
	for i := range c.Set.Emitters {
		emitter := &c.Set.Emitters[i]
		to := emitter.center.Sub(v.Point)
		distance := max(to.Len(), emitter.radius)
		w = append(w, emitter.power/(distance*distance)*facing(to.Scale(1/distance), emitter.radius/distance))
	}
	if c.Set.Panorama != nil {
		w = append(w, c.Set.Panorama.mean)
	}
	c.weights, c.total = w, 0
	for _, weight := range w {
		c.total += weight
	}
	return c.total > 0
}

// Sample picks a light and a direction toward it, from the vertex that was last weighed.
func (c *Sampler) Sample(v *Vertex, u geom.Vec2, choice float64) (sample Sample, ok bool) {
	s := c.Set
	i, _ := sampling.Pick(c.weights, c.total, choice)
	chance := v.LightSamples * c.weights[i] / c.total
	sample.Distance = math.Inf(1)
	switch point, emitter := i-len(s.Suns), i-len(s.Suns)-len(s.Points); {
	case point < 0 && s.Suns[i].Depth == 0:
		sample.Dir, sample.Light = s.Suns[i].Frame.Z, s.Suns[i].Color.Scale(math.Pi/chance)
		return sample, true
	case point < 0:
		sun := &s.Suns[i]
		sample.Dir, sample.Light, sample.Density = sun.Toward(u), sun.Color.Scale(1/(sun.Sine*sun.Sine)), chance/(2*math.Pi*sun.Depth)
	case emitter < 0:
		to := s.Points[point].At.Sub(v.Point)
		sample.Dir, sample.Distance, sample.Light = to.Unit(), to.Len(), s.Points[point].Color.Scale(math.Pi/(chance*to.Dot(to)))
		return sample, sample.Distance > 0
	case emitter < len(s.Emitters):
		sample.Dir, ok = s.Emitters[emitter].toward(v.Point, u)
		if !ok {
			return sample, false
		}
		sample.Light, sample.Emitter, sample.Density = material.Gray(1), true, c.emitterDensity(v, sample.Dir)
	default:
		sample.Dir, sample.Light, sample.Density = s.Panorama.Sample(u)
		sample.Density *= chance
	}
	sample.Light = sample.Light.Scale(1 / sample.Density)
	return sample, sample.Density > 0
}

func (c *Sampler) emitterDensity(v *Vertex, dir geom.Vec3) (density float64) {
	for i, weight := range c.weights[len(c.Set.Suns)+len(c.Set.Points):][:len(c.Set.Emitters)] {
		if weight > 0 {
			density += weight * c.Set.Emitters[i].density(v.Point, dir)
		}
	}
	return density * v.LightSamples / c.total
}

// PowerHeuristic returns the share of the light that goes to a way of sampling with the given density, when
// there is another way: Veach's power heuristic. A way with density 0 has no rival.
func PowerHeuristic(density, other float64) float64 {
	if density == 0 {
		return 1
	}
	return 1 / (1 + (other/density)*(other/density))
}

// EmitterWeight returns how much of the emission counts that a path meets on leaving a vertex.
func (c *Sampler) EmitterWeight(v *Vertex, dir geom.Vec3) float64 {
	if v.Density == 0 || !c.Weigh(v) {
		return 1
	}
	return PowerHeuristic(v.Density, c.emitterDensity(v, dir))
}

// Escaped returns how much light counts for a path that leaves a vertex and meets nothing.
func (c *Sampler) Escaped(v *Vertex, dir geom.Vec3) (light material.Color) {
	s, weighed := c.Set, false
	share := func(source int, density float64) float64 {
		if v.Density == 0 || !weighed && !c.Weigh(v) {
			return 1
		}
		weighed = true
		return PowerHeuristic(v.Density, density*v.LightSamples*c.weights[source]/c.total)
	}
	if s.Panorama != nil {
		radiance, density := s.Panorama.At(dir)
		light = radiance.Scale(share(s.Sources()-1, density))
	} else {
		light = s.Sky.Radiance(dir)
	}
	for i := range s.Suns {
		if radiance := s.Suns[i].Radiance(dir); radiance != (material.Color{}) {
			light = light.Add(radiance.Scale(share(i, 1/(2*math.Pi*s.Suns[i].Depth))))
		}
	}
	return light
}

// OnFloor returns what a white floor would show at a point if nothing shaded it, leaving out the sky
// and the emitters.
func (s *Set) OnFloor(p geom.Vec3) (light material.Color) {
	for i := range s.Suns {
		light = light.Add(s.Suns[i].Color.Scale(s.Suns[i].Cosine(s.Suns[i].Frame.Z.Z)))
	}
	for _, point := range s.Points {
		if to := point.At.Sub(p); to.Z > 0 {
			light = light.Add(point.Color.Scale(to.Z / (to.Len() * to.Dot(to))))
		}
	}
	if s.Panorama != nil {
		light = light.Add(s.Panorama.onFloor)
	}
	return light
}
