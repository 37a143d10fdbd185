package boolean

import (
	"math"
	"slices"
	"sort"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/boolean/exact"
	"github.com/hewn3d/hewn/internal/geometry/polygon"
)

// triangulate fills the faces of a piece, whose edges are numbered from first on. The mesh indexes
// s.points, and has materials on request.
func (s *stitching) triangulate(p *piece, first int32, painted bool) *geom.Mesh {
	m := &geom.Mesh{Triangles: make([][3]uint32, 0, len(p.corners)-len(p.faces))}
	splits := s.splits[sort.Search(len(s.splits), func(i int) bool { return s.splits[i].edge >= first }):]
	lengths, edge := p.loops, first
	var names []uint32
	var loops [][]uint32
	for _, f := range p.faces {
		names, loops = names[:0], loops[:0]
		for _, n := range lengths[:f.loops] {
			start := len(names)
			for end := edge + n; edge < end; edge++ {
				if e := s.edges[edge]; e[0] != e[1] {
					names = append(names, e[0])
				}
				for ; len(splits) > 0 && splits[0].edge == edge; splits = splits[1:] {
					names = append(names, splits[0].point)
				}
			}
			if len(names)-start >= 3 {
				loops = append(loops, names[start:])
			}
		}
		lengths = lengths[f.loops:]
		done := len(loops) == 0
		if len(loops) == 1 && len(loops[0]) <= fewCorners {
			m.Triangles, done = clipFattest(m.Triangles, s.points, int(f.x), int(f.y), loops[0])
		}
		if !done {
			at := func(i uint32) geom.Vec2 { return geom.V2(s.points[i][f.x], s.points[i][f.y]) }
			m.Triangles = polygon.Triangulate(m.Triangles, at, loops)
		}
		for painted && len(m.Materials) < len(m.Triangles) {
			m.Materials = append(m.Materials, f.material)
		}
	}
	return m
}

// fewCorners is the size up to which clipFattest is quicker than a sweep.
const fewCorners = 10

// clipFattest fills a small counter-clockwise loop without allocating, by cutting off the fattest
// ear each time. It gives up, and adds nothing, if rounding has left no ear.
func clipFattest(dst [][3]uint32, points []exact.Vec, x, y int, corners []uint32) ([][3]uint32, bool) {
	var room [fewCorners]uint32
	loop, before := append(room[:0], corners...), len(dst)
	for n := len(loop); n >= 3; n-- {
		best, fattest := none, 0.0
		for i := range n {
			last, next := (i+n-1)%n, (i+1)%n
			a, b, c := &points[loop[last]], &points[loop[i]], &points[loop[next]]
			u, v := geom.V2(b[x]-a[x], b[y]-a[y]), geom.V2(c[x]-b[x], c[y]-b[y])
			fatness := u.Cross(v) / (u.Dot(u) + v.Dot(v) + u.Dot(v))
			ear := fatness > fattest
			// A corner that only rounding keeps off the cut would be left in a triangle without area.
			cut := u.Add(v)
			margin := 2 * (math.Abs(cut.X) + math.Abs(cut.Y))
			for k := (next + 1) % n; ear && k != last; k = (k + 1) % n {
				p := &points[loop[k]]
				ear = cut.Cross(geom.V2(p[x]-a[x], p[y]-a[y])) > margin ||
					u.Cross(geom.V2(p[x]-a[x], p[y]-a[y])) < -margin || v.Cross(geom.V2(p[x]-b[x], p[y]-b[y])) < -margin
			}
			if ear {
				best, fattest = i, fatness
			}
		}
		if best == none {
			return dst[:before], false
		}
		dst = append(dst, [3]uint32{loop[(best+n-1)%n], loop[best], loop[(best+1)%n]})
		loop = slices.Delete(loop, best, best+1)
	}
	return dst, true
}
