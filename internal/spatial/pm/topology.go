package pm

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
)

const none = -1

// topology sees a triangle mesh as a polyhedron: neighbouring triangles in one plane are one face,
// and sides that run on in a straight line are one edge. It only decides where cells are split.
// Queries use the triangles themselves, so the tolerance here costs them no exactness.
type topology struct {
	face   []int32 // of each triangle; none if it names a vertex twice
	shell  []int32 // of each triangle: the same for those joined by sides
	edge   []int32 // of side k of triangle t, at 3t+k; none inside a face
	corner []bool  // of each vertex: false inside a face or along an edge
}

// side is one of the directed sides of a triangle, under a key that its opposite shares.
type side struct {
	ends  uint64
	index int32
}

func sideEnds(m *geom.Mesh, index int32) (from, to uint32) {
	t := &m.Triangles[index/3]
	return t[index%3], t[(index+1)%3]
}

func collapsed(t [3]uint32) bool { return t[0] == t[1] || t[1] == t[2] || t[2] == t[0] }

// fans groups the sides that join the same two vertices. It fails unless in every group as many run
// one way as the other, which is what makes "inside" well defined.
func fans(m *geom.Mesh) ([][]side, error) {
	sides := make([]side, 0, 3*len(m.Triangles))
	for index := range int32(3 * len(m.Triangles)) {
		if from, to := sideEnds(m, index); !collapsed(m.Triangles[index/3]) {
			sides = append(sides, side{uint64(min(from, to))<<32 | uint64(max(from, to)), index})
		}
	}
	slices.SortFunc(sides, func(a, b side) int {
		if a.ends != b.ends {
			return cmp.Compare(a.ends, b.ends)
		}
		return int(a.index - b.index)
	})
	groups := make([][]side, 0, len(sides)/2)
	for len(sides) > 0 {
		n, balance := 0, 0
		for ; n < len(sides) && sides[n].ends == sides[0].ends; n++ {
			balance += cmp.Compare(sideEnds(m, sides[n].index))
		}
		if balance != 0 {
			from, to := sideEnds(m, sides[0].index)
			return nil, fmt.Errorf("the surface is open, or its faces disagree about the outside, along the edge from %v to %v",
				m.Vertices[from], m.Vertices[to])
		}
		groups, sides = append(groups, sides[:n]), sides[n:]
	}
	return groups, nil
}

func newTopology(m *geom.Mesh, slack float64) (topology, error) {
	groups, err := fans(m)
	if err != nil {
		return topology{}, err
	}
	twin := slices.Repeat([]int32{none}, 3*len(m.Triangles))
	shells := halfedge.NewSets(len(m.Triangles))
	for _, g := range groups {
		if len(g) == 2 {
			twin[g[0].index], twin[g[1].index] = g[1].index, g[0].index
		}
		for _, s := range g[1:] {
			shells.Join(g[0].index/3, s.index/3)
		}
	}
	top := topology{face: flatPatches(m, twin, slack), shell: make([]int32, len(m.Triangles))}
	for i := range top.shell {
		top.shell[i] = shells.Find(int32(i))
	}
	top.findEdges(m, groups, slack)
	return top, nil
}

// flatPatches names each triangle's face after the triangle that the face grew from.
func flatPatches(m *geom.Mesh, twin []int32, slack float64) []int32 {
	face := slices.Repeat([]int32{none}, len(m.Triangles))
	var stack []int32
	for _, slivers := range [2]bool{false, true} { // a sliver's plane is unsure, so others may claim it first
		for seed := range int32(len(face)) {
			a, b, c := m.Triangle(int(seed))
			u, v := b.Sub(a), c.Sub(a)
			if face[seed] != none || collapsed(m.Triangles[seed]) || !slivers && u.Cross(v).Len() < 1e-3*(u.Dot(u)+v.Dot(v)) {
				continue
			}
			normal := u.Cross(v).Unit()
			face[seed] = seed
			for stack = append(stack, seed); len(stack) > 0 && normal != (geom.Vec3{}); {
				t := stack[len(stack)-1]
				stack = stack[:len(stack)-1]
				for _, across := range twin[3*t : 3*t+3] {
					if across == none || face[across/3] != none {
						continue
					}
					p, q, r := m.Triangle(int(across / 3))
					apex := m.Vertices[m.Triangles[across/3][(across+2)%3]]
					if math.Abs(normal.Dot(apex.Sub(a))) <= slack && q.Sub(p).Cross(r.Sub(p)).Dot(normal) >= 0 {
						face[across/3] = seed
						stack = append(stack, across/3)
					}
				}
			}
			stack = stack[:0]
		}
	}
	return face
}

func (top *topology) findEdges(m *geom.Mesh, groups [][]side, slack float64) {
	type spokes struct {
		count int32
		group [2]int32
		end   [2]uint32
	}
	isEdge := func(g []side) bool { return len(g) != 2 || top.face[g[0].index/3] != top.face[g[1].index/3] }
	at := make([]spokes, len(m.Vertices))
	for i, g := range groups {
		if from, to := sideEnds(m, g[0].index); isEdge(g) {
			for _, pair := range [2][2]uint32{{from, to}, {to, from}} {
				s := &at[pair[0]]
				s.group[s.count%2], s.end[s.count%2] = int32(i), pair[1]
				s.count++
			}
		}
	}
	chains := halfedge.NewSets(len(groups))
	top.corner = make([]bool, len(m.Vertices))
	for i, s := range at {
		u, v := m.Vertices[s.end[0]].Sub(m.Vertices[i]), m.Vertices[s.end[1]].Sub(m.Vertices[i])
		if s.count == 2 && u.Dot(v) < 0 && u.Cross(v).Len() <= slack*u.Sub(v).Len() {
			chains.Join(s.group[0], s.group[1])
		} else {
			top.corner[i] = s.count > 0
		}
	}
	top.edge = slices.Repeat([]int32{none}, 3*len(m.Triangles))
	for i, g := range groups {
		for _, s := range g {
			if isEdge(g) {
				top.edge[s.index] = chains.Find(int32(i))
			}
		}
	}
}
