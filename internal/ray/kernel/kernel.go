package kernel

import (
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/ray/raytree"
)

// Kind is an implementation of the steps.
type Kind uint8

// The kinds, each needing more of the processor than the one before.
const (
	Portable Kind = iota
	AVX2
	AVX512
)

// Best returns the fastest kind that this processor runs. It runs all the kinds before it too.
func Best() Kind { return best }

// String returns the kind's name in lower case.
func (k Kind) String() string { return [...]string{"portable", "avx2", "avx512"}[k] }

// steps is one kind's set of loops.
type steps struct {
	// launch needs n to be a multiple of lanes.
	launch      func(w *Wave, frame *Frame, rays *[6]float32, n int)
	descend     func(w *Wave, cells *raytree.Cell)
	listActive  func(w *Wave, cells *raytree.Cell)
	advance     func(w *Wave, cells *raytree.Cell)
	compact     func(w *Wave)
	clipToCells func(w *Wave)
	cull        func(w *Wave, blocks *Block)
	lanes       int
}

// Launch starts a wave of at most WaveSize rays, each an origin and a direction, whose limits are in
// w.Limit. A ray that is not finite, or has no direction, gets no slot.
func (k Kind) Launch(w *Wave, frame *Frame, rays [][6]float32) {
	w.Count = 0
	w.ActiveCount = 0
	w.Culled = 0
	whole := 0
	if k != Portable {
		s := &vector[k]
		whole = len(rays) / s.lanes * s.lanes
		if whole > 0 {
			s.launch(w, frame, &rays[0], whole)
		}
	}
	launch(w, frame, rays, whole)
	w.markEnd()
}

// markEnd marks the slots after the last one as unused, for the vector that reaches past it.
func (w *Wave) markEnd() { *(*[16]raytree.Ref)(w.Cell[w.Count:]) = [16]raytree.Ref{} }

// A step for all the rays costs about a fifth of a whole round. So it is worth a further descent, or
// compacting the slots, if more than this share of them gains a round by it.
const worthwhile = 5

// Descend brings most rays down to their next leaf, and lists those in a filled one for Cull. The few
// that have further to go carry on in the next round.
func (k Kind) Descend(w *Wave, cells []raytree.Cell) {
	for w.Remaining = w.Count; w.Remaining*worthwhile > w.Count; {
		if k == Portable {
			descend(w, cells)
		} else {
			vector[k].descend(w, &cells[0])
		}
	}
	w.Culled, w.BlocksCulled = 0, 0
	if k == Portable {
		listActive(w, cells)
	} else {
		vector[k].listActive(w, &cells[0])
	}
}

// Cull tests active rays against the blocks of their leaves, until it has finished them or has no
// more room. It reports whether there was any left to test. The blocks must end with a spare one.
func (k Kind) Cull(w *Wave, blocks []Block) bool {
	if w.Culled == w.ActiveCount {
		return false
	}
	if k == Portable {
		cull(w, blocks)
	} else {
		vector[k].cull(w, &blocks[0])
	}
	return true
}

// Intersect tests the candidates again with exact products, which also gives distances that are as good
// for slivers as for other triangles. It appends those that bring their ray's Far closer. With
// anyHit, such a ray stops.
func (k Kind) Intersect(w *Wave, blocks []Block, anyHit bool, hits []Hit) []Hit {
	var stop uint32
	if anyHit {
		stop = 1 << 31 // makes Far negative
	}
	if k == Portable {
		intersect(w, blocks, stop)
	} else {
		intersectVector(w, &blocks[0], stop)
	}
	for i, ray := range w.HitRay[:w.HitCount] {
		hits = append(hits, Hit{int32(ray - 1), w.HitT[i], w.HitItem[i]})
	}
	return hits
}

// ClipToCells finds the segment that each ray has in its cell, for CullQuadrics. Only the vector kinds
// have these two steps, which spare work and do not change results.
func (k Kind) ClipToCells(w *Wave) { vector[k].clipToCells(w) }

// CullQuadrics is Cull for the surfaces of CSG primitives.
func (k Kind) CullQuadrics(w *Wave, blocks []Quadrics) bool {
	if w.Culled == w.ActiveCount {
		return false
	}
	cullQuadricsVector(w, &blocks[0])
	return true
}

// Clip appends to dst the indices of the rays that meet a box between 0 and their limits. Kinds may
// differ on rays that only graze it, or that are not finite.
func (k Kind) Clip(dst []int32, box *geom.Box, rays []geom.Ray, limits []float64) []int32 {
	limits = limits[:len(rays)]
	if k == Portable || len(rays) == 0 {
		for i := range rays {
			if enter, exit := Inside(box, rays[i].Origin, rays[i].Dir); enter <= exit && enter <= limits[i] {
				dst = append(dst, int32(i))
			}
		}
		return dst
	}
	dst = slices.Grow(dst, len(rays)+Width)
	return dst[:len(dst)+clipVector(&dst[:cap(dst)][len(dst)], box, &rays[0], &limits[0], len(rays))]
}

// Advance moves each ray that is at a leaf across the link by which it leaves. It drops those that
// leave the tree or pass their Far.
func (k Kind) Advance(w *Wave, cells []raytree.Cell) {
	if k == Portable {
		advance(w, cells)
		return
	}
	vector[k].advance(w, &cells[0])
	if (w.Count-w.Remaining)*worthwhile > w.Count {
		vector[k].compact(w)
		w.markEnd()
	}
}

// CullLine returns a bit for each triangle of up to 8 blocks whose bounding rectangle, seen along the
// line, holds it within its margin.
func (k Kind) CullLine(line *Line, blocks []Block) uint64 {
	if k == Portable {
		return cullLine(line, blocks)
	}
	return cullLineVector(line, &blocks[0], len(blocks))
}
