package boolean

import (
	"math"
	"slices"
	"sort"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/boolean/exact"
	"github.com/hewn3d/hewn/internal/geometry/polygon"
)

// triangulate fills the faces of a batch, whose edges are numbered from first on. The mesh indexes
// s.points, and has materials on request.
func (s *stitching) triangulate(p *faceBatch, first int32, hasMaterials bool) *geom.Mesh {
	m := &geom.Mesh{Triangles: make([][3]uint32, 0, len(p.corners)-len(p.faces))}
	splits := s.splits[sort.Search(len(s.splits), func(i int) bool { return s.splits[i].edge >= first }):]
	lengths := p.loops
	edge := first
	var indices []uint32
	var loops [][]uint32
	for _, f := range p.faces {
		indices, loops = indices[:0], loops[:0]
		for _, n := range lengths[:f.loops] {
			start := len(indices)
			for end := edge + n; edge < end; edge++ {
				if e := s.edges[edge]; e[0] != e[1] {
					indices = append(indices, e[0])
				}
				for ; len(splits) > 0 && splits[0].edge == edge; splits = splits[1:] {
					indices = append(indices, splits[0].point)
				}
			}
			if len(indices)-start >= 3 {
				loops = append(loops, indices[start:])
			}
		}
		lengths = lengths[f.loops:]
		done := len(loops) == 0
		if len(loops) == 1 && len(loops[0]) <= fewCorners {
			m.Triangles, done = clipEars(m.Triangles, s.points, int(f.x), int(f.y), loops[0])
		}
		if !done {
			at := func(i uint32) geom.Vec2 { return geom.V2(s.points[i][f.x], s.points[i][f.y]) }
			m.Triangles = polygon.Triangulate(m.Triangles, at, loops)
		}
		for hasMaterials && len(m.Materials) < len(m.Triangles) {
			m.Materials = append(m.Materials, f.material)
		}
	}
	return m
}

// fewCorners is the size up to which ear clipping is quicker than a sweep line.
const fewCorners = 10

// clipEars fills a small counter-clockwise loop without allocating, by clipping the best-shaped
// ear each time. It gives up, and adds nothing, if rounding has left no ear.
func clipEars(dst [][3]uint32, points []exact.Vec, x, y int, corners []uint32) ([][3]uint32, bool) {
	var room [fewCorners]uint32
	loop := append(room[:0], corners...)
	before := len(dst)
	for n := len(loop); n >= 3; n-- {
		best, bestQuality := none, 0.0
		for i := range n {
			last, next := (i+n-1)%n, (i+1)%n
			a, b, c := &points[loop[last]], &points[loop[i]], &points[loop[next]]
			u, v := geom.V2(b[x]-a[x], b[y]-a[y]), geom.V2(c[x]-b[x], c[y]-b[y])
			quality := u.Cross(v) / (u.Dot(u) + v.Dot(v) + u.Dot(v))
			ear := quality > bestQuality
			// A corner that only rounding keeps off the cut would be left in a triangle without area.
			cut := u.Add(v)
			margin := 2 * (math.Abs(cut.X) + math.Abs(cut.Y))
			for k := (next + 1) % n; ear && k != last; k = (k + 1) % n {
				p := &points[loop[k]]
				ear = cut.Cross(geom.V2(p[x]-a[x], p[y]-a[y])) > margin ||
					u.Cross(geom.V2(p[x]-a[x], p[y]-a[y])) < -margin || v.Cross(geom.V2(p[x]-b[x], p[y]-b[y])) < -margin
			}
			if ear {
				best, bestQuality = i, quality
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
