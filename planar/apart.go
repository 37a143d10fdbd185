package planar

import (
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/container"
	"github.com/hewn3d/hewn/internal/geometry/polygon"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/spatial/bvh"
)

// Outlines that lie apart need no common overlay, so that many small ones take time in proportion.

// padded returns a box that holds a rectangle and whatever may be taken to touch it.
func padded(r geom.Rect) geom.Box {
	box := geom.Box{Min: r.Min.WithZ(0), Max: r.Max.WithZ(0)}
	return box.Grow(tolerance.Margin.Of(box))
}

// treeOf returns a hierarchy over some boxes, or nil if there are none or they are not finite.
func treeOf(boxes []geom.Box) (*bvh.Tree, bvh.Scale) {
	all := geom.BoxOf()
	for _, box := range boxes {
		all = all.Union(box)
	}
	if len(boxes) == 0 || !all.IsFinite() {
		return nil, bvh.Scale{}
	}
	scale := bvh.ScaleFor(all)
	scaled := make([]bvh.Box, len(boxes))
	for i, box := range boxes {
		scaled[i] = scale.Box(box)
	}
	return bvh.New(scaled), scale
}

// clustersOf gathers the regions whose bounds touch. A crowd, in which that would take long, stays one cluster.
func clustersOf(regions []Region) [][]Region {
	boxes := make([]geom.Box, len(regions))
	for i, r := range regions {
		boxes[i] = padded(r.Bounds())
	}
	tree, _ := treeOf(boxes)
	sets := container.NewSets(len(regions))
	budget := batch * len(regions)
	join := func(i int32, others []int32) bool {
		for _, other := range others {
			sets.Join(i, other)
		}
		budget -= len(others)
		return budget >= 0
	}
	if tree == nil || !bvh.Between(tree, tree).Run(join) {
		return [][]Region{regions}
	}
	groups := container.Group(sets.Number())
	clusters := make([][]Region, groups.Len())
	for i := range clusters {
		for _, member := range groups.At(i) {
			clusters[i] = append(clusters[i], regions[member])
		}
	}
	return clusters
}

func boundsOf(regions []Region) geom.Box {
	bounds := geom.RectOf()
	for _, r := range regions {
		bounds = bounds.Union(r.Bounds())
	}
	return padded(bounds)
}

// sortOut returns the regions of those clusters that come near the boundary of r, and the other clusters that lie inside it.
func (r Region) sortOut(clusters [][]Region) (crossing []Region, inner [][]Region) {
	var edges [][2]geom.Vec2
	var boxes []geom.Box
	for _, loop := range r.loops {
		for i, from := range loop {
			to := loop[(i+1)%len(loop)]
			edges = append(edges, [2]geom.Vec2{from, to})
			boxes = append(boxes, padded(geom.RectOf(from, to)))
		}
	}
	tree, scale := treeOf(boxes)
	if tree == nil {
		return slices.Concat(clusters...), nil
	}
	var near []int32
	for _, cluster := range clusters {
		box := boundsOf(cluster)
		if !box.IsFinite() || len(tree.Find(near[:0], scale.Box(box))) > 0 {
			crossing = append(crossing, cluster...)
			continue
		}
		p := box.Center().XY()
		ray := scale.Box(geom.BoxOf(p.WithZ(0)))
		ray.Max[0] = bvh.Limit
		near = tree.Find(near[:0], ray)
		inside := false
		for _, e := range near {
			from, to := edges[e][0], edges[e][1]
			if rises := to.Y > p.Y; rises != (from.Y > p.Y) && rises == (geom.Orient2D(from, to, p) > 0) {
				inside = !inside
			}
		}
		if inside {
			inner = append(inner, cluster)
		}
	}
	return crossing, inner
}

// inSweepOrder returns the region within some loops, which it orders as an overlay does: each before those inside it.
func inSweepOrder(loops [][]geom.Vec2) Region {
	type entry struct {
		least geom.Vec2
		loop  []geom.Vec2
	}
	entries := make([]entry, len(loops))
	for i, loop := range loops {
		entries[i] = entry{slices.MinFunc(loop, polygon.ComparePoints), loop}
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return polygon.ComparePoints(a.least, b.least) })
	for i, e := range entries {
		loops[i] = e.loop
	}
	return Region{loops}
}
