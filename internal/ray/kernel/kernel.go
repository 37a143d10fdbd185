// Package kernel holds the inner loops of ray tracing: in assembly for AVX2, AVX-512 and NEON, generated
// from one description, and in portable Go. All find the same hits, to the bit.
//
// A batch of rays is launched into a tree's frame, and then goes through it in one of two ways.
//
//	packet.go    Sixteen rays that go the same way share a bounding beam, and sixteen beams share one
//	             descent of the octree (Reshetov et al. 2005; Wald et al. 2006). A leaf's triangles are
//	             culled against each beam, and the rest are tested against all its rays at once.
//	wave.go      Other rays walk from neighbour to neighbour as a stream. Each step is a loop over all
//	             that are left, without a branch that depends on any one of them, so nothing is
//	             mispredicted and cache misses overlap.
//
// Either way a ray meets a triangle by the watertight test of Woop, Benthin and Wald (2013), in
// triangle.go, and its hit is the nearest of those, or of equally near ones that with the lowest index.
// So a hit does not depend on the other rays.
//
// walk.go takes a single ray through a tree.
package kernel

import "github.com/hewn3d/hewn/internal/ray/raytree"

//go:generate go run -tags purego ./generate

// Width is the number of triangles in a Block.
const Width = 8

// Block holds triangles by axis, corner and lane, in 288 bytes. A lane that is not needed holds
// NaN, which no line meets.
type Block [3][3][Width]float32

// Indices holds the index in its mesh of each triangle of a Block, or -1.
type Indices [Width]int32

// Quadrics holds, by coefficient and lane, functions of the position relative to a cell's centre:
// xx, yy, zz, xy, xz, yz, x, y and z, of which the last six count twice, and a constant. A surface is
// where its function is between -1 and 1. It takes 320 bytes. Lanes that are not needed come last, and
// their constant has the bits Unused.
type Quadrics [10][Width]float32

// Unused is a NaN.
const Unused = 0x7fc00000

// Frame tells where a tree stands. A point p is at (p - Center) * Scale in the units of the blocks,
// and Offset further on in the tree's grid.
type Frame struct {
	Center [3]float32
	Scale  float32
	Offset [3]float32
	// Min and Max bound the tree's content, in the units of the blocks, with a margin.
	Min, Max [3]float32
}

// Mesh is the octree of a mesh, as the kernels see it.
type Mesh struct {
	*raytree.Tree
	Frame Frame
	// Blocks and Indices are the items of the leaves. Each ends with a spare one.
	Blocks  []Block
	Indices []Indices
}

// Pad is how far, in grid units, a triangle may be from a cell and still be listed in it. A float32
// below raytree.Size is rounded by at most 1/32 unit, so it covers many roundings.
const Pad = 2

// BoundsError is the share by which a ray's distances to a tree's bounds are widened: eight roundings
// of float32. From far away they are less exact than the margin of the bounds.
const BoundsError = 0x1p-21

// LeastSlope stands in for a direction's zero components, so that no step yields NaN.
const LeastSlope = 0x1p-40

// permutations lists the axes in the order that puts each major axis last.
var permutations = [4][3]uint32{{1, 2, 0}, {2, 0, 1}, {0, 1, 2}}
