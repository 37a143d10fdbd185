package rounding

import (
	"context"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/container"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
	"github.com/hewn3d/hewn/internal/geometry/triangle"
	"github.com/hewn3d/hewn/internal/spatial/bvh"
)

const (
	// reach is the number of steps of float32, along each axis, by which a pass may move the surface.
	reach = 8
	// flatFaults is what a flat triangle counts as. It meets nothing, so flattening must never pay.
	flatFaults = 1000
	// mostSweeps bounds the visits to each faulty triangle.
	mostSweeps = 8
	// baseWork and workPerTriangle bound the tests of pairs in a pass. Finding a pair counts as findWork tests.
	baseWork, workPerTriangle, findWork = 10_000_000, 100, 8
)

// untangler is a greedy search for a mesh without faults. It collapses short edges, flips the long edges of
// slivers and moves vertices to nearby values of float32, and keeps each change that leaves fewer faults.
type untangler struct {
	mesh *geom.Mesh
	// stars lists the triangles at each vertex. One that is gone is in none, and is collapsed.
	stars [][]int32
	// strayed is how far the corners at each vertex may be from where they started, along any axis.
	strayed []float64
	// tree holds each triangle's first box, grown by margin. Flips trade parts of triangles, so those that have
	// traded are in a cycle of next, and are found together.
	tree   *bvh.Tree
	scale  bvh.Scale
	margin float64
	next   []int32
	found  []int32
	work   int
}

// untangle mends what it can of some crossings and of all flat triangles, in place, and returns the number of
// triangles that are still at fault. If shaded, it only moves vertices.
func untangle(ctx context.Context, m *geom.Mesh, crossings [][2]int32, shaded bool) (left int, err error) {
	var faulty []int32
	for _, pair := range crossings {
		faulty = append(faulty, pair[:]...)
	}
	for t := range int32(len(m.Triangles)) {
		if face := triangle.FaceOf(m, t); face.IsFlat() {
			faulty = append(faulty, t)
		}
	}
	if len(faulty) == 0 {
		return 0, nil
	}
	u := newUntangler(m)
	if !shaded {
		u.remove(skins(m))
	}
	// The last sweep changes nothing, and so keeps just the triangles that are at fault.
	for sweep, changed := 0, true; changed; sweep++ {
		slices.Sort(faulty)
		suspects := slices.Compact(faulty)
		faulty, changed = nil, false
		for _, t := range suspects {
			if err := ctx.Err(); err != nil {
				return 0, err
			}
			if u.work >= 0 && !u.isFaulty(t) {
				continue
			}
			faulty = append(faulty, t)
			if u.work < 0 || sweep == mostSweeps {
				continue
			}
			if touched := u.improve(t, shaded); touched != nil {
				faulty = append(faulty, touched...)
				changed = true
			}
		}
	}
	if !shaded {
		u.compact()
		halfedge.Remove(m, skins(m))
		u.compact()
	}
	return len(faulty), nil
}

func newUntangler(m *geom.Mesh) *untangler {
	bounds := m.Bounds()
	u := &untangler{
		mesh: m, stars: make([][]int32, len(m.Vertices)), strayed: make([]float64, len(m.Vertices)), next: make([]int32, len(m.Triangles)),
		scale: bvh.ScaleFor(bounds), margin: reach * stepAt(bounds), work: baseWork + workPerTriangle*len(m.Triangles),
	}
	boxes, corners := make([]bvh.Box, len(m.Triangles)), make([]int32, 0, 3*len(m.Triangles))
	for i, t := range m.Triangles {
		boxes[i] = u.scale.Box(geom.BoxOf(m.Triangle(i)).Grow(u.margin))
		corners = append(corners, int32(t[0]), int32(t[1]), int32(t[2]))
		u.next[i] = int32(i)
	}
	u.tree = bvh.New(boxes)
	byVertex := container.Group(corners, len(m.Vertices))
	for v := range u.stars {
		u.stars[v] = slices.Clip(byVertex.At(v))
		for k := range u.stars[v] {
			u.stars[v][k] /= 3
		}
	}
	return u
}

func (u *untangler) isGone(t int32) bool { return halfedge.IsCollapsed(u.mesh.Triangles[t]) }

func (u *untangler) remove(triangles []int32) {
	for _, t := range triangles {
		u.set(t, [3]uint32{})
	}
}

// set gives a triangle other corners.
func (u *untangler) set(t int32, corners [3]uint32) {
	for _, v := range u.mesh.Triangles[t] {
		u.stars[v] = slices.DeleteFunc(u.stars[v], func(s int32) bool { return s == t })
	}
	u.mesh.Triangles[t] = corners
	for k := 0; k < 3 && !u.isGone(t); k++ {
		u.stars[corners[k]] = append(u.stars[corners[k]], t)
	}
}

// compact drops the triangles that are gone, and the vertices that no others use.
func (u *untangler) compact() {
	var gone []int32
	for t := range int32(len(u.mesh.Triangles)) {
		if u.isGone(t) {
			gone = append(gone, t)
		}
	}
	halfedge.Remove(u.mesh, gone)
	halfedge.DropUnused(u.mesh, make([]uint32, len(u.mesh.Vertices)))
}

func (u *untangler) boxOf(triangles ...int32) geom.Box {
	box := geom.BoxOf()
	for _, t := range triangles {
		box = box.Union(geom.BoxOf(u.mesh.Triangle(int(t))))
	}
	return box
}

// near returns the triangles that may meet one in a box. The next call overwrites them.
func (u *untangler) near(box geom.Box) []int32 {
	u.found = u.tree.Find(u.found[:0], u.scale.Box(box.Grow(u.margin)))
	for _, first := range u.found {
		for other := u.next[first]; other != first; other = u.next[other] {
			u.found = append(u.found, other)
		}
	}
	slices.Sort(u.found)
	return slices.Compact(u.found)
}

// site is some triangles that are to change, and the pairs in which they may then be at fault.
type site struct {
	triangles []int32
	// faces has one for each of them, which the pairs point to.
	faces  []triangle.Face
	pairs  [][2]*triangle.Face
	faults int
}

// siteOf returns the site of triangles that will each stay near its own box, or if they trade, near the box of all.
func (u *untangler) siteOf(triangles []int32, trade bool) *site {
	s := &site{triangles: slices.Clone(triangles), faces: make([]triangle.Face, len(triangles))}
	around := map[int32]*triangle.Face{}
	for i, t := range triangles {
		around[t] = &s.faces[i]
	}
	for _, t := range triangles {
		box := u.boxOf(t)
		if trade {
			box = u.boxOf(triangles...)
		}
		for _, other := range u.near(box) {
			if around[other] == nil {
				around[other] = new(triangle.FaceOf(u.mesh, other))
			}
			if other > t || !slices.Contains(triangles, other) {
				s.pairs = append(s.pairs, [2]*triangle.Face{around[t], around[other]})
			}
		}
	}
	u.work -= findWork * len(s.pairs)
	s.faults = u.count(s, math.MaxInt)
	return s
}

// count returns the faults at a site, or stops at limit. It brings the pairs at fault to the front, where the next
// count finds them soonest.
func (u *untangler) count(s *site, limit int) (faults int) {
	for i, t := range s.triangles {
		s.faces[i] = triangle.FaceOf(u.mesh, t)
		if s.faces[i].IsFlat() && !u.isGone(t) {
			faults += flatFaults
		}
	}
	for i, front := 0, 0; i < len(s.pairs) && faults < limit; i++ {
		u.work--
		if s.pairs[i][0].Meets(s.pairs[i][1]) {
			s.pairs[i], s.pairs[front] = s.pairs[front], s.pairs[i]
			front++
			faults++
		}
	}
	return faults
}

func (u *untangler) isFaulty(t int32) bool {
	if u.isGone(t) {
		return false
	}
	face, near := triangle.FaceOf(u.mesh, t), u.near(u.boxOf(t))
	u.work -= findWork * len(near)
	return face.IsFlat() || slices.ContainsFunc(near, func(i int32) bool {
		other := triangle.FaceOf(u.mesh, i)
		return i != t && face.Meets(&other)
	})
}

// improve makes the first change at a triangle that helps, and returns the triangles that it touched.
func (u *untangler) improve(t int32, shaded bool) []int32 {
	corners := u.mesh.Triangles[t]
	var sites [3]*site
	for k, v := range corners {
		sites[k] = u.siteOf(u.stars[v], false)
		if !shaded && u.collapse(v, sites[k]) {
			return sites[k].triangles
		}
	}
	for k := 0; k < 3 && !shaded; k++ {
		if touched := u.flip(t, k); touched != nil {
			return touched
		}
	}
	for steps := 1.0; steps < reach; steps *= 2 {
		for k, v := range corners {
			if u.move(v, sites[k], steps) {
				return sites[k].triangles
			}
		}
	}
	return nil
}

// neighbours returns the vertices around v.
func (u *untangler) neighbours(v uint32) (around []uint32) {
	for _, t := range u.stars[v] {
		corners := u.mesh.Triangles[t]
		around = append(around, corners[(slices.Index(corners[:], v)+1)%3])
	}
	return around
}

// collapse tries to merge a vertex into a neighbour that is within reach.
func (u *untangler) collapse(v uint32, s *site) bool {
	m, around := u.mesh, u.neighbours(v)
	room, before := reach*stepAt(u.boxOf(s.triangles...)), halfedge.Gather(m.Triangles, s.triangles)
	for _, w := range around {
		strayed := u.strayed[v] + m.Vertices[w].Sub(m.Vertices[v]).MaxAbs()
		if strayed > room {
			continue
		}
		// The surface stays a manifold if the two have just the neighbours beside their edge in common.
		beyond := u.neighbours(w)
		if len(around)+len(beyond) == 6 || len(slices.DeleteFunc(beyond, func(x uint32) bool { return !slices.Contains(around, x) })) != 2 {
			continue
		}
		after := slices.Clone(before)
		for i := range after {
			after[i][slices.Index(after[i][:], v)] = w
		}
		if u.try(s, after, s.faults+1) {
			u.strayed[w] = max(u.strayed[w], strayed)
			return true
		}
	}
	return false
}

// flip tries to exchange the edge that leaves corner k of a sliver for the other diagonal of its two triangles.
func (u *untangler) flip(t int32, k int) []int32 {
	m, corners := u.mesh, u.mesh.Triangles[t]
	a, b, c := corners[k], corners[(k+1)%3], corners[(k+2)%3]
	height := triangle.Segment{m.Vertices[a], m.Vertices[b]}.Nearest(m.Vertices[c]).Sub(m.Vertices[c]).Len()
	if height > reach*stepAt(u.boxOf(t)) {
		return nil
	}
	other := u.stars[b][slices.Index(u.neighbours(b), a)]
	d := m.Triangles[other][(slices.Index(m.Triangles[other][:], a)+1)%3]
	if c == d || slices.Contains(u.neighbours(c), d) {
		return nil
	}
	s := u.siteOf([]int32{t, other}, true)
	if !u.try(s, [][3]uint32{{c, a, d}, {d, b, c}}, s.faults) {
		return nil
	}
	if len(m.Materials) > 0 {
		m.Materials[t] = m.Materials[other]
	}
	for at := u.next[t]; at != other; at = u.next[at] {
		if at == t {
			u.next[t], u.next[other] = u.next[other], u.next[t]
			break
		}
	}
	return s.triangles
}

// try gives a site's triangles other corners, if that leaves fewer faults than limit.
func (u *untangler) try(s *site, corners [][3]uint32, limit int) bool {
	before := halfedge.Gather(u.mesh.Triangles, s.triangles)
	for i, t := range s.triangles {
		u.mesh.Triangles[t] = corners[i]
	}
	better := u.count(s, limit) < limit
	for i, t := range s.triangles {
		u.mesh.Triangles[t] = before[i]
		if better {
			u.set(t, corners[i])
		}
	}
	return better
}

// move tries a vertex at the 26 places that are so many steps away, and leaves it at the best.
func (u *untangler) move(v uint32, s *site, steps float64) bool {
	at, step := u.mesh.Vertices, stepAt(u.boxOf(s.triangles...))
	start, best, least := at[v], at[v], s.faults
	for i := 0; i < 27 && least > 0; i++ {
		way := func(digit int) float64 { return [3]float64{0, 1, -1}[digit%3] }
		at[v] = round(start.Add(geom.V(way(i), way(i/3), way(i/9)).Scale(steps * step)))
		if i == 0 || u.strayed[v]+at[v].Sub(start).MaxAbs() > reach*step {
			continue
		}
		if faults := u.count(s, least); faults < least {
			best, least = at[v], faults
		}
	}
	at[v] = best
	u.strayed[v] += best.Sub(start).MaxAbs()
	return best != start
}
