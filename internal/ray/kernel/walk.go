package kernel

import (
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/ray/raytree"
	"github.com/hewn3d/hewn/internal/simd"
)

// WalkBlocks is the most blocks whose triangles a walker yields at once.
const WalkBlocks = 8

// Walker takes one ray through a mesh, from neighbour to neighbour, and picks out the triangles that
// it passes within Pad of. It needs one call of the kernel for each leaf that has some.
type Walker struct {
	// The first three lanes of these are the axes. Origin and Dir are in the units of the blocks, with
	// Dir's longest component 1 long. The kernel sets Place when it starts.
	Origin, Dir, Offset [Width]float32
	Place               [Width]int32
	Line                Line
	// Far is the depth at which the ray ends, and Enter that at which it enters the cell Next.
	Far, Enter float32
	Next       raytree.Ref
	Started    uint32
	// Block and End are the range of a leaf's blocks that is still to be culled. First is where the
	// triangles that were yielded last are counted from.
	Block, End, First uint32

	Cells  *raytree.Cell
	Blocks *Block
}

// Start begins a ray that is in the mesh's bounds, with the major axis of Dir.
func (w *Walker) Start(m *Mesh, origin, dir geom.Vec3, major uint32) {
	w.Origin[0], w.Origin[1], w.Origin[2] = float32(origin.X), float32(origin.Y), float32(origin.Z)
	w.Dir[0], w.Dir[1], w.Dir[2] = float32(dir.X), float32(dir.Y), float32(dir.Z)
	*(*[3]float32)(w.Offset[:]) = m.Frame.Offset
	x, y, z := permute(major)
	w.Line.Origin[0], w.Line.Origin[1], w.Line.Origin[2] = w.Origin[x%Width], w.Origin[y%Width], w.Origin[z%Width]
	w.Line.Slope[0], w.Line.Slope[1] = w.Dir[x%Width]*w.Dir[z%Width], w.Dir[y%Width]*w.Dir[z%Width]
	w.Line.Major, w.Next = major, m.Root
	w.Cells, w.Blocks = &m.Cells[0], &m.Blocks[0]
}

// Triangles returns a bit for each of the next triangles, counted from lane 0 of the block First, or 0 at
// the end of the ray. Far may be lowered between calls. set must not be Portable.
func (w *Walker) Triangles(set simd.Set) uint64 {
	if w.Block == w.End && (w.Next == raytree.Outside || w.Enter > w.Far) {
		return 0
	}
	return uint64(walk(set, w))
}

// Cull is the portable test of a walker: it returns a bit for each triangle of up to WalkBlocks blocks.
func (w *Walker) Cull(blocks []Block) (lanes uint64) {
	for i := range blocks {
		lanes |= uint64(w.Line.cull(&blocks[i], Pad)) << (i * Width)
	}
	return lanes
}
