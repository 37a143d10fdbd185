package render

import (
	"cmp"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/raytrace"
	"github.com/hewn3d/hewn/render/internal/bsdf"
)

// look is a material, made ready for shading.
type look struct {
	material.Material
	model                    bsdf.Model
	transparency, glass, ior float64
	// varied is set if the colour changes from place to place.
	varied bool
}

// looks holds the looks that one wave has met.
type looks struct {
	all      map[*material.Material]*look
	last     *look
	lastFrom *material.Material
}

// look returns the look of a hit's material, which may be nil.
func (w *wave) look(m *material.Material) *look {
	if l := &w.looks; l.lastFrom == m && l.last != nil {
		return l.last
	}
	return w.otherLook(m)
}

func (w *wave) otherLook(from *material.Material) *look {
	l := w.looks.all[from]
	if l == nil {
		m := cmp.Or(from, w.r.options.Material)
		l = &look{
			Material: *m, model: bsdf.NewModel(m, &w.r.finishes), ior: max(1, cmp.Or(m.IOR, 1.5)),
			transparency: max(0, min(1, m.Transparency)), glass: max(0, min(1, m.Transmission*(1-m.Metallic))),
			varied: m.Texture != nil || m.Pattern.Kind != "",
		}
		w.looks.all[from] = l
	}
	w.looks.last, w.looks.lastFrom = l, from
	return l
}

// absorb returns what is left of white light after a distance inside the material.
func (l *look) absorb(distance float64) material.Color {
	if l.TintDepth <= 0 {
		return white
	}
	depths := distance / l.TintDepth
	return material.RGB(math.Pow(l.Color.R, depths), math.Pow(l.Color.G, depths), math.Pow(l.Color.B, depths))
}

// spot is a point of a surface, as a ray meets it.
type spot struct {
	look  *look
	color material.Color
	// flat is the surface's true normal and normal the one to shade with, both on the ray's side.
	flat, normal geom.Vec3
	// origin is where rays start that leave on the same side.
	origin geom.Vec3
	inside bool
}

// examine sets s to the spot where a ray with the given direction hits.
func (w *wave) examine(s *spot, hit *raytrace.Hit, dir geom.Vec3) {
	s.look, s.flat = w.look(hit.Material), hit.Normal
	s.inside = s.flat.Dot(dir) > 0
	if s.inside {
		s.flat = s.flat.Scale(-1)
	}
	s.color, s.normal, s.origin = s.look.Color, s.flat, hit.Point.Add(s.flat.Scale(hit.Error))
	if object := &w.r.objects[hit.Object]; object.faceted || s.look.varied {
		surface := w.tracer.Surface(*hit)
		if s.inside {
			surface.Normal = surface.Normal.Scale(-1)
		}
		if surface.Normal != s.flat {
			s.normal = facing(surface.Normal, s.flat, dir)
		}
		if s.look.varied {
			s.color = s.look.colorAt(&surface, object)
		}
	}
	if w.r.options.Section != nil {
		s.color = w.r.hatch(s.color, hit)
	}
}

// facing returns a smoothed normal, bent as far as is needed for the mirror image of a ray to leave the
// true surface. Otherwise coarse meshes would have dark rims.
func facing(smooth, flat, dir geom.Vec3) geom.Vec3 {
	mirrored := dir.Sub(smooth.Scale(2 * dir.Dot(smooth)))
	least := min(0.02, -0.9*dir.Dot(flat))
	if rise := mirrored.Dot(flat); rise < least {
		smooth = mirrored.Add(flat.Scale(least - rise)).Unit().Sub(dir).Unit()
	}
	if smooth.Dot(dir) >= 0 {
		return flat
	}
	return smooth
}

// featuresAcross is how many features of each pattern span an object, unless its size is given.
var featuresAcross = map[material.PatternKind]float64{material.Checker: 12, material.Wood: 42, material.Marble: 4.5, material.Granite: 110}

func (l *look) colorAt(surface *raytrace.Surface, object *objectFacts) material.Color {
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
