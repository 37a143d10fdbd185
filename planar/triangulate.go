package planar

import (
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/polygon"
)

// Triangulate appends to dst triangles that fill a polygon with holes. Loops and triangles are
// indices into points. Holes must run the other way round from outer loops, and the triangles turn
// as the outer loops do. Loops may come in any order, touch, and have corners in line.
//
// No point is added or left out, and the triangles are as fat as the corners allow (constrained
// Delaunay). Their unpaired sides are always exactly the edges of the loops, so a closed mesh stays
// closed. To keep that promise, loops that repeat a point or have a corner within an edge get
// triangles without area, and loops that cross get triangles that overlap.
func Triangulate(dst [][3]uint32, points []geom.Vec2, loops ...[]uint32) [][3]uint32 {
	return polygon.Triangulate(dst, func(i uint32) geom.Vec2 { return points[i] }, loops)
}

// TriangulateFace is [Triangulate] for a face in space, which may be concave, bent or degenerate.
// It allocates nothing for a triangle or a quadrilateral.
func TriangulateFace(dst [][3]uint32, vertices []geom.Vec3, loops ...[]uint32) [][3]uint32 {
	return polygon.TriangulateFace(dst, vertices, loops)
}
