package poly

import (
	"math"
	"sync/atomic"

	"github.com/hewn3d/hewn/geom"
)

// Vertex is an exact point.
type Vertex struct {
	// At approximates the point, to nine digits or better.
	At    geom.Vec3
	slack float64 // bounds the vertex's share of the error in Plane.Distance(At)

	planes [3]*Plane // the planes that meet here; nil if At is exact
	exact  atomic.Pointer[integers]
}

// NewVertex returns the vertex exactly at p.
func NewVertex(p geom.Vec3) *Vertex { return &Vertex{At: p, slack: dotError * norm1(p)} }

// IsExact reports whether At is known to be the very point.
func (v *Vertex) IsExact() bool { return v.planes[0] == nil }

// Rounded returns the float64 point nearest to v, so equal vertices give equal results.
func (v *Vertex) Rounded() geom.Vec3 {
	if v.IsExact() {
		return v.At
	}
	return v.integers().point()
}

// worstConditioning is the most by which a vertex found in floating point may magnify errors.
const worstConditioning = 1e5

// Meet returns the vertex of three planes that share exactly one point.
func Meet(p, q, r *Plane) *Vertex {
	if point, ok := plainMeeting(p, q, r); ok {
		return NewVertex(point)
	}
	v := &Vertex{planes: [3]*Plane{p, q, r}}
	columns := [3]geom.Vec3{q.Normal.Cross(r.Normal), r.Normal.Cross(p.Normal), p.Normal.Cross(q.Normal)}
	det := p.Normal.Dot(columns[0])
	// The true inverse of the normals' matrix has these columns over det, up to the errors allowed for.
	least := math.Abs(det) - 16*normalError
	gain := (norm1(columns[0]) + norm1(columns[1]) + norm1(columns[2]) + 64*normalError) / least
	if least <= 0 || gain > worstConditioning {
		v.At = v.Rounded()
		v.slack = (dotError + 2*roundoff) * norm1(v.At)
		return v
	}
	v.At = columns[0].Scale(p.Offset).Add(columns[1].Scale(q.Offset)).Add(columns[2].Scale(r.Offset)).Scale(1 / det)
	for _, plane := range v.planes {
		if plane.axis >= 0 {
			v.At = v.At.With(int(plane.axis), plane.position())
		}
	}
	own, residual := dotError*norm1(v.At), 0.0
	for _, plane := range v.planes {
		residual = max(residual, math.Abs(plane.Distance(v.At))+plane.slack)
	}
	v.slack = own + 1.01*gain*(residual+own)
	return v
}

// plainMeeting finds the meeting without arithmetic where it is a corner of a box or of a mesh.
func plainMeeting(p, q, r *Plane) (point geom.Vec3, ok bool) {
	planes := [3]*Plane{p, q, r}
	if p.axis >= 0 && q.axis >= 0 && r.axis >= 0 {
		for _, plane := range planes {
			point = point.With(int(plane.axis), plane.position())
		}
		return point, true
	}
	for i, plane := range planes {
		if plane.axis >= 0 || !plane.through {
			continue
		}
		for _, point := range &plane.given {
			if planes[(i+1)%3].plainlyHolds(point) && planes[(i+2)%3].plainlyHolds(point) {
				return point, true
			}
		}
		break
	}
	return point, false
}

// Side returns +1 if v is in front of the plane, -1 if behind, and 0 if in it.
func (p *Plane) Side(v *Vertex) int {
	distance, bound := p.Distance(v.At), p.slack+v.slack
	if distance > bound {
		return 1
	}
	if distance < -bound {
		return -1
	}
	return p.closeSide(v)
}

func (p *Plane) closeSide(v *Vertex) int {
	if v.IsExact() {
		return p.PointSide(v.At)
	}
	for _, own := range v.planes {
		if own == p {
			return 0
		}
		if p.axis >= 0 && own.axis == p.axis {
			return sign(p.Distance(geom.Vec3{}.With(int(p.axis), own.position())))
		}
	}
	if p.holdsEdgeOf(v) {
		return 0
	}
	return p.integers().dotSign(v.integers())
}

// holdsEdgeOf reports whether two of the points that define p plainly lie in two of the planes of v.
// Then v is on the line through them, as where a mesh's edge has been cut.
func (p *Plane) holdsEdgeOf(v *Vertex) bool {
	if !p.through {
		return false
	}
	var held [3]uint8
	for i, own := range v.planes {
		for j, point := range &p.given {
			if own.plainlyHolds(point) {
				held[i] |= 1 << j
			}
		}
	}
	several := func(set uint8) bool { return set&(set-1) != 0 }
	return several(held[0]&held[1]) || several(held[1]&held[2]) || several(held[2]&held[0])
}
