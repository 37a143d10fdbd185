package treeview

import (
	"iter"
	"math"

	"github.com/hewn3d/hewn/bsp"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/octree"
)

// Ramp holds colours as sRGB 0xrrggbb: sand for the finest cells, and through red to blue with each doubling.
var Ramp = [...]uint32{0xeed6a4, 0xf0a85c, 0xde6c52, 0xaa5886, 0x6862ac, 0x468ab8, 0x54b0aa}

// Color returns the colour sRGB 0xrrggbb.
func Color(rgb uint32) material.Color {
	return material.FromSRGB(float64(rgb>>16)/255, float64(rgb>>8&255)/255, float64(rgb&255)/255)
}

// Blocks yields the solid leaves of a region octree, each with its index in [Ramp].
func Blocks(r *octree.Region) iter.Seq2[geom.Box, int] {
	return func(yield func(geom.Box, int) bool) {
		for block := range r.Blocks() {
			if !yield(r.Grid().Box(block.Cell), min(math.Ilogb(float64(block.Size)), len(Ramp)-1)) {
				return
			}
		}
	}
}

// Leaves yields the leaves of a PM octree that are not empty.
func Leaves(tree *octree.PM) iter.Seq2[geom.Box, octree.PMKind] {
	return func(yield func(geom.Box, octree.PMKind) bool) {
		for leaf := range tree.Leaves() {
			if leaf.Kind != octree.PMEmpty && !yield(leaf.Box, leaf.Kind) {
				return
			}
		}
	}
}

// PruneBSP prunes a tree where its cells are smaller than those of an octree of some depth.
func PruneBSP(tree *bsp.Solid, depth int) *bsp.Solid {
	const deepest = 300 // beyond which a cell's volume would underflow
	if tree.IsEmpty() {
		return tree
	}
	side := math.Ldexp(tree.Bounds().Size().MaxAbs(), -min(depth, deepest))
	return tree.Prune(side * side * side)
}

// ShrunkCells yields the solid cells of a tree, each scaled about its middle to part it from the next.
func ShrunkCells(tree *bsp.Solid, scale float64) iter.Seq[bsp.Cell] {
	return func(yield func(bsp.Cell) bool) {
		for cell := range tree.Cells() {
			if !cell.Solid {
				continue
			}
			var middle geom.Vec3
			for _, v := range cell.Vertices {
				middle = middle.Add(v.Scale(1 / float64(len(cell.Vertices))))
			}
			for i, v := range cell.Vertices {
				cell.Vertices[i] = middle.Lerp(v, scale)
			}
			if !yield(cell) {
				return
			}
		}
	}
}
