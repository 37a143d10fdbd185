package main

import (
	"cmp"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/scene"
)

func init() { treeKinds["ray"] = rayTree }

// rayTree reports the ray tracer's octrees, which divide as far as pays. --depth only cuts the picture short.
func rayTree(j *job, c *treeCommand, s *scene.Scene) error {
	tracer, err := j.tracer(s, "")
	if err != nil {
		return err
	}
	stats := tracer.Stats()
	j.treeSize(stats.Nodes, stats.Leaves, stats.Depth, stats.Bytes)
	const drawnDepth, crowded = 6, 16
	return j.drawCells(c.Output, func(yield func(geom.Box, material.Color) bool) {
		for cell := range tracer.Cells(cmp.Or(c.Depth, drawnDepth)) {
			// From blue for a leaf with one thing in it to orange for a crowded one; grey is divided further.
			color := material.RGB(0.15, 0.35, 0.65).Lerp(material.RGB(0.9, 0.35, 0.06), min(1, float64(cell.Items-1)/crowded))
			if !cell.Leaf {
				color = material.Gray(0.45)
			}
			if box := cell.Transform.Box(cell.Box).Intersect(tracer.Bounds()); (!cell.Leaf || cell.Items > 0) && box.IsFinite() && !yield(box, color) {
				return
			}
		}
	})
}
