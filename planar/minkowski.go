package planar

import (
	"context"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/polygon"
	"github.com/hewn3d/hewn/internal/parallel"
)

// Hull returns the least convex region that holds all the regions.
func Hull(regions ...Region) Region {
	var points []geom.Vec2
	for _, r := range regions {
		for _, loop := range r.loops {
			points = append(points, loop...)
		}
	}
	if hull := polygon.Hull(points); len(hull) >= 3 {
		return Region{[][]geom.Vec2{hull}}
	}
	return Region{}
}

// Minkowski returns every sum of one point from each region: the first, with the second drawn around
// each of its points, and so on. The regions may be concave. If one is empty, so is the sum.
func Minkowski(ctx context.Context, regions ...Region) (Region, error) {
	if len(regions) == 0 || slices.ContainsFunc(regions, Region.IsEmpty) {
		return Region{}, nil
	}
	sum := regions[0]
	for _, other := range regions[1:] {
		pens := other.convexParts()
		if len(pens) > 1 {
			if own := sum.convexParts(); len(own) < len(pens) {
				sum, pens = other, own
			}
		}
		parts := make([]Region, len(pens))
		err := parallel.For(ctx, len(pens), func(_, i int) (err error) {
			parts[i], err = Fill(ctx, Positive, sum.drawnWith(pens[i])...)
			return err
		})
		if err != nil {
			return Region{}, err
		}
		if sum, err = Union(ctx, parts...); err != nil {
			return Region{}, err
		}
	}
	return sum, nil
}

// convexParts returns convex polygons that make up r, each in the form that polygon.Hull gives.
func (r Region) convexParts() [][]geom.Vec2 {
	if hull := Hull(r); len(r.loops) == 1 && !hull.IsEmpty() && len(hull.loops[0]) == len(r.loops[0]) {
		return hull.loops
	}
	points, triangles := r.Triangles()
	var parts [][]geom.Vec2
	for _, sides := range polygon.MergeConvex(triangles, polygon.Twins(triangles), func(_ int32, a, b, c uint32) bool {
		return a != c && geom.Orient2D(points[a], points[b], points[c]) >= 0
	}) {
		corners := make([]geom.Vec2, len(sides))
		for i, side := range sides {
			corners[i] = points[triangles[side/3][side%3]]
		}
		parts = append(parts, polygon.Hull(corners))
	}
	return parts
}

// drawnWith returns loops that wind positively around just the sum of r and a convex pen. Each edge
// is moved to the pen's corner that reaches farthest to its right. At a convex corner the loop
// follows the pen from one such corner to the next, and at a concave one it goes by the pen's middle.
func (r Region) drawnWith(pen []geom.Vec2) [][]geom.Vec2 {
	// Headings are unwrapped, so that they rise all the way along the pen.
	heading := func(from, to geom.Vec2) float64 { return math.Atan2(to.Y-from.Y, to.X-from.X) }
	headings := make([]float64, len(pen))
	var middle geom.Vec2
	for i, p := range pen {
		headings[i] = heading(p, pen[(i+1)%len(pen)])
		if i > 0 && headings[i] < headings[i-1]-1 {
			headings[i] += 2 * math.Pi
		}
		middle = middle.Add(p.Scale(1 / float64(len(pen))))
	}
	farthest := func(from, to geom.Vec2) int {
		angle := heading(from, to)
		if angle < headings[0] {
			angle += 2 * math.Pi
		}
		i, _ := slices.BinarySearch(headings, angle)
		return i % len(pen)
	}
	raw := make([][]geom.Vec2, len(r.loops))
	for i, loop := range r.loops {
		before := loop[len(loop)-1]
		k := farthest(before, loop[0])
		for j, p := range loop {
			after := loop[(j+1)%len(loop)]
			target := farthest(p, after)
			raw[i] = append(raw[i], p.Add(pen[k]))
			if k != target && geom.Orient2D(before, p, after) < 0 {
				raw[i], k = append(raw[i], p.Add(middle), p.Add(pen[target])), target
			}
			for k != target {
				k = (k + 1) % len(pen)
				raw[i] = append(raw[i], p.Add(pen[k]))
			}
			before = p
		}
	}
	return raw
}
