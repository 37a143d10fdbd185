package quadtree

import (
	"math"

	"github.com/hewn3d/hewn/geom"
)

// restrictedPoint is the place of a sample.
type restrictedPoint struct{ x, y int }

// area returns twice the signed area of a triangle.
func (a restrictedPoint) area(b, c restrictedPoint) int64 {
	return int64(b.x-a.x)*int64(c.y-a.y) - int64(b.y-a.y)*int64(c.x-a.x)
}

func (t *Restricted) height(p restrictedPoint) float64 {
	return float64(t.heights.Values[p.y*t.heights.Columns+p.x])
}

// outline returns a cell's middle, and its corners and the middles of its sides, counter-clockwise
// from the least corner and back to it. What lies beyond the grid is moved onto its edge.
func (t *Restricted) outline(c restrictedCell) (center restrictedPoint, ring [9]restrictedPoint) {
	at := func(i, j int) restrictedPoint {
		return restrictedPoint{min((2*c.x+i)<<c.level>>1, t.heights.Columns-1), min((2*c.y+j)<<c.level>>1, t.heights.Rows-1)}
	}
	return at(1, 1), [9]restrictedPoint{at(0, 0), at(1, 0), at(2, 0), at(2, 1), at(2, 2), at(1, 2), at(0, 2), at(0, 1), at(0, 0)}
}

// triangles calls add for each triangle of the surface, counter-clockwise.
func (t *Restricted) triangles(add func(a, b, c restrictedPoint)) {
	for c := range t.allLeaves() {
		center, ring := t.outline(c)
		if c.level == 0 {
			// The smallest cells have no middle. They are cut along the more level diagonal.
			center = ring[0]
			if math.Abs(t.height(ring[0])-t.height(ring[4])) > math.Abs(t.height(ring[2])-t.height(ring[6])) {
				center = ring[2]
			}
		}
		fan := func(from, to restrictedPoint) {
			if center.area(from, to) > 0 {
				add(center, from, to)
			}
		}
		for side := range 4 {
			if from, half, to := ring[2*side], ring[2*side+1], ring[2*side+2]; t.isDivided(c.across(side)) {
				fan(from, half)
				fan(half, to)
			} else {
				fan(from, to)
			}
		}
	}
}

// restrictedSheet adds welded vertices to a mesh.
type restrictedSheet struct {
	mesh   *geom.Mesh
	height func(restrictedPoint) float64
	known  map[[2]int32]uint32
}

func (s restrictedSheet) vertex(p restrictedPoint) uint32 {
	key := [2]int32{int32(p.x), int32(p.y)}
	index, ok := s.known[key]
	if !ok {
		index = uint32(len(s.mesh.Vertices))
		s.known[key], s.mesh.Vertices = index, append(s.mesh.Vertices, geom.V(float64(p.x), float64(p.y), s.height(p)))
	}
	return index
}

// Surface returns the welded triangles of the leaves, facing up. Every vertex is a sample.
func (t *Restricted) Surface() *geom.Mesh { return t.surface().mesh }

func (t *Restricted) surface() restrictedSheet {
	top := restrictedSheet{&geom.Mesh{}, t.height, make(map[[2]int32]uint32, 2*t.leaves)}
	t.triangles(func(a, b, c restrictedPoint) {
		top.mesh.Triangles = append(top.mesh.Triangles, [3]uint32{top.vertex(a), top.vertex(b), top.vertex(c)})
	})
	return top
}

// Block returns the surface closed by upright walls and a level floor, which must lie below every sample.
func (t *Restricted) Block(floor float64) *geom.Mesh {
	top, lastX, lastY := t.surface(), t.heights.Columns-1, t.heights.Rows-1
	mesh := top.mesh
	// The floor is a tree too, as fine as the surface at its rim only. That spares it long slivers.
	under := newRestricted(t.heights, 0)
	under.refine(under.root(), func(c restrictedCell) bool {
		inner := c.x > 0 && c.y > 0 && t.covers(restrictedCell{c.x + 1, c.y + 1, c.level})
		return inner || !t.isDivided(c)
	})
	bottom := restrictedSheet{mesh, func(restrictedPoint) float64 { return floor }, map[[2]int32]uint32{}}
	under.triangles(func(a, b, c restrictedPoint) {
		mesh.Triangles = append(mesh.Triangles, [3]uint32{bottom.vertex(a), bottom.vertex(c), bottom.vertex(b)})
		for _, edge := range [3][2]restrictedPoint{{a, b}, {b, c}, {c, a}} {
			if p, q := edge[0], edge[1]; p.x == q.x && p.x%lastX == 0 || p.y == q.y && p.y%lastY == 0 {
				mesh.Triangles = append(mesh.Triangles,
					[3]uint32{bottom.vertex(p), bottom.vertex(q), top.vertex(q)}, [3]uint32{bottom.vertex(p), top.vertex(q), top.vertex(p)})
			}
		}
	})
	return mesh
}
