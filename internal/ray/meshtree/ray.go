package meshtree

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/ray/kernel"
	"github.com/hewn3d/hewn/internal/ray/raytree"
)

// Crossing is where a ray passes through a triangle.
type Crossing struct {
	T        float64
	Triangle int32
	// Winding is +1 if the ray meets the triangle's front, and -1 if its back.
	Winding int32
}

// Nearest returns the first crossing with 0 <= after < T < limit. A triangle's edges count as part of it.
// With anyHit it returns the first one found instead.
func (t *Tree) Nearest(k kernel.Kind, ray geom.Ray, after, limit float64, anyHit bool) (nearest Crossing, ok bool) {
	var s search
	if !s.start(t, k, ray.Origin, ray.Dir, limit) {
		return nearest, false
	}
	for triangle, more := s.next(); more; triangle, more = s.next() {
		if c, hit := s.cross(triangle, true); hit && c.T > after && c.T < s.limit {
			nearest, ok, s.limit = c, true, c.T
			if anyHit {
				break
			}
		}
	}
	return nearest, ok
}

// Crossings appends, in order, every crossing with T > after >= 0. Where the ray meets an edge or a
// vertex, it is taken to pass just beside it, so that the Windings add up as they should.
func (t *Tree) Crossings(k kernel.Kind, ray geom.Ray, after float64, crossings []Crossing) []Crossing {
	var s search
	if !s.start(t, k, ray.Origin, ray.Dir, math.Inf(1)) {
		return crossings
	}
	before := len(crossings)
	for triangle, more := s.next(); more; triangle, more = s.next() {
		if c, hit := s.cross(triangle, false); hit && c.T > after {
			crossings = append(crossings, c)
		}
	}
	found := crossings[before:]
	slices.SortFunc(found, func(a, b Crossing) int { return cmp.Or(cmp.Compare(a.T, b.T), cmp.Compare(a.Triangle, b.Triangle)) })
	return crossings[:before+len(slices.Compact(found))] // a triangle turns up in each of its cells
}

// search yields the triangles near one ray, leaf by leaf.
type search struct {
	tree   *Tree
	kernel kernel.Kind
	walk   raytree.Walk
	line   kernel.Line
	limit  float64

	lanes            uint64 // triangles still to be yielded, from the blocks that start at base
	base, block, end int

	// The ray in float64, permuted as in kernel.Line.
	origin         geom.Vec3
	slopeX, slopeY float64
	tScale         float64
}

func permute(v geom.Vec3, major uint32) geom.Vec3 {
	switch major {
	case 0:
		return geom.V(v.Y, v.Z, v.X)
	case 1:
		return geom.V(v.Z, v.X, v.Y)
	}
	return v
}

func (s *search) start(t *Tree, k kernel.Kind, origin, dir geom.Vec3, limit float64) bool {
	enter, exit := kernel.Inside(&t.Bounds, origin, dir)
	if !(enter <= exit && enter < limit) {
		return false
	}
	s.walk.Start(t.Tree, origin, dir, enter)
	major := uint32(dir.MajorAxis())
	entry := permute(origin.Add(dir.Scale(enter)).Sub(t.center).Scale(t.Scale), major)
	dir = permute(dir, major)
	s.tree, s.kernel, s.limit = t, k, min(limit, exit+tolerance.Sum.Times(exit))
	s.origin, s.slopeX, s.slopeY, s.tScale = permute(origin, major), dir.X/dir.Z, dir.Y/dir.Z, dir.Z
	l := &s.line
	l.Origin[0], l.Origin[1], l.Origin[2] = float32(entry.X), float32(entry.Y), float32(entry.Z)
	l.Slope[0], l.Slope[1], l.Major, l.Margin = float32(s.slopeX), float32(s.slopeY), major, pad
	return true
}

func (s *search) next() (triangle int32, ok bool) {
	for s.lanes == 0 {
		if s.block == s.end {
			if !s.walk.Next(s.limit, raytree.Filled) {
				return 0, false
			}
			s.block, s.end = s.tree.Items(s.walk.Leaf)
		}
		s.base, s.block = s.block, min(s.block+64/kernel.Width, s.end)
		s.lanes = s.kernel.CullLine(&s.line, s.tree.blocks[s.base:s.block])
	}
	lane := bits.TrailingZeros64(s.lanes)
	s.lanes &= s.lanes - 1
	return s.tree.triangles[s.base+lane/kernel.Width][lane%kernel.Width], true
}

// project is kernel.Line.project in float64.
func (s *search) project(p geom.Vec3) geom.Vec3 {
	p = permute(p, s.line.Major).Sub(s.origin)
	return geom.V(p.X-float64(s.slopeX*p.Z), p.Y-float64(s.slopeY*p.Z), p.Z)
}

// cross tests the ray's whole line against a triangle. The signs are exact for the projected corners.
func (s *search) cross(triangle int32, withEdges bool) (Crossing, bool) {
	a, b, c := s.tree.Mesh.Triangle(int(triangle))
	a, b, c = s.project(a), s.project(b), s.project(c)
	u, v, w := area(b, c), area(c, a), area(a, b)
	sum := u + v + w
	if (u < 0 || v < 0 || w < 0) && (u > 0 || v > 0 || w > 0) || sum == 0 {
		return Crossing{}, false
	}
	if !withEdges && (u == 0 && !owns(b, c, sum) || v == 0 && !owns(c, a, sum) || w == 0 && !owns(a, b, sum)) {
		return Crossing{}, false
	}
	crossing := Crossing{T: (a.Z + (v*(b.Z-a.Z)+w*(c.Z-a.Z))/sum) / s.tScale, Triangle: triangle, Winding: 1}
	if (sum > 0) == (s.tScale > 0) {
		crossing.Winding = -1
	}
	return crossing, true
}

// area returns p.X*q.Y - p.Y*q.X within two roundings of its own size, and so with the right sign.
func area(p, q geom.Vec3) float64 {
	product := float64(p.Y * q.X)
	return math.FMA(p.X, q.Y, -product) - math.FMA(p.Y, q.X, -product)
}

// owns reports whether a line exactly on the edge from p to q belongs to a triangle whose area has
// the sign of facing. The line is taken to be moved a little along X, and far less along Y.
func owns(p, q geom.Vec3, facing float64) bool {
	return (p.Y > q.Y || p.Y == q.Y && q.X > p.X) == (facing > 0)
}
