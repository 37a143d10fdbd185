package brep

import (
	"cmp"
	"context"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/container"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/spatial/bvh"
	"github.com/hewn3d/hewn/planar"
)

// close tries one remedy after another, the mildest first, until every halfedge has a twin.
func (r *repair) close(ctx context.Context) (pairs halfedge.Pairing, err error) {
	m := &r.mesh
	size := m.Bounds().Size().Len()
	for _, remedy := range []func(){
		r.weld,
		func() { r.weldRims(pairs, cmp.Or(r.options.Weld, tolerance.Typed*size)) },
		r.dropRepeats,
		r.reorient,
		func() { r.fill(pairs, cmp.Or(r.options.Hole, 0.1*size), cmp.Or(r.options.Weld, tolerance.Typed*size)) },
	} {
		if err := ctx.Err(); err != nil {
			return pairs, err
		}
		remedy()
		pairs = halfedge.Pair(m.Triangles, len(m.Vertices))
		if pairs.Open == 0 {
			return pairs, nil
		}
	}
	return pairs, openError(m, pairs)
}

// weld joins equal vertices, and drops the triangles that then repeat a corner.
func (r *repair) weld() {
	before := usedVertices(&r.mesh)
	r.mesh = *r.mesh.Weld()
	r.Welded += before - len(r.mesh.Vertices)
	r.drop(func(i int) bool {
		t := r.mesh.Triangles[i]
		return halfedge.IsCollapsed(t)
	})
}

func (r *repair) drop(unwanted func(triangle int) bool) {
	kept := make([]int32, 0, len(r.mesh.Triangles))
	for i := range r.mesh.Triangles {
		if !unwanted(i) {
			kept = append(kept, int32(i))
		}
	}
	if len(kept) < len(r.mesh.Triangles) {
		r.Dropped += len(r.mesh.Triangles) - len(kept)
		r.mesh = *pick(&r.mesh, kept)
	}
}

// weldRims joins the ends of open edges that are within reach of each other.
func (r *repair) weldRims(pairs halfedge.Pairing, reach float64) {
	if reach < 0 {
		return
	}
	m := &r.mesh
	var rim []uint32
	for h, twin := range pairs.Twins {
		if twin == halfedge.None {
			rim = append(rim, halfedge.From(m.Triangles, int32(h)))
		}
	}
	slices.Sort(rim)
	rim = slices.Compact(rim)
	scale, boxes := bvh.ScaleFor(m.Bounds().Grow(reach)), make([]bvh.Box, len(rim))
	for i, v := range rim {
		boxes[i] = scale.Box(geom.BoxOf(m.Vertices[v]))
	}
	tree, welded := bvh.New(boxes), make([]bool, len(rim))
	var near []int32
	for i, v := range rim {
		if welded[i] {
			continue
		}
		near = tree.Find(near[:0], scale.Box(geom.BoxOf(m.Vertices[v]).Grow(reach)))
		for _, j := range near {
			if !welded[j] && m.Vertices[rim[j]].Sub(m.Vertices[v]).Len() <= reach {
				m.Vertices[rim[j]], welded[j] = m.Vertices[v], true
			}
		}
	}
	r.weld()
}

// dropRepeats drops every triangle that has the same corners, in the same order, as an earlier one.
func (r *repair) dropRepeats() {
	seen := make(map[[3]uint32]bool, len(r.mesh.Triangles))
	r.drop(func(i int) bool {
		t := r.mesh.Triangles[i]
		for t[0] > t[1] || t[0] > t[2] {
			t = [3]uint32{t[1], t[2], t[0]}
		}
		repeated := seen[t]
		seen[t] = true
		return repeated
	})
}

// reorient flips the fewest triangles so that those alone on an edge agree.
func (r *repair) reorient() {
	triangles := r.mesh.Triangles
	lows := make([]int32, 3*len(triangles))
	for h := range int32(len(lows)) {
		lows[h] = int32(min(halfedge.From(triangles, h), halfedge.To(triangles, h)))
	}
	high := func(h int32) uint32 { return max(halfedge.From(triangles, h), halfedge.To(triangles, h)) }
	// Members 2t and 2t+1 stand for triangle t as it is and flipped.
	sides := container.NewSets(2 * len(triangles))
	edges := container.Group(lows, len(r.mesh.Vertices))
	for v := range edges.Len() {
		list := edges.At(v)
		slices.SortFunc(list, func(g, h int32) int { return cmp.Compare(high(g), high(h)) })
		for len(list) > 0 {
			n := 1
			for n < len(list) && high(list[n]) == high(list[0]) {
				n++
			}
			if n == 2 {
				a, b := list[0]/3*2, list[1]/3*2
				if halfedge.From(triangles, list[0]) == halfedge.From(triangles, list[1]) {
					b++
				}
				sides.Join(a, b)
				sides.Join(a^1, b^1)
			}
			list = list[n:]
		}
	}
	votes := make([]int32, len(sides))
	for t := range int32(len(triangles)) {
		votes[sides.Find(2*t)]++
	}
	for t := range int32(len(triangles)) {
		if as, over := sides.Find(2*t), sides.Find(2*t+1); cmp.Or(cmp.Compare(votes[as], votes[over]), cmp.Compare(over, as)) < 0 {
			r.flip(t)
		}
	}
}

// fill closes the holes that are at most width across, and the cracks that are no wider than gap.
func (r *repair) fill(pairs halfedge.Pairing, width, gap float64) {
	m := &r.mesh
	arriving := map[uint32][]int32{}
	for h, twin := range pairs.Twins {
		if twin == halfedge.None {
			to := halfedge.To(m.Triangles, int32(h))
			arriving[to] = append(arriving[to], int32(h))
		}
	}
	// A hole runs against the open edges. The walk cuts off a loop whenever it meets its own path.
	for h, twin := range pairs.Twins {
		if twin != halfedge.None {
			continue
		}
		v := halfedge.To(m.Triangles, int32(h))
		path, place := []uint32{v}, map[uint32]int{v: 0}
		for len(arriving[v]) > 0 {
			edge := arriving[v][0]
			arriving[v], v = arriving[v][1:], halfedge.From(m.Triangles, edge)
			i, met := place[v]
			if !met {
				place[v], path = len(path), append(path, v)
				continue
			}
			r.fillLoop(path[i:], edge/3, width, gap)
			for _, passed := range path[i+1:] {
				delete(place, passed)
			}
			path = path[:i+1]
		}
	}
}

func (r *repair) fillLoop(loop []uint32, beside int32, width, gap float64) {
	m := &r.mesh
	patch := geom.Mesh{Vertices: m.Vertices, Triangles: planar.TriangulateFace(nil, m.Vertices, loop)}
	box := geom.BoxOf()
	for _, v := range loop {
		box = box.Extend(m.Vertices[v])
	}
	if size := box.Size().Len(); size > width && patch.Area() > max(gap, 0)*size {
		return
	}
	r.Filled++
	m.Triangles = append(m.Triangles, patch.Triangles...)
	m.Materials = padded(m.Materials, len(m.Triangles), m.Material(int(beside)))
	m.Normals, m.UVs = padded(m.Normals, len(m.Triangles), [3]geom.Vec3{}), padded(m.UVs, len(m.Triangles), [3]geom.Vec2{})
}

// padded lengthens an optional attribute to n triangles.
func padded[T any](values []T, n int, value T) []T {
	for len(values) > 0 && len(values) < n {
		values = append(values, value)
	}
	return values
}
