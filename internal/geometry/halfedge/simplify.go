package halfedge

import (
	"slices"

	"github.com/hewn3d/hewn/geom"
)

// Simplify removes, in place, the vertices of a two-manifold that lie within a face or along a
// straight edge, to within slack. Each is merged into a neighbour, so no vertex moves. It uses up
// twins. Vertices below first are left alone, and the mesh may be open between them.
func Simplify(m *geom.Mesh, twins []int32, slack float64, first int) {
	s := simplifier{mesh: m, twins: twins, slack: slack, first: uint32(first), leaving: slices.Repeat([]int32{None}, len(m.Vertices)-first)}
	for t := range m.Triangles {
		for k, v := range &m.Triangles[t] {
			if v >= s.first {
				s.leaving[v-s.first] = int32(3*t + k)
			}
		}
	}
	queue, waiting := make([]uint32, len(s.leaving)), slices.Repeat([]bool{true}, len(s.leaving))
	for i := range queue {
		queue[i] = uint32(i)
	}
	for ; len(queue) > 0; queue = queue[1:] {
		v := queue[0]
		waiting[v] = false
		if s.leaving[v] == None || !s.tryRemoving(v+s.first) {
			continue
		}
		for _, spoke := range s.fan {
			if spoke.to >= s.first && !waiting[spoke.to-s.first] {
				queue, waiting[spoke.to-s.first] = append(queue, spoke.to-s.first), true
			}
		}
	}
	Remove(m, s.removed)
}

// widestFan bounds the work at one vertex.
const widestFan = 256

type simplifier struct {
	mesh  *geom.Mesh
	twins []int32
	slack float64
	first uint32
	// leaving holds a halfedge out of each vertex from first on.
	leaving []int32
	fan     []spoke
	removed []int32
}

// spoke is an edge out of the vertex in hand, with the triangle between it and the next.
type spoke struct {
	halfedge       int32
	to             uint32
	offset, normal geom.Vec3
}

func (s *simplifier) tryRemoving(v uint32) bool {
	m, start := s.mesh, s.leaving[v-s.first]
	s.fan = s.fan[:0]
	for h := start; len(s.fan) == 0 || h != start; h = s.twins[Previous(h)] {
		if len(s.fan) == widestFan {
			return false
		}
		to := To(m.Triangles, h)
		s.fan = append(s.fan, spoke{halfedge: h, to: to, offset: m.Vertices[to].Sub(m.Vertices[v])})
	}
	for i, next := len(s.fan)-1, 0; i >= 0; i, next = i-1, i {
		s.fan[i].normal = s.fan[i].offset.Cross(s.fan[next].offset)
	}
	best := None
	for i := range s.fan {
		if offset := s.fan[i].offset; s.fan[i].to >= s.first &&
			(best == None || offset.Dot(offset) < s.fan[best].offset.Dot(s.fan[best].offset)) && s.keepsShape(i) && s.keepsTopology(i) {
			best = i
		}
	}
	if best != None {
		s.collapse(best)
	}
	return best != None
}

// around returns the spoke so many places on, for up to two turns.
func (s *simplifier) around(i int) *spoke {
	if i >= len(s.fan) {
		i -= len(s.fan)
	}
	return &s.fan[i]
}

// keepsShape reports whether sliding the vertex along spoke i leaves surface and materials in place.
func (s *simplifier) keepsShape(i int) bool {
	target, squared := s.fan[i].offset, s.slack*s.slack
	for k := i + 1; k < i+len(s.fan)-1; k++ {
		// Each triangle sweeps a tetrahedron, which must be thin, and must not flip.
		old := s.around(k)
		fresh, volume := old.offset.Sub(target).Cross(s.around(k+1).offset.Sub(target)), old.normal.Dot(target)
		if volume*volume > squared*max(old.normal.Dot(old.normal), fresh.Dot(fresh)) || old.normal.Dot(fresh) <= 0 {
			return false
		}
	}
	growth, reach := 0.0, 0.0
	for k := i; k < i+len(s.fan); k++ {
		old, next := s.around(k), s.around((k+1)%len(s.fan))
		a, b := old.offset.Sub(target), next.offset.Sub(target)
		area, side := a.Cross(b).Len(), max(a.Len(), b.Len())
		if k > i && k < i+len(s.fan)-1 && area <= s.slack*side {
			return false
		}
		if s.mesh.Material(int(old.halfedge/3)) != s.mesh.Material(int(next.halfedge/3)) && next.offset.Cross(target).Len() > s.slack*b.Len() {
			return false
		}
		growth, reach = growth+area-old.normal.Len(), reach+side
	}
	// Where the surface is folded flat, the fold may shrink but not grow.
	return growth <= s.slack*reach
}

// keepsTopology reports whether the ends of spoke i have just the two common neighbours beside it.
func (s *simplifier) keepsTopology(i int) bool {
	triangles, start := s.mesh.Triangles, s.twins[s.fan[i].halfedge]
	common, edges := 0, 0
	for h := start; edges == 0 || h != start; h = s.twins[Previous(h)] {
		to := To(triangles, h)
		edges++
		if edges > widestFan {
			return false
		}
		for k := range s.fan {
			if s.fan[k].to == to {
				common++
			}
		}
	}
	return common == 2 && edges+len(s.fan) > 6
}

func (s *simplifier) collapse(i int) {
	triangles, h, target := s.mesh.Triangles, s.fan[i].halfedge, s.fan[i].to
	s.leaving[From(triangles, h)-s.first] = None
	for _, spoke := range s.fan {
		triangles[spoke.halfedge/3][spoke.halfedge%3] = target
	}
	for _, g := range [2]int32{h, s.twins[h]} {
		a, b := s.twins[Next(g)], s.twins[Previous(g)]
		s.twins[a], s.twins[b], s.removed = b, a, append(s.removed, g/3)
		if apex := From(triangles, a); apex >= s.first {
			s.leaving[apex-s.first] = a
		}
	}
	s.leaving[target-s.first] = s.around(i + 1).halfedge
}
