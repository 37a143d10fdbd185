package model

import (
	"context"
	"errors"
	"fmt"

	"github.com/hewn3d/hewn/bsp"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/treeview"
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
	red, amber, green, grey = figure.Hex(0xe0402f), figure.Hex(0xf59e1b), figure.Hex(0x1fa971), figure.Hex(0x7c8694)

	errTooDeep = errors.New("there are too many cells to draw at this depth; press [ for fewer")
)

// ramp returns one of the inks that run from small cells to large.
func ramp(step int) figure.Ink { return figure.Hex(treeview.Ramp[step]) }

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
	legend := []Key{{green, "Leaf of 1 to 4 items"}, {amber, "Leaf of 5 to 16"}, {red, "Leaf of more"}, {ramp(4), "Divided further"}, {grey.Faded(0.3), "No surface"}}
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

// chooseDepth returns a depth from 1 to deepest, or the usual one for a negative depth.
func chooseDepth(depth, usual, deepest int) int {
	if depth < 0 {
		return usual
	}
	return max(1, min(depth, deepest))
}

func (m *Model) regionOctree(ctx context.Context, time float64, depth int) (*Layer, error) {
	const usual, deepest = 5, 10
	depth = chooseDepth(depth, usual, deepest)
	region, err := csg.ToOctree(ctx, m.bounded(time), csg.OctreeOptions{Depth: depth})
	if err != nil {
		return nil, err
	}
	layer, add := m.blockLayer(depth, deepest)
	largest := 0
	for box, step := range treeview.Blocks(region) {
		largest = max(largest, step)
		if !add(box, ramp(step)) {
			return nil, errTooDeep
		}
	}
	for step := range largest + 1 {
		layer.Legend = append(layer.Legend, Key{ramp(step), fmt.Sprintf("Block of %d³ voxels", 1<<step)})
	}
	layer.Legend[0].Meaning = "One voxel"
	if largest == len(treeview.Ramp)-1 {
		layer.Legend[largest].Meaning += " or more"
	}
	stats := region.Stats()
	layer.Facts = append(treeFacts(stats.Nodes, stats.Leaves, stats.Bytes), Fact{"Volume", fmt.Sprintf("%.5g", region.Volume())})
	return layer, nil
}

func (m *Model) pmOctree(ctx context.Context, time float64, depth int) (*Layer, error) {
	const usual, deepest = 6, 12
	depth = chooseDepth(depth, usual, deepest)
	tree, err := csg.ToPM(ctx, m.bounded(time), m.coarse(), octree.PMOptions{Depth: depth})
	if err != nil {
		return nil, err
	}
	layer, add := m.blockLayer(depth, deepest)
	inks := map[octree.PMKind]figure.Ink{octree.PMFace: ramp(5), octree.PMEdge: ramp(1), octree.PMVertex: red, octree.PMCrowded: ramp(3), octree.PMFull: figure.Hex(0xc9ced6)}
	for box, kind := range treeview.Leaves(tree) {
		if !add(box, inks[kind]) {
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
	depth = chooseDepth(depth, deepest, deepest)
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
		tree = treeview.PruneBSP(tree, depth)
	}
	to, from := m.centered()
	var meshes [len(treeview.Ramp)][]*geom.Mesh
	lines := &figure.Lines{}
	count := 0
	for cell := range treeview.ShrunkCells(tree, 0.97) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		count++
		if count > mostOutlines {
			return nil, errTooDeep
		}
		for i, v := range cell.Vertices {
			cell.Vertices[i] = to.Point(v)
		}
		for _, face := range cell.Faces {
			for k, a := range face {
				if b := face[(k+1)%len(face)]; a < b {
					lines.Add(cell.Vertices[a], cell.Vertices[b], facetInk)
				}
			}
		}
		meshes[count%len(meshes)] = append(meshes[count%len(meshes)], cell.Mesh())
	}
	stats := tree.Stats()
	layer := &Layer{Depth: depth, Deepest: deepest, Legend: []Key{{ramp(2), "Each colour is a convex cell"}}}
	layer.Facts = append(treeFacts(2*stats.Nodes+1, stats.Nodes+1, stats.Bytes), Count("Solid cells", stats.SolidLeaves), Count("Longest path", stats.Depth))
	layer.Strokes = []figure.Stroke{stroke(lines, from, 1, false)}
	for i, cells := range meshes {
		if len(cells) > 0 {
			surface := newSurface(geom.Join(cells...), material.New(ramp(i).Color().Scale(0.8)), true)
			layer.Parts = append(layer.Parts, figure.Part{Placed: figure.Placed[figure.Surface]{Shape: surface, Place: from}})
		}
	}
	return layer, nil
}
