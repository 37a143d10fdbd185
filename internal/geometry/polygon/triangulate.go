package polygon

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
)

// Triangulate appends to dst triangles that fill the loops, whose entries index the points that at
// returns. Whatever the loops are like, the triangles' sides that do not pair off are exactly the
// loops' edges. If the loops bound a region and no corner lies within an edge, the triangles tile it,
// run the way its outer loops do, and all have area.
func Triangulate(dst [][3]uint32, at func(uint32) geom.Vec2, loops [][]uint32) [][3]uint32 {
	if len(loops) == 1 && len(loops[0]) <= 4 {
		return triangulateSmall(dst, at, loops[0])
	}
	count := 0
	for _, loop := range loops {
		count += len(loop)
	}
	g := Graph{points: make([]geom.Vec2, 0, count), edges: make([]edge, 0, count)}
	names := make([]uint32, 0, count)
	for _, loop := range loops {
		base, n := int32(len(names)), int32(len(loop))
		for i, name := range loop {
			p := at(name)
			if !p.IsFinite() || magnitude(p, p) > largest {
				return clipAll(dst, at, loops)
			}
			g.points, names = append(g.points, p), append(names, name)
			g.edges = append(g.edges, edge{from: base + int32(i), to: base + int32(i+1)%n, weight: 1})
		}
	}
	sorted := g.sortPoints()
	g.arrange(true)
	regular := len(g.points) == count && len(g.edges) == count
	t, ok := g.tile()
	if !ok && (len(loops) > 1 || count > carefulClipLimit) {
		regular = false
		g.nodeInPlace()
		t, ok = g.tile()
	}
	if !ok {
		return clipAll(dst, at, loops)
	}
	t.improve()

	nameOf := make([]uint32, len(g.points))
	for i, v := range sorted {
		nameOf[v] = names[i]
	}
	corners := make([]uint32, len(t.corners))
	for side, v := range t.corners {
		corners[side] = nameOf[v]
	}
	if len(g.points) < count {
		t.nameSectors(corners, loops, sorted)
	}
	for i, winding := range t.windings {
		a, b, c := corners[3*i], corners[3*i+1], corners[3*i+2]
		if winding < 0 {
			b, c, winding = c, b, -winding
		}
		for range winding {
			dst = append(dst, [3]uint32{a, b, c})
		}
	}
	if regular {
		return dst
	}
	return clipAll(dst, at, t.remainder(corners, loops))
}

// nameSectors chooses among corners that coincide: the triangles that fan out from an edge of a
// loop get the index that this edge starts with.
func (t *tiling) nameSectors(corners []uint32, loops [][]uint32, sorted []int32) {
	type ends struct{ from, to uint32 }
	given := make(map[[2]int32]ends, len(sorted))
	for _, loop := range loops {
		for i, name := range loop {
			next := (i + 1) % len(loop)
			given[[2]int32{sorted[i], sorted[next]}] = ends{name, loop[next]}
		}
		sorted = sorted[len(loop):]
	}
	for i, twin := range t.twins {
		if twin != none {
			continue
		}
		side := int32(i)
		from, to := t.corners[side], t.corners[halfedge.Next(side)]
		e, found := given[[2]int32{from, to}]
		if t.windings[side/3] < 0 {
			e, found = given[[2]int32{to, from}]
			e.from = e.to
		}
		for ; found && side != none; side = t.twins[halfedge.Previous(side)] {
			corners[side] = e.from
		}
	}
}

// triangulateSmall handles one loop of up to four corners without allocating.
func triangulateSmall(dst [][3]uint32, at func(uint32) geom.Vec2, loop []uint32) [][3]uint32 {
	if len(loop) < 3 {
		return dst
	}
	if len(loop) == 3 {
		return appendDistinct(dst, loop[0], loop[1], loop[2])
	}
	a, b, c, d := at(loop[0]), at(loop[1]), at(loop[2]), at(loop[3])
	// A diagonal is best if it has the other two corners on opposite sides, and next best if it is short.
	first, second := geom.Orient2D(a, c, b)*geom.Orient2D(a, c, d), geom.Orient2D(b, d, a)*geom.Orient2D(b, d, c)
	if second < first || second == first && d.Sub(b).Len() < c.Sub(a).Len()*(1-float64(tolerance.Clearance)) {
		return appendDistinct(appendDistinct(dst, loop[0], loop[1], loop[3]), loop[1], loop[2], loop[3])
	}
	return appendDistinct(appendDistinct(dst, loop[0], loop[1], loop[2]), loop[0], loop[2], loop[3])
}

func appendDistinct(dst [][3]uint32, a, b, c uint32) [][3]uint32 {
	if a == b || b == c || c == a {
		return dst
	}
	return append(dst, [3]uint32{a, b, c})
}

// TriangulateFace is [Triangulate] for loops in space, seen along the axis that shows most of them.
func TriangulateFace(dst [][3]uint32, vertices []geom.Vec3, loops [][]uint32) [][3]uint32 {
	var normal, widest geom.Vec3
	for _, loop := range loops {
		for i := 2; i < len(loop); i++ {
			origin := vertices[loop[0]]
			area := vertices[loop[i-1]].Sub(origin).Cross(vertices[loop[i]].Sub(origin))
			normal = normal.Add(area)
			if area.Dot(area) > widest.Dot(widest) {
				widest = area
			}
		}
	}
	if normal == (geom.Vec3{}) || math.IsNaN(normal.X) {
		normal = widest
	}
	axis := normal.MajorAxis()
	u, v := (axis+1)%3, (axis+2)%3
	if normal.At(axis) < 0 {
		u, v = v, u
	}
	return Triangulate(dst, func(i uint32) geom.Vec2 { return geom.V2(vertices[i].At(u), vertices[i].At(v)) }, loops)
}
