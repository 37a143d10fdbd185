package bsdf

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/render/internal/sampling"
)

// ggx is the GGX distribution of microfacets about +Z. Its value, alpha, is the roughness squared.
type ggx float64

// density returns the density of facets whose normal has the given cosine.
func (g ggx) density(cos float64) float64 {
	a2 := float64(g * g)
	d := cos*cos*(a2-1) + 1
	return a2 / (math.Pi * d * d)
}

// lambda is Smith's ratio of hidden to visible facet area, from a direction with the given cosine.
func (g ggx) lambda(cos float64) float64 {
	return (math.Sqrt(1+float64(g*g)*(1/(cos*cos)-1)) - 1) / 2
}

// visibleNormal picks a facet in proportion to its area as seen from out, by the spherical caps of
// Dupuy and Benyoub.
func (g ggx) visibleNormal(out geom.Vec3, u geom.Vec2) geom.Vec3 {
	stretch := geom.V(float64(g), float64(g), 1)
	v := out.Mul(stretch).Unit()
	return sampling.Cone(u, 1+v.Z).Add(v).Mul(stretch).Unit()
}

// reflect returns the mirror image of out about a unit normal.
func reflect(out, normal geom.Vec3) geom.Vec3 { return normal.Scale(2 * out.Dot(normal)).Sub(out) }

// Refract returns the direction on the far side of a boundary for the direction out on the normal's
// side. eta is the far side's index over the near side's. Beyond the critical angle it is meaningless.
func Refract(out, normal geom.Vec3, eta float64) geom.Vec3 {
	cos := out.Dot(normal)
	far := math.Sqrt(max(0, 1-(1-cos*cos)/(eta*eta)))
	return normal.Scale(cos/eta - far).Sub(out.Scale(1 / eta))
}

// Fresnel returns the share of unpolarized light that a smooth boundary reflects.
func Fresnel(cos, eta float64) float64 {
	far := 1 - (1-cos*cos)/(eta*eta)
	if far <= 0 {
		return 1
	}
	far = math.Sqrt(far)
	s, p := (cos-eta*far)/(cos+eta*far), (eta*cos-far)/(eta*cos+far)
	return (s*s + p*p) / 2
}

// grazing is Schlick's weight of the reflectance at a grazing angle against that head-on.
func grazing(cos float64) float64 {
	m := 1 - cos
	return m * m * m * m * m
}
