// Package bsdf says how materials scatter light: glTF's metallic-roughness model, with a rough
// boundary for glass, and with the energy restored that microfacet models lose.
//
// Directions are unit vectors that point away from the surface, in a frame whose +Z is the normal on
// the viewer's side. "out" leads to the viewer and "in" to the light.
package bsdf

import (
	"cmp"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/render/internal/sampling"
)

const leastCosine = 1e-4

var white = material.Gray(1)

// Model is a material, made ready for scattering. It blends a metal, glass, and a matte base under a
// clear coat.
type Model struct {
	finish               *Finish // nil if perfectly matte
	metal, glass, coated float64 // they add up to 1
	coat, headOn         float64 // the coat's strength, and its reflectance along the normal
	absorbs              bool    // glass is tinted along the way, not at its boundary
}

// NewModel prepares a material, taking values out of range as the nearest in range.
func NewModel(m *material.Material, finishes *Finishes) Model {
	model := Model{metal: share(m.Metallic), coat: share(m.Specular), absorbs: m.TintDepth > 0}
	model.glass = (1 - model.metal) * share(m.Transmission)
	model.coated = 1 - model.metal - model.glass
	if model.coated < 1 || model.coat > 0 {
		ior := 1.001 + 9*share((cmp.Or(m.IOR, 1.5)-1.001)/9)
		model.headOn = Fresnel(1, ior)
		model.finish = finishes.get(finishKey{share(m.Roughness), ior, model.glass > 0})
	}
	return model
}

func share(v float64) float64 {
	if v > 0 {
		return min(v, 1)
	}
	return 0
}

// Matte reports whether the model scatters equally in all directions.
func (m *Model) Matte() bool { return m.finish == nil }

// Alpha returns the width of the model's reflections: 0 for a mirror, and at most 1.
func (m *Model) Alpha() float64 {
	if m.finish == nil {
		return 1
	}
	return float64(m.finish.facets)
}

// Lobes is the scattering at one point as seen from one direction.
type Lobes struct {
	// Diffuse and Glossy are the albedos of the matte base and of the metal and coat.
	Diffuse, Glossy material.Color
	// Glass is the share of the light that meets a clear boundary. Tint filters what passes it, and
	// Eta is the index beyond it over the index before.
	Glass, Eta float64
	Tint       material.Color

	out          geom.Vec3
	facets       ggx
	hidden       float64        // 1 + lambda(out)
	headOn, edge material.Color // the glossy lobe's reflectance, compensated
	glassGain    float64
	chances      [3]float64 // of sampling the diffuse, glossy and glass lobes
}

// Set makes l the scattering of a model with the given colour, toward a viewer who may be inside the solid.
func (l *Lobes) Set(m *Model, color material.Color, out geom.Vec3, inside bool) {
	out.Z = max(out.Z, leastCosine)
	if m.finish == nil {
		*l = Lobes{Diffuse: color, out: out, facets: 1, chances: [3]float64{1}}
		return
	}
	f := m.finish
	mirror, edge := f.mirror.at(out.Z), f.edge.at(out.Z)
	lost := 1/mirror - 1
	metal := white.Add(color.Scale(lost)).Scale(m.metal)
	coat := m.coat * (1 + m.headOn*lost)
	*l = Lobes{out: out, facets: f.facets, hidden: 1 + f.facets.lambda(out.Z), Glass: m.glass}
	l.headOn = metal.Mul(color).Add(material.Gray(m.coated * coat * m.headOn))
	l.edge = metal.Add(material.Gray(m.coated * coat))
	l.Glossy = l.headOn.Scale(mirror - edge).Add(l.edge.Scale(edge))
	l.Diffuse = color.Scale(m.coated * (1 - coat*(m.headOn*(mirror-edge)+edge)))
	if m.glass > 0 {
		l.Eta, l.Tint, l.glassGain = f.ior, color, m.glass/f.glass[0].at(out.Z)
		if inside {
			l.Eta, l.glassGain = 1/f.ior, m.glass/f.glass[1].at(out.Z)
		}
		if inside || m.absorbs {
			l.Tint = white
		}
	}
	diffuse, glossy := l.Diffuse.Luminance(), l.Glossy.Luminance()
	if total := diffuse + glossy + l.Glass; total > 0 {
		l.chances = [3]float64{diffuse / total, glossy / total, l.Glass / total}
	}
}

// Sharp reports whether all the light goes in single directions, so that Eval is zero everywhere.
func (l *Lobes) Sharp() bool { return l.facets == 0 && l.chances[0] == 0 }

// Eval returns the scattering function times the cosine of in, and the density with which Sample picks
// in. Both leave out perfectly smooth reflection and refraction.
func (l *Lobes) Eval(in geom.Vec3) (value material.Color, density float64) {
	if in.Z > 0 {
		value, density = l.Diffuse.Scale(in.Z/math.Pi), l.chances[0]*in.Z/math.Pi
	}
	switch {
	case l.facets == 0 || l.chances[0] == 1:
	case in.Z > 0:
		facet := l.out.Add(in).Unit()
		cos, seen := l.out.Dot(facet), l.facets.density(facet.Z)/(4*l.out.Z)
		reflectance, chance := l.headOn.Lerp(l.edge, grazing(cos)), l.chances[1]
		if l.Glass > 0 {
			reflected := Fresnel(cos, l.Eta)
			reflectance, chance = reflectance.Add(material.Gray(l.glassGain*reflected)), chance+l.chances[2]*reflected
		}
		value = value.Add(reflectance.Scale(seen / (l.hidden + l.facets.lambda(in.Z))))
		density += chance * seen / l.hidden
	case in.Z < 0 && l.Glass > 0:
		facet := l.out.Add(in.Scale(l.Eta)).Unit()
		if facet.Z < 0 {
			facet = facet.Scale(-1)
		}
		if near, far := l.out.Dot(facet), in.Dot(facet); near > 0 && far < 0 {
			spread := far + near/l.Eta
			seen := (1 - Fresnel(near, l.Eta)) * l.facets.density(facet.Z) * near * -far / (l.out.Z * spread * spread)
			return l.Tint.Scale(l.glassGain * seen / (l.hidden + l.facets.lambda(in.Z))), l.chances[2] * seen / l.hidden
		}
	}
	return value, density
}

// Sample picks a direction for the light to come from. weight is Eval's value over its density, and is
// black if the pick failed. The density is 0 for a perfectly smooth reflection or refraction.
func (l *Lobes) Sample(u geom.Vec2, choice float64) (in geom.Vec3, weight material.Color, density float64) {
	lobe, choice := sampling.Pick(l.chances[:], 1, choice)
	if l.chances[lobe] == 0 {
		return in, weight, 0
	}
	passes := false
	if lobe == 0 {
		in = sampling.Cosine(u)
		if l.chances[0] == 1 {
			return in, l.Diffuse, in.Z / math.Pi
		}
	} else {
		facet := l.Facet(u)
		passes = lobe == 2 && choice >= Fresnel(l.out.Dot(facet), l.Eta)
		if passes {
			in = Refract(l.out, facet, l.Eta)
		} else {
			in = reflect(l.out, facet)
		}
	}
	switch {
	case passes != (in.Z < 0):
		return in, weight, 0
	case lobe == 0 || l.facets > 0:
		weight, density = l.Eval(in)
		if density > 0 {
			return in, weight.Scale(1 / density), density
		}
		return in, material.Color{}, 0
	case lobe == 1:
		weight = l.Glossy
	case passes:
		weight = l.Tint.Scale(l.Glass)
	default:
		weight = material.Gray(l.Glass)
	}
	return in, weight.Scale(1 / l.chances[lobe]), 0
}

// Facet picks the normal of a microfacet that the viewer sees.
func (l *Lobes) Facet(u geom.Vec2) geom.Vec3 {
	if l.facets == 0 {
		return geom.V(0, 0, 1)
	}
	return l.facets.visibleNormal(l.out, u)
}

// Highlight returns the reflected part of Eval's value without the matte base, given the cosines of the
// light with the normal and with the viewer. Roughening the surface by blur stands in for a light's size.
func (l *Lobes) Highlight(cosIn, cosBetween, blur float64) material.Color {
	facets := ggx(min(1, math.Sqrt(float64(l.facets*l.facets)+blur*blur)))
	cos := math.Sqrt(max(leastCosine, (1+cosBetween)/2))
	reflectance := l.headOn.Lerp(l.edge, grazing(cos))
	if l.Glass > 0 {
		reflectance = reflectance.Add(material.Gray(l.Glass * Fresnel(cos, l.Eta)))
	}
	seen := facets.density(min(1, (cosIn+l.out.Z)/(2*cos))) / (4 * l.out.Z)
	return reflectance.Scale(seen / (l.hidden + facets.lambda(cosIn)))
}
