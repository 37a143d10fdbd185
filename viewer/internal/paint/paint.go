//go:build cgo

package paint

import (
	"cmp"
	"fmt"
	"image"
	"math"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/viewer/internal/figure"
	"github.com/hewn3d/hewn/viewer/internal/orbit"
)

// Painter draws frames. What it puts on the graphics card goes with the context.
type Painter struct {
	programs       map[[2]string]*program
	shapes, panels store
	blank          uint32 // a vertex array for shaders that make their own vertices
	// The model is drawn on sampled, and kept on resolved while only the panels change.
	sampled, resolved target
	depths, occlusion sheet
	size              image.Point
	revision          int
	err               error

	frame   *figure.Frame
	view    geom.Transform
	current *program
}

// New returns a painter for the current context.
func New() (*Painter, error) {
	if err := gl.Init(); err != nil {
		return nil, fmt.Errorf("the graphics driver lacks %w", err)
	}
	p := &Painter{programs: map[[2]string]*program{}, shapes: store{}, panels: store{}}
	gl.GenVertexArrays(1, &p.blank)
	gl.Enable(gl.PROGRAM_POINT_SIZE)
	gl.BlendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA)
	gl.DepthFunc(gl.LEQUAL)
	return p, nil
}

// Draw paints a frame, which must not be empty, in the window's back buffer.
func (p *Painter) Draw(f *figure.Frame) error {
	p.frame, p.view, p.current = f, orbit.View(f.Camera), nil
	gl.Viewport(0, 0, int32(f.Size.X), int32(f.Size.Y))
	resized := f.Size != p.size
	if resized {
		p.depths.resize(f.Size, gl.DEPTH_STENCIL_ATTACHMENT)
		p.occlusion.resize(half(f.Size), gl.COLOR_ATTACHMENT0)
		const samples = 4 // which every driver of OpenGL 3.3 offers
		if !p.resolved.resize(f.Size, 0) || !p.sampled.resize(f.Size, samples) && !p.sampled.resize(f.Size, 0) {
			return fmt.Errorf("the graphics card has no room for a picture of %d by %d pixels", f.Size.X, f.Size.Y)
		}
	}
	if resized || f.Revision != p.revision {
		p.size, p.revision = f.Size, f.Revision
		gl.BindFramebuffer(gl.FRAMEBUFFER, p.sampled.frame)
		p.drawSpace()
		blit(p.sampled.frame, p.resolved.frame, f.Size)
	}
	p.compose(0)
	return p.err
}

// compose lays the panels over the model, on a framebuffer.
func (p *Painter) compose(onto uint32) {
	blit(p.resolved.frame, onto, p.size)
	window := p.frame.Window
	gl.Viewport(0, 0, int32(window.X), int32(window.Y))
	p.use("sprite", "").set("viewport", float64(window.X), float64(window.Y))
	gl.Enable(gl.BLEND)
	for _, sprite := range p.frame.Sprites {
		p.drawPicture(p.panels, sprite.Image, sprite.Image.Rect.Add(sprite.At))
	}
	gl.Disable(gl.BLEND)
	p.panels.evict()
}

// Capture returns the last frame. It is composed again off the screen, where no other window hides it.
func (p *Painter) Capture() *image.NRGBA {
	var whole target
	size := p.frame.Window
	whole.resize(size, 0)
	defer gl.DeleteRenderbuffers(2, &whole.buffers[0])
	defer gl.DeleteFramebuffers(1, &whole.frame)
	p.compose(whole.frame)
	picture := image.NewNRGBA(image.Rectangle{Max: size})
	for y := range size.Y {
		gl.ReadPixels(0, int32(size.Y-1-y), int32(size.X), 1, gl.RGBA, gl.UNSIGNED_BYTE, gl.Ptr(picture.Pix[y*picture.Stride:]))
	}
	return picture
}

// use makes a program current, with the frame's camera and section. It is built when first needed.
func (p *Painter) use(stem, defines string) *program {
	chosen := p.programs[[2]string{stem, defines}]
	if chosen == nil {
		var err error
		chosen, err = link(stem, defines)
		p.programs[[2]string{stem, defines}], p.err = chosen, cmp.Or(p.err, err)
	}
	if chosen != p.current {
		f := p.frame
		p.current = chosen
		gl.UseProgram(chosen.id)
		projection := orbit.Projection(f.Camera, float64(f.Size.X)/float64(f.Size.Y), f.Depths)
		gl.UniformMatrix4fv(chosen.at("projection"), 1, false, &projection[0])
		chosen.set("viewport", float64(f.Size.X), float64(f.Size.Y))
		p.cut(true)
	}
	return chosen
}

// cut tells the current program whether to heed the section.
func (p *Painter) cut(heed bool) {
	plane := geom.Plane{Offset: 1}
	if heed && p.frame.Section != nil {
		plane = p.view.Plane(*p.frame.Section).Unit()
	}
	p.current.set("section", plane.Normal.X, plane.Normal.Y, plane.Normal.Z, -plane.Offset)
}

func (p *Painter) drawSquare() {
	gl.BindVertexArray(p.blank)
	gl.DrawArrays(gl.TRIANGLE_STRIP, 0, 4)
}

func (p *Painter) drawPicture(s store, picture image.Image, area image.Rectangle) {
	p.use("sprite", "").set("area", float64(area.Min.X), float64(area.Min.Y), float64(area.Dx()), float64(area.Dy()))
	s.bindPicture(picture, picture, false)
	p.drawSquare()
}

func (p *Painter) drawSpace() {
	f := p.frame
	if f.Traced != nil {
		p.drawPicture(p.panels, f.Traced, image.Rectangle{Max: f.Size})
	} else {
		gl.Clear(gl.DEPTH_BUFFER_BIT | gl.STENCIL_BUFFER_BIT)
		p.use("sky", "").setInk("top", figure.InkOf(f.Sky[0]))
		p.current.setInk("bottom", figure.InkOf(f.Sky[1]))
		p.drawSquare()

		gl.Enable(gl.DEPTH_TEST)
		p.drawOpaque()
		p.drawBlocks()
		p.drawClouds()
		p.drawCaps()
		p.shadeHollows()
		gl.Enable(gl.BLEND)
		gl.DepthMask(false)
		p.drawGrid()
		p.drawClear()
		p.drawStrokes(false)
		gl.DepthMask(true)
		gl.Disable(gl.DEPTH_TEST)
		defer p.shapes.evict()
	}
	gl.Enable(gl.BLEND)
	p.drawStrokes(true)
	gl.Disable(gl.BLEND)
}

func (p *Painter) drawGrid() {
	g := p.frame.Grid
	if g == nil {
		return
	}
	grid, ink := p.use("grid", ""), figure.Hex(0x46536a)
	if p.frame.Sky[1].Luminance() < 0.18 {
		ink = figure.Hex(0xc9d2e0)
	}
	grid.setInk("color", ink)
	grid.place(geom.Scale(geom.V(g.Radius, g.Radius, g.Radius)).Then(geom.Translate(g.Center)).Then(p.view))
	grid.set("ruling", math.Mod(g.Center.X/g.Step, 10), math.Mod(g.Center.Y/g.Step, 10), g.Radius/g.Step)
	grid.set("origin", -g.Center.X/g.Radius, -g.Center.Y/g.Radius)
	grid.set("width", p.frame.Scale)
	p.drawSquare()
}

func (p *Painter) drawStrokes(xray bool) {
	for _, stroke := range p.frame.Strokes {
		if stroke.XRay == xray {
			p.use("line", "").place(stroke.Place.Then(p.view))
			p.cut(!xray)
			p.current.set("width", stroke.Width*p.frame.Scale)
			bindVertices(p.shapes, stroke.Shape, stroke.Shape.Ends, nil, 3, 4)
			gl.DrawArrays(gl.LINES, 0, int32(len(stroke.Shape.Ends)))
		}
	}
}

// drawBlocks trims blocks to the section, which must lie across one of their axes.
func (p *Painter) drawBlocks() {
	for _, blocks := range p.frame.Blocks {
		kept := geom.Box{}.Grow(math.MaxFloat32)
		if section := p.frame.Section; section != nil {
			toLocal, _ := blocks.Place.Inverse()
			plane := toLocal.Plane(*section)
			if axis := plane.Normal.MajorAxis(); plane.Normal.At(axis) > 0 {
				kept.Max = kept.Max.With(axis, plane.Offset/plane.Normal.At(axis))
			} else {
				kept.Min = kept.Min.With(axis, plane.Offset/plane.Normal.At(axis))
			}
		}
		block := p.use("block", "")
		block.place(blocks.Place.Then(p.view))
		block.set("keptLow", kept.Min.X, kept.Min.Y, kept.Min.Z)
		block.set("keptHigh", kept.Max.X, kept.Max.Y, kept.Max.Z)
		block.set("width", 1.1*p.frame.Scale)
		bindVertices(p.shapes, blocks.Shape, blocks.Shape.All, nil, 3, 3, 4)
		gl.DrawArrays(gl.POINTS, 0, int32(len(blocks.Shape.All)))
	}
}

func (p *Painter) drawClouds() {
	for _, cloud := range p.frame.Clouds {
		p.use("cloud", "").place(cloud.Place.Then(p.view))
		bindVertices(p.shapes, cloud.Shape, cloud.Shape.Splats, nil, 4, 3, 4)
		gl.DrawArrays(gl.POINTS, 0, int32(len(cloud.Shape.Splats)))
	}
}
