package boolean

import (
	"github.com/hewn3d/hewn/internal/geometry/boolean/exact"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/internal/spatial/bvh"
)

// trianglePair is a pair of triangles that share a point, or would but for rounding.
type trianglePair struct {
	a, b int32
	// found says that they do share one, and flush that they may leave a skin or a crack between them.
	found, coplanar, flush bool
}

// pairSearch is one task of the search for intersections between operands a and b, and what it found.
type pairSearch struct {
	a, b   int32
	search bvh.Search
	pairs  []trianglePair
}

// findIntersections finds where different operands intersect, and where a self-intersecting one meets itself.
func (j *job) findIntersections() ([]pairSearch, error) {
	var searches []pairSearch
	var tasks []bvh.Search
	addTasks := func(a, b int32) {
		levels := 0
		for size := len(j.operands[a].triangles) + len(j.operands[b].triangles); size > 4096 && levels < 8; size /= 2 {
			levels += 2
		}
		tasks = bvh.Between(j.operands[a].tree, j.operands[b].tree).Divide(tasks[:0], levels)
		for _, task := range tasks {
			searches = append(searches, pairSearch{a: a, b: b, search: task})
		}
	}
	capsules := make([]capsule, len(j.operands))
	capsuleOf := func(i int32) *capsule {
		if capsules[i].radius == 0 {
			capsules[i] = j.operands[i].capsule()
		}
		return &capsules[i]
	}
	bvh.Between(j.tree, j.tree).Run(func(a int32, others []int32) bool {
		for _, b := range others {
			if len(j.operands) <= fewOperands || !capsuleOf(a).isApartFrom(capsuleOf(b)) {
				addTasks(a, b)
			}
		}
		return j.ctx.Err() == nil
	})
	for i, o := range j.operands {
		if o.selfIntersecting {
			addTasks(int32(i), int32(i))
		}
	}
	return searches, parallel.For(j.ctx, len(searches), func(_, i int) error {
		e := &searches[i]
		a, b := j.operands[e.a], j.operands[e.b]
		var plane exact.Plane
		visits := 0
		// The faces of a subtracted operand are reversed in the result.
		way := -1.0
		if j.expr.nodes[a.node].subtracted != j.expr.nodes[b.node].subtracted {
			way = 1
		}
		e.search.Run(func(first int32, others []int32) bool {
			t := a.triangle(first)
			plane.Set(t[0], t[1], t[2])
			if plane.IsDegenerate() {
				return true
			}
			limit := flushLimit(t)
			for _, second := range others {
				u := b.triangle(second)
				found, coplanar := intersects(t, &plane, u)
				flush := !coplanar && plane.IsWithin(u[0], limit) && plane.IsWithin(u[1], limit) && plane.IsWithin(u[2], limit) && areFlush(t, &plane, u, way)
				if found || flush {
					e.pairs = append(e.pairs, trianglePair{first, second, found, coplanar, flush})
				}
			}
			visits++
			return visits%1024 != 0 || j.ctx.Err() == nil
		})
		return nil
	})
}

func sides(plane *exact.Plane, t triangle) [3]int {
	return [3]int{plane.Side(t[0]), plane.Side(t[1]), plane.Side(t[2])}
}

func oneSided(s [3]int) bool { return s[0] != 0 && s[0] == s[1] && s[0] == s[2] }

// intersects reports whether t, in the given plane, and u share a point (after Guigue and
// Devillers 2003). For two triangles of one mesh, the vertex or edge by which they are joined does not count.
func intersects(t triangle, plane *exact.Plane, u triangle) (found, coplanar bool) {
	uSides := sides(plane, u)
	if oneSided(uSides) {
		return false, false
	}
	var other exact.Plane
	other.Set(u[0], u[1], u[2])
	if other.IsDegenerate() {
		return false, false
	}
	shared := 0
	for _, p := range t {
		if p == u[0] || p == u[1] || p == u[2] {
			shared++
		}
	}
	if uSides == [3]int{} {
		axis := plane.MajorAxis()
		tFacing, uFacing := plane.Facing(axis), other.Facing(axis)
		if shared == 2 {
			return tFacing != uFacing, true
		}
		return shared == 3 || !separatedByEdge(t, u, axis, tFacing) && !separatedByEdge(u, t, axis, uFacing), true
	}
	tSides := sides(&other, t)
	if shared == 2 || oneSided(tSides) {
		return false, false
	}
	// Each triangle meets the line that the planes share in a span, whose ends lie on the two edges
	// at its apex. Two orientations compare the spans' ends.
	tApex, tUp := apex(tSides)
	uApex, uUp := apex(uSides)
	p1, q1, r1 := t[tApex], t[(tApex+1)%3], t[(tApex+2)%3]
	p2, q2, r2 := u[uApex], u[(uApex+1)%3], u[(uApex+2)%3]
	if !tUp {
		q2, r2 = r2, q2
	}
	if !uUp {
		q1, r1 = r1, q1
	}
	if shared == 1 && (onlyCornerInPlane(tSides) || onlyCornerInPlane(uSides)) {
		return false, false
	}
	return exact.Orient3D(p1, q1, p2, q2) <= -shared && exact.Orient3D(p1, r1, r2, p2) <= -shared, false
}

// onlyCornerInPlane reports whether a triangle with a corner in a plane meets it nowhere else.
func onlyCornerInPlane(s [3]int) bool { return s[0]+s[1]+s[2] == 2 || s[0]+s[1]+s[2] == -2 }

// apex returns the corner whose two edges each meet a plane in one point, and whether it is higher
// than the other corners.
func apex(s [3]int) (corner int, up bool) {
	for corner = range 3 {
		here, next, last := s[corner], s[(corner+1)%3], s[(corner+2)%3]
		up = here > next
		if here > max(next, last) && max(next, last) <= 0 || here < min(next, last) && min(next, last) >= 0 {
			break
		}
	}
	return corner, up
}

// separatedByEdge reports whether u, which lies in the plane of t, is wholly beyond one of t's edges,
// except for a vertex of that edge by which they are joined.
func separatedByEdge(t, u triangle, axis, facing int) bool {
	i, j := exact.Across(axis)
	for k := range 3 {
		from, to := t[k], t[(k+1)%3]
		beyond := func(p *exact.Vec) bool { return p == from || p == to || exact.Orient2D(from, to, p, i, j) == -facing }
		if beyond(u[0]) && beyond(u[1]) && beyond(u[2]) {
			return true
		}
	}
	return false
}
