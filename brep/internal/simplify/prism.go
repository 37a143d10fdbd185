package simplify

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
)

// prism is a truncated pyramid around a patch of surface: the points behind five planes.
type prism struct {
	// planes are the three sides, the top and the bottom.
	planes [5]geom.Plane
	// corners are where the sides meet the top and the bottom. Their hull holds the prism, also if the
	// sides meet each other first.
	corners [6]geom.Vec3
	box     geom.Box
}

// prismNormals returns the directions of the faces of the prism over t, whose sides bisect the
// angles to the neighbouring triangles with these normals, but lean by no more than 45 degrees.
func prismNormals(t triangle, neighbors [3]geom.Vec3) (normals [5]geom.Vec3) {
	if t.Normal().Len() <= tolerance.Sliver*max(squared(t[1].Sub(t[0])), squared(t[2].Sub(t[0]))) {
		t, neighbors = triangle{{}, {X: 1}, {Y: 1}}, [3]geom.Vec3{} // a sliver's sides would meet too far away
	}
	up := t.Normal().Unit()
	for k, from := range t {
		outward, neighbor := t[(k+1)%3].Sub(from).Cross(up).Unit(), neighbors[k].Unit()
		lean := neighbor.Dot(outward) / max(1+neighbor.Dot(up), tolerance.Negligible)
		normals[k] = outward.Sub(up.Scale(min(1, max(-1, lean))))
	}
	normals[3], normals[4] = up, up.Neg()
	return normals
}

// fitPrism returns the least prism with these normals around some triangles, with a margin for rounding.
func fitPrism(normals [5]geom.Vec3, m *geom.Mesh, faces []int32) prism {
	p := prism{box: geom.BoxOf()}
	if len(faces) == 0 {
		return p
	}
	for i, normal := range normals {
		p.planes[i] = geom.Plane{Normal: normal, Offset: math.Inf(-1)}
	}
	for _, face := range faces {
		for _, v := range m.Triangles[face] {
			p.box = p.box.Extend(m.Vertices[v])
			for i := range p.planes {
				p.planes[i].Offset = max(p.planes[i].Offset, normals[i].Dot(m.Vertices[v]))
			}
		}
	}
	for i := range p.planes {
		p.planes[i].Offset += tolerance.Clearance.Of(p.box)
	}
	for i := range p.corners {
		a, b, c := p.planes[i%3], p.planes[(i+1)%3], p.planes[3+i/3]
		bc, ca, ab := b.Normal.Cross(c.Normal), c.Normal.Cross(a.Normal), a.Normal.Cross(b.Normal)
		p.corners[i] = bc.Scale(a.Offset).Add(ca.Scale(b.Offset)).Add(ab.Scale(c.Offset)).Scale(1 / a.Normal.Dot(bc))
	}
	return p
}

// isBeyond reports whether all the points are in front of one face of p.
func (p *prism) isBeyond(points []geom.Vec3) bool {
	for _, plane := range &p.planes {
		least := math.Inf(1)
		for _, q := range points {
			least = min(least, plane.Distance(q))
		}
		if least > 0 {
			return true
		}
	}
	return false
}

// mayMeet is false only if p and q are apart.
func (p *prism) mayMeet(q *prism) bool {
	return p.box.Overlaps(q.box) && !p.isBeyond(q.corners[:]) && !q.isBeyond(p.corners[:])
}
