package clash

import (
	"cmp"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/spatial/pm"
)

// splitter grows a BSP tree in the mesh's own frame. A point within thickness of a plane counts as on it.
type splitter struct {
	negated   bool
	thickness float64
	tree      *pm.Tree
	place     geom.Transform
}

// split returns the solid in a convex region, given all of the surface that lies in it. box is the
// region if that is a box, and otherwise nil.
func (s splitter) split(fragments []fragment, box *geom.Box) *expr {
	bounds, mean := survey(fragments)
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
			sides[0], sides[1] = append(sides[0], s.behind(f, plane)), append(sides[1], s.behind(f, plane.Flip()))
		}
	}
	e := &expr{op: opSplit, plane: s.place.Plane(plane), operands: make([]*expr, 2)}
	for i, side := range sides {
		if len(side) == 0 {
			e.operands[i] = constant((facing[i] > facing[1-i]/2) != s.negated)
		} else {
			var part *geom.Box
			if box != nil && own == nil {
				part = &new(parts(*box, plane.Normal.MajorAxis(), plane.Offset))[i]
			}
			e.operands[i] = later(nil, false, func() *expr { return s.split(side, part) })
		}
	}
	return e
}

func parts(box geom.Box, axis int, level float64) [2]geom.Box {
	return [2]geom.Box{{Min: box.Min, Max: box.Max.With(axis, level)}, {Min: box.Min.With(axis, level), Max: box.Max}}
}

// trim splits a wide margin without surface off a box, or returns nil if there is none. Otherwise the
// planes of small faces would reach far out, and be found in cells that are nowhere near the surface.
func (s splitter) trim(fragments []fragment, bounds, box geom.Box) *expr {
	bounds = bounds.Grow(max(bounds.Size().MaxAbs()/1024, 1024*s.thickness))
	for i := range 6 {
		axis, side := i/2, i%2
		level := bounds.Corner(7 * side).At(axis)
		both := parts(box, axis, level)
		if both[side].Size().At(axis) > max(box.Size().At(axis)/5, bounds.Size().MaxAbs()/16) {
			wall := geom.Plane{Normal: geom.Vec3{}.With(axis, 1), Offset: level}
			e := &expr{op: opSplit, plane: s.place.Plane(wall), operands: make([]*expr, 2)}
			e.operands[side] = constant((s.tree.Winding(both[side].Center()) > 0) != s.negated)
			e.operands[1-side] = later(nil, false, func() *expr { return s.split(fragments, &both[1-side]) })
			return e
		}
	}
	return nil
}

// bases returns the planes of broad faces that have the whole solid behind them. Parts rest on
// those, and knowing them settles that without a look at the tree.
func (s splitter) bases(fragments []fragment) (planes []geom.Plane) {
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
		known := func(p geom.Plane) bool { return p.Normal.Dot(f.plane.Normal) > 1-1e-9 }
		inFront := func(g fragment) bool { _, high := extent(g, *f.plane); return high > s.thickness }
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
func (s splitter) choose(fragments []fragment, bounds geom.Box, mean geom.Vec3) (plane geom.Plane, own *geom.Plane) {
	largest := slices.MaxFunc(fragments, func(f, g fragment) int { return cmp.Compare(f.area, g.area) })
	plane, own = *largest.plane, largest.plane
	apart := func(f fragment) bool { low, high := extent(f, plane); return max(-low, high) > s.thickness }
	if len(fragments) <= 8 || !slices.ContainsFunc(fragments, apart) {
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
func (s splitter) behind(f fragment, plane geom.Plane) fragment {
	corners := make([]geom.Vec3, 0, len(f.corners)+1)
	p := f.corners[len(f.corners)-1]
	for _, q := range f.corners {
		from, to := plane.Distance(p), plane.Distance(q)
		if min(from, to) < -s.thickness && max(from, to) > s.thickness {
			corners = append(corners, p.Add(q.Sub(p).Scale(from/(from-to))))
		}
		if to <= s.thickness {
			corners = append(corners, q)
		}
		p = q
	}
	return fragment{corners, f.plane, polygonArea(corners)}
}
