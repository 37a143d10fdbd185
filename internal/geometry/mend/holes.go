package mend

import (
	"cmp"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
	"github.com/hewn3d/hewn/internal/geometry/polygon"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/spatial/bvh"
)

// hole is a loop of open edges, in the order that triangles across it must have.
type hole struct {
	loop   []uint32
	bounds geom.Box
	// normal is that of triangles across it, with twice the area of their greatest shadow as its length.
	normal geom.Vec3
	// beside is a triangle at the rim.
	beside int32
}

// holesOf chains halfedges, of which as many leave each vertex as arrive, into loops that repeat no vertex.
func holesOf(m *geom.Mesh, rim []int32) (holes []hole) {
	arriving := map[uint32][]int32{}
	for _, h := range rim {
		to := halfedge.To(m.Triangles, h)
		arriving[to] = append(arriving[to], h)
	}
	// A hole runs against the open edges. The walk cuts off a loop whenever it meets its own path.
	for _, h := range rim {
		v := halfedge.To(m.Triangles, h)
		path, place := []uint32{v}, map[uint32]int{v: 0}
		for len(arriving[v]) > 0 {
			edge := arriving[v][0]
			arriving[v] = arriving[v][1:]
			v = halfedge.From(m.Triangles, edge)
			i, met := place[v]
			if !met {
				place[v] = len(path)
				path = append(path, v)
				continue
			}
			holes = append(holes, newHole(m.Vertices, slices.Clone(path[i:]), edge/3))
			for _, passed := range path[i+1:] {
				delete(place, passed)
			}
			path = path[:i+1]
		}
	}
	return holes
}

func newHole(at []geom.Vec3, loop []uint32, beside int32) hole {
	h := hole{loop: loop, bounds: geom.BoxOf(), beside: beside}
	for i, v := range loop {
		h.bounds = h.bounds.Extend(at[v])
		h.normal = h.normal.Add(at[v].Sub(at[loop[0]]).Cross(at[loop[(i+1)%len(loop)]].Sub(at[loop[0]])))
	}
	return h
}

// planeShare is the share of a hole's width by which a rim may miss its plane and still count as flat.
const planeShare = 1e-3

// strays returns how far a loop lies from the plane of h at most, or NaN if h has no plane.
func (h *hole) strays(at []geom.Vec3, loop []uint32) (distance float64) {
	for _, v := range loop {
		distance = max(distance, math.Abs(at[v].Sub(at[h.loop[0]]).Dot(h.normal)))
	}
	return distance / h.normal.Len()
}

// lid is the triangles across a hole.
type lid struct {
	hole
	triangles [][3]uint32
	// bend is how far the rim strays from its plane, and flat tells that this is little.
	bend float64
	flat bool
}

// mostCorners is the length of the longest bent rim that gets the triangles of least area, in cubic time.
const mostCorners = 200

// lidsOf spans holes with triangles. A flat hole is spanned together with the islands in it.
func lidsOf(at []geom.Vec3, holes []hole) (lids []lid) {
	slices.SortStableFunc(holes, func(g, h hole) int { return cmp.Compare(h.normal.Len(), g.normal.Len()) })
	all := geom.BoxOf()
	for _, h := range holes {
		all = all.Union(h.bounds)
	}
	scale, boxes := bvh.ScaleFor(all), make([]bvh.Box, len(holes))
	for i, h := range holes {
		boxes[i] = scale.Box(h.bounds)
	}
	tree, spanned := bvh.New(boxes), make([]bool, len(holes))
	for i, h := range holes {
		if spanned[i] {
			continue
		}
		spanned[i] = true
		bend, slack := h.strays(at, h.loop), planeShare*h.bounds.Size().Len()
		l, loops := lid{hole: h, bend: bend, flat: bend < slack}, [][]uint32{h.loop}
		room := h.bounds.Grow(slack)
		for _, j := range tree.Find(nil, scale.Box(room)) {
			island := &holes[j]
			if l.flat && !spanned[j] && island.normal.Dot(h.normal) < 0 && room.Union(island.bounds) == room && h.strays(at, island.loop) < slack {
				loops = append(loops, island.loop)
				spanned[j] = true
			}
		}
		if l.flat || len(h.loop) > mostCorners {
			l.triangles = polygon.TriangulateFace(nil, at, loops)
		} else {
			l.triangles = leastArea(at, h.loop)
		}
		lids = append(lids, l)
	}
	return lids
}

// leastArea returns the triangles of least area across a loop (Barequet and Sharir 1995).
func leastArea(at []geom.Vec3, loop []uint32) (triangles [][3]uint32) {
	// Entry i*n+j is for the corners from i to j, closed by the chord between those two.
	n := len(loop)
	areas, apexes := make([]float64, n*n), make([]int, n*n)
	for span := 2; span < n; span++ {
		for i := range n - span {
			j := i + span
			chord := at[loop[j]].Sub(at[loop[i]])
			for k := i + 1; k < j; k++ {
				own := chord.Cross(at[loop[k]].Sub(at[loop[i]])).Len()
				if own <= tolerance.Typed*chord.Dot(chord) {
					own = chord.Dot(chord) // corners in line would cost nothing
				}
				if area := areas[i*n+k] + areas[k*n+j] + own; k == i+1 || area < areas[i*n+j] {
					areas[i*n+j], apexes[i*n+j] = area, k
				}
			}
		}
	}
	for chords := [][2]int{{0, n - 1}}; len(chords) > 0; chords = chords[1:] {
		if i, j := chords[0][0], chords[0][1]; j > i+1 {
			k := apexes[i*n+j]
			triangles = append(triangles, [3]uint32{loop[i], loop[k], loop[j]})
			chords = append(chords, [2]int{i, k}, [2]int{k, j})
		}
	}
	return triangles
}
