//go:build cgo

package paint

import (
	"image"
	"unsafe"

	"github.com/go-gl/gl/v3.3-core/gl"
	"golang.org/x/image/draw"
)

// held is what the graphics card holds for one thing: vertices or a texture.
type held struct {
	array, vertices, indices, texture uint32
	used                              bool
}

// store keeps things on the card, by their addresses, for as long as they are drawn.
type store map[any]*held

func (s store) find(key any) (h *held, isNew bool) {
	h = s[key]
	if h == nil {
		h, isNew = &held{}, true
		s[key] = h
	}
	h.used = true
	return h, isNew
}

// evict frees what has not been used since it was last called.
func (s store) evict() {
	for key, h := range s {
		if !h.used {
			gl.DeleteVertexArrays(1, &h.array)
			gl.DeleteBuffers(1, &h.vertices)
			gl.DeleteBuffers(1, &h.indices)
			gl.DeleteTextures(1, &h.texture)
			delete(s, key)
		}
		h.used = false
	}
}

func upload[T any](target uint32, data []T, usage uint32) {
	var one T
	gl.BufferData(target, len(data)*int(unsafe.Sizeof(one)), unsafe.Pointer(unsafe.SliceData(data)), usage)
}

// bindVertices makes vertices current. Each is a row of attributes, with the given numbers of floats.
func bindVertices[T any](s store, key any, vertices []T, indices []uint32, attributes ...int32) {
	h, isNew := s.find(key)
	if !isNew {
		gl.BindVertexArray(h.array)
		return
	}
	gl.GenVertexArrays(1, &h.array)
	gl.GenBuffers(1, &h.vertices)
	gl.GenBuffers(1, &h.indices)
	gl.BindVertexArray(h.array)
	gl.BindBuffer(gl.ARRAY_BUFFER, h.vertices)
	upload(gl.ARRAY_BUFFER, vertices, gl.STATIC_DRAW)
	gl.BindBuffer(gl.ELEMENT_ARRAY_BUFFER, h.indices)
	upload(gl.ELEMENT_ARRAY_BUFFER, indices, gl.STATIC_DRAW)
	var stride, offset int32
	for _, floats := range attributes {
		stride += 4 * floats
	}
	for i, floats := range attributes {
		gl.EnableVertexAttribArray(uint32(i))
		gl.VertexAttribPointerWithOffset(uint32(i), floats, gl.FLOAT, false, stride, uintptr(offset))
		offset += 4 * floats
	}
}

// bindPicture makes a picture the current texture, shrunk if the card cannot hold it. A tiled one
// repeats, and stays smooth from afar.
func (s store) bindPicture(key any, picture image.Image, tiled bool) {
	h, isNew := s.find(key)
	if isNew {
		gl.GenTextures(1, &h.texture)
	}
	gl.BindTexture(gl.TEXTURE_2D, h.texture)
	if !isNew || picture.Bounds().Empty() {
		return
	}
	var most int32
	gl.GetIntegerv(gl.MAX_TEXTURE_SIZE, &most)
	from := picture.Bounds()
	pixels := image.NewRGBA(image.Rect(0, 0, min(from.Dx(), int(most)), min(from.Dy(), int(most))))
	if pixels.Rect.Size() == from.Size() {
		draw.Draw(pixels, pixels.Rect, picture, from.Min, draw.Src)
	} else {
		draw.ApproxBiLinear.Scale(pixels, pixels.Rect, picture, from, draw.Src, nil)
	}
	gl.TexImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, int32(pixels.Rect.Dx()), int32(pixels.Rect.Dy()), 0, gl.RGBA, gl.UNSIGNED_BYTE, gl.Ptr(pixels.Pix))
	filter, wrap := int32(gl.LINEAR), int32(gl.CLAMP_TO_EDGE)
	if tiled {
		filter, wrap = gl.LINEAR_MIPMAP_LINEAR, gl.REPEAT
		gl.GenerateMipmap(gl.TEXTURE_2D)
	}
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, filter)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, wrap)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, wrap)
}

// target is a picture off the screen.
type target struct {
	frame   uint32
	buffers [2]uint32 // colour; depth and stencil
}

// resize reports whether the card could make the target.
func (t *target) resize(size image.Point, samples int32) bool {
	if t.frame == 0 {
		gl.GenFramebuffers(1, &t.frame)
		gl.GenRenderbuffers(2, &t.buffers[0])
	}
	gl.BindFramebuffer(gl.FRAMEBUFFER, t.frame)
	for i, use := range [2][2]uint32{{gl.RGBA8, gl.COLOR_ATTACHMENT0}, {gl.DEPTH24_STENCIL8, gl.DEPTH_STENCIL_ATTACHMENT}} {
		gl.BindRenderbuffer(gl.RENDERBUFFER, t.buffers[i])
		gl.RenderbufferStorageMultisample(gl.RENDERBUFFER, samples, use[0], int32(size.X), int32(size.Y))
		gl.FramebufferRenderbuffer(gl.FRAMEBUFFER, use[1], gl.RENDERBUFFER, t.buffers[i])
	}
	return gl.CheckFramebufferStatus(gl.FRAMEBUFFER) == gl.FRAMEBUFFER_COMPLETE
}

// blit copies one framebuffer to another, which is left current.
func blit(from, to uint32, size image.Point) {
	gl.BindFramebuffer(gl.READ_FRAMEBUFFER, from)
	gl.BindFramebuffer(gl.DRAW_FRAMEBUFFER, to)
	gl.BlitFramebuffer(0, 0, int32(size.X), int32(size.Y), 0, 0, int32(size.X), int32(size.Y), gl.COLOR_BUFFER_BIT, gl.NEAREST)
	gl.BindFramebuffer(gl.FRAMEBUFFER, to)
}
