package bvh

import (
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/triangle"
)

// Mesh is a tree whose box i is around triangle i of a mesh.
type Mesh struct {
	*Tree
	Scale Scale
	mesh  *geom.Mesh
}

// NewMesh returns the tree of a mesh, which it keeps.
func NewMesh(m *geom.Mesh, scale Scale) *Mesh {
	boxes := make([]Box, len(m.Triangles))
	for i := range boxes {
		boxes[i] = scale.Box(geom.BoxOf(m.Triangle(i)))
	}
	return &Mesh{New(boxes), scale, m}
}

// Winding returns how often a closed mesh winds around p: the sum of [triangle.Winding]. It allocates nothing.
func (m *Mesh) Winding(p geom.Vec3) int {
	if len(m.nodes) == 0 || !p.IsFinite() {
		return 0
	}
	at := m.Scale.point(p)
	return m.winding(&m.nodes[0], &Box{at, [3]int32{at[0], at[1], Limit}}, p)
}

func (m *Mesh) winding(n *node, ray *Box, p geom.Vec3) (sum int) {
	if !n.Overlaps(ray) {
		return 0
	}
	if n.count == 0 {
		return m.winding(&m.nodes[n.first], ray, p) + m.winding(&m.nodes[n.first+1], ray, p)
	}
	for _, i := range m.order[n.first : n.first+n.count] {
		if m.boxes[i].Overlaps(ray) {
			a, b, c := m.mesh.Triangle(int(i))
			sum += triangle.Winding(a, b, c, p)
		}
	}
	return sum
}
