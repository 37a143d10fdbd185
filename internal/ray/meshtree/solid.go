package meshtree

import (
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/geometry/triangle"
	"github.com/hewn3d/hewn/internal/ray/raytree"
	"github.com/hewn3d/hewn/internal/simd"
)

// Enclosing reports whether a closed mesh winds around p, and if so returns a triangle through
// which one can leave it from there. It counts the ray kernel's crossings, and not those of the
// exact [triangle.Winding], so that it agrees with the rays that start at p.
func (t *Tree) Enclosing(p geom.Vec3) (triangle int32, inside bool) {
	if !t.Bounds.Contains(p) {
		return 0, false
	}
	// The shortest way out of the bounds crosses the fewest cells.
	size, toward := t.Bounds.Size(), p.Sub(t.Bounds.Center())
	axis := geom.V(1/size.X, 1/size.Y, 1/size.Z).MajorAxis()
	dir := geom.Vec3{}.With(axis, 1)
	if toward.At(axis) < 0 {
		dir = dir.Neg()
	}
	var room [32]Crossing
	crossings := t.Crossings(simd.Best(), geom.Ray{Origin: p, Dir: dir}, 0, room[:0])
	winding := int32(0)
	for _, c := range crossings {
		winding -= c.Winding
	}
	if winding <= 0 {
		return 0, false
	}
	return crossings[0].Triangle, true
}

// Touches reports whether any triangle may meet the box. It errs only by rounding, and toward true.
func (t *Tree) Touches(box geom.Box) bool {
	box = box.Intersect(t.Bounds)
	margin := tolerance.Coincident.Times(raytree.Size / t.Scale)
	return !box.IsEmpty() && t.touches(t.Root, raytree.Cube{Shift: raytree.Bits}, box.Grow(margin))
}

func (t *Tree) touches(ref raytree.Ref, at raytree.Cube, box geom.Box) bool {
	if ref&(raytree.Branch|raytree.Filled) == 0 || !t.Box(at).Overlaps(box) {
		return false
	}
	if ref&raytree.Branch != 0 {
		for i, child := range &t.Cells[ref>>raytree.IndexShift] {
			if t.touches(child, at.Octant(i), box) {
				return true
			}
		}
		return false
	}
	center, reach := box.Center(), box.Size().Scale(0.5)
	from, to := t.Items(ref)
	for i := from; i < to; i++ {
		for _, index := range &t.Indices[i] {
			if index < 0 {
				break
			}
			a, b, c := t.Source.Triangle(int(index))
			if triangle.TouchesBox(a.Sub(center), b.Sub(center), c.Sub(center), reach) {
				return true
			}
		}
	}
	return false
}
