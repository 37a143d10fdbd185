package render

import (
	"cmp"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/raytrace"
	"github.com/hewn3d/hewn/render/internal/bsdf"
)

// shader is a material, made ready for shading.
type shader struct {
	material.Material
	model                    bsdf.Model
	transparency, glass, ior float64
	// varied is set if the colour changes from place to place.
	varied bool
	// plain is set if direct mode sends no further rays from the surface, but those toward lights.
	plain bool
}

// shaders holds the shaders that one wave has met.
type shaders struct {
	all      map[*material.Material]*shader
	last     *shader
	lastFrom *material.Material
}

// shader returns the shader of a hit's material, which may be nil.
func (w *wave) shader(m *material.Material) *shader {
	if l := &w.shaders; l.lastFrom == m && l.last != nil {
		return l.last
	}
	return w.otherShader(m)
}

func (w *wave) otherShader(from *material.Material) *shader {
	l := w.shaders.all[from]
	if l == nil {
		m := cmp.Or(from, w.r.options.Material)
		l = &shader{
			Material: *m, model: bsdf.NewModel(m, &w.r.finishes), ior: max(1, cmp.Or(m.IOR, 1.5)),
			transparency: max(0, min(1, m.Transparency)), glass: max(0, min(1, m.Transmission*(1-m.Metallic))),
			varied: m.Texture != nil || m.Pattern.Kind != "",
		}
		l.plain = l.transparency == 0 && l.glass == 0 && l.model.Alpha() >= glossy && l.Metallic <= 0.5
		w.shaders.all[from] = l
	}
	w.shaders.last, w.shaders.lastFrom = l, from
	return l
}

// absorb returns what is left of white light after a distance inside the material.
func (l *shader) absorb(distance float64) material.Color {
	if l.TintDepth <= 0 {
		return white
	}
	depths := distance / l.TintDepth
	return material.RGB(math.Pow(l.Color.R, depths), math.Pow(l.Color.G, depths), math.Pow(l.Color.B, depths))
}

// interaction is a point of a surface, as a ray meets it.
type interaction struct {
	shader *shader
	color  material.Color
	// geometric is the surface's true normal and normal the one to shade with, both on the ray's side.
	geometric, normal geom.Vec3
	// origin is where rays start that leave on the same side.
	origin geom.Vec3
	inside bool
}

// interact sets s to the interaction where a ray with the given direction hits.
func (w *wave) interact(s *interaction, hit *raytrace.Hit, dir geom.Vec3) {
	s.shader, s.geometric = w.shader(hit.Material), hit.Normal
	s.inside = s.geometric.Dot(dir) > 0
	if s.inside {
		s.geometric = s.geometric.Scale(-1)
	}
	s.color, s.normal, s.origin = s.shader.Color, s.geometric, hit.Point.Add(s.geometric.Scale(hit.Error))
	if object := &w.r.objects[hit.Object]; object.faceted || s.shader.varied {
		surface := w.tracer.Surface(*hit)
		if s.inside {
			surface.Normal = surface.Normal.Scale(-1)
		}
		if surface.Normal != s.geometric {
			s.normal = facing(surface.Normal, s.geometric, dir)
		}
		if s.shader.varied {
			s.color = s.shader.colorAt(&surface, object)
		}
	}
	if w.r.options.Section != nil {
		s.color = w.r.hatch(s.color, hit)
	}
}

// facing returns a smoothed normal, bent as far as is needed for the mirror image of a ray to leave the
// true surface. Otherwise coarse meshes would have dark rims.
func facing(smooth, geometric, dir geom.Vec3) geom.Vec3 {
	mirrored := dir.Sub(smooth.Scale(2 * dir.Dot(smooth)))
	least := min(0.02, -0.9*dir.Dot(geometric))
	if rise := mirrored.Dot(geometric); rise < least {
		smooth = mirrored.Add(geometric.Scale(least - rise)).Unit().Sub(dir).Unit()
	}
	if smooth.Dot(dir) >= 0 {
		return geometric
	}
	return smooth
}

// featuresAcross is how many features of each pattern span an object, unless its size is given.
var featuresAcross = map[material.PatternKind]float64{material.Checker: 12, material.Wood: 42, material.Marble: 4.5, material.Granite: 110}

func (l *shader) colorAt(surface *raytrace.Surface, object *objectInfo) material.Color {
	color := l.Color
	if pattern := &l.Pattern; pattern.Kind != "" {
		p, size := surface.Local, pattern.Size
		if size <= 0 {
			size = object.size / featuresAcross[pattern.Kind]
		}
		if pattern.Kind != material.Checker {
			p = p.Sub(object.center)
		}
		color = color.Lerp(pattern.Color, pattern.Kind.At(p.X/size, p.Y/size, p.Z/size))
	}
	if l.Texture != nil && surface.HasUV {
		color = color.Mul(texel(l.Texture, surface.UV))
	}
	return color
}
