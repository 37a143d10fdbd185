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
			p, q := triangle.Segment{a[i], a[next[i]]}.NearestPair(triangle.Segment{b[j], b[next[j]]})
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

func placed(t triangle.Triangle, by *geom.Transform) triangle.Triangle {
	return triangle.Triangle{by.Point(t[0]), by.Point(t[1]), by.Point(t[2])}
}
