package clash

import (
	"cmp"
	"math"
	"slices"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/geometry/triangle"
)

// bspBuilder grows a BSP tree in the mesh's own frame. A point within thickness of a plane counts as on it.
type bspBuilder struct {
	negated   bool
	thickness float64
	solid     *brep.Solid
	place     geom.Transform
}

// split returns the solid in a convex region, given all of the surface that lies in it. box is the
// region if that is a box, and otherwise nil.
func (s bspBuilder) split(fragments []fragment, box *geom.Box) expr {
	bounds, mean := boundsAndMean(fragments)
	if box != nil {
		if e := s.trim(fragments, bounds, *box); e != nil {
			return e
		}
	}
	plane, own := s.choose(fragments, bounds, mean)
	var sides [2][]fragment
	var facing [2]float64 // the area in the plane that has the solid behind it, and in front
	for _, f := range fragments {
		switch low, high := extent(f, plane); {
		case f.plane == own || low >= -s.thickness && high <= s.thickness:
			if f.plane.Normal.Dot(plane.Normal) > 0 {
				facing[0] += f.area
			} else {
				facing[1] += f.area
			}
		case high <= s.thickness:
			sides[0] = append(sides[0], f)
		case low >= -s.thickness:
			sides[1] = append(sides[1], f)
		default:
			sides[0] = append(sides[0], s.behind(f, plane))
			sides[1] = append(sides[1], s.behind(f, plane.Flip()))
		}
	}
	var children [2]expr
	for i, side := range sides {
		if len(side) == 0 {
			children[i] = constant((facing[i] > facing[1-i]/2) != s.negated)
		} else {
			var part *geom.Box
			if box != nil && own == nil {
				part = &new(parts(*box, plane.Normal.MajorAxis(), plane.Offset))[i]
			}
			children[i] = lazy(nil, false, func() expr { return s.split(side, part) })
		}
	}
	return s.node(plane, children)
}

func (s bspBuilder) node(plane geom.Plane, children [2]expr) expr {
	return (&literal{kind: bspNode, plane: s.place.Plane(plane), sides: &children}).expr()
}

func parts(box geom.Box, axis int, level float64) [2]geom.Box {
	return [2]geom.Box{{Min: box.Min, Max: box.Max.With(axis, level)}, {Min: box.Min.With(axis, level), Max: box.Max}}
}

// trim splits a wide margin without surface off a box, or returns nil if there is none. Otherwise the
// planes of small faces would reach far out, and be found in cells that are nowhere near the surface.
func (s bspBuilder) trim(fragments []fragment, bounds, box geom.Box) expr {
	bounds = bounds.Grow(max(bounds.Size().MaxAbs()/1024, 1024*s.thickness))
	for i := range 6 {
		axis, side := i/2, i%2
		level := bounds.Corner(7 * side).At(axis)
		both := parts(box, axis, level)
		if both[side].Size().At(axis) > max(box.Size().At(axis)/5, bounds.Size().MaxAbs()/16) {
			wall := geom.Plane{Normal: geom.Vec3{}.With(axis, 1), Offset: level}
			var children [2]expr
			children[side] = constant(s.solid.Contains(both[side].Center()) != s.negated)
			children[1-side] = lazy(nil, false, func() expr { return s.split(fragments, &both[1-side]) })
			return s.node(wall, children)
		}
	}
	return nil
}

// supportPlanes returns the planes of broad faces that have the whole solid behind them. Parts rest on
// those, and knowing them decides that without a look at the tree.
func (s bspBuilder) supportPlanes(fragments []fragment) (planes []geom.Plane) {
	total := 0.0
	for _, f := range fragments {
		total += f.area
	}
	const samples = 32 // spread evenly by area
	passed := 0.0
	for _, f := range fragments {
		passed += f.area
		if passed < total/samples {
			continue
		}
		passed = 0
		known := func(p geom.Plane) bool { return p.Normal.Dot(f.plane.Normal) > 1-tolerance.Negligible }
		inFront := func(g fragment) bool {
			_, high := extent(g, *f.plane)
			return high > s.thickness
		}
		if !slices.ContainsFunc(planes, known) && !slices.ContainsFunc(fragments, inFront) {
			planes = append(planes, *f.plane)
		}
	}
	return planes
}

func extent(f fragment, plane geom.Plane) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, p := range f.corners {
		d := plane.Distance(p)
		if d < low {
			low = d
		}
		if d > high {
			high = d
		}
	}
	return low, high
}

// choose returns the plane to split by, and its address if it is that of a fragment. Many fragments
// that are not all in one plane are halved across an axis, if that parts them.
func (s bspBuilder) choose(fragments []fragment, bounds geom.Box, mean geom.Vec3) (plane geom.Plane, own *geom.Plane) {
	largest := slices.MaxFunc(fragments, func(f, g fragment) int { return cmp.Compare(f.area, g.area) })
	plane, own = *largest.plane, largest.plane
	offPlane := func(f fragment) bool {
		low, high := extent(f, plane)
		return max(-low, high) > s.thickness
	}
	if len(fragments) <= 8 || !slices.ContainsFunc(fragments, offPlane) {
		return plane, own
	}
	best := 0.0
	for axis := range 3 {
		level, width := mean.At(axis), bounds.Size().At(axis)
		cut := geom.Plane{Normal: geom.Vec3{}.With(axis, 1), Offset: level}
		var only [2]int
		for _, f := range fragments {
			if low, high := extent(f, cut); high < -s.thickness {
				only[0]++
			} else if low > s.thickness {
				only[1]++
			}
		}
		if parted := min(only[0], only[1]); parted > len(fragments)/16 && width*float64(parted) > best {
			best, plane, own = width*float64(parted), cut, nil
		}
	}
	return plane, own
}

// behind returns the part of a fragment that is behind a plane.
func (s bspBuilder) behind(f fragment, plane geom.Plane) fragment {
	corners := triangle.Clip(make([]geom.Vec3, 0, len(f.corners)+1), f.corners, plane, s.thickness)
	return fragment{corners, f.plane, polygonArea(corners)}
}
