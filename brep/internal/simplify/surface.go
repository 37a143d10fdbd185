package simplify

import (
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
	"github.com/hewn3d/hewn/internal/spatial/bvh"
	"github.com/hewn3d/hewn/material"
)

// surface is a closed mesh as a target.
type surface struct {
	*geom.Mesh
	twins []int32
	scale bvh.Scale
	boxes *bvh.Tree
	found []int32
	// last is where the next search starts. Only triangles of its material are found.
	last int32
}

func newSurface(m *geom.Mesh) *surface {
	s := &surface{Mesh: m, twins: halfedge.Pair(m.Triangles, len(m.Vertices)).Twins, scale: bvh.ScaleFor(m.Bounds())}
	boxes := make([]bvh.Box, len(m.Triangles))
	for i := range boxes {
		boxes[i] = s.scale.Box(geom.BoxOf(m.Triangle(i)))
	}
	s.boxes = bvh.New(boxes)
	return s
}

func (s *surface) triangle(id int32) triangle { return triangleOf(s.Vertices, s.Triangles[id]) }

func (s *surface) material(id int32) *material.Material { return s.Material(int(id)) }

// within returns the triangles whose boxes meet a box, until the next search.
func (s *surface) within(box geom.Box) []int32 {
	s.found = s.boxes.Find(s.found[:0], s.scale.Box(box))
	return s.found
}

// near walks over the surface towards p, and asks the tree only if that does not get there.
func (s *surface) near(p geom.Vec3, reach float64) int32 {
	const longestWalk = 48
	previous, t := int32(-1), s.triangle(s.last)
	for range longestWalk {
		normal, next, most := t.Normal(), int32(-1), 0.0
		for k, from := range t {
			if beyond := t[(k+1)%3].Sub(from).Cross(normal).Dot(p.Sub(from)); beyond > most {
				next, most = s.twins[3*s.last+int32(k)]/3, beyond
			}
		}
		if next < 0 || next == previous || s.material(next) != s.material(s.last) {
			break
		}
		previous, s.last, t = s.last, next, s.triangle(next)
	}
	// A walk that stops beside p, and not under it, has found a poor triangle to cut along.
	if away, normal := p.Sub(t.Nearest(p)), t.Normal(); squared(away) <= reach*reach &&
		(squared(away) <= reach*reach/4 || squared(away.Cross(normal)) <= squared(away)*squared(normal)/4) {
		return s.last
	}
	return s.nearest(p, reach)
}

// nearest returns the nearest triangle within reach, or -1.
func (s *surface) nearest(p geom.Vec3, reach float64) int32 {
	best, least := int32(-1), reach*reach
	for _, id := range s.within(geom.BoxOf(p).Grow(reach)) {
		if t := s.triangle(id); s.material(id) == s.material(s.last) {
			if g := gap(&t, p); g <= least {
				best, least, s.last = id, g, id
			}
		}
	}
	return best
}

// crossesItself reports whether two triangles meet elsewhere than at their common corners and edges.
func (s *surface) crossesItself() bool {
	return !bvh.Between(s.boxes, s.boxes).Run(func(i int32, others []int32) bool {
		for _, j := range others {
			if cross(s.Vertices, s.Triangles[i], s.Triangles[j]) {
				return false
			}
		}
		return true
	})
}
