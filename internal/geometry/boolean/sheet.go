package boolean

import (
	"slices"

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

// findSheets numbers the facets, lists those that cut each, and groups them into sheets: connected
// sets of facets in one plane.
func (j *job) findSheets() error {
	encounters, err := j.findContacts()
	if err != nil {
		return err
	}
	for _, o := range j.operands {
		o.facets, o.corners = slices.Repeat([]int32{untouched}, len(o.triangles)), slices.Repeat([]int32{none}, len(o.at))
	}
	for _, e := range encounters {
		for _, c := range e.contacts {
			j.operands[e.a].facets[c.a], j.operands[e.b].facets[c.b] = 0, 0
		}
	}
	corners := j.numberFacets()

	sheets := halfedge.NewSets(len(j.facets))
	j.first = make([]int32, len(j.facets)+2)
	for _, e := range encounters {
		for i := range e.contacts {
			c := &e.contacts[i]
			c.a, c.b = j.operands[e.a].facets[c.a], j.operands[e.b].facets[c.b]
			if c.coplanar {
				sheets.Join(c.a, c.b)
			} else {
				j.first[c.a+2]++
				j.first[c.b+2]++
			}
		}
	}
	for f := range j.facets {
		j.first[f+2] += j.first[f+1]
	}
	j.cutters = make([]int32, j.first[len(j.facets)+1])
	for _, e := range encounters {
		for _, c := range e.contacts {
			if !c.coplanar {
				j.cutters[j.first[c.a+1]], j.cutters[j.first[c.b+1]] = c.b, c.a
				j.first[c.a+1]++
				j.first[c.b+1]++
			}
		}
	}

	twins := halfedge.Pair(corners, len(j.corners)).Twins
	err = parallel.Ranges(j.ctx, len(j.facets), 2048, func(_, from, to int) error {
		for f := from; f < to; f++ {
			j.keepFlatTwins(int32(f), twins[3*f:3*f+3])
		}
		return nil
	})
	for h, twin := range twins {
		if twin != halfedge.None {
			f, g := &j.facets[h/3], &j.facets[twin/3]
			mesh := j.operands[f.operand].mesh
			same := mesh.Material(int(f.triangle)) == mesh.Material(int(g.triangle))
			f.inner[h%3], g.inner[twin%3] = same, same
			sheets.Join(int32(h/3), twin/3)
		}
	}
	j.sheets = halfedge.Group(sheets.Number())
	return err
}

// numberFacets numbers the marked triangles and their corners, and returns the corners of each.
func (j *job) numberFacets() (corners [][3]uint32) {
	count := 0
	for _, o := range j.operands {
		o.dropFlat()
		for _, mark := range o.facets {
			if mark >= 0 {
				count++
			}
		}
	}
	j.facets, j.corners, corners = make([]facet, 0, count), make([]corner, 0, count+count/4), make([][3]uint32, 0, count)
	for i, o := range j.operands {
		for t, mark := range o.facets {
			if mark < 0 {
				continue
			}
			var numbers [3]uint32
			for k, v := range o.triangles[t] {
				if o.corners[v] == none {
					o.corners[v], j.corners = int32(len(j.corners)), append(j.corners, corner{int32(i), int32(v)})
				}
				numbers[k] = uint32(o.corners[v])
			}
			o.facets[t] = int32(len(j.facets))
			j.facets, corners = append(j.facets, facet{operand: int32(i), triangle: int32(t)}), append(corners, numbers)
		}
	}
	return corners
}

// dropFlat drops the triangles without area, and marks those around them so that the gap is stitched.
func (o *operand) dropFlat() {
	if len(o.flat) == 0 {
		return
	}
	loose := make([]bool, len(o.at))
	for _, t := range o.flat {
		for _, v := range o.triangles[t] {
			loose[v] = true
		}
	}
	for t, v := range o.triangles {
		if loose[v[0]] || loose[v[1]] || loose[v[2]] {
			o.facets[t] = 0
		}
	}
	for _, t := range o.flat {
		o.facets[t] = dropped
	}
}

// keepFlatTwins strikes out the twins of facet f, except those of later facets that continue it.
func (j *job) keepFlatTwins(f int32, twins []int32) {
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
			if x, y := exact.Across(axis); exact.Turn(u[0], u[1], u[2], x, y) == plane.Facing(axis) {
				twins[k] = twin
			}
		}
	}
}

// cutSheet adds to out the faces of the result that lie in a sheet.
func (w *worker) cutSheet(facets []int32, out *piece) {
	j := w.job
	count := int32(0)
	for _, f := range facets {
		count += j.first[f+1] - j.first[f]
	}
	w.cutters = slices.Grow(w.cutters[:0], int(count))
	for _, f := range facets {
		w.cutters = append(w.cutters, j.cutters[j.first[f]:j.first[f+1]]...)
	}
	t := j.triangleOf(facets[0])
	w.begin(t)
	if len(j.operands) > 2 && w.isBuried(facets, t) {
		return
	}
	slices.Sort(w.cutters)
	w.cutters = slices.Compact(w.cutters)
	w.reserve(len(w.cutters) + len(facets) + 2)
	for _, f := range w.cutters {
		w.addSection(f, j.triangleOf(f))
	}
	for _, f := range facets {
		w.addOutline(f, j.triangleOf(f), j.facets[f].inner)
	}
	if w.divide(j.ctx) {
		w.labelCells(facets)
		w.traceFaces(out)
	}
}

// isBuried prunes the expression to a sheet. The operands that do not touch it are the same all
// over it, and often decide the matter whatever the others are.
func (w *worker) isBuried(facets []int32, t triangle) bool {
	j := w.job
	doubt := func(node int32) bool {
		fresh := !w.leaves[node].unknown
		if fresh {
			w.write(node, leaf{unknown: true})
			w.refresh(node)
		}
		return fresh
	}
	for _, list := range [2][]int32{facets, w.cutters} {
		for _, f := range list {
			doubt(j.operands[j.facets[f].operand].node)
		}
	}
	// Those whose boxes hold the sheet's first corner are asked one by one, until the rest do not matter.
	w.near = slices.DeleteFunc(j.tree.Find(w.near[:0], boxAt(t[0])), func(i int32) bool { return !doubt(j.operands[i].node) })
	for i := 0; i < len(w.near) && w.facing() != 0; i++ {
		w.findWinding(j.operands[w.near[i]], t, w.axis)
	}
	buried := w.facing() == 0
	w.undo(0)
	return buried
}
