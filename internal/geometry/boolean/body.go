package boolean

import (
	"slices"

	"github.com/hewn3d/hewn/geom"
)

// Body is a mesh that is fit to be a leaf: a closed two-manifold without unused vertices. It stands
// for the points that it winds around a positive number of times, and may be empty.
type Body struct {
	Mesh geom.Mesh
	// SelfIntersecting says that the mesh is likely to cross or touch itself,
	// and is to be cut where it does.
	SelfIntersecting bool
	// Grain is the cell of the grid that the mesh has been rounded to, or 0. On a finer one, its flush faces would part.
	Grain float64
	// Unchecked says that some of the mesh came from outside, and may cross itself unnoticed.
	Unchecked bool
}

// Sealed holds a body that Hewn's packages can reach with [Open], while users cannot. A brep.Solid embeds it.
type Sealed struct{ body Body }

func (s *Sealed) open() *Body { return &s.body }

// Open returns the body of a brep.Solid.
func Open(solid interface{ open() *Body }) *Body { return solid.open() }

// BoxBody returns the body of a box.
func BoxBody(box geom.Box) *Body {
	m := geom.Mesh{Vertices: make([]geom.Vec3, 8), Triangles: boxTriangles}
	for i := range m.Vertices {
		m.Vertices[i] = box.Corner(i)
	}
	return &Body{Mesh: m}
}

var boxTriangles = [][3]uint32{
	{0, 2, 3}, {0, 3, 1}, {4, 5, 7}, {4, 7, 6}, {0, 1, 5}, {0, 5, 4}, {2, 6, 7}, {2, 7, 3}, {0, 4, 6}, {0, 6, 2}, {1, 3, 7}, {1, 7, 5},
}

// HalfspaceBody returns a body that agrees with a halfspace within a box and a little around it.
// The plane is one face, and both of its sides get the same face.
func HalfspaceBody(plane geom.Plane, within geom.Box) *Body {
	radius := within.Size().Len()
	unit := plane.Unit()
	switch distance := unit.Distance(within.Center()); {
	case distance > 0.6*radius:
		return &Body{}
	case distance < -0.6*radius:
		return BoxBody(within.Grow(radius / 8))
	}
	axis := plane.Normal.MajorAxis()
	along := plane.Normal.At(axis)
	if plane.Normal.With(axis, 0) == (geom.Vec3{}) {
		box := within.Grow(radius)
		if along > 0 {
			box.Max = box.Max.With(axis, plane.Offset/along)
		} else {
			box.Min = box.Min.With(axis, plane.Offset/along)
		}
		return BoxBody(box)
	}
	// A triangle stays flat when its corners are rounded, as a quadrilateral would not.
	deep := unit.Normal.Scale(-8 * radius)
	if along < 0 {
		unit = unit.Flip()
	}
	x, y := unit.Normal.Basis()
	x, y = x.Scale(radius), y.Scale(radius)
	foot := within.Center().Sub(unit.Normal.Scale(unit.Distance(within.Center())))
	m := geom.Mesh{
		Vertices:  []geom.Vec3{foot.Add(x.Scale(2)), foot.Sub(x).Add(y.Scale(2)), foot.Sub(x).Sub(y.Scale(2)), foot.Add(deep)},
		Triangles: [][3]uint32{{0, 1, 2}, {1, 0, 3}, {2, 1, 3}, {0, 2, 3}},
	}
	if along < 0 {
		m.Vertices[1], m.Vertices[2] = m.Vertices[2], m.Vertices[1]
	}
	return &Body{Mesh: m}
}

// Round returns a closed two-manifold with its coordinates passed through round, less the triangles
// that this flattens.
func Round(m *geom.Mesh, round func(geom.Vec3) geom.Vec3) *geom.Mesh {
	rounded := &geom.Mesh{Vertices: make([]geom.Vec3, len(m.Vertices)), Triangles: m.Triangles}
	for i, v := range m.Vertices {
		rounded.Vertices[i] = round(v)
	}
	rounded = rounded.Weld()
	triangles := rounded.Triangles
	rounded.Triangles = triangles[:0]
	if len(m.Materials) > 0 {
		rounded.Materials = slices.Clone(m.Materials)[:0]
	}
	for i, t := range triangles {
		addTriangle(rounded, t, m.Material(i))
	}
	cleanUp(rounded, 0, 0)
	return rounded
}
