// Package kernel holds the inner loops of ray tracing: portable Go, and the same steps in generated
// AVX2 and AVX-512 assembly that give the same bits.
//
// Rays go through the octree in waves. Each step is a loop over all the rays that are left, without
// a branch that depends on any one of them, so nothing is mispredicted and cache misses overlap.
// A step fills vector lanes with rays, except the sifts, which fill them with triangles or surfaces.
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

	// These are indexed by ray. A distance d stands for t = (Skipped + d) / Pace. The origin's
	// coordinates and the Slopes of the direction are turned so that the Major axis comes last.
	Skipped, Pace [room]float32
	Origin        [3][room]float32
	Slope         [2][room]float32
	Major         [room]uint32

	// These are indexed by slot, of which there are Count. A slot whose ray is done has the Cell
	// Outside, until the others are packed together. Rays are mirrored as in raytree.Walk.
	Start, Dir, Inverse [3][room]float32
	Place               [3][room]int32
	Cell                [room]raytree.Ref
	// Enter is where the ray came into its cell, and Far where it ends.
	Enter, Far [room]float32
	// Tag is the ray's index, with a bit for each mirrored axis from FlipShift up.
	Tag [room]uint32

	// Measure sets these by slot: where the ray leaves its cell, and the segment that it has in it,
	// From a point relative to the cell's centre and Along a vector. They are not mirrored.
	Exit        [room]float32
	From, Along [3][room]float32

	// Visitors lists the slots of the Visits rays that are in a filled leaf.
	Visitors [room]uint32
	// Leaves is scratch for Sift: the first block and number of blocks for each visitor.
	Leaves [room][2]uint32

	// Candidates and Blocks list the Found blocks in which a ray may meet something. A candidate is
	// the ray's slot, with a bit from LaneShift up for each triangle or surface in question. Bits
	// past Width are for the block after it.
	Candidates, Blocks [room]uint32
	// These list the Confirmed candidates: the ray's index plus one, and the rest of a Hit.
	HitRay, HitItem [room]uint32
	HitT            [room]float32

	// These come last, so that the arrays start on cache lines.
	Count, Visits, Found, Confirmed int
	// Sifted counts the visitors that Sift has finished, and Partial the blocks of the next one.
	Sifted, Partial int
	// Tally is the number of rays still at a branch after descend, or still walking after leave.
	Tally int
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

// Line is one ray prepared for Near, turned as in Wave.
type Line struct {
	Origin [3]float32
	Slope  [2]float32
	Major  uint32
	// Margin is how far the line may miss a triangle by.
	Margin float32
}

// LeastSlope stands in for a direction's zero components, so that no step yields NaN.
const LeastSlope = 0x1p-40
