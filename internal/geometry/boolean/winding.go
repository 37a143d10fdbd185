package boolean

import (
	"github.com/hewn3d/hewn/internal/geometry/boolean/exact"
)

// findWindings gives the evaluator the winding numbers of the operands at a point that lies on no
// surface. The point is a symbolic perturbation of t[0]: moved infinitesimally towards t[1], then by far
// less towards t[2], and by less again up the axis, along which t must not be seen edge on.
//
// It skips simple operands that cover the point, and the one at the node given as known.
func (w *worker) findWindings(t triangle, axis int, known int32) {
	w.near = w.job.tree.Find(w.near[:0], boxAt(t[0]))
	for _, i := range w.near {
		o := w.job.operands[i]
		if l := w.leaves[o.node]; o.node != known && (l.step == 0 || o.selfIntersecting) {
			w.findWinding(o, t, axis)
		}
	}
}

// findWinding is findWindings for one operand. The ray takes the shorter way out of its box.
func (w *worker) findWinding(o *operand, t triangle, axis int) {
	ray := boxAt(t[0])
	bounds := o.tree.Bounds()
	way := 1
	if at := ray.Min[axis]; bounds.Max[axis]-at <= at-bounds.Min[axis] {
		ray.Max[axis] = bounds.Max[axis]
	} else {
		ray.Min[axis] = bounds.Min[axis]
		way = -1
	}
	w.found = o.tree.Find(w.found[:0], ray)
	l := w.leaves[o.node]
	l.winding, l.unknown = 0, false
	for _, candidate := range w.found {
		if facing, side := rayCrossing(t, axis, o.triangle(candidate)); side == way {
			l.winding += int32(facing * way)
			if facing == way && l.step == 0 {
				l.triangle = candidate // its material stands for that of the inside
			}
		}
	}
	if l != w.leaves[o.node] {
		w.write(o.node, l)
		w.refresh(o.node)
	}
}

// rayCrossing tells whether the line along the axis through the point of findWindings meets u above the
// point (side +1), below it (-1) or not at all, and whether u faces up the axis (+1) or down.
// Package triangle cannot serve here: its perturbation follows the axes, and would leave t.
func rayCrossing(t triangle, axis int, u triangle) (facing, side int) {
	i, j := exact.Across(axis)
	for k := range 3 {
		orientation := 0
		for n := 0; n < 3 && orientation == 0; n++ {
			orientation = exact.Orient2D(u[k], u[(k+1)%3], t[n], i, j)
		}
		if orientation == 0 || orientation == -facing {
			return 0, 0
		}
		facing = orientation
	}
	var plane exact.Plane
	plane.Set(u[0], u[1], u[2])
	for _, p := range t {
		if height := plane.Side(p); height != 0 {
			return facing, -height * facing
		}
	}
	return facing, -1
}
