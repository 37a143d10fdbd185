package boolean

import (
	"github.com/hewn3d/hewn/internal/boxtree"
	"github.com/hewn3d/hewn/internal/exact"
)

// findWindings gives the state the winding numbers of the operands at a point that lies on no
// surface: infinitely near t[0], moved towards t[1], then by infinitely less towards t[2], and then
// by less again up the axis, along which t must not be seen edge on.
//
// Operands that are unknown are left so, and so are trusted ones that cover the point and the one at
// the node given as known.
func (w *worker) findWindings(t triangle, axis int, known int32) {
	ray := boxAt(t[0])
	w.near = w.job.tree.Find(w.near[:0], ray)
	ray.Max[axis] = boxtree.Limit
	for _, i := range w.near {
		o := w.job.operands[i]
		l := w.leaves[o.node]
		if l.unknown || o.node == known || l.step != 0 && !o.tangled {
			continue
		}
		w.found = o.tree.Find(w.found[:0], ray)
		winding, exit := int32(0), int32(0)
		for _, candidate := range w.found {
			if crossing := passes(t, axis, o.triangle(candidate)); crossing != 0 {
				if winding += int32(crossing); crossing > 0 {
					exit = candidate
				}
			}
		}
		if winding != l.winding {
			if l.winding = winding; l.step == 0 {
				l.triangle = exit // its material stands for that of the inside
			}
			w.write(o.node, l)
			w.refresh(o.node)
		}
	}
}

// passes returns +1 if the ray up the axis from the point of findWindings leaves a solid through u,
// -1 if it enters one, and 0 if it misses u.
func passes(t triangle, axis int, u triangle) int {
	i, j := exact.Across(axis)
	turn := 0
	for k := range 3 {
		side := 0
		for n := 0; n < 3 && side == 0; n++ {
			side = exact.Turn(u[k], u[(k+1)%3], t[n], i, j)
		}
		if side == 0 || side == -turn {
			return 0
		}
		turn = side
	}
	var plane exact.Plane
	plane.Set(u[0], u[1], u[2])
	for _, p := range t {
		switch plane.Side(p) {
		case turn:
			return 0
		case -turn:
			return turn
		}
	}
	return 0
}
