package geom

import (
	"errors"
	"fmt"
	"slices"

	"github.com/hewn3d/hewn/material"
)

// ErrOpenMesh matches, by [errors.Is], the error of every package for a mesh that has to enclose a solid
// and does not: it has a hole, or its triangles disagree about the outside.
var ErrOpenMesh = errors.New("the mesh is not closed")

// Mesh is an indexed triangle mesh. Triangles run counter-clockwise when seen from outside. It need
// not be closed. Each optional slice is either nil or as long as Triangles.
//
// Functions that take a mesh do not change it and may keep it, and meshes derived from it may share
// its slices, so leave it alone once it has been handed over.
type Mesh struct {
	Vertices  []Vec3
	Triangles [][3]uint32

	// Materials optionally gives each triangle's material. Entries may be nil.
	Materials []*material.Material
	// Normals optionally gives the shading normal at each corner of each triangle.
	Normals [][3]Vec3
	// UVs optionally gives the texture coordinates at each corner of each triangle.
	UVs [][3]Vec2
}

// Validate reports a vertex that is not finite, an index out of range, or a slice of the wrong length.
func (m *Mesh) Validate() error {
	for i, v := range m.Vertices {
		if !v.IsFinite() {
			return fmt.Errorf("vertex %d is at %v, which is not a finite point", i, v)
		}
	}
	for i, t := range m.Triangles {
		if last := max(t[0], t[1], t[2]); uint64(last) >= uint64(len(m.Vertices)) {
			return fmt.Errorf("triangle %d uses vertex %d, but there are only %d", i, last, len(m.Vertices))
		}
	}
	for _, n := range [...]int{len(m.Materials), len(m.Normals), len(m.UVs)} {
		if n != 0 && n != len(m.Triangles) {
			return fmt.Errorf("the mesh has %d triangles, but materials, normals or UVs for %d", len(m.Triangles), n)
		}
	}
	return nil
}

// Triangle returns the corners of triangle i.
func (m *Mesh) Triangle(i int) (a, b, c Vec3) {
	t := &m.Triangles[i]
	return m.Vertices[t[0]], m.Vertices[t[1]], m.Vertices[t[2]]
}

// Material returns the material of triangle i, or nil.
func (m *Mesh) Material(i int) *material.Material {
	if len(m.Materials) == 0 {
		return nil
	}
	return m.Materials[i]
}

// Bounds returns the least box that holds the triangles. Unused vertices do not count.
func (m *Mesh) Bounds() Box {
	used := make([]bool, len(m.Vertices))
	for _, t := range m.Triangles {
		used[t[0]], used[t[1]], used[t[2]] = true, true, true
	}
	box := BoxOf()
	for i, v := range m.Vertices {
		if used[i] && !box.Contains(v) {
			box = box.Extend(v)
		}
	}
	return box
}

// Area returns the total area of the triangles.
func (m *Mesh) Area() float64 {
	sum := 0.0
	for i := range m.Triangles {
		a, b, c := m.Triangle(i)
		sum += b.Sub(a).Cross(c.Sub(a)).Len()
	}
	return sum / 2
}

// Volume returns the volume that a closed mesh encloses: negative if it is inside out.
func (m *Mesh) Volume() float64 {
	if len(m.Triangles) == 0 {
		return 0
	}
	apex, _, _ := m.Triangle(0)
	sum := 0.0
	for i := range m.Triangles {
		a, b, c := m.Triangle(i)
		sum += a.Sub(apex).Dot(b.Sub(a).Cross(c.Sub(a)))
	}
	return sum / 6
}

// Transform returns the image of m. If t mirrors, the triangles are flipped so that they still face out.
func (m *Mesh) Transform(t Transform) *Mesh {
	image := *m
	image.Vertices = make([]Vec3, len(m.Vertices))
	for i, v := range m.Vertices {
		image.Vertices[i] = t.Point(v)
	}
	image.Normals = slices.Clone(m.Normals)
	for i, n := range m.Normals {
		image.Normals[i] = [3]Vec3{t.Normal(n[0]), t.Normal(n[1]), t.Normal(n[2])}
	}
	if t.Det() < 0 {
		image.Triangles, image.Normals, image.UVs = flipped(m.Triangles), flipped(image.Normals), flipped(m.UVs)
	}
	return &image
}

func flipped[T uint32 | Vec2 | Vec3](triangles [][3]T) [][3]T {
	result := slices.Clone(triangles)
	for i, t := range triangles {
		result[i] = [3]T{t[0], t[2], t[1]}
	}
	return result
}

// Join returns one mesh with the triangles of all, in order and not united. If only some have
// materials, normals or UVs, the others get zero values; a zero normal means the triangle's own.
func Join(meshes ...*Mesh) *Mesh {
	all := &Mesh{}
	for _, m := range meshes {
		base, before := uint32(len(all.Vertices)), len(all.Triangles)
		all.Vertices = append(all.Vertices, m.Vertices...)
		for _, t := range m.Triangles {
			all.Triangles = append(all.Triangles, [3]uint32{t[0] + base, t[1] + base, t[2] + base})
		}
		all.Materials = joinOptional(all.Materials, m.Materials, before, len(all.Triangles))
		all.Normals = joinOptional(all.Normals, m.Normals, before, len(all.Triangles))
		all.UVs = joinOptional(all.UVs, m.UVs, before, len(all.Triangles))
	}
	return all
}

func joinOptional[T comparable](all, more []T, before, after int) []T {
	if len(all) == 0 && len(more) == 0 {
		return nil
	}
	all = append(all, make([]T, after-len(all))...)
	copy(all[before:], more)
	return all
}
