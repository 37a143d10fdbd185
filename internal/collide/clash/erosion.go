package clash

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/geometry/triangle"
	"github.com/hewn3d/hewn/internal/spatial/bvh"
)

// longestMitre limits the mitre of a sharp vertex, which then stays shallower than its depth.
const longestMitre = 4

// mitres returns for each vertex the shortest step that leads at least 1 below all its faces. That is
// the inverse of the point nearest to the origin in the convex hull of their normals.
func mitres(m *geom.Mesh) []geom.Vec3 {
	noise := tolerance.Float32.Of(m.Bounds())
	normals := make([][]geom.Vec3, len(m.Vertices))
	for i, corners := range m.Triangles {
		t := triangle.Of(m, i)
		if normal := t.Normal(); normal.Len() > noise*geom.BoxOf(t[:]...).Size().Len() { // a sliver's may point anywhere
			for _, v := range corners {
				normals[v] = append(normals[v], normal.Unit())
			}
		}
	}
	steps := make([]geom.Vec3, len(m.Vertices))
	for v, around := range normals {
		if len(around) > 0 {
			nearest := nearestInHull(around)
			steps[v] = nearest.Unit().Scale(-min(longestMitre, 1/nearest.Len()))
		}
	}
	return steps
}

// nearestInHull returns the point of the convex hull of unit vectors that is nearest to the origin, by
// the method of Gilbert, Johnson and Keerthi. If the hull holds the origin, it returns a point near it.
func nearestInHull(points []geom.Vec3) geom.Vec3 {
	nearest := points[0]
	support := triangle.Triangle{nearest, nearest, nearest}
	for range 16 {
		lowest := nearest
		for _, p := range points {
			if p.Dot(nearest) < lowest.Dot(nearest) {
				lowest = p
			}
		}
		if lowest.Dot(nearest) > (1-tolerance.Sliver)*nearest.Dot(nearest) {
			break
		}
		last := support
		for k := range last {
			face := last
			face[k] = lowest
			if p := face.Nearest(geom.Vec3{}); p.Len() < nearest.Len() {
				nearest, support = p, face
			}
		}
	}
	return nearest
}

// eroded returns a triangle of the surface, sunk by a depth. An open surface has no inside to sink into.
func (s *surface) eroded(index int, depth float64) triangle.Triangle {
	t := triangle.Of(s.mesh, index)
	if depth > 0 && s.solid != nil {
		steps := s.mitres()
		for k, v := range s.mesh.Triangles[index] {
			t[k] = t[k].Add(steps[v].Scale(depth))
		}
	}
	return t
}

// treeAt returns a tree for the surface sunk by a depth, and how far the triangles may leave its boxes.
// Only a depth that is more than rounding is worth a tree of its own.
func (s *surface) treeAt(depth, rounding float64) (tree *bvh.Oriented, margin float64) {
	switch {
	case s.solid == nil:
		return s.tree, 0
	case depth <= rounding:
		return s.tree, longestMitre * depth
	}
	sunk := &geom.Mesh{Vertices: make([]geom.Vec3, len(s.mesh.Vertices)), Triangles: s.mesh.Triangles}
	for v, step := range s.mitres() {
		sunk.Vertices[v] = s.mesh.Vertices[v].Add(step.Scale(depth))
	}
	return bvh.NewOriented(sunk), 0
}

// deepen reports whether p is about depth inside the surface, or on it if it is open. If not, it moves p
// toward that, provided that the surface is near.
func (s *surface) deepen(p geom.Vec3, depth float64) (moved geom.Vec3, deep bool) {
	if s.solid == nil {
		nearest, distance := s.tree.Nearest(p, math.Inf(1))
		return nearest, distance <= depth/8
	}
	reach := 2 * longestMitre * depth
	nearest, distance := s.tree.Nearest(p, reach)
	switch inside := s.contains(p); {
	case inside && distance >= depth*7/8:
		return p, true
	case distance == reach:
		return p, false
	case inside:
		return nearest.Add(p.Sub(nearest).Unit().Scale(depth)), false
	}
	return nearest.Add(nearest.Sub(p).Unit().Scale(depth)), false
}

// confirms reports whether there is a point near p that is as deep in both bodies as the query asks.
// Eroded surfaces may meet without one where a body is thin or sharp, and where the depth exceeds the
// facets they fold, and meet at one place many times.
func (s *surfaceSearch) confirms(at *pose, p geom.Vec3) bool {
	if s.erosion == 0 {
		return true
	}
	place := join(p, at.time*s.speed)
	for k, x := range place {
		place[k] = math.Floor(2 * x / s.erosion)
	}
	if s.shallow[place] {
		return false
	}
	back, _ := at.place.Inverse()
	for range 6 {
		s.spend(16 * testsPerStep)
		moved, inHost := s.host.deepen(p, s.erosion)
		moved, inBody := s.body.deepen(back.Point(moved), s.erosion)
		if inHost && inBody {
			return true
		}
		moved = at.place.Point(moved)
		if moved.Sub(p).Len() < s.erosion/16 { // it is stuck
			break
		}
		p = moved
	}
	s.shallow[place] = true
	return false
}
