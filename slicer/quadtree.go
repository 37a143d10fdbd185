package slicer

import (
	"context"
	"errors"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/planar"
	"github.com/hewn3d/hewn/quadtree"
)

// Quadtree returns the PM quadtree of a section's outline, as a map in which the section has the label 1.
func Quadtree(ctx context.Context, section planar.Region, options quadtree.PMOptions) (*quadtree.PM, error) {
	if section.IsEmpty() {
		return nil, errors.New("the section is empty")
	}
	var segments []quadtree.Segment
	for _, loop := range section.Loops() {
		for i, p := range loop {
			segments = append(segments, quadtree.Segment{A: p, B: loop[(i+1)%len(loop)], Left: 1})
		}
	}
	bounds := section.Bounds()
	half := max(bounds.Size().X, bounds.Size().Y) * 17 / 32 // a margin keeps outlines off the root's sides
	root := geom.RectOf(bounds.Center().Sub(geom.V2(half, half)), bounds.Center().Add(geom.V2(half, half)))
	return quadtree.NewPM(ctx, root, segments, options)
}
