// Package convex finds convex hulls by Quickhull (Barber, Dobkin and Huhdanpaa), and the convex pieces
// whose union is a Minkowski sum.
package convex

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
)

const none = -1

// facet is a triangle of the growing hull.
type facet struct {
	// neighbours[k] lies across the side from corners[k] to the next corner.
	corners, neighbours [3]int32
	// normal is not of unit length. A height along it has a sure sign if it exceeds errorBound.
	normal     geom.Vec3
	errorBound float64
	// outside heads a list of points above the facet, of which farthest is the highest.
	outside, farthest int32
	height            float64
	removed           bool
}

// builder runs Quickhull (Barber, Dobkin and Huhdanpaa) with exact signs. A point in the plane of a
// facet is not above it, so flat and repeated input needs no special case.
type builder struct {
	points []geom.Vec3
	extent geom.Vec3
	facets []facet
	// next links the lists of outside points. fan gives the new facet that starts at a corner of the horizon.
	next, fan                 []int32
	pending, spare            []int32
	visible, created, orphans []int32
}

// Hull returns the boundary of the least convex solid that holds the points, which is exactly convex
// and has only given points as vertices. It has no triangles if the points are flat within rounding.
func Hull(ctx context.Context, points []geom.Vec3) (*geom.Mesh, error) {
	box := geom.BoxOf()
	for _, p := range points {
		if !(p.MaxAbs() <= 1e60) {
			return nil, fmt.Errorf("a hull has the point %v; coordinates must be finite and at most 1e60", p)
		}
		if !box.Contains(p) {
			box = box.Extend(p)
		}
	}
	seed, ok := tetrahedron(points, box)
	if !ok {
		return &geom.Mesh{}, nil
	}
	h := builder{
		points: points, extent: box.Size(), facets: make([]facet, 0, min(2*len(points), 4096)),
		next: make([]int32, len(points)), fan: make([]int32, len(points)),
	}
	a, b, c, d := seed[0], seed[1], seed[2], seed[3]
	for _, f := range [4][2][3]int32{{{a, c, b}, {3, 2, 1}}, {{a, b, d}, {0, 2, 3}}, {{b, c, d}, {0, 3, 1}}, {{c, a, d}, {0, 1, 2}}} {
		h.created = append(h.created, h.newFacet(f[0], f[1]))
	}
	for p := range points {
		h.assign(int32(p))
	}
	for i := 0; len(h.pending) > 0; i++ {
		if i%1024 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if f := h.takePending(); !h.facets[f].removed && h.facets[f].outside != none && !h.grow(f) {
			return nil, fmt.Errorf("a hull of size %v has coordinates too near to zero to compute with", h.extent)
		}
	}
	return h.mesh(), nil
}

// takePending returns the facet to grow from next. At first that is the oldest, so that the hull grows evenly:
// a fine rim opposite a coarse one would be joined to it again for every point. Once few points are left over
// each facet it is the newest, which is still in the processor's cache.
func (h *builder) takePending() (f int32) {
	const fewPoints = 16
	if len(h.facets) < len(h.points)/fewPoints+4*fewPoints {
		f, h.pending = h.pending[0], h.pending[1:]
	} else {
		f, h.pending = h.pending[len(h.pending)-1], h.pending[:len(h.pending)-1]
	}
	return f
}

// tetrahedron picks four points that are far apart, with the last above the other three.
func tetrahedron(points []geom.Vec3, box geom.Box) (corners [4]int32, ok bool) {
	if len(points) < 4 {
		return corners, false
	}
	pick := func(corner int, score func(geom.Vec3) float64) geom.Vec3 {
		best := math.Inf(-1)
		for i, p := range points {
			if s := score(p); s > best || s == best && follows(p, points[corners[corner]]) {
				best, corners[corner] = s, int32(i)
			}
		}
		return points[corners[corner]]
	}
	axis := box.Size().MajorAxis()
	a := pick(0, func(p geom.Vec3) float64 { return p.At(axis) })
	b := pick(1, func(p geom.Vec3) float64 { return p.Sub(a).Dot(p.Sub(a)) })
	c := pick(2, func(p geom.Vec3) float64 { n := b.Sub(a).Cross(p.Sub(a)); return n.Dot(n) })
	normal := b.Sub(a).Cross(c.Sub(a)).Unit()
	d := pick(3, func(p geom.Vec3) float64 { return math.Abs(normal.Dot(p.Sub(a))) })
	side := geom.Orient3D(a, b, c, d)
	if side < 0 {
		corners[1], corners[2] = corners[2], corners[1]
	}
	noise := tolerance.Transform.Times(normal.Abs().Dot(box.Min.Abs().Max(box.Max.Abs())))
	return corners, side != 0 && math.Abs(normal.Dot(d.Sub(a))) > noise
}

// follows orders points by X, Y and Z. Breaking ties with it picks a corner of a flat face.
func follows(p, q geom.Vec3) bool {
	return p.X > q.X || p.X == q.X && (p.Y > q.Y || p.Y == q.Y && p.Z > q.Z)
}

func (h *builder) newFacet(corners, neighbours [3]int32) int32 {
	a := h.points[corners[0]]
	u, v := h.points[corners[1]].Sub(a), h.points[corners[2]].Sub(a)
	f := facet{corners: corners, neighbours: neighbours, normal: u.Cross(v), outside: none}
	// A height is the determinant of geom.Orient3D, whose error is under nine roundings.
	f.errorBound = 16 * tolerance.Roundoff * crossTerms(u, v).Dot(h.extent)
	if n := len(h.spare); n > 0 {
		index := h.spare[n-1]
		h.facets[index], h.spare = f, h.spare[:n-1]
		return index
	}
	if n := len(h.facets); n == cap(h.facets) {
		// A hull has at most two facets for each point, and a few more are held while it grows.
		h.facets = slices.Grow(h.facets, min(7*n, max(2*len(h.points)-n, 0)+n/8+1))
	}
	h.facets = append(h.facets, f)
	return int32(len(h.facets) - 1)
}

// crossTerms returns the cross product with every term taken as positive, which scales its error.
func crossTerms(u, v geom.Vec3) geom.Vec3 {
	u, v = u.Abs(), v.Abs()
	return geom.V(u.Y*v.Z+u.Z*v.Y, u.Z*v.X+u.X*v.Z, u.X*v.Y+u.Y*v.X)
}

// above returns roughly how high point p is over f, and exactly whether it is over it at all.
func (h *builder) above(f *facet, p int32) (float64, bool) {
	a, point := h.points[f.corners[0]], h.points[p]
	height := f.normal.Dot(point.Sub(a))
	if math.Abs(height) > f.errorBound {
		return height, height > 0
	}
	b, c := h.points[f.corners[1]], h.points[f.corners[2]]
	return height, point != a && point != b && point != c && geom.Orient3D(a, b, c, point) > 0
}

// assign hands a point to a new facet that it is above. If there is none, the point is inside for good.
func (h *builder) assign(p int32) {
	for _, index := range h.created {
		f := &h.facets[index]
		height, above := h.above(f, p)
		if !above {
			continue
		}
		if f.outside == none {
			h.pending = append(h.pending, index)
		}
		if f.outside == none || height > f.height || height == f.height && follows(h.points[p], h.points[f.farthest]) {
			f.farthest, f.height = p, height
		}
		h.next[p], f.outside = f.outside, p
		return
	}
}

// grow replaces the facets that are visible from the farthest point of start by a cone to that
// point. It fails only if underflow has spoilt the signs, so that their rim is not one loop.
func (h *builder) grow(start int32) bool {
	eye := h.facets[start].farthest
	h.facets[start].removed = true
	h.visible, h.created, h.orphans = append(h.visible[:0], start), h.created[:0], h.orphans[:0]
	for i := 0; i < len(h.visible); i++ {
		gone := h.facets[h.visible[i]]
		for p := gone.outside; p != none; p = h.next[p] {
			h.orphans = append(h.orphans, p)
		}
		for k, other := range gone.neighbours {
			if h.facets[other].removed {
				continue
			}
			if _, above := h.above(&h.facets[other], eye); above {
				h.facets[other].removed, h.visible = true, append(h.visible, other)
				continue
			}
			from, to := gone.corners[k], gone.corners[(k+1)%3]
			fresh := h.newFacet([3]int32{from, to, eye}, [3]int32{other, none, none})
			for j, corner := range h.facets[other].corners {
				if corner == to {
					h.facets[other].neighbours[j] = fresh
				}
			}
			h.fan[from], h.created = fresh, append(h.created, fresh)
		}
	}
	for _, f := range h.created {
		following := h.fan[h.facets[f].corners[1]]
		if h.facets[following].neighbours[2] != none {
			return false
		}
		h.facets[f].neighbours[1], h.facets[following].neighbours[2] = following, f
	}
	for _, p := range h.orphans {
		h.assign(p)
	}
	h.spare = append(h.spare, h.visible...)
	return true
}

func (h *builder) mesh() *geom.Mesh {
	count := len(h.facets) - len(h.spare)
	m := &geom.Mesh{Vertices: make([]geom.Vec3, 0, count/2+2), Triangles: make([][3]uint32, 0, count)}
	numbers := make([]uint32, len(h.points)) // counting from 1
	for i := range h.facets {
		if h.facets[i].removed {
			continue
		}
		var triangle [3]uint32
		for k, p := range h.facets[i].corners {
			if numbers[p] == 0 {
				m.Vertices = append(m.Vertices, h.points[p])
				numbers[p] = uint32(len(m.Vertices))
			}
			triangle[k] = numbers[p] - 1
		}
		m.Triangles = append(m.Triangles, triangle)
	}
	return m
}
