package model

import (
	"cmp"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/internal/spatial/splat"
	"github.com/hewn3d/hewn/viewer/internal/figure"
)

// cloudOf returns the splats of a node about an origin, or nil if it is no point cloud.
func cloudOf(n *graph.Node, style graph.Style) (cloud *figure.Cloud, origin geom.Vec3) {
	source, ok := n.Caster.(*splat.Cloud)
	if !ok {
		return nil, origin
	}
	cloud, origin = &figure.Cloud{Splats: make([]figure.Splat, len(source.Points))}, n.Bounds.Center()
	ink := figure.InkOf(cmp.Or(style.Material, satin).Color)
	for i, p := range source.Points {
		if source.Colors != nil {
			c := source.Colors[i]
			ink = figure.Hex(uint32(c[0])<<16 | uint32(c[1])<<8 | uint32(c[2]))
		}
		cloud.Splats[i] = figure.Splat{At: p.Sub(origin).Array32(), Radius: float32(source.Radii[i]), Normal: source.Normals[i], Ink: ink}
	}
	return cloud, origin
}
