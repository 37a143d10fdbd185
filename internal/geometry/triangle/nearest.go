// Package triangle answers questions about one triangle: its nearest point, whether it touches a box (by
// separating axes, after Akenine-Möller), what is left of it behind a plane (Sutherland and Hodgman), and
// what it adds to the winding number of a point.
package triangle

import (
	"math"

	"github.com/hewn3d/hewn/geom"
)

// Segment is the points between two ends, which may be the same.
type Segment [2]geom.Vec3

// Triangle is the points between three corners, which may be in line.
type Triangle [3]geom.Vec3

// Of returns triangle i of a mesh.
func Of(m *geom.Mesh, i int) Triangle {
	t := &m.Triangles[i]
	return Triangle{m.Vertices[t[0]], m.Vertices[t[1]], m.Vertices[t[2]]}
}

// Nearest returns the point of s that is nearest to p.
func (s Segment) Nearest(p geom.Vec3) geom.Vec3 { return nearestBetween(s[0], s[1], p) }

// NearestPair returns a point of each segment, as near to each other as any.
func (s Segment) NearestPair(other Segment) (p, q geom.Vec3) {
	first, second := s[1].Sub(s[0]), other[1].Sub(other[0])
	across := second.Cross(first).Cross(second)
	p = s[0] // or the point nearest to the other's line, unless they are parallel
	if share := other[0].Sub(s[0]).Dot(across) / first.Dot(across); share >= 1 {
		p = s[1]
	} else if share > 0 {
		p = s[0].Add(first.Scale(share))
	}
	q = other.Nearest(p)
	return s.Nearest(q), q
}

func nearestBetween(from, to, p geom.Vec3) geom.Vec3 {
	along := to.Sub(from)
	switch share, whole := p.Sub(from).Dot(along), along.Dot(along); {
	case share <= 0:
		return from
	case share >= whole:
		return to
	default:
		return from.Add(along.Scale(share / whole))
	}
}

func (t *Triangle) edge(i int) Segment { return Segment{t[i], t[(i+1)%3]} }

// Normal returns a vector square to t, twice its area long, on the side from which it runs counter-clockwise.
func (t *Triangle) Normal() geom.Vec3 { return t[1].Sub(t[0]).Cross(t[2].Sub(t[0])) }

// Nearest returns the point of t that is nearest to p.
func (t *Triangle) Nearest(p geom.Vec3) geom.Vec3 {
	normal := t.Normal()
	nearest, least := p, math.Inf(1)
	for i, next := range [3]int{1, 2, 0} {
		if from, to := t[i], t[next]; to.Sub(from).Cross(p.Sub(from)).Dot(normal) <= 0 {
			q := nearestBetween(from, to, p)
			if gap := p.Sub(q); gap.Dot(gap) < least {
				nearest, least = q, gap.Dot(gap)
			}
		}
	}
	if math.IsInf(least, 1) {
		return p.Sub(normal.Scale(p.Sub(t[0]).Dot(normal) / normal.Dot(normal)))
	}
	return nearest
}

// NearestPair returns a point of t and a point of s that are as near as any.
func (t *Triangle) NearestPair(s Segment) (onTriangle, onSegment geom.Vec3) {
	onTriangle, onSegment = t.Nearest(s[0]), s[0]
	if s[0] == s[1] {
		return onTriangle, onSegment
	}
	least := onSegment.Sub(onTriangle).Len()
	try := func(p, q geom.Vec3) {
		if distance := q.Sub(p).Len(); distance < least {
			onTriangle, onSegment, least = p, q, distance
		}
	}
	try(t.Nearest(s[1]), s[1])
	normal, along := t.Normal(), s[1].Sub(s[0])
	if share := t[0].Sub(s[0]).Dot(normal) / along.Dot(normal); share > 0 && share < 1 {
		crossing := s[0].Add(along.Scale(share))
		try(t.Nearest(crossing), crossing)
	}
	for i := range t {
		try(t.edge(i).NearestPair(s))
	}
	return onTriangle, onSegment
}

// Centroid returns the mean of the corners.
func (t *Triangle) Centroid() geom.Vec3 { return t[0].Add(t[1]).Add(t[2]).Scale(1.0 / 3) }
