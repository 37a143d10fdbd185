//go:build cgo

package paint

import (
	"image"

	"github.com/go-gl/gl/v3.3-core/gl"
)

// sheet is a texture that can be drawn on.
type sheet struct{ frame, texture uint32 }

func (s *sheet) resize(size image.Point, attachment uint32) {
	if s.frame == 0 {
		gl.GenFramebuffers(1, &s.frame)
		gl.GenTextures(1, &s.texture)
	}
	gl.BindFramebuffer(gl.FRAMEBUFFER, s.frame)
	gl.BindTexture(gl.TEXTURE_2D, s.texture)
	filter := int32(gl.LINEAR)
	if attachment == gl.DEPTH_STENCIL_ATTACHMENT {
		filter = gl.NEAREST
		gl.TexImage2D(gl.TEXTURE_2D, 0, gl.DEPTH24_STENCIL8, int32(size.X), int32(size.Y), 0, gl.DEPTH_STENCIL, gl.UNSIGNED_INT_24_8, nil)
		gl.DrawBuffer(gl.NONE)
		gl.ReadBuffer(gl.NONE)
	} else {
		gl.TexImage2D(gl.TEXTURE_2D, 0, gl.R8, int32(size.X), int32(size.Y), 0, gl.RED, gl.UNSIGNED_BYTE, nil)
	}
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, filter)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, filter)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE)
	gl.FramebufferTexture2D(gl.FRAMEBUFFER, attachment, gl.TEXTURE_2D, s.texture, 0)
}

func half(size image.Point) image.Point { return size.Add(image.Pt(1, 1)).Div(2) }

// shadeHollows darkens what has been drawn where other surfaces crowd it, and the ground at its foot.
// That tells apart faces which the lights would leave the same colour.
func (p *Painter) shadeHollows() {
	f, width, height := p.frame, int32(p.size.X), int32(p.size.Y)
	gl.BindFramebuffer(gl.DRAW_FRAMEBUFFER, p.depths.frame)
	gl.BlitFramebuffer(0, 0, width, height, 0, 0, width, height, gl.DEPTH_BUFFER_BIT, gl.NEAREST)
	if f.Grid != nil && f.Camera.Eye.Z > max(f.Grid.Center.Z, f.Camera.Target.Z) {
		p.drawGrid()
	}
	gl.Disable(gl.DEPTH_TEST)
	defer gl.Enable(gl.DEPTH_TEST)

	gl.BindFramebuffer(gl.FRAMEBUFFER, p.occlusion.frame)
	gl.Viewport(0, 0, int32(half(p.size).X), int32(half(p.size).Y))
	gl.BindTexture(gl.TEXTURE_2D, p.depths.texture)
	p.use("occlusion", "")
	p.drawSquare()

	gl.BindFramebuffer(gl.FRAMEBUFFER, p.sampled.frame)
	gl.Viewport(0, 0, width, height)
	gl.BindTexture(gl.TEXTURE_2D, p.occlusion.texture)
	gl.Enable(gl.BLEND)
	p.use("shade", "")
	p.drawSquare()
}
