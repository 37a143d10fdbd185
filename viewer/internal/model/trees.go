package model

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/hewn3d/hewn/bsp"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/octree"
	"github.com/hewn3d/hewn/raytrace"
	"github.com/hewn3d/hewn/viewer/internal/figure"
)

const (
	// mostBlocks and mostOutlines bound the cells that are drawn, so that the window stays lively.
	mostBlocks, mostOutlines = 3_000_000, 200_000
	// legibleOutlines is as many outlined cells as the eye can tell apart.
	legibleOutlines = 2500
	// coarseness is a model's size over the tolerance of its facets in trees, which grow with them.
	coarseness = 250
)

var (
	// ramp runs from small cells to large, as in the pictures of the tree command.
	ramp = []figure.Ink{
		figure.Hex(0xeed6a4), figure.Hex(0xf0a85c), figure.Hex(0xde6c52), figure.Hex(0xaa5886),
		figure.Hex(0x6862ac), figure.Hex(0x468ab8), figure.Hex(0x54b0aa),
	}
	red, amber, green, grey = figure.Hex(0xe0402f), figure.Hex(0xf59e1b), figure.Hex(0x1fa971), figure.Hex(0x7c8694)

	errTooDeep = errors.New("there are too many cells to draw at this depth; press [ for fewer")
)

// centered returns the transforms to and from the frame that layers are drawn in.
func (m *Model) centered() (to, from geom.Transform) {
	return geom.Translate(m.Bounds.Center().Neg()), geom.Translate(m.Bounds.Center())
}

// bounded returns the objects at a time as one solid, without the floors.
func (m *Model) bounded(time float64) csg.Solid {
	endless := map[int]bool{}
	for _, i := range m.instances {
		endless[i.object] = endless[i.object] || i.endless
	}
	var solids []csg.Solid
	for i, solid := range m.Scene.Solids(time) {
		if !endless[i] {
			solids = append(solids, solid)
		}
	}
	return csg.Union(solids...)
}

func (m *Model) coarse() csg.Options {
	return csg.Options{Tolerance: m.Bounds.Size().MaxAbs() / coarseness}
}

func (m *Model) tracer(ctx context.Context, time float64) (*raytrace.Tracer, error) {
	return raytrace.New(ctx, m.Scene.Solids(time), raytrace.Options{})
}

func (m *Model) rayOctree(ctx context.Context, time float64, depth int) (*Layer, error) {
	tracer, err := m.tracer(ctx, time)
	if err != nil {
		return nil, err
	}
	stats := tracer.Stats()
	within := func(depth, most int) bool {
		for range tracer.Cells(depth) {
			most--
			if most < 0 {
				return false
			}
		}
		return true
	}
	if depth < 0 {
		for depth = 0; depth < stats.Depth && within(depth+1, legibleOutlines); {
			depth++
		}
	}
	depth = min(depth, stats.Depth)
	if !within(depth, mostOutlines) {
		return nil, errTooDeep
	}
	legend := []Key{{green, "Leaf of 1 to 4 items"}, {amber, "Leaf of 5 to 16"}, {red, "Leaf of more"}, {ramp[4], "Divided further"}, {grey.Faded(0.3), "No surface"}}
	to, from := m.centered()
	empty, filled := &figure.Lines{}, &figure.Lines{}
	for cell := range tracer.Cells(depth) {
		lines, key := filled, 2
		switch {
		case !cell.Box.IsFinite():
			continue
		case !cell.Leaf:
			key = 3
		case cell.Items == 0:
			lines, key = empty, 4
		case cell.Items <= 4:
			key = 0
		case cell.Items <= 16:
			key = 1
		}
		lines.AddBox(cell.Box, cell.Transform.Then(to), legend[key].Ink)
	}
	layer := &Layer{WithObjects: true, Depth: depth, Deepest: stats.Depth, Facts: treeFacts(stats.Nodes, stats.Leaves, stats.Bytes), Legend: legend}
	layer.Strokes = []figure.Stroke{stroke(empty, from, 1, false), stroke(filled, from, 1.3, false)}
	return layer, nil
}

func stroke(lines *figure.Lines, place geom.Transform, width float64, xray bool) figure.Stroke {
	return figure.Stroke{Placed: figure.Placed[figure.Lines]{Shape: lines, Place: place}, Width: width, XRay: xray}
}

// blockLayer returns a layer and the function that adds a block to it, unless it is full.
func (m *Model) blockLayer(depth, deepest int) (*Layer, func(geom.Box, figure.Ink) bool) {
	blocks, center := &figure.Blocks{}, m.Bounds.Center()
	layer := &Layer{Depth: depth, Deepest: deepest}
	layer.Blocks = []figure.Placed[figure.Blocks]{{Shape: blocks, Place: geom.Translate(center)}}
	return layer, func(box geom.Box, ink figure.Ink) bool {
		blocks.All = append(blocks.All, figure.Block{Min: box.Min.Sub(center).Array32(), Max: box.Max.Sub(center).Array32(), Ink: ink})
		return len(blocks.All) <= mostBlocks
	}
}

// settle returns a depth from 1 to deepest, or the usual one for a negative depth.
func settle(depth, usual, deepest int) int {
	if depth < 0 {
		return usual
	}
	return max(1, min(depth, deepest))
}

func (m *Model) regionOctree(ctx context.Context, time float64, depth int) (*Layer, error) {
	const usual, deepest = 5, 10
	depth = settle(depth, usual, deepest)
	region, err := csg.ToOctree(ctx, m.bounded(time), csg.OctreeOptions{Depth: depth})
	if err != nil {
		return nil, err
	}
	layer, add := m.blockLayer(depth, deepest)
	grid, largest := region.Grid(), 0
	for block := range region.Blocks() {
		if !block.Solid {
			continue
		}
		step := min(math.Ilogb(float64(block.Size)), len(ramp)-1)
		largest = max(largest, step)
		if !add(grid.Box(block.Cell), ramp[step]) {
			return nil, errTooDeep
		}
	}
	for step, ink := range ramp[:largest+1] {
		layer.Legend = append(layer.Legend, Key{ink, fmt.Sprintf("Block of %d³ voxels", 1<<step)})
	}
	layer.Legend[0].Meaning = "One voxel"
	if largest == len(ramp)-1 {
		layer.Legend[largest].Meaning += " or more"
	}
	stats := region.Stats()
	layer.Facts = append(treeFacts(stats.Nodes, stats.Leaves, stats.Bytes), Fact{"Volume", fmt.Sprintf("%.5g", region.Volume())})
	return layer, nil
}

func (m *Model) pmOctree(ctx context.Context, time float64, depth int) (*Layer, error) {
	const usual, deepest = 6, 12
	depth = settle(depth, usual, deepest)
	tree, err := csg.ToPM(ctx, m.bounded(time), m.coarse(), octree.PMOptions{Depth: depth})
	if err != nil {
		return nil, err
	}
	layer, add := m.blockLayer(depth, deepest)
	inks := map[octree.PMKind]figure.Ink{octree.PMFace: ramp[5], octree.PMEdge: ramp[1], octree.PMVertex: red, octree.PMCrowded: ramp[3], octree.PMFull: figure.Hex(0xc9ced6)}
	for leaf := range tree.Leaves() {
		if leaf.Kind != octree.PMEmpty && !add(leaf.Box, inks[leaf.Kind]) {
			return nil, errTooDeep
		}
	}
	stats := tree.Stats()
	if stats.Depth < depth {
		layer.Depth, layer.Deepest = stats.Depth, stats.Depth
	}
	key := func(kind octree.PMKind, name string, n int) Key {
		return Key{inks[kind], name + " leaves: " + Count("", n).Value}
	}
	layer.Facts = treeFacts(stats.Nodes, stats.Leaves, stats.Bytes)
	layer.Legend = []Key{
		key(octree.PMFace, "Face", stats.Faces), key(octree.PMEdge, "Edge", stats.Edges), key(octree.PMVertex, "Vertex", stats.Vertices),
		key(octree.PMCrowded, "Crowded", stats.Crowded), {inks[octree.PMFull], "Inside"},
	}
	return layer, nil
}

// partition is the BSP tree of the model at a time, kept while its depths are stepped through.
type partition struct {
	time float64
	tree *bsp.Solid
}

// bspCells shows the solid cells, shrunk a little to part them. Above the last depth, the tree is
// pruned where cells are smaller than those of an octree of that depth.
func (m *Model) bspCells(ctx context.Context, time float64, depth int) (*Layer, error) {
	const deepest = 8
	depth = settle(depth, deepest, deepest)
	kept := m.partition.Load()
	if kept == nil || kept.time != time {
		tree, err := csg.ToBSP(ctx, m.bounded(time), m.coarse())
		if err != nil {
			return nil, err
		}
		kept = &partition{time, tree}
		m.partition.Store(kept)
	}
	tree := kept.tree
	if depth < deepest {
		tree = tree.Prune(math.Pow(math.Ldexp(tree.Bounds().Size().MaxAbs(), -depth), 3))
	}
	to, from := m.centered()
	meshes, lines, count := make([][]*geom.Mesh, len(ramp)), &figure.Lines{}, 0
	for cell := range tree.Cells() {
		if err := ctx.Err(); err != nil {
			return nil, err
		} else if !cell.Solid {
			continue
		} else {
			count++
			if count > mostOutlines {
				return nil, errTooDeep
			}
		}
		middle := mean(cell.Vertices)
		for i, v := range cell.Vertices {
			cell.Vertices[i] = to.Point(middle.Lerp(v, 0.97))
		}
		for _, face := range cell.Faces {
			for k, a := range face {
				if b := face[(k+1)%len(face)]; a < b {
					lines.Add(cell.Vertices[a], cell.Vertices[b], facetInk)
				}
			}
		}
		meshes[count%len(ramp)] = append(meshes[count%len(ramp)], cell.Mesh())
	}
	stats := tree.Stats()
	layer := &Layer{Depth: depth, Deepest: deepest, Legend: []Key{{ramp[2], "Each colour is a convex cell"}}}
	layer.Facts = append(treeFacts(2*stats.Nodes+1, stats.Nodes+1, stats.Bytes), Count("Solid cells", stats.SolidLeaves), Count("Longest path", stats.Depth))
	layer.Strokes = []figure.Stroke{stroke(lines, from, 1, false)}
	for i, cells := range meshes {
		if len(cells) > 0 {
			surface := newSurface(geom.Join(cells...), material.New(ramp[i].Color().Scale(0.8)), true)
			layer.Parts = append(layer.Parts, figure.Part{Placed: figure.Placed[figure.Surface]{Shape: surface, Place: from}})
		}
	}
	return layer, nil
}
