package model

import (
	"context"
	"fmt"
	"strconv"

	"github.com/hewn3d/hewn/viewer/internal/figure"
)

// View is a way to show a model.
type View int

// The views, in the order of their keys.
const (
	Shaded View = iota
	BrepEdges
	RayOctree
	RegionOctree
	PMOctree
	BSPCells
	RayTraced
)

// ViewNames holds the name of each view.
var ViewNames = []string{"Shaded", "B-rep edges", "Ray octree", "Region octree", "PM octree", "BSP cells", "Ray traced"}

// Layer is what a view shows in place of the shaded objects, or with them.
type Layer struct {
	figure.Drawing
	WithObjects bool
	Edges       Edges
	// Depth is how far down its tree the layer goes, and Deepest how far it could. Both are 0 if
	// there is no tree.
	Depth, Deepest int
	Facts          []Fact
	Legend         []Key
}

// Fact is a figure with its name.
type Fact struct{ Name, Value string }

// Key says what a colour means.
type Key struct {
	Ink     figure.Ink
	Meaning string
}

// Count returns a fact that is a whole number, with commas between the thousands.
func Count(name string, n int) Fact {
	digits := strconv.Itoa(n)
	for at := len(digits) - 3; at > 0; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return Fact{name, digits}
}

func treeFacts(nodes, leaves, bytes int) []Fact {
	memory := fmt.Sprintf("%.1f kB", float64(bytes)/1e3)
	if bytes >= 1e6 {
		memory = fmt.Sprintf("%.1f MB", float64(bytes)/1e6)
	}
	return []Fact{Count("Nodes", nodes), Count("Leaves", leaves), {"Memory", memory}}
}

// Layer builds a view of the model at a time. A negative depth chooses one that reads well. The
// shaded and ray-traced views have no layer of their own.
func (m *Model) Layer(ctx context.Context, view View, time float64, depth int) (*Layer, error) {
	switch view {
	case BrepEdges:
		return m.edges(ctx)
	case RayOctree:
		return m.rayOctree(ctx, time, depth)
	case RegionOctree:
		return explainEmpty(m.regionOctree(ctx, time, depth))
	case PMOctree:
		return explainEmpty(m.pmOctree(ctx, time, depth))
	case BSPCells:
		return explainEmpty(m.bspCells(ctx, time, depth))
	}
	return &Layer{WithObjects: true}, nil
}

// explainEmpty shows the objects in place of a tree that has no solid cell, as that of a flat sheet.
func explainEmpty(layer *Layer, err error) (*Layer, error) {
	if err == nil && len(layer.Parts) == 0 && (len(layer.Blocks) == 0 || len(layer.Blocks[0].Shape.All) == 0) {
		layer.WithObjects, layer.Legend = true, []Key{{grey, "No cell is solid"}}
	}
	return layer, err
}
