// Package diagram draws the cells of Hewn's trees, as the command "hewn tree" does.
//
// A tree of boxes is drawn as outlined blocks, with the nearest eighth cut away to show those inside.
// Where a cell is coloured by the surfaces in it, it is blue for none, sand on a face, orange on an edge,
// red at a vertex and purple beyond.
package diagram

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"slices"

	"github.com/hewn3d/hewn/bsp"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/memory"
	"github.com/hewn3d/hewn/internal/treeview"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/octree"
	"github.com/hewn3d/hewn/raytrace"
	"github.com/hewn3d/hewn/scene"
)

// Options adjusts a picture of boxes.
type Options struct {
	// Width and Height are in pixels. Zero stands for 1440 by 1080, or keeps that shape.
	Width, Height int
}

func (o Options) draw(ctx context.Context, cells treeview.Cells) (*image.NRGBA, error) {
	const bytesPerPixel = 100 // four samples and the picture
	width := cmp.Or(o.Width, o.Height*4/3, 1440)
	height := cmp.Or(o.Height, (width*3+3)/4)
	if width < 1 || height < 1 {
		return nil, fmt.Errorf("the picture is %d by %d pixels; neither side can be negative", width, height)
	}
	if err := memory.Check("a picture of this size", bytesPerPixel*float64(width)*float64(height)); err != nil {
		return nil, err
	}
	return treeview.Draw(ctx, cells, width, height)
}

// Octree draws the solid leaves of a region octree: sand for single voxels, and through red to blue with
// each doubling.
func Octree(ctx context.Context, tree *octree.Region, options Options) (*image.NRGBA, error) {
	return options.draw(ctx, func(yield func(geom.Box, material.Color) bool) {
		for box, step := range treeview.Blocks(tree) {
			if !yield(box, treeview.Color(treeview.Ramp[step])) {
				return
			}
		}
	})
}

// featureColor returns the colour of a cell by the number of surfaces in it.
func featureColor(surfaces int) material.Color {
	ramp := [...]uint32{0x468ab8, 0xeed6a4, 0xf09e48, 0xd03e3e, 0x7c4ea0}
	return treeview.Color(ramp[min(surfaces, len(ramp)-1)])
}

// PMOctree draws the leaves that are not empty, coloured by their surfaces.
func PMOctree(ctx context.Context, tree *octree.PM, options Options) (*image.NRGBA, error) {
	surfaces := map[octree.PMKind]int{octree.PMFull: 0, octree.PMFace: 1, octree.PMEdge: 2, octree.PMVertex: 3, octree.PMCrowded: 4}
	return options.draw(ctx, func(yield func(geom.Box, material.Color) bool) {
		for box, kind := range treeview.Leaves(tree) {
			if !yield(box, featureColor(surfaces[kind])) {
				return
			}
		}
	})
}

// Bintree draws the leaves of [csg.WalkBintree] that are not empty, coloured by their surfaces. Beyond
// a depth of about 6, they are too fine to see.
func Bintree(ctx context.Context, solid csg.Solid, tree csg.BintreeOptions, options Options) (*image.NRGBA, error) {
	var failure error
	picture, err := options.draw(ctx, func(yield func(geom.Box, material.Color) bool) {
		_, failure = csg.WalkBintree(ctx, solid, tree, func(leaf csg.BintreeLeaf) bool {
			return !leaf.Full && leaf.Active == 0 || yield(leaf.Box, featureColor(leaf.Active))
		})
	})
	return picture, cmp.Or(err, failure)
}

// RayOctree draws a tracer's cells down to a depth: from blue for a leaf with one thing in it to orange
// for a crowded one, and grey where they are divided further.
func RayOctree(ctx context.Context, tracer *raytrace.Tracer, depth int, options Options) (*image.NRGBA, error) {
	const crowded = 16
	return options.draw(ctx, func(yield func(geom.Box, material.Color) bool) {
		for cell := range tracer.Cells(depth) {
			color := material.Gray(0.45)
			if cell.Leaf {
				color = material.RGB(0.15, 0.35, 0.65).Lerp(material.RGB(0.9, 0.35, 0.06), min(1, float64(cell.Items-1)/crowded))
			}
			if (!cell.Leaf || cell.Items > 0) && !yield(cell.Transform.Box(cell.Box).Intersect(tracer.Bounds()), color) {
				return
			}
		}
	})
}

// BSP returns a scene to render of a tree's solid cells, in many colours and slightly apart.
func BSP(tree *bsp.Solid) *scene.Scene {
	var paints []*material.Material
	for _, rgb := range treeview.Ramp {
		paints = append(paints, material.New(treeview.Color(rgb)))
	}
	var meshes []*geom.Mesh
	for cell := range treeview.ShrunkCells(tree, 0.96) {
		mesh := cell.Mesh()
		mesh.Materials = slices.Repeat(paints[len(meshes)%len(paints):][:1], len(mesh.Triangles))
		meshes = append(meshes, mesh)
	}
	return scene.Of(csg.Mesh(geom.Join(meshes...)))
}
