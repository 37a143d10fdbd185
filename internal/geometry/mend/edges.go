package mend

import (
	"cmp"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/container"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
)

// edges tells which halfedges of a mesh join the same two vertices.
type edges struct {
	mesh *geom.Mesh
	// of gives the edge of each halfedge, and sides lists the halfedges of each edge.
	of    []int32
	sides container.Groups
	// excess is the sum of the directions of an edge's halfedges. Where it is not 0, the mesh is open.
	excess []int32
}

func (r *repair) edges() *edges {
	if r.table == nil {
		r.table = edgesOf(&r.mesh)
	}
	return r.table
}

func edgesOf(m *geom.Mesh) *edges {
	e := &edges{mesh: m, of: make([]int32, 3*len(m.Triangles))}
	for h := range int32(len(e.of)) {
		e.of[h] = int32(halfedge.Edge(m.Triangles, h) >> 32)
	}
	byLowerEnd := container.Group(e.of, len(m.Vertices))
	compare := func(g, h int32) int { return cmp.Compare(halfedge.Edge(m.Triangles, g), halfedge.Edge(m.Triangles, h)) }
	for v := range byLowerEnd.Len() {
		list := byLowerEnd.At(v)
		slices.SortFunc(list, compare)
		for i, h := range list {
			if i == 0 || compare(list[i-1], h) != 0 {
				e.excess = append(e.excess, 0)
			}
			e.of[h] = int32(len(e.excess) - 1)
			e.excess[e.of[h]] += e.direction(h)
		}
	}
	e.sides = container.Group(e.of, len(e.excess))
	return e
}

// direction is +1 for a halfedge that runs to the higher vertex, and otherwise -1.
func (e *edges) direction(h int32) int32 {
	return int32(cmp.Compare(halfedge.To(e.mesh.Triangles, h), halfedge.From(e.mesh.Triangles, h)))
}

func (e *edges) ends(h int32) (from, to geom.Vec3) {
	return e.mesh.Vertices[halfedge.From(e.mesh.Triangles, h)], e.mesh.Vertices[halfedge.To(e.mesh.Triangles, h)]
}

func (e *edges) closed() bool {
	return !slices.ContainsFunc(e.excess, func(n int32) bool { return n != 0 })
}

// rim returns halfedges without which the mesh would run along each edge as often one way as the other.
func (e *edges) rim() (open []int32) {
	for edge, excess := range e.excess {
		for _, h := range e.sides.At(edge) {
			if excess*e.direction(h) > 0 {
				open = append(open, h)
				excess -= e.direction(h)
			}
		}
	}
	return open
}

// connect numbers the sets of triangles that are joined by edges with at most so many sides.
func (e *edges) connect(most int) (set []int32, count int) {
	sets := container.NewSets(len(e.mesh.Triangles))
	for edge := range e.excess {
		if sides := e.sides.At(edge); len(sides) <= most {
			for _, h := range sides[1:] {
				sets.Join(sides[0]/3, h/3)
			}
		}
	}
	return sets.Number()
}

// dropRepeats drops every triangle of an open surface that has the same corners as an earlier one, whichever
// way it faces.
func (r *repair) dropRepeats(e *edges) error {
	surface, count := e.connect(math.MaxInt)
	open := make([]bool, count)
	for _, h := range e.rim() {
		open[surface[h/3]] = true
	}
	seen := map[[3]uint32]bool{}
	r.Dropped += r.drop(func(i int32) bool {
		if !open[surface[i]] || len(e.sides.At(int(e.of[3*i]))) == 1 {
			return false
		}
		t := r.mesh.Triangles[i]
		slices.Sort(t[:])
		repeated := seen[t]
		seen[t] = true
		return repeated
	})
	return nil
}

// reorient flips the fewest triangles so that those alone on an edge agree.
func (r *repair) reorient(e *edges) error {
	// Members 2t and 2t+1 stand for triangle t as it is and flipped.
	sets := container.NewSets(2 * len(r.mesh.Triangles))
	for edge, excess := range e.excess {
		if sides := e.sides.At(edge); len(sides) == 2 {
			a, b := sides[0]/3*2, sides[1]/3*2
			if excess != 0 {
				b++
			}
			// A one-sided surface has no orientation, and is left open along a seam.
			if sets.Find(a) != sets.Find(b^1) {
				sets.Join(a, b)
				sets.Join(a^1, b^1)
			}
		}
	}
	votes := make([]int32, len(sets))
	for t := range int32(len(r.mesh.Triangles)) {
		votes[sets.Find(2*t)]++
	}
	for t := range int32(len(r.mesh.Triangles)) {
		if as, over := sets.Find(2*t), sets.Find(2*t+1); cmp.Or(cmp.Compare(votes[as], votes[over]), cmp.Compare(over, as)) < 0 {
			r.flip(t)
		}
	}
	return nil
}
