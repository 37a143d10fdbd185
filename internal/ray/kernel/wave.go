package kernel

import "github.com/hewn3d/hewn/internal/ray/raytree"

// Wave is the state of the rays that walk a tree as a stream. A round of the walk is:
//
//	descend    take each ray down to its leaf
//	listActive list the active rays: those in a filled leaf
//	cull       test a leaf's triangles or quadrics, a block at a time, for candidates
//	intersect  test the candidates exactly
//	advance    follow the link to the next cell
//	compact    close the gaps that finished rays have left
//
// Culling and intersecting fill the vector lanes with triangles or surfaces, and the other steps with rays.
type Wave struct {
	// These are indexed by slot, of which there are Count. A slot whose ray is done has the Cell
	// Outside, until the others are compacted.
	Cell [room]raytree.Ref
	// Tag is the ray's index, with a bit for each mirrored axis from FlipShift up.
	Tag [room]uint32
	// Place is a point of the grid in the cell, as in raytree.Walk.
	Place [3][room]int32
	// Enter is the depth at which the ray came into its cell. The rest are copies from Rays.
	Enter, Far          [room]float32
	Start, Dir, Inverse [3][room]float32

	// clipToCells sets these by slot: where the ray leaves its cell, and the segment that it has in it,
	// From a point relative to the cell's centre and Along a vector. They are not mirrored.
	Exit        [room]float32
	From, Along [3][room]float32

	// Active lists the slots of the rays that are in a filled leaf, and Leaves the first block and the
	// number of blocks for each.
	Active [room]uint32
	Leaves [room][2]uint32

	// Candidates and Blocks list the blocks in which a ray may meet something. A candidate is the ray's
	// slot, with a bit from LaneShift up for each triangle or surface in question. Bits past Width are
	// for the block after it.
	Candidates, Blocks [room]uint32
	// Depths is scratch for the depths of a candidate's triangles.
	Depths [2 * Width]float32

	// These come last, so that the arrays start on cache lines.
	Count, ActiveCount, CandidateCount int
	// Culled counts the active rays that have been culled, and BlocksCulled the blocks of the next one.
	Culled, BlocksCulled int
	_                    [3]int
}

// The parts of a tag and of a candidate.
const (
	RayMask   = 1<<FlipShift - 1
	LaneShift = 12
	SlotMask  = 1<<LaneShift - 1
)

// A step for all the rays costs about a fifth of a whole round. So it is worth a further descent, or
// compacting the slots, if more than this share of them gains a round by it.
const worthwhile = 5

// traceWave walks the rays of some packets, a bit each, and calls test in each round.
func (b *Batch) traceWave(tree *raytree.Tree, packets uint64, test func()) {
	w, cells := &b.wave, &tree.Cells[0]
	enlist(b.Set, w, &b.Rays, int(packets), int(tree.Root))
	w.markEnd()
	for w.Count > 0 {
		// The few that have further to go carry on in the next round.
		for above := w.Count; above*worthwhile > w.Count; {
			above = descend(b.Set, w, cells)
		}
		listActive(b.Set, w, cells)
		w.Culled, w.BlocksCulled = 0, 0
		test()
		if walking := advance(b.Set, w, cells); (w.Count-walking)*worthwhile > w.Count {
			compact(b.Set, w)
			w.markEnd()
		}
	}
}

// markEnd marks the slots after the last one as unused, for the vector that reaches past it.
func (w *Wave) markEnd() { *(*[16]raytree.Ref)(w.Cell[w.Count:]) = [16]raytree.Ref{} }
