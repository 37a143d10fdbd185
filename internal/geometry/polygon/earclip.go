package polygon

import (
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
)

// carefulClipLimit is the longest loop for which clipEars searches for the best ear.
const carefulClipLimit = 48

// remainder returns the loops that are left when the rim of the tiling is taken from the given
// loops. They enclose slivers or nothing, but must be filled for a mesh to stay closed.
func (t *tiling) remainder(corners []uint32, loops [][]uint32) [][]uint32 {
	var order [][2]uint32
	surplus := map[[2]uint32]int32{}
	add := func(from, to uint32, n int32) {
		if from > to {
			from, to, n = to, from, -n
		}
		if from != to {
			surplus[[2]uint32{from, to}] += n
			order = append(order, [2]uint32{from, to})
		}
	}
	for _, loop := range loops {
		for i, from := range loop {
			add(from, loop[(i+1)%len(loop)], 1)
		}
	}
	for side, twin := range t.twins {
		if twin == none {
			add(corners[side], corners[halfedge.Next(int32(side))], -t.windings[side/3])
		}
	}
	var starts []uint32
	exits := map[uint32][]uint32{}
	for _, e := range order {
		from, to, n := e[0], e[1], surplus[e]
		delete(surplus, e)
		if n < 0 {
			from, to, n = to, from, -n
		}
		for range n {
			exits[from], starts = append(exits[from], to), append(starts, from)
		}
	}
	var rest [][]uint32
	for _, v := range starts {
		path, place := []uint32{v}, map[uint32]int{v: 0}
		for len(exits[v]) > 0 {
			v, exits[v] = exits[v][0], exits[v][1:]
			i, seen := place[v]
			if !seen {
				place[v], path = len(path), append(path, v)
				continue
			}
			rest = append(rest, slices.Clone(path[i:]))
			for _, passed := range path[i+1:] {
				delete(place, passed)
			}
			path = path[:i+1]
		}
	}
	return rest
}

func clipAll(dst [][3]uint32, at func(uint32) geom.Vec2, loops [][]uint32) [][3]uint32 {
	for _, loop := range loops {
		dst = clipEars(dst, at, slices.Clone(loop))
	}
	return dst
}

// clipEars fills any loop at all by cutting off one corner after another. It uses up the loop.
// It is the last resort, with exact signs, for loops that cross themselves or have no area. The booleans'
// ear clipping is a short cut for small, sound loops on their grid, and gives up on these.
func clipEars(dst [][3]uint32, at func(uint32) geom.Vec2, loop []uint32) [][3]uint32 {
	for len(loop) > carefulClipLimit {
		kept := loop[:0]
		for i := 0; i < len(loop); i += 2 {
			if i+1 < len(loop) {
				dst = appendDistinct(dst, loop[i], loop[i+1], loop[(i+2)%len(loop)])
			}
			kept = append(kept, loop[i])
		}
		loop = kept
	}
	points := make([]geom.Vec2, len(loop))
	for i, name := range loop {
		points[i] = at(name)
	}
	orientation := 1
	if Area(points) < 0 {
		orientation = -1
	}
	for n := len(loop); n >= 3; n-- {
		i := bestEar(points, orientation)
		dst = appendDistinct(dst, loop[(i+n-1)%n], loop[i], loop[(i+1)%n])
		loop, points = slices.Delete(loop, i, i+1), slices.Delete(points, i, i+1)
	}
	return dst
}

// bestEar picks a corner to cut off: a repeated point or the tip of a spike, else a true ear,
// else the corner of least area.
func bestEar(points []geom.Vec2, orientation int) int {
	n := len(points)
	ear, slightest, least := none, 0, math.Inf(1)
	for i, b := range points {
		a, c := points[(i+n-1)%n], points[(i+1)%n]
		side := geom.Orient2D(a, b, c)
		if side == 0 && b.Sub(a).Dot(c.Sub(b)) <= 0 {
			return i
		}
		if area := math.Abs(b.Sub(a).Cross(c.Sub(a))); area < least {
			slightest, least = i, area
		}
		if ear == none && side == orientation && !slices.ContainsFunc(points, func(p geom.Vec2) bool {
			return p != a && p != b && p != c &&
				geom.Orient2D(a, b, p) != -orientation && geom.Orient2D(b, c, p) != -orientation && geom.Orient2D(c, a, p) != -orientation
		}) {
			ear = i
		}
	}
	if ear != none {
		return ear
	}
	return slightest
}

// Area returns the area that a loop encloses: negative if it runs clockwise.
func Area(loop []geom.Vec2) float64 {
	sum := 0.0
	for i := 2; i < len(loop); i++ {
		sum += loop[i-1].Sub(loop[0]).Cross(loop[i].Sub(loop[0]))
	}
	return sum / 2
}
