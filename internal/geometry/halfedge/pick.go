package halfedge

import (
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/container"
)

// Pick returns the listed triangles of m with their attributes, and with all of its vertices.
func Pick(m *geom.Mesh, triangles []int32) *geom.Mesh {
	return &geom.Mesh{
		Vertices: m.Vertices, Triangles: Gather(m.Triangles, triangles), Materials: Gather(m.Materials, triangles),
		Normals: Gather(m.Normals, triangles), UVs: Gather(m.UVs, triangles),
	}
}

// Gather returns the values at some indices, or nil if there are no values.
func Gather[T any](values []T, indices []int32) []T {
	if len(values) == 0 {
		return nil
	}
	picked := make([]T, len(indices))
	for i, index := range indices {
		picked[i] = values[index]
	}
	return picked
}

// DropUnused renumbers the triangles of m in place, and gives it only the vertices that they use.
// names is all zero before and after, and as long as m.Vertices.
func DropUnused(m *geom.Mesh, names []uint32) {
	var used []int32
	for i := range m.Triangles {
		for k, v := range m.Triangles[i] {
			if names[v] == 0 {
				used = append(used, int32(v))
				names[v] = uint32(len(used))
			}
			m.Triangles[i][k] = names[v] - 1
		}
	}
	for _, v := range used {
		names[v] = 0
	}
	m.Vertices = Gather(m.Vertices, used)
}

// UsedVertices counts the vertices of m that belong to a triangle.
func UsedVertices(m *geom.Mesh) int {
	used, count := make([]uint8, len(m.Vertices)), 0
	for _, t := range m.Triangles {
		used[t[0]], used[t[1]], used[t[2]] = 1, 1, 1
	}
	for _, u := range used {
		count += int(u)
	}
	return count
}

// Shells lists the triangles of each set that common vertices connect.
func Shells(m *geom.Mesh) container.Groups {
	shell, count := Connect(m.Triangles, len(m.Vertices), nil, 0).Number()
	keys := make([]int32, len(m.Triangles))
	for i, t := range m.Triangles {
		keys[i] = shell[t[0]]
	}
	return container.Group(keys, count)
}
