package geom

import "github.com/hewn3d/hewn/internal/geometry/smoothing"

// Smooth returns m with Normals that blend across edges which bend by less than crease degrees.
// Triangles count by their area and their angle at the vertex, so a large flat face stays flat next to
// a small fillet.
func (m *Mesh) Smooth(crease float64) *Mesh {
	welded := m.Weld()
	_, cosine := SinCos(min(crease, 180))
	smooth := *m
	smooth.Normals = smoothing.Normals(welded.Vertices, welded.Triangles, cosine, smoothing.OfTriangle)
	return &smooth
}
