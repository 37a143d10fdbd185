package simplify

import (
	"slices"

	"github.com/hewn3d/hewn/geom"
)

// meet reports, exactly, whether two triangles share a point. One of them must have an area.
func meet(t, u *triangle) bool { return edgeMeets(t, u) || edgeMeets(u, t) }

// edgeMeets reports whether an edge of t shares a point with u.
func edgeMeets(t, u *triangle) bool {
	var sides [3]int
	for k, p := range t {
		sides[k] = geom.Orient3D(u[0], u[1], u[2], p)
	}
	for k := range t {
		if next := (k + 1) % 3; pierces(t[k], t[next], sides[k], sides[next], u) {
			return true
		}
	}
	return false
}

// pierces reports whether the segment pq, whose ends are on the given sides of t, shares a point with it.
func pierces(p, q geom.Vec3, sideP, sideQ int, t *triangle) bool {
	if sideP*sideQ > 0 {
		return false
	}
	if sideP != 0 || sideQ != 0 {
		a, b, c := geom.Orient3D(p, q, t[0], t[1]), geom.Orient3D(p, q, t[1], t[2]), geom.Orient3D(p, q, t[2], t[0])
		return min(a, b, c) >= 0 || max(a, b, c) <= 0
	}
	axis := t.Normal().MajorAxis()
	flat := func(v geom.Vec3) geom.Vec2 { return geom.V2(v.At((axis+1)%3), v.At((axis+2)%3)) }
	a, b, corners := flat(p), flat(q), [3]geom.Vec2{flat(t[0]), flat(t[1]), flat(t[2])}
	orientation, sum := geom.Orient2D(corners[0], corners[1], corners[2]), 0
	for k, from := range corners {
		if to := corners[(k+1)%3]; orientation == 0 || geom.Orient2D(from, to, a) == -orientation && geom.Orient2D(from, to, b) == -orientation {
			return false
		}
		sum += geom.Orient2D(a, b, from)
	}
	return sum != 3 && sum != -3
}

// cross reports whether two triangles of one mesh share more than their common corners and edges.
func cross(vertices []geom.Vec3, a, b [3]uint32) bool {
	t, u := triangleOf(vertices, a), triangleOf(vertices, b)
	shared, inA, inB, free := 0, 0, 0, 0
	for k, v := range a {
		if i := slices.Index(b[:], v); i >= 0 {
			shared, inA, inB = shared+1, k, i
		} else {
			free = k
		}
	}
	oppositeMeets := func(t *triangle, corner int, u *triangle) bool {
		p, q := t[(corner+1)%3], t[(corner+2)%3]
		return pierces(p, q, geom.Orient3D(u[0], u[1], u[2], p), geom.Orient3D(u[0], u[1], u[2], q), u)
	}
	switch shared {
	case 0:
		return meet(&t, &u)
	case 1:
		return oppositeMeets(&t, inA, &u) || oppositeMeets(&u, inB, &t)
	}
	return t.Normal().Dot(u.Normal()) < 0 && geom.Orient3D(u[0], u[1], u[2], t[free]) == 0
}
