package clash

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/triangle"
)

// nearestPoints returns a point of each triangle, as near to each other as any. As a rule they are on two
// edges, and are known by the third corners, which then lie behind them (Larsen et al. 1999).
func nearestPoints(a, b *triangle.Triangle) (onA, onB geom.Vec3) {
	next := [4]int{1, 2, 0, 1}
	least := math.Inf(1)
	keep := func(p, q geom.Vec3) {
		if gap := q.Sub(p); gap.Dot(gap) < least {
			onA, onB, least = p, q, gap.Dot(gap)
		}
	}
	for i := range 3 {
		for j := range 3 {
			p, q := nearestOnSegments(a[i], a[next[i]], b[j], b[next[j]])
			if gap := q.Sub(p); a[next[i+1]].Sub(p).Dot(gap) <= 0 && b[next[j+1]].Sub(q).Dot(gap) >= 0 {
				return p, q
			}
			keep(p, q)
		}
	}
	for _, side := range [2]struct {
		face, other *triangle.Triangle
		keep        func(onFace, onOther geom.Vec3)
	}{{a, b, keep}, {b, a, func(q, p geom.Vec3) { keep(p, q) }}} {
		normal := side.face.Normal()
		for k, p := range side.other {
			side.keep(side.face.Nearest(p), p)
			q := side.other[next[k]]
			if from, to := normal.Dot(p.Sub(side.face[0])), normal.Dot(q.Sub(side.face[0])); from*to < 0 {
				crossing := p.Lerp(q, from/(from-to))
				side.keep(side.face.Nearest(crossing), crossing)
			}
		}
	}
	return onA, onB
}

// nearestOnSegments returns a point between a and b, and one between c and d, as near to each other as any.
func nearestOnSegments(a, b, c, d geom.Vec3) (p, q geom.Vec3) {
	first, second := b.Sub(a), d.Sub(c)
	across := second.Cross(first).Cross(second)
	p = a // or the point nearest to the other's line, unless they are parallel
	if share := c.Sub(a).Dot(across) / first.Dot(across); share >= 1 {
		p = b
	} else if share > 0 {
		p = a.Add(first.Scale(share))
	}
	q = triangle.Segment{c, d}.Nearest(p)
	return triangle.Segment{a, b}.Nearest(q), q
}

func placed(t triangle.Triangle, by *geom.Transform) triangle.Triangle {
	return triangle.Triangle{by.Point(t[0]), by.Point(t[1]), by.Point(t[2])}
}
