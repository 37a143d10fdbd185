package boolean

import (
	"slices"

	"github.com/hewn3d/hewn/internal/container"
	"github.com/hewn3d/hewn/internal/geometry/boolean/exact"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
	"github.com/hewn3d/hewn/internal/parallel"
)

// What a triangle is if it is no facet.
const (
	untouched = -1
	dropped   = -2
)

// facet is a triangle that may have to be cut.
type facet struct {
	operand, triangle int32
	// inner marks the edges across which the same face goes on.
	inner [3]bool
}

// corner is a vertex of a facet.
type corner struct{ operand, vertex int32 }

func (j *job) triangleOf(f int32) triangle {
	return j.operands[j.facets[f].operand].triangle(j.facets[f].triangle)
}

// findCoplanarGroups numbers the facets, lists those that cross each, and forms the coplanar
// groups: connected sets of facets in one plane.
func (j *job) findCoplanarGroups() error {
	searches, err := j.findIntersections()
	if err != nil {
		return err
	}
	for _, o := range j.operands {
		o.facets = slices.Repeat([]int32{untouched}, len(o.triangles))
		o.corners = slices.Repeat([]int32{none}, len(o.at))
	}
	total := 0
	for _, e := range searches {
		total += len(e.pairs)
		for _, c := range e.pairs {
			j.operands[e.a].facets[c.a], j.operands[e.b].facets[c.b] = 0, 0
		}
	}
	j.pairs.Add(int64(total))
	corners := j.numberFacets()

	groups := container.NewSets(len(j.facets))
	j.crossed = make([]int32, 0, 2*total)
	var flush [][2]int32
	for _, e := range searches {
		for _, c := range e.pairs {
			a, b := j.operands[e.a].facets[c.a], j.operands[e.b].facets[c.b]
			if c.flush {
				flush = append(flush, [2]int32{a, b})
			}
			if c.found && c.coplanar {
				groups.Join(a, b)
			} else if c.found {
				j.crossed = append(j.crossed, a, b)
			}
		}
	}
	j.crossedAt = container.Group(j.crossed, len(j.facets))

	twins := halfedge.Pair(corners, len(j.corners)).Twins
	err = parallel.Ranges(j.ctx, len(j.facets), 2048, func(_, from, to int) error {
		for f := from; f < to; f++ {
			j.keepCoplanarTwins(int32(f), twins[3*f:3*f+3])
		}
		return nil
	})
	for h, twin := range twins {
		if twin != halfedge.None {
			f, g := &j.facets[h/3], &j.facets[twin/3]
			mesh := j.operands[f.operand].mesh
			same := mesh.Material(int(f.triangle)) == mesh.Material(int(g.triangle))
			f.inner[h%3], g.inner[twin%3] = same, same
			groups.Join(int32(h/3), twin/3)
		}
	}
	groupOf, count := groups.Number()
	j.groups = container.Group(groupOf, count)
	j.findFlushSets(flush, groupOf)
	return err
}

// numberFacets numbers the marked triangles and their corners, and returns the corners of each.
func (j *job) numberFacets() (corners [][3]uint32) {
	count := 0
	for _, o := range j.operands {
		o.dropDegenerate()
		for _, mark := range o.facets {
			if mark >= 0 {
				count++
			}
		}
	}
	j.facets = make([]facet, 0, count)
	j.corners = make([]corner, 0, count+count/4)
	corners = make([][3]uint32, 0, count)
	for i, o := range j.operands {
		for t, mark := range o.facets {
			if mark < 0 {
				continue
			}
			var numbers [3]uint32
			for k, v := range o.triangles[t] {
				if o.corners[v] == none {
					o.corners[v] = int32(len(j.corners))
					j.corners = append(j.corners, corner{int32(i), int32(v)})
				}
				numbers[k] = uint32(o.corners[v])
			}
			o.facets[t] = int32(len(j.facets))
			j.facets = append(j.facets, facet{operand: int32(i), triangle: int32(t)})
			corners = append(corners, numbers)
		}
	}
	return corners
}

// dropDegenerate drops the triangles without area, and marks those around them so that the gap is stitched.
func (o *operand) dropDegenerate() {
	if len(o.degenerate) == 0 {
		return
	}
	loose := make([]bool, len(o.at))
	for _, t := range o.degenerate {
		for _, v := range o.triangles[t] {
			loose[v] = true
		}
	}
	for t, v := range o.triangles {
		if loose[v[0]] || loose[v[1]] || loose[v[2]] {
			o.facets[t] = 0
		}
	}
	for _, t := range o.degenerate {
		o.facets[t] = dropped
	}
}

// keepCoplanarTwins clears the twins of facet f, except those of later facets that continue its plane.
func (j *job) keepCoplanarTwins(f int32, twins []int32) {
	var plane exact.Plane
	t := j.triangleOf(f)
	plane.Set(t[0], t[1], t[2])
	for k, twin := range twins {
		twins[k] = halfedge.None
		if twin < 3*f {
			continue
		}
		if u := j.triangleOf(twin / 3); plane.Side(u[(twin+2)%3]) == 0 {
			axis := plane.MajorAxis()
			if x, y := exact.Across(axis); exact.Orient2D(u[0], u[1], u[2], x, y) == plane.Facing(axis) {
				twins[k] = twin
			}
		}
	}
}

// cutGroup adds to out the faces of the result that lie in a group.
func (w *worker) cutGroup(group int, out *faceBatch) {
	j := w.job
	facets := j.groups.At(group)
	count := 0
	for _, f := range facets {
		count += len(j.crossedAt.At(int(f)))
	}
	w.transversals = slices.Grow(w.transversals[:0], count)
	for _, f := range facets {
		for _, i := range j.crossedAt.At(int(f)) {
			w.transversals = append(w.transversals, j.crossed[i^1])
		}
	}
	t := j.triangleOf(facets[0])
	w.begin(t)
	if len(j.operands) > 2 && w.isHidden(facets, t) {
		return
	}
	slices.Sort(w.transversals)
	w.transversals = slices.Compact(w.transversals)
	w.reserve(len(w.transversals) + len(facets) + 2)
	for _, f := range w.transversals {
		w.addSection(f, j.triangleOf(f))
	}
	for _, f := range facets {
		w.addOutline(f, j.triangleOf(f), j.facets[f].inner)
	}
	if w.arrange(j.ctx) {
		w.labelCells(facets)
		w.traceFaces(int32(group), out)
	}
}

// isHidden reports whether a coplanar group adds nothing to the result. The operands that do not touch
// it are constant over it, and often fix the value of the expression whatever the others are.
func (w *worker) isHidden(facets []int32, t triangle) bool {
	j := w.job
	markUnknown := func(node int32) bool {
		fresh := !w.leaves[node].unknown
		if fresh {
			w.write(node, leaf{unknown: true})
			w.refresh(node)
		}
		return fresh
	}
	for _, list := range [2][]int32{facets, w.transversals} {
		for _, f := range list {
			markUnknown(j.operands[j.facets[f].operand].node)
		}
	}
	// Those whose boxes hold the group's first corner get a ray one by one, until the rest do not matter.
	w.near = slices.DeleteFunc(j.tree.Find(w.near[:0], boxAt(t[0])), func(i int32) bool { return !markUnknown(j.operands[i].node) })
	for i := 0; i < len(w.near) && w.facing() != 0; i++ {
		w.findWinding(j.operands[w.near[i]], t, w.axis)
	}
	hidden := w.facing() == 0
	w.undo(0)
	return hidden
}
