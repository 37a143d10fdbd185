package meshio

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/polygon"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/material"
)

// Faces gathers polygons. Append a face's vertex indices to Corners, then call Close.
type Faces struct {
	// Corners are the vertex indices of all faces in a row.
	Corners []uint32

	ends      []uint32             // where each face ends in Corners
	closed    int                  // the last of ends
	materials []*material.Material // by face; those past its end have none
}

// Attributes gives what a mesh carries besides its shape. A nil function means that there is none.
type Attributes struct {
	// Normal and UV are asked by position in Corners.
	Normal func(corner int) geom.Vec3
	UV     func(corner int) geom.Vec2
	// Material is asked for each triangle of a face that has none, with its vertex indices.
	Material func(triangle [3]uint32) *material.Material
}

// Grow makes room for so many more triangles.
func (f *Faces) Grow(triangles int) {
	f.Corners, f.ends = slices.Grow(f.Corners, 3*triangles), slices.Grow(f.ends, triangles)
}

// Close ends a face, whose material may be nil. One with fewer than three corners is dropped.
func (f *Faces) Close(m *material.Material) {
	if len(f.Corners)-f.closed < 3 {
		f.Corners = f.Corners[:f.closed]
		return
	}
	f.closed = len(f.Corners)
	f.ends = append(f.ends, uint32(f.closed))
	if m != nil {
		f.materials = append(Pad(f.materials, len(f.ends)-1), m)
	}
}

// DropMaterials takes from the faces each material that is unwanted.
func (f *Faces) DropMaterials(unwanted func(*material.Material) bool) {
	end := 0
	for i, m := range f.materials {
		if m == nil || unwanted(m) {
			f.materials[i] = nil
		} else {
			end = i + 1
		}
	}
	f.materials = f.materials[:end]
}

// Triangles returns the number of triangles that the closed faces make.
func (f *Faces) Triangles() int { return f.closed - 2*len(f.ends) }

// Pad returns list with zero values added to make it n long.
func Pad[T any](list []T, n int) []T {
	if n <= len(list) {
		return list
	}
	return append(list, make([]T, n-len(list))...)
}

// CheckCount returns an error if a mesh may not have so many of something.
func CheckCount(file *input.File, things string, count int64) error {
	// Corners are counted in 32 bits, whatever the limit.
	if most := min(file.Limits().Triangles, math.MaxInt32/3); count > int64(most) {
		return input.Exceeded("the number of "+things, "triangles", most)
	}
	return nil
}

// ErrNoFaces is the fault of a point cloud.
var ErrNoFaces = errors.New("the file has points but no faces; a point cloud is read from PLY or XYZ")

// Mesh triangulates the faces and returns them welded. Every index must be within vertices.
func (f *Faces) Mesh(file *input.File, vertices []geom.Vec3, extra Attributes) (*geom.Mesh, error) {
	count := f.Triangles()
	if err := CheckCount(file, "triangles", int64(count)); err != nil {
		return nil, file.Wrap(err)
	}
	if count == 0 && len(vertices) > 0 {
		return nil, file.Wrap(ErrNoFaces)
	}
	mesh := &geom.Mesh{Vertices: vertices, Triangles: make([][3]uint32, 0, count)}
	if len(f.materials) > 0 || extra.Material != nil {
		mesh.Materials = make([]*material.Material, 0, count)
	}
	if extra.Normal != nil {
		mesh.Normals = make([][3]geom.Vec3, 0, count)
	}
	if extra.UV != nil {
		mesh.UVs = make([][3]geom.Vec2, 0, count)
	}
	if count == len(f.ends) && mesh.Materials == nil && mesh.Normals == nil && mesh.UVs == nil {
		for corners := f.Corners[:f.closed]; len(corners) >= 3; corners = corners[3:] {
			mesh.Triangles = append(mesh.Triangles, [3]uint32(corners))
		}
		return mesh.Weld(), nil
	}
	var splitter splitter
	start := 0
	for face, end := range f.ends {
		for _, t := range splitter.split(vertices, f.Corners[start:end]) {
			a, b, c := start+int(t[0]), start+int(t[1]), start+int(t[2])
			triangle := [3]uint32{f.Corners[a], f.Corners[b], f.Corners[c]}
			mesh.Triangles = append(mesh.Triangles, triangle)
			if extra.Normal != nil {
				mesh.Normals = append(mesh.Normals, [3]geom.Vec3{extra.Normal(a), extra.Normal(b), extra.Normal(c)})
			}
			if extra.UV != nil {
				mesh.UVs = append(mesh.UVs, [3]geom.Vec2{extra.UV(a), extra.UV(b), extra.UV(c)})
			}
			if mesh.Materials != nil {
				mesh.Materials = append(mesh.Materials, f.material(face, triangle, extra))
			}
		}
		start = int(end)
	}
	return mesh.Weld(), nil
}

func (f *Faces) material(face int, triangle [3]uint32, extra Attributes) *material.Material {
	if face < len(f.materials) && f.materials[face] != nil {
		return f.materials[face]
	}
	if extra.Material != nil {
		return extra.Material(triangle)
	}
	return nil
}

// splitter triangulates one polygon after another in the same scratch space.
type splitter struct {
	points    []geom.Vec3
	loop      [1][]uint32
	triangles [][3]uint32
}

var oneTriangle = [][3]uint32{{0, 1, 2}}

// split returns triangles of positions in corners, valid until the next call.
func (s *splitter) split(vertices []geom.Vec3, corners []uint32) [][3]uint32 {
	if len(corners) == 3 {
		return oneTriangle
	}
	s.points, s.loop[0] = s.points[:0], s.loop[0][:0]
	for i, v := range corners {
		s.points, s.loop[0] = append(s.points, vertices[v]), append(s.loop[0], uint32(i))
	}
	s.triangles = polygon.TriangulateFace(s.triangles[:0], s.points, s.loop[:])
	return s.triangles
}

// Direction returns v with length 1, or zero, which stands for a triangle's own normal, if it has none.
func Direction(v geom.Vec3) geom.Vec3 {
	if length := v.Len(); length > 0 && length <= math.MaxFloat64 {
		return v.Scale(1 / length)
	}
	return geom.Vec3{}
}

// FaceNormal returns the unit normal of a triangle, or zero if it has no area.
func FaceNormal(a, b, c geom.Vec3) geom.Vec3 { return Direction(b.Sub(a).Cross(c.Sub(a))) }

// CornerNormals returns the unit shading normals of triangle i, which the mesh must have. Where one is
// zero it gives the triangle's own, or +Z if that has none.
func CornerNormals(mesh *geom.Mesh, i int) [3]geom.Vec3 {
	normals := mesh.Normals[i]
	for k, n := range normals {
		normals[k] = Direction(n)
		if normals[k] == (geom.Vec3{}) {
			normals[k] = cmp.Or(FaceNormal(mesh.Triangle(i)), geom.V(0, 0, 1))
		}
	}
	return normals
}
