package polygon

import (
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
)

// Hull returns the corners of the convex hull, counter-clockwise from the first in sweep order. It
// reorders points.
func Hull(points []geom.Vec2) []geom.Vec2 {
	slices.SortFunc(points, ComparePoints)
	points = slices.Compact(points)
	if len(points) < 3 {
		return points
	}
	var hull []geom.Vec2
	for range 2 {
		base := len(hull)
		for _, p := range points {
			for n := len(hull); n >= base+2 && geom.Orient2D(hull[n-2], hull[n-1], p) <= 0; n-- {
				hull = hull[:n-1]
			}
			hull = append(hull, p)
		}
		hull = hull[:len(hull)-1]
		slices.Reverse(points)
	}
	return hull
}

// Twins returns, for side k of triangle t at index 3t+k, the index of a side that runs the other
// way between the same corners, or -1.
func Twins(triangles [][3]uint32) []int32 {
	twins := make([]int32, 3*len(triangles))
	waiting := make(map[[2]uint32]int32)
	for side := range int32(len(twins)) {
		from, to := triangles[side/3][side%3], triangles[side/3][(side+1)%3]
		if twin, ok := waiting[[2]uint32{to, from}]; ok {
			twins[side], twins[twin] = twin, side
			delete(waiting, [2]uint32{to, from})
		} else {
			twins[side], waiting[[2]uint32{from, to}] = none, side
		}
	}
	return twins
}

// MergeConvex joins neighbouring triangles into convex polygons by dropping every side that is not
// needed (Hertel and Mehlhorn). It returns each polygon's sides, numbered as for [Twins]. fits
// tells whether a polygon in the plane of the given triangle may have the successive corners a, b, c.
func MergeConvex(triangles [][3]uint32, twins []int32, fits func(triangle int32, a, b, c uint32) bool) [][]int32 {
	next, previous := make([]int32, len(twins)), make([]int32, len(twins))
	for side := range int32(len(twins)) {
		next[side], previous[side] = halfedge.Next(side), halfedge.Previous(side)
	}
	start := func(side int32) uint32 { return triangles[side/3][side%3] }
	end := func(side int32) uint32 { return start(halfedge.Next(side)) }
	for s := range int32(len(twins)) {
		r := twins[s]
		if r < s || !fits(s/3, start(previous[s]), start(s), end(next[r])) || !fits(r/3, start(previous[r]), start(r), end(next[s])) {
			continue
		}
		next[previous[s]], previous[next[r]] = next[r], previous[s]
		next[previous[r]], previous[next[s]] = next[s], previous[r]
		next[s], next[r] = none, none
	}
	var polygons [][]int32
	for first := range int32(len(twins)) {
		var sides []int32
		for s := first; next[s] != none; s, next[s] = next[s], none {
			sides = append(sides, s)
		}
		if sides != nil {
			polygons = append(polygons, sides)
		}
	}
	return polygons
}

// Index lists the corners of all loops, and gives the loops as indices into that list.
func Index(loops [][]geom.Vec2) (points []geom.Vec2, indexed [][]uint32) {
	points = slices.Concat(loops...)
	names := make([]uint32, len(points))
	for i := range names {
		names[i] = uint32(i)
	}
	for _, loop := range loops {
		indexed, names = append(indexed, names[:len(loop):len(loop)]), names[len(loop):]
	}
	return points, indexed
}
