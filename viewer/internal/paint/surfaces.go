//go:build cgo

package paint

import (
	"math"
	"slices"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/viewer/internal/figure"
	"github.com/hewn3d/hewn/viewer/internal/orbit"
)

// patterns numbers the kinds as surface.frag does, and says how many features span an object by default.
var patterns = map[material.PatternKind]struct{ number, across float64 }{
	material.Checker: {0, 12}, material.Wood: {1, 42}, material.Marble: {2, 4.5}, material.Granite: {3, 110},
}

func (p *Painter) bindSurface(s *figure.Surface) {
	bindVertices(p.shapes, s, s.Vertices, s.Indices, 3, 3, 2)
}

// drawRanges draws those of the bound triangles that are clear, or those that are not.
func (p *Painter) drawRanges(part figure.Part, ranges []geom.IndexRange, clear bool) {
	var placed *program
	for _, r := range ranges {
		if figure.IsClear(r.Material) != clear {
			continue
		}
		p.dress(r.Material, part.Shape)
		if p.current != placed {
			placed = p.current
			placed.place(part.Place.Then(p.view))
		}
		gl.DrawElementsWithOffset(gl.TRIANGLES, int32(r.Count), gl.UNSIGNED_INT, uintptr(4*r.First))
	}
}

// dress makes current a program that shows a material.
func (p *Painter) dress(m *material.Material, on *figure.Surface) {
	kind, patterned := patterns[m.Pattern.Kind]
	defines := ""
	if m.Texture != nil {
		defines += "#define TEXTURED\n"
		p.shapes.bindPicture(m, m.Texture, true)
	}
	if patterned {
		defines += "#define PATTERNED\n"
	}
	surface := p.use("surface", defines)
	surface.set("color", m.Color.R, m.Color.G, m.Color.B, figure.Opacity(m))
	surface.set("finish", m.Metallic, m.Roughness, m.Specular, m.Transmission*(1-m.Metallic))
	surface.set("emission", m.Emission.R, m.Emission.G, m.Emission.B)
	if patterned {
		size, offset := m.Pattern.Size, geom.Vec3{}
		if size <= 0 {
			size = on.Span / kind.across
		}
		if m.Pattern.Kind == material.Checker {
			offset = on.Origin.Scale(1 / size)
		}
		surface.set("pattern", m.Pattern.Color.R, m.Pattern.Color.G, m.Pattern.Color.B, kind.number)
		surface.set("patternPlace", math.Mod(offset.X, 2), math.Mod(offset.Y, 2), math.Mod(offset.Z, 2), 1/size)
	}
}

func (p *Painter) drawOpaque() {
	gl.Enable(gl.CLIP_DISTANCE0)
	defer gl.Disable(gl.CLIP_DISTANCE0)
	for _, part := range slices.Backward(p.frame.Parts) { // the nearest first, to hide the most
		p.bindSurface(part.Shape)
		p.drawRanges(part, part.Shape.Ranges, false)
	}
}

// drawClear blends transparent faces in the order of their BSP tree, or failing that, back faces first.
func (p *Painter) drawClear() {
	gl.Enable(gl.CLIP_DISTANCE0)
	defer gl.Disable(gl.CLIP_DISTANCE0)
	// Where glass stands flush on something, that shows instead of a flicker of both.
	gl.Enable(gl.POLYGON_OFFSET_FILL)
	defer gl.Disable(gl.POLYGON_OFFSET_FILL)
	gl.PolygonOffset(0.5, 4)
	for _, part := range p.frame.Parts {
		if glass := part.Glass; glass != nil {
			p.bindSurface(glass.Surface)
			upload(gl.ELEMENT_ARRAY_BUFFER, glass.Indices, gl.STREAM_DRAW)
			p.drawRanges(part, glass.Ranges, true)
			continue
		}
		p.bindSurface(part.Shape)
		gl.Enable(gl.CULL_FACE)
		for _, hidden := range [2]uint32{gl.FRONT, gl.BACK} {
			gl.CullFace(hidden)
			p.drawRanges(part, part.Shape.Ranges, true)
		}
		gl.Disable(gl.CULL_FACE)
	}
}

// drawCaps closes the solids that the section opens. Behind a pixel of the plane that lies inside a
// solid there are more back faces than front faces, and the stencil counts them.
func (p *Painter) drawCaps() {
	const linesAcross = 55 // of the picture's height
	f := p.frame
	if f.Section == nil {
		return
	}
	plane := f.Section.Unit()
	_, _, forward := f.Camera.Axes()
	if f.Camera.Orthographic && plane.Normal.Dot(forward) >= 0 || !f.Camera.Orthographic && plane.Distance(f.Camera.Eye) <= 0 {
		return
	}
	across, along := plane.Normal.Basis()
	spacing := 2 * f.Camera.Slope() * orbit.Distance(f.Camera) / linesAcross
	gl.Enable(gl.STENCIL_TEST)
	defer gl.Disable(gl.STENCIL_TEST)
	for _, part := range f.Parts {
		box := part.Place.Box(part.Shape.Bounds)
		height, radius := plane.Distance(box.Center()), box.Size().Len()/2
		if part.Shape.Cap == nil || math.Abs(height) > box.Size().Dot(plane.Normal.Abs())/2 {
			continue
		}
		p.countFaces(part)

		center, color := box.Center().Sub(plane.Normal.Scale(height)), part.Shape.Cap.Color
		face := p.use("cap", "")
		face.place(geom.Frame(across.Scale(radius), along.Scale(radius), plane.Normal.Scale(radius), center).Then(p.view))
		face.set("color", color.R, color.G, color.B, 1)
		slant := float64(1 - part.Object%2*2) // the other way on the next object, as on a drawing
		face.set("hatching", math.Mod(center.Dot(across.Add(along.Scale(slant)))/spacing, 1), radius/spacing, slant*radius/spacing)
		gl.StencilFunc(gl.NOTEQUAL, 0, 0xff)
		gl.StencilOp(gl.KEEP, gl.ZERO, gl.ZERO)
		p.drawSquare()
	}
}

func (p *Painter) countFaces(part figure.Part) {
	gl.ColorMask(false, false, false, false)
	gl.Disable(gl.DEPTH_TEST)
	gl.Enable(gl.CLIP_DISTANCE0)
	gl.StencilFunc(gl.ALWAYS, 0, 0xff)
	gl.StencilOpSeparate(gl.BACK, gl.KEEP, gl.KEEP, gl.INCR_WRAP)
	gl.StencilOpSeparate(gl.FRONT, gl.KEEP, gl.KEEP, gl.DECR_WRAP)
	p.use("surface", "").place(part.Place.Then(p.view))
	p.bindSurface(part.Shape)
	gl.DrawElementsWithOffset(gl.TRIANGLES, int32(len(part.Shape.Indices)), gl.UNSIGNED_INT, 0)
	gl.Disable(gl.CLIP_DISTANCE0)
	gl.Enable(gl.DEPTH_TEST)
	gl.ColorMask(true, true, true, true)
}
