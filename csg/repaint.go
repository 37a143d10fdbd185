package csg

import (
	"context"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/internal/spatial/splat"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/octree"
)

// Repaint returns s with m on every part, in place of any material that the part had: also on cut
// faces, a mesh's triangles, voxels and points. Nil leaves s without materials. Labels and crease
// angles stay.
func (s Solid) Repaint(m *material.Material) Solid {
	return solid(unpainter{}.node(graph.Of(s))).WithMaterial(m)
}

// unpainter takes the materials out of a graph. It keeps the sharing, and the nodes that have none.
type unpainter map[*graph.Node]*graph.Node

func (u unpainter) node(n *graph.Node) *graph.Node {
	if u[n] == nil {
		u[n] = u.rebuild(n)
	}
	return u[n]
}

func (u unpainter) rebuild(n *graph.Node) *graph.Node {
	switch {
	case n.Kind == graph.Derived:
		return unpaintDerived(n)
	case n.Mesh != nil && n.Mesh.Materials != nil:
		mesh := *n.Mesh
		mesh.Materials = nil
		return &graph.Node{Kind: n.Kind, Mesh: &mesh, Planes: n.Planes, Bounds: n.Bounds, Count: 1}
	case n.Style.Material != nil:
		style := n.Style
		style.Material = nil
		return graph.WithStyle(u.node(n.Children[0]), style)
	}
	children := make([]*graph.Node, len(n.Children))
	changed := false
	for i, child := range n.Children {
		children[i] = u.node(child)
		changed = changed || children[i] != child
	}
	if !changed {
		return n
	}
	return n.Over(children)
}

func unpaintDerived(n *graph.Node) *graph.Node {
	if voxels, ok := n.Caster.(voxelCaster); ok {
		region := voxels.region.Clone()
		region.Paint(func(geom.Box) octree.Coverage { return octree.CoversAll }, nil)
		return graph.Of(Voxels(region))
	}
	plain := graph.Derive(n.Bounds, func(ctx context.Context, tolerance float64) (*graph.Node, error) {
		result, err := graph.Resolve(ctx, n, tolerance)
		if err != nil {
			return nil, err
		}
		return unpainter{}.node(result), nil
	})
	if cloud, ok := n.Caster.(*splat.Cloud); ok {
		plain.Caster = cloud.Unpainted()
	}
	return plain
}
