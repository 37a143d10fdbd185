package simplify

import (
	"context"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/material"
)

// refiner grows the triangles of a prism tree. Its leaves always form a closed surface.
type refiner struct {
	coverer
	original *surface
	vertices []geom.Vec3
	nodes    []draft
	// leafOn gives the leaf to the left of each directed edge.
	leafOn  map[[2]uint32]int32
	waiting []int32
}

// draft is a node in the making.
type draft struct {
	corners                [3]uint32
	first, children, depth int32
	// neighbors are the normals of the triangles beside it when it was made.
	neighbors [3]geom.Vec3
	// faces is a leaf's patch.
	faces []int32
}

// deepestPrism ends the refinement of a triangle that gets no nearer to the surface.
const deepestPrism = 48

// refine grows a tree to at most limit leaves, and returns their surface too if it is good.
func refine(ctx context.Context, m *geom.Mesh, distance float64, limit int) (*refiner, *geom.Mesh, error) {
	r := &refiner{
		coverer: coverer{reach: max(0, provable(m, distance))}, leafOn: map[[2]uint32]int32{},
		original: newSurface(&geom.Mesh{Vertices: m.Vertices, Triangles: m.Triangles}),
	}
	r.start()
	if len(r.vertices) == 3 { // the mesh is too flat for a tetrahedron, and two leaves cannot be refined
		return r, nil, nil
	}
	for range deepestPrism {
		sound := true
		for ; len(r.waiting) > 0; r.waiting = r.waiting[1:] {
			if err := ctx.Err(); err != nil || len(r.leafOn)/3 > limit {
				return r, nil, err
			}
			if id := r.waiting[0]; r.nodes[id].children == 0 {
				sound = r.improve(id) && sound
			}
		}
		coarse, leaves := r.leaves()
		target := newSurface(coarse)
		if !sound || len(leaves) > limit || target.crossesItself() {
			break
		}
		r.refineUncovered(target, leaves)
		if len(r.waiting) == 0 {
			if paint := m.Material(0); paint != nil && IsPlain(m) {
				coarse.Materials = slices.Repeat([]*material.Material{paint}, len(leaves))
			}
			return r, coarse, nil
		}
	}
	return r, nil, nil
}

// IsPlain reports whether a mesh has one material all over and no texture, so that a prism tree loses neither.
func IsPlain(m *geom.Mesh) bool {
	return len(m.UVs) == 0 && !slices.ContainsFunc(m.Materials, func(other *material.Material) bool { return other != m.Materials[0] })
}

func (r *refiner) triangle(id int32) triangle { return triangleOf(r.vertices, r.nodes[id].corners) }

// across returns the leaf on the other side of edge k of a leaf.
func (r *refiner) across(id int32, k int) int32 {
	corners := r.nodes[id].corners
	return r.leafOn[[2]uint32{corners[(k+1)%3], corners[k]}]
}

// start makes a bipyramid of five vertices that are far apart.
func (r *refiner) start() {
	farthest := func(measure func(geom.Vec3) float64) (best geom.Vec3) {
		most := math.Inf(-1)
		for _, p := range r.original.Vertices {
			if x := measure(p); x > most {
				best, most = p, x
			}
		}
		return best
	}
	a := farthest(func(p geom.Vec3) float64 { return squared(p.Sub(r.original.Vertices[0])) })
	b := farthest(func(p geom.Vec3) float64 { return squared(p.Sub(a)) })
	c := farthest(func(p geom.Vec3) float64 { return squared(p.Sub(a).Cross(b.Sub(a))) })
	r.vertices, r.nodes = []geom.Vec3{a, b, c}, []draft{{corners: [3]uint32{0, 1, 2}}}
	for face := range r.original.Triangles {
		r.nodes[0].faces = append(r.nodes[0].faces, int32(face))
	}
	r.divide(0, [3]uint32{0, 1, 2}, [3]uint32{0, 2, 1})
	for _, side := range [2]int32{1, 2} {
		t := r.triangle(side)
		height := func(p geom.Vec3) float64 { return p.Sub(a).Dot(t.Normal().Unit()) }
		if apex := farthest(height); height(apex) > tolerance.Negligible*b.Sub(a).Len() {
			r.split(side, apex)
		}
	}
	for id := range r.nodes {
		r.rehome(int32(id))
	}
}

// divide gives a leaf its children, which it leaves waiting. The first takes its patch for now.
func (r *refiner) divide(id int32, children ...[3]uint32) {
	parent := r.nodes[id]
	r.nodes[id].first, r.nodes[id].children, r.nodes[id].faces = int32(len(r.nodes)), int32(len(children)), nil
	for _, corners := range children {
		child := int32(len(r.nodes))
		r.nodes, r.waiting = append(r.nodes, draft{corners: corners, depth: parent.depth + 1, faces: parent.faces}), append(r.waiting, child)
		for k, from := range corners {
			r.leafOn[[2]uint32{from, corners[(k+1)%3]}] = child
		}
		parent.faces = nil
	}
}

// finish completes the children of some nodes, once the leaves close up again.
func (r *refiner) finish(parents ...int32) {
	for _, parent := range parents {
		first := r.nodes[parent].first
		for id := first; id < first+r.nodes[parent].children; id++ {
			for k := range 3 {
				neighbor := r.triangle(r.across(id, k))
				r.nodes[id].neighbors[k] = neighbor.Normal()
			}
		}
		r.rehome(first)
	}
}

// split replaces a leaf by the three triangles from its edges to p.
func (r *refiner) split(id int32, p geom.Vec3) {
	v, t := uint32(len(r.vertices)), r.nodes[id].corners
	r.vertices = append(r.vertices, p)
	r.divide(id, [3]uint32{t[0], t[1], v}, [3]uint32{t[1], t[2], v}, [3]uint32{t[2], t[0], v})
	r.finish(id)
}

// adjust replaces the two leaves on edge k of a leaf by four around p.
func (r *refiner) adjust(id int32, k int, p geom.Vec3) {
	v, t, other := uint32(len(r.vertices)), r.nodes[id].corners, r.across(id, k)
	a, b, u := t[k], t[(k+1)%3], r.nodes[other].corners
	c, d := t[(k+2)%3], u[0]^u[1]^u[2]^a^b
	r.vertices = append(r.vertices, p)
	delete(r.leafOn, [2]uint32{a, b})
	delete(r.leafOn, [2]uint32{b, a})
	r.divide(id, [3]uint32{a, v, c}, [3]uint32{v, b, c})
	r.divide(other, [3]uint32{b, v, d}, [3]uint32{v, a, d})
	r.finish(id, other)
}

// home goes from leaf to neighbour while that brings it nearer to p. It returns the square of the distance too.
func (r *refiner) home(id int32, p geom.Vec3) (leaf int32, least float64) {
	t := r.triangle(id)
	for leaf, least = id, gap(&t, p); ; id = leaf {
		try := func(other int32) {
			t := r.triangle(other)
			if g := gap(&t, p); g < least {
				leaf, least = other, g
			}
		}
		for k := range 3 {
			try(r.across(id, k))
		}
		if t := r.triangle(id); leaf == id { // a corner may hide a nearer leaf
			if k := slices.Index(t[:], t.Nearest(p)); k >= 0 {
				for other, v := r.across(id, k), r.nodes[id].corners[k]; other != id; other = r.across(other, slices.Index(r.nodes[other].corners[:], v)) {
					try(other)
				}
			}
		}
		if leaf == id {
			return leaf, least
		}
	}
}

// rehome hands each face of a leaf to the leaf that is nearest to it.
func (r *refiner) rehome(id int32) {
	faces := r.nodes[id].faces
	r.nodes[id].faces = nil
	for _, face := range faces {
		t := r.original.triangle(face)
		leaf, _ := r.home(id, mean(t[:]))
		r.nodes[leaf].faces = append(r.nodes[leaf].faces, face)
	}
}

func (r *refiner) leaves() (m *geom.Mesh, ids []int32) {
	m = &geom.Mesh{Vertices: r.vertices}
	for id, n := range r.nodes {
		if n.children == 0 {
			m.Triangles, ids = append(m.Triangles, n.corners), append(ids, int32(id))
		}
	}
	return m, ids
}
