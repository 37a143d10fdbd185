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
	"github.com/hewn3d/hewn/internal/simd"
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
func (t *Tree) Nearest(set simd.Set, ray geom.Ray, after, limit float64, anyHit bool) (nearest Crossing, ok bool) {
	var s search
	if !s.start(t, set, ray.Origin, ray.Dir, limit) {
		return nearest, false
	}
	for triangle, more := s.next(); more; triangle, more = s.next() {
		if c, hit := s.cross(triangle, true); hit && c.T > after && c.T < s.limit {
			nearest, ok = c, true
			s.shorten(c.T)
			if anyHit {
				break
			}
		}
	}
	return nearest, ok
}

// Crossings appends, in order, every crossing with T > after >= 0. Where the ray meets an edge or a
// vertex, it is taken to pass just beside it, so that the Windings add up as they should.
func (t *Tree) Crossings(set simd.Set, ray geom.Ray, after float64, crossings []Crossing) []Crossing {
	var s search
	if !s.start(t, set, ray.Origin, ray.Dir, math.Inf(1)) {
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
	set    simd.Set
	walker kernel.Walker
	walk   raytree.Walk // in place of the walker's own, for the portable kernel
	limit  float64
	lanes  uint64 // triangles still to be yielded, from the walker's block First

	// The ray in float64, permuted as in kernel.Line. The walker's depth is (t - enter) * depthScale.
	origin                    geom.Vec3
	slopeX, slopeY            float64
	tScale, enter, depthScale float64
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

func (s *search) start(t *Tree, set simd.Set, origin, dir geom.Vec3, limit float64) bool {
	enter, exit := kernel.Inside(&t.Bounds, origin, dir)
	if !(enter <= exit && enter < limit) {
		return false
	}
	major := uint32(dir.MajorAxis())
	along := permute(dir, major)
	inverse := 1 / along.Z
	s.tree, s.set = t, set
	s.origin, s.slopeX, s.slopeY = permute(origin, major), along.X/along.Z, along.Y/along.Z
	s.tScale, s.enter, s.depthScale = along.Z, enter, math.Abs(along.Z)*t.Scale
	s.walker.Start(&t.Mesh, origin.Add(dir.Scale(enter)).Sub(t.reach.Origin).Scale(t.Scale), dir.Scale(math.Abs(inverse)), major)
	exit += tolerance.Sum.Times(exit)
	if exit < limit {
		limit = exit
	}
	s.shorten(limit)
	if set == simd.Portable {
		s.walk.Start(t.Tree, origin, dir, enter)
	}
	return true
}

// shorten ends the ray at a limit.
func (s *search) shorten(limit float64) {
	s.limit = limit
	s.walker.Far = float32((limit - s.enter) * s.depthScale)
}

func (s *search) next() (triangle int32, ok bool) {
	w := &s.walker
	for s.lanes == 0 {
		if s.set != simd.Portable {
			s.lanes = w.Triangles(s.set)
			if s.lanes == 0 {
				return 0, false
			}
			break
		}
		if w.Block == w.End {
			if !s.walk.Next(s.limit, raytree.Filled) {
				return 0, false
			}
			from, to := s.tree.Items(s.walk.Leaf)
			w.Block, w.End = uint32(from), uint32(to)
		}
		w.First, w.Block = w.Block, min(w.Block+kernel.WalkBlocks, w.End)
		s.lanes = w.Cull(s.tree.Blocks[w.First:w.Block])
	}
	lane := uint32(bits.TrailingZeros64(s.lanes))
	s.lanes &= s.lanes - 1
	return s.tree.Indices[w.First+lane/kernel.Width][lane%kernel.Width], true
}

// project is that of kernel.Line.depth, in float64.
func (s *search) project(p geom.Vec3) geom.Vec3 {
	p = permute(p, s.walker.Line.Major).Sub(s.origin)
	return geom.V(p.X-float64(s.slopeX*p.Z), p.Y-float64(s.slopeY*p.Z), p.Z)
}

// cross tests the ray's whole line against a triangle. The signs are exact for the projected corners.
func (s *search) cross(triangle int32, withEdges bool) (Crossing, bool) {
	a, b, c := s.tree.Source.Triangle(int(triangle))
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
