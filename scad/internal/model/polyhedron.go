package model

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/planar"
	"github.com/hewn3d/hewn/scad/internal/tree"
	"github.com/hewn3d/hewn/scad/internal/value"
)

// points reads the points of a polygon or polyhedron. A point of two numbers lies at height 0.
func (b *Builder) points(n *tree.Node, axes int) []geom.Vec3 {
	items := n.Arg("points").Items()
	b.spend(n, float64(len(items)))
	points := make([]geom.Vec3, len(items))
	for i, v := range items {
		var p [3]float64
		ok := v.Floats(p[:axes]) || v.Floats(p[:2])
		points[i] = geom.VecFrom(p)
		if !ok || !points[i].IsFinite() {
			b.warnf(n, "point %d is %s, not %d finite numbers, so the shape is left out", i, value.Brief(v), axes)
			return nil
		}
	}
	return points
}

// indices appends the valid indices of one face or path.
func (b *Builder) indices(loop []uint32, n *tree.Node, face value.Value, points int) []uint32 {
	for _, v := range face.Items() {
		if x := v.Float(); v.IsNumber() && x > -1 && x < float64(points) {
			loop = append(loop, uint32(x))
		} else {
			b.warnf(n, "there is no point %s among these %d, so it is skipped", value.Brief(v), points)
		}
	}
	return loop
}

func (b *Builder) polygon(n *tree.Node) planar.Region {
	points := b.points(n, 2)
	var loops [][]geom.Vec2
	if len(points) == 0 {
		return planar.Region{}
	}
	for _, path := range n.Arg("paths").Items() {
		var loop []geom.Vec2
		for _, i := range b.indices(nil, n, path, len(points)) {
			loop = append(loop, points[i].XY())
		}
		b.spend(n, float64(len(loop)))
		loops = append(loops, loop)
	}
	if loops == nil {
		loops = [][]geom.Vec2{make([]geom.Vec2, len(points))}
		for i, p := range points {
			loops[0][i] = p.XY()
		}
	}
	return b.region(n)(planar.Fill(b.ctx, planar.EvenOdd, loops...))
}

// polyhedron returns the solid inside the faces or, if only its corners matter, the faces as they are.
func (b *Builder) polyhedron(n *tree.Node, cornersOnly bool) csg.Solid {
	mesh, faces := &geom.Mesh{Vertices: b.points(n, 3)}, n.Arg("faces")
	if len(mesh.Vertices) == 0 {
		return csg.Solid{}
	}
	if faces.IsUndef() {
		faces = n.Arg("triangles")
	}
	var loop []uint32
	for _, face := range faces.Items() {
		loop = b.indices(loop[:0], n, face, len(mesh.Vertices))
		b.spend(n, float64(max(len(loop)-2, 0)))
		slices.Reverse(loop) // the language lists corners clockwise
		loop = slices.CompactFunc(loop, func(i, j uint32) bool { return mesh.Vertices[i] == mesh.Vertices[j] })
		if len(loop) > 1 && mesh.Vertices[loop[0]] == mesh.Vertices[loop[len(loop)-1]] {
			loop = loop[:len(loop)-1]
		}
		switch {
		case len(loop) == 3:
			mesh.Triangles = append(mesh.Triangles, [3]uint32(loop))
		case len(loop) == 4 && splitQuad(mesh, [4]uint32(loop)):
		case len(loop) > 3:
			mesh.Triangles = planar.TriangulateFace(mesh.Triangles, mesh.Vertices, loop)
		}
	}
	if cornersOnly {
		return csg.Mesh(mesh)
	}
	return b.enclosed(n, mesh)
}

// splitQuad adds a convex face of four corners, and returns false for any other. Where the face is
// bent, the diagonal shapes the solid, so it is the one that OpenSCAD takes. Seen along the nearest
// axis, that is the diagonal that cuts off the leftmost corner, unless the other is clearly the
// Delaunay one.
func splitQuad(mesh *geom.Mesh, q [4]uint32) bool {
	const margin = 0.01 // radians
	v := mesh.Vertices
	axis := facing([]geom.Vec3{v[q[0]], v[q[1]], v[q[2]], v[q[3]]})
	seen := func(i int) geom.Vec2 { return geom.V2(v[q[i%4]].At((axis+1)%3), v[q[i%4]].At((axis+2)%3)) }
	var angles [4]float64
	left, sense := 0, seen(1).Sub(seen(0)).Cross(seen(2).Sub(seen(1)))
	for i := range angles {
		p := seen(i)
		next, previous := seen(i+1).Sub(p), seen(i+3).Sub(p)
		turn := next.Cross(previous)
		if !(turn*sense > 0) {
			return false
		}
		angles[i] = math.Atan2(math.Abs(turn), next.Dot(previous))
		if p.X < seen(left).X || p.X == seen(left).X && p.Y < seen(left).Y {
			left = i
		}
	}
	from := left + 1
	if angles[left]+angles[(left+2)%4] > math.Pi+margin {
		from = left
	}
	a, b, c, d := q[from%4], q[(from+1)%4], q[(from+2)%4], q[(from+3)%4]
	mesh.Triangles = append(mesh.Triangles, [3]uint32{a, b, c}, [3]uint32{a, c, d})
	return true
}

// facing returns the axis nearest to the normal of the largest triangle on the two corners that end
// a face's greatest extent.
func facing(corners []geom.Vec3) int {
	long := geom.BoxOf(corners...).Size().MajorAxis()
	along := func(p, q geom.Vec3) int { return cmp.Compare(p.At(long), q.At(long)) }
	low, high := slices.MinFunc(corners, along), slices.MaxFunc(corners, along)
	var normal geom.Vec3
	for _, p := range corners {
		if n := high.Sub(low).Cross(p.Sub(low)); n.Dot(n) > normal.Dot(normal) {
			normal = n
		}
	}
	return normal.MajorAxis()
}

// convexTriangles is the size up to which a mesh is worth testing for convexity.
const convexTriangles = 2000

// enclosed returns the solid inside a mesh, mended if need be. One that stays open is kept as a
// surface, which is shown but is no part of a solid.
func (b *Builder) enclosed(n *tree.Node, mesh *geom.Mesh) csg.Solid {
	if len(mesh.Triangles) == 0 {
		return csg.Solid{}
	}
	solid, repairs, err := brep.FromMesh(b.ctx, mesh, brep.RepairOptions{})
	if _, open := errors.AsType[*brep.OpenError](err); open {
		b.warnf(n, "%v", err)
		return csg.Mesh(mesh)
	}
	b.check(n, err)
	if repairs.Sheets+repairs.Rebuilt > 0 {
		return csg.Mesh(mesh) // it is drawn as it is, and whatever makes a solid of it says what that took
	}
	if repairs.Filled+repairs.Reoriented+repairs.Trimmed > 0 {
		b.warnf(n, "the faces needed mending: %v", repairs)
	}
	if len(mesh.Triangles) <= convexTriangles {
		return csg.Convex(solid.Mesh())
	}
	return csg.FromBrep(solid)
}
