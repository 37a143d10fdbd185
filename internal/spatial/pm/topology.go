package pm

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/container"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
)

const none = halfedge.None

// topology sees a triangle mesh as a polyhedron: neighbouring triangles in one plane are one face,
// and sides that run on in a straight line are one edge. It only decides where cells are split.
// Queries use the triangles themselves, so the tolerance here costs them no exactness.
type topology struct {
	face   []int32 // of each triangle; none if it names a vertex twice
	shell  []int32 // of each triangle: the same for those joined by sides
	edge   []int32 // of side k of triangle t, at 3t+k; none inside a face
	corner []bool  // of each vertex: false inside a face or along an edge
}

func sideEnds(m *geom.Mesh, index int32) (from, to uint32) {
	t := &m.Triangles[index/3]
	return t[index%3], t[(index+1)%3]
}

// fans groups the sides that join the same two vertices, and returns the twin of each side that is
// alone with it. It fails unless in every group as many run one way as the other, which is what makes
// "inside" well defined.
func fans(m *geom.Mesh) (groups container.Groups, twins []int32, err error) {
	pairs := halfedge.PairProper(m.Triangles, len(m.Vertices))
	crowded := map[uint64]int32{}
	for _, h := range pairs.Crowded {
		crowded[halfedge.Edge(m.Triangles, h)] = 0
	}
	count := int32(0)
	for _, edge := range slices.Sorted(maps.Keys(crowded)) {
		crowded[edge] = count
		count++
	}
	keys := make([]int32, len(pairs.Twins))
	for h, twin := range pairs.Twins {
		switch key, isCrowded := crowded[halfedge.Edge(m.Triangles, int32(h))]; {
		case twin == none && halfedge.IsCollapsed(m.Triangles[h/3]):
			keys[h] = none
		case twin == none:
			from, to := sideEnds(m, int32(h))
			return groups, nil, fmt.Errorf("%w: it is open, or its faces disagree about the outside, along the edge from %v to %v",
				geom.ErrOpenMesh, m.Vertices[from], m.Vertices[to])
		case isCrowded:
			keys[h], pairs.Twins[h] = key, none
		case int32(h) < twin:
			keys[h], keys[twin] = count, count
			count++
		}
	}
	return container.Group(keys, int(count)), pairs.Twins, nil
}

func newTopology(m *geom.Mesh, slack float64) (topology, error) {
	groups, twins, err := fans(m)
	if err != nil {
		return topology{}, err
	}
	shells := container.NewSets(len(m.Triangles))
	for i := range groups.Len() {
		for _, side := range groups.At(i)[1:] {
			shells.Join(groups.At(i)[0]/3, side/3)
		}
	}
	top := topology{face: flatPatches(m, twins, slack), shell: make([]int32, len(m.Triangles))}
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
			if face[seed] != none || halfedge.IsCollapsed(m.Triangles[seed]) || !slivers && u.Cross(v).Len() < tolerance.Sliver*(u.Dot(u)+v.Dot(v)) {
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

func (top *topology) findEdges(m *geom.Mesh, groups container.Groups, slack float64) {
	type spokes struct {
		count int32
		group [2]int32
		end   [2]uint32
	}
	isEdge := func(g []int32) bool { return len(g) != 2 || top.face[g[0]/3] != top.face[g[1]/3] }
	at := make([]spokes, len(m.Vertices))
	for i := range groups.Len() {
		g := groups.At(i)
		if from, to := sideEnds(m, g[0]); isEdge(g) {
			for _, pair := range [2][2]uint32{{from, to}, {to, from}} {
				s := &at[pair[0]]
				s.group[s.count%2], s.end[s.count%2] = int32(i), pair[1]
				s.count++
			}
		}
	}
	chains := container.NewSets(groups.Len())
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
	for i := range groups.Len() {
		g := groups.At(i)
		for _, s := range g {
			if isEdge(g) {
				top.edge[s] = chains.Find(int32(i))
			}
		}
	}
}
