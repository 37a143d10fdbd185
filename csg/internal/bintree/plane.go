package bintree

import (
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/solid/primitive"
)

// planar finishes a cell in which the solid is one halfspace.
func (w *walker) planar(plane geom.Plane, box geom.Box, level int) {
	rise := plane.Normal.Mul(box.Size())
	spread := rise.Abs().Dot(geom.V(1, 1, 1))
	least := plane.Distance(box.Center()) - spread/2
	below := fractionBelow(rise.Abs(), -least) * share(level)
	if w.shortcut {
		w.Full += below
		w.Levels = max(w.Levels, level)
		return
	}
	before := w.Full
	w.halfspace(box, level, rise, least, least+spread)
	w.Likely += below - (w.Full - before)
}

// halfspace walks the cells of a plane whose function runs from least to most over the box, and
// changes by rise along its sides. Each half keeps one of the bounds and moves the other by one addition.
func (w *walker) halfspace(box geom.Box, level int, rise geom.Vec3, least, most float64) {
	switch {
	case least >= -w.slack:
		w.leaf(box, level, primitive.Empty, 0)
	case most <= w.slack:
		w.leaf(box, level, primitive.Full, 0)
	case level == len(w.axes):
		w.leaf(box, level, primitive.Partial, 1)
	default:
		axis := w.axes[level]
		step := rise.At(axis) / 2
		low, high := halves(box, axis)
		rise = rise.With(axis, step)
		up, down := max(step, 0), min(step, 0)
		if w.enter() {
			w.halfspace(low, level+1, rise, least-down, most-up)
		}
		if w.enter() {
			w.halfspace(high, level+1, rise, least+up, most+down)
		}
	}
}

// fractionBelow returns the part of the unit cube where rise·p <= height, for a rise that is not
// negative. The area of a slice is quadratic between four breaks, so Simpson's rule is exact there.
// Unlike the sum over corners, this loses nothing when a component is tiny.
func fractionBelow(rise geom.Vec3, height float64) float64 {
	a, c := rise.MaxAbs(), min(rise.X, rise.Y, rise.Z)
	b := max(min(rise.X, rise.Y), min(max(rise.X, rise.Y), rise.Z))
	slice := func(z float64) float64 {
		switch h := height - c*z; {
		case h <= 0:
			return 0
		case h >= a+b:
			return 1
		case h < b:
			return h * h / (2 * a * b)
		case h <= a:
			return (h - b/2) / a
		default:
			return 1 - (a+b-h)*(a+b-h)/(2*a*b)
		}
	}
	if c == 0 {
		return slice(0)
	}
	sum, from := 0.0, 0.0
	for _, h := range [4]float64{a + b, a, b, 0} {
		to := min(1, max(from, (height-h)/c))
		sum += (to - from) * (slice(from) + 4*slice((from+to)/2) + slice(to)) / 6
		from = to
	}
	return sum
}
