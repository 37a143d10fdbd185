package geom

import "github.com/hewn3d/hewn/material"

// The layout of a vertex in [Buffers], counted in float32s: multiply by 4 for bytes.
const (
	// VertexStride is the length of a vertex. Its position comes first.
	VertexStride = 8
	// NormalOffset is where its unit normal starts.
	NormalOffset = 3
	// UVOffset is where its two texture coordinates start.
	UVOffset = 6
)

// Buffers is a mesh in the form that graphics libraries upload.
type Buffers struct {
	// Vertices holds x, y, z, the normal's x, y, z, and u, v of each vertex in turn.
	Vertices []float32
	// Indices holds three vertex numbers for each triangle, counter-clockwise when seen from outside.
	Indices []uint32
	// Ranges divides Indices by material, in order of first use: one draw call each.
	Ranges []IndexRange
}

// IndexRange is the stretch of [Buffers.Indices] that has one material, which may be nil.
type IndexRange struct {
	Material     *material.Material
	First, Count int
}

// BufferOptions adjusts [Mesh.Buffers]. The zero value suits most uses.
type BufferOptions struct {
	// TextureSize is the length after which a box-mapped texture repeats. Zero stands for 1.
	TextureSize float64
}

// Buffers returns the mesh ready to upload. Corners share a vertex where all their values agree.
//
// Normals are the mesh's own, or else flat; see [Mesh.Smooth]. Texture coordinates are the mesh's own, or
// else box-mapped: each triangle is projected along the axis that it faces most, unmirrored, with v up the
// Z axis on walls. They depend only on position, so a texture stays put when a solid is carved.
func (m *Mesh) Buffers(options BufferOptions) Buffers {
	if options.TextureSize == 0 {
		options.TextureSize = 1
	}
	b := Buffers{Indices: make([]uint32, 3*len(m.Triangles))}
	rangeOf := map[*material.Material]int{}
	for i := range m.Triangles {
		r, ok := rangeOf[m.Material(i)]
		if !ok {
			r, rangeOf[m.Material(i)] = len(b.Ranges), len(b.Ranges)
			b.Ranges = append(b.Ranges, IndexRange{Material: m.Material(i)})
		}
		b.Ranges[r].Count += 3
	}
	next := make([]int, len(b.Ranges))
	for r := 1; r < len(next); r++ {
		next[r] = next[r-1] + b.Ranges[r-1].Count
		b.Ranges[r].First = next[r]
	}
	numbers := make(map[[VertexStride]float32]uint32, len(m.Vertices))
	for i := range m.Triangles {
		at := &next[rangeOf[m.Material(i)]]
		for _, vertex := range m.bufferCorners(i, options.TextureSize) {
			number, ok := numbers[vertex]
			if !ok {
				number = uint32(len(b.Vertices) / VertexStride)
				numbers[vertex], b.Vertices = number, append(b.Vertices, vertex[:]...)
			}
			b.Indices[*at] = number
			*at++
		}
	}
	return b
}

func (m *Mesh) bufferCorners(triangle int, textureSize float64) (corners [3][VertexStride]float32) {
	flat := PlaneThrough(m.Triangle(triangle)).Normal
	if flat == (Vec3{}) {
		flat = V(0, 0, 1) // a shader would divide by the length of a zero normal
	}
	for k, index := range m.Triangles[triangle] {
		p, normal := m.Vertices[index], flat
		if len(m.Normals) > 0 && m.Normals[triangle][k] != (Vec3{}) {
			normal = m.Normals[triangle][k].Unit()
		}
		uv := boxMap(p, flat).Scale(1 / textureSize)
		if len(m.UVs) > 0 {
			uv = m.UVs[triangle][k]
		}
		for j, x := range [VertexStride]float64{p.X, p.Y, p.Z, normal.X, normal.Y, normal.Z, uv.X, uv.Y} {
			corners[k][j] = float32(x)
		}
	}
	return corners
}

func boxMap(p, normal Vec3) Vec2 {
	// The bias keeps rounding from mapping the triangles of one 45-degree face along different axes.
	const bias = 1e-6
	axis := normal.Mul(V(1+2*bias, 1+bias, 1)).MajorAxis()
	uv := [3]Vec2{{p.Y, p.Z}, {-p.X, p.Z}, {p.X, p.Y}}[axis]
	if normal.At(axis) < 0 {
		uv.X = -uv.X
	}
	return uv
}
