package mend

import (
	"cmp"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/container"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/geometry/triangle"
	"github.com/hewn3d/hewn/internal/spatial/bvh"
)

// patch is a set of triangles that edges with just two sides connect.
type patch struct {
	triangles []int32
	// border holds its halfedges on all other edges.
	border []int32
	// flatness is the length of the sum of its normals, for each unit of area: 1 if it lies in a plane.
	area, flatness float64
	loose          bool // some edge has no other triangle
}

// finFlatness is the least flatness of a fin. A hemisphere has 0.5.
const finFlatness = 0.55

// trim drops the patches that make a surface branch: fins, which end in the open, and walls, which have
// the surface on both sides. A patch goes only if that leaves less of the edges open.
func (r *repair) trim(e *edges) error {
	m := &r.mesh
	patches := branchingPatches(e)
	if len(patches) == 0 {
		return nil
	}
	sides := make([]int, len(e.excess))
	for edge := range sides {
		sides[edge] = len(e.sides.At(edge))
	}
	unwanted, flipped := make([]bool, len(m.Triangles)), []int32(nil)
	for _, p := range patches {
		if e.remove(p.border, 2) {
			flipped = append(flipped, p.triangles...)
			p.border = nil
		}
	}
	tree := bvh.NewMesh(m, bvh.ScaleFor(m.Bounds()))
	for _, p := range patches {
		branches := slices.ContainsFunc(p.border, func(h int32) bool { return sides[e.of[h]] > 2 })
		if !branches || !(p.loose && p.flatness > finFlatness || isCovered(m, tree, p.triangles)) || !e.remove(p.border, 1) {
			continue
		}
		for _, h := range p.border {
			sides[e.of[h]]--
		}
		for _, t := range p.triangles {
			unwanted[t] = true
		}
	}
	for _, t := range flipped {
		r.flip(t)
	}
	r.Trimmed += r.drop(func(t int32) bool { return unwanted[t] })
	return nil
}

// branchingPatches returns the patches at open edges with more than two sides: the loose ones first, and
// then from the flattest and the smallest.
func branchingPatches(e *edges) (patches []*patch) {
	members := container.Group(e.connect(2))
	for i := range members.Len() {
		p, sum, branches := &patch{triangles: members.At(i)}, geom.Vec3{}, false
		for _, t := range p.triangles {
			corners := triangle.Of(e.mesh, int(t))
			sum = sum.Add(corners.Normal())
			p.area += corners.Normal().Len()
			for h := 3 * t; h < 3*t+3; h++ {
				if sides := len(e.sides.At(int(e.of[h]))); sides != 2 {
					p.border = append(p.border, h)
					p.loose = p.loose || sides == 1
					branches = branches || sides > 2 && e.excess[e.of[h]] != 0
				}
			}
		}
		p.flatness = 1
		if p.area > 0 {
			p.flatness = float64(float32(sum.Len() / p.area)) // so that flat ones tie
		}
		if branches {
			patches = append(patches, p)
		}
	}
	rank := func(p *patch) float64 {
		if p.loose && p.flatness > finFlatness {
			return 2
		}
		return p.flatness
	}
	slices.SortStableFunc(patches, func(p, q *patch) int { return cmp.Or(cmp.Compare(rank(q), rank(p)), cmp.Compare(p.area, q.area)) })
	return patches
}

// remove takes halfedges out of the excess, once to drop them or twice to flip them, if that shortens the
// open edges. It reports whether it did.
func (e *edges) remove(halfedges []int32, times int32) bool {
	gain, length := 0.0, 0.0
	for _, h := range halfedges {
		from, to := e.ends(h)
		excess := &e.excess[e.of[h]]
		before := math.Abs(float64(*excess))
		*excess -= times * e.direction(h)
		gain += (before - math.Abs(float64(*excess))) * to.Sub(from).Len()
		length += to.Sub(from).Len()
	}
	if gain > tolerance.Negligible*length {
		return true
	}
	for _, h := range halfedges {
		e.excess[e.of[h]] += times * e.direction(h)
	}
	return false
}

// isCovered reports whether most of a few lines through some triangles meet the mesh on both sides of them.
func isCovered(m *geom.Mesh, tree *bvh.Mesh, triangles []int32) bool {
	const lines = 5
	votes := 0
	for k := range lines {
		own := triangles[k*len(triangles)/lines]
		t := triangle.Of(m, int(own))
		axis, p := t.Normal().MajorAxis(), within(t, k)
		line := tree.Scale.Box(geom.BoxOf(p))
		line.Min[axis], line.Max[axis] = 0, bvh.Limit
		var met [2]bool
		for _, other := range tree.Find(nil, line) {
			for i, way := range [2]float64{-1, 1} {
				upright := func(v geom.Vec3) geom.Vec3 { return geom.V(v.At((axis+1)%3), v.At((axis+2)%3), way*v.At(axis)) }
				a, b, c := m.Triangle(int(other))
				met[i] = met[i] || other != own && triangle.Winding(upright(a), upright(b), upright(c), upright(p)) != 0
			}
		}
		if met[0] && met[1] {
			votes++
		}
	}
	return 2*votes > lines
}

// within returns the k-th of some points inside a triangle, which no regular pattern of edges passes through.
func within(t triangle.Triangle, k int) geom.Vec3 {
	return t[k%3].Scale(0.31).Add(t[(k+1)%3].Scale(0.13)).Add(t[(k+2)%3].Scale(0.56))
}
