package boolean

import (
	"github.com/hewn3d/hewn/internal/geometry/boolean/exact"
)

// findWindings gives the state the winding numbers of the operands at a point that lies on no
// surface: infinitely near t[0], moved towards t[1], then by infinitely less towards t[2], and then
// by less again up the axis, along which t must not be seen edge on.
//
// It skips trusted operands that cover the point, and the one at the node given as known.
func (w *worker) findWindings(t triangle, axis int, known int32) {
	w.near = w.job.tree.Find(w.near[:0], boxAt(t[0]))
	for _, i := range w.near {
		o := w.job.operands[i]
		if l := w.leaves[o.node]; o.node != known && (l.step == 0 || o.tangled) {
			w.findWinding(o, t, axis)
		}
	}
}

// findWinding is findWindings for one operand. The ray takes the shorter way out of its box.
func (w *worker) findWinding(o *operand, t triangle, axis int) {
	ray, bounds, way := boxAt(t[0]), o.tree.Bounds(), 1
	if at := ray.Min[axis]; bounds.Max[axis]-at <= at-bounds.Min[axis] {
		ray.Max[axis] = bounds.Max[axis]
	} else {
		ray.Min[axis], way = bounds.Min[axis], -1
	}
	w.found = o.tree.Find(w.found[:0], ray)
	l := w.leaves[o.node]
	l.winding, l.unknown = 0, false
	for _, candidate := range w.found {
		if facing, side := meets(t, axis, o.triangle(candidate)); side == way {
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

// meets tells whether the line along the axis through the point of findWindings meets u above the
// point (side +1), below it (-1) or not at all, and whether u faces up the axis (+1) or down.
func meets(t triangle, axis int, u triangle) (facing, side int) {
	i, j := exact.Across(axis)
	for k := range 3 {
		turn := 0
		for n := 0; n < 3 && turn == 0; n++ {
			turn = exact.Turn(u[k], u[(k+1)%3], t[n], i, j)
		}
		if turn == 0 || turn == -facing {
			return 0, 0
		}
		facing = turn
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
