// Package kernel holds the inner loops of ray tracing: portable Go, and the same steps in generated
// AVX2 and AVX-512 assembly that give the same bits.
//
// This is wavefront, or ray-stream, traversal (Wald et al. 2007; Laine et al. 2013). Each step is a loop
// over all the rays that are left, without a branch that depends on any one of them, so nothing is
// mispredicted and cache misses overlap. A round is:
//
//	Descend    take each ray down to its leaf, and list the active rays: those in a filled one
//	Cull       test a leaf's triangles or quadrics, a block at a time, for candidates
//	Intersect  test the candidates exactly, by the watertight method of Woop, Benthin and Wald (2013)
//	Advance    follow the link to the next cell, and compact the stream
//
// Cull fills the vector lanes with triangles or surfaces, and the walking steps fill them with rays.
package kernel

import "github.com/hewn3d/hewn/internal/ray/raytree"

//go:generate go run -C generate -mod=mod -tags purego . -out ../kernel_amd64.s

// WaveSize is the most rays that a wave holds.
const WaveSize = 1024

// room leaves space after the last entry for a whole vector to be stored there. It also keeps the
// arrays from falling on the same cache sets.
const room = WaveSize + 16

// Width is the number of triangles in a Block.
const Width = 8

// Block holds triangles by axis, corner and lane, in 288 bytes. A lane that is not needed holds
// NaN, which no line meets.
type Block [3][3][Width]float32

// Quadrics holds, by coefficient and lane, functions of the position relative to a cell's centre:
// xx, yy, zz, xy, xz, yz, x, y and z, of which the last six count twice, and a constant. A surface is
// where its function is between -1 and 1. It takes 320 bytes, and lanes that are not needed hold NaN.
type Quadrics [10][Width]float32

// Frame tells Launch where a tree stands. A point p is at (p - Center) * Scale in the units of the
// blocks, and Offset further on in the tree's grid.
type Frame struct {
	Center [3]float32
	Scale  float32
	Offset [3]float32
	// Min and Max bound the triangles, in the units of the blocks, with a margin.
	Min, Max [3]float32
	Root     raytree.Ref
}

// Wave is the state of up to WaveSize rays. Distances in it run along each ray's major axis, in the
// units of the blocks.
type Wave struct {
	// Limit is an input: how far each ray looks, in multiples of its direction.
	Limit [room]float32

	// These are indexed by ray. A distance d stands for t = (TNear + d) / TScale. The origin's
	// coordinates and the Slopes of the direction are permuted so that the Major axis comes last.
	TNear, TScale [room]float32
	Origin        [3][room]float32
	Slope         [2][room]float32
	Major         [room]uint32

	// These are indexed by slot, of which there are Count. A slot whose ray is done has the Cell
	// Outside, until the others are compacted. Rays are mirrored as in raytree.Walk.
	Start, Dir, Inverse [3][room]float32
	Place               [3][room]int32
	Cell                [room]raytree.Ref
	// Enter is where the ray came into its cell, and Far where it ends.
	Enter, Far [room]float32
	// Tag is the ray's index, with a bit for each mirrored axis from FlipShift up.
	Tag [room]uint32

	// ClipToCells sets these by slot: where the ray leaves its cell, and the segment that it has in it,
	// From a point relative to the cell's centre and Along a vector. They are not mirrored.
	Exit        [room]float32
	From, Along [3][room]float32

	// Active lists the slots of the rays that are in a filled leaf.
	Active [room]uint32
	// Leaves is scratch for Cull: the first block and number of blocks for each active ray.
	Leaves [room][2]uint32

	// Candidates and Blocks list the blocks in which a ray may meet something. A candidate is
	// the ray's slot, with a bit from LaneShift up for each triangle or surface in question. Bits
	// past Width are for the block after it.
	Candidates, Blocks [room]uint32
	// These list the candidates that were hit: the ray's index plus one, and the rest of a Hit.
	HitRay, HitItem [room]uint32
	HitT            [room]float32

	// These come last, so that the arrays start on cache lines.
	Count, ActiveCount, CandidateCount, HitCount int
	// Culled counts the active rays that Cull has finished, and BlocksCulled the blocks
	// of the next one.
	Culled, BlocksCulled int
	// Remaining is the number of rays still at a branch after descend, or still walking after advance.
	Remaining int
}

// The parts of a Tag.
const (
	FlipShift = 16
	RayMask   = 1<<FlipShift - 1
)

// The parts of a candidate.
const (
	LaneShift = 12
	SlotMask  = 1<<LaneShift - 1
)

// Hit is a crossing of a triangle. A ray may have several, each nearer than the one before.
type Hit struct {
	Ray int32
	T   float32
	// Item is the triangle's block times Width, plus its lane.
	Item uint32
}

// Line is one ray prepared for CullLine, permuted as in Wave.
type Line struct {
	Origin [3]float32
	Slope  [2]float32
	Major  uint32
	// Margin is how far the line may miss a triangle by.
	Margin float32
}

// BoundsError is the share by which a ray's distances to a tree's bounds are widened: eight roundings
// of float32. From far away they are less exact than the margin of the bounds.
const BoundsError = 0x1p-21

// LeastSlope stands in for a direction's zero components, so that no step yields NaN.
const LeastSlope = 0x1p-40
