package main

import (
	"github.com/hewn3d/hewn/internal/ray/kernel"
	"github.com/hewn3d/hewn/internal/ray/raytree"
	"github.com/hewn3d/hewn/internal/simd/gen"
)

// walk is kernel.Walker.Triangles. It walks as raytree.Walk does, with an axis in each of the first three
// lanes and the ray's end in the fourth, and culls with a triangle in each lane.
func walk(f *gen.Func) {
	w := gen.RecordOf[kernel.Walker](f, "w")
	isAxis := f.HasAny(f.Word(1), f.Words(func(lane int) uint32 { return uint32(min(1, max(0, 3-lane))) }))
	signed := f.Hold(f.At(w.Field("Dir")))
	back := f.Compare(signed, gen.Less, f.Float(0))
	flips := f.Bits(back)
	start := f.Add(f.At(w.Field("Origin")), f.At(w.Field("Offset")))
	start = f.Choose(back, f.Sub(f.Float(raytree.Size), start), start)
	dir := f.Max(f.Abs(signed), f.Float(kernel.LeastSlope))
	inverse := f.Keep(isAxis, f.Div(f.Float(1), dir))
	end := f.Choose(isAxis, f.Float(0), f.Splat(w.Field("Far")))

	place := f.Copy(f.At(w.Field("Place")))
	f.If(f.Load32(w.Field("Started")), gen.Equal, gen.N(0), func() {
		f.Assign(place, f.ToInt(f.Min(f.Max(start, f.Float(0)), f.Float(raytree.Size-1))))
		f.Store32(w.Field("Started"), gen.N(1))
	})
	var masks []uint32 // by shift
	for n := range 32 {
		masks = append(masks, 1<<n-1)
	}
	insides := f.Address(f.Table(masks...))
	cells, ref := f.Load64(w.Field("Cells")), f.Var(f.Load32(w.Field("Next")))
	block, last := f.Var(f.Load32(w.Field("Block"))), f.Var(f.Load32(w.Field("End")))
	cellOf := func(ref gen.Int) gen.Int {
		return f.Advance(cells, f.Both(f.Down(ref, gen.N(raytree.IndexShift-2)), gen.N(-4)), 8)
	}
	cull, finished := f.NewLabel(), f.NewLabel()
	f.JumpIf(block, gen.NotEqual, last, cull)

	f.Repeat(func(step gen.Label) {
		f.JumpIf(ref, gen.Equal, gen.N(0), finished)
		// The bit of each axis that chooses the next octant is shifted into the sign, so that going down
		// waits for nothing but the cells.
		f.If(f.Both(ref, gen.N(int(raytree.Branch))), gen.NotEqual, gen.N(0), func() {
			path := f.Copy(f.LeftBy(place, f.Broadcast(f.Minus(gen.N(32), f.Both(ref, gen.N(int(raytree.ShiftMask)))))))
			f.Repeat(func(down gen.Label) {
				octant := f.Both(f.Flip(f.Signs(path), flips), gen.N(7))
				f.Assign(path, f.AddInt(path, path))
				f.Set(ref, f.Load32(cellOf(ref).Mem().Index(octant, 4)))
				f.JumpIf(f.Both(ref, gen.N(int(raytree.Branch))), gen.NotEqual, gen.N(0), down)
			})
		})

		cell, filled := cellOf(ref), f.Both(ref, gen.N(int(raytree.Filled)))
		top := f.Or(place, f.Splat(insides.Mem().Index(f.Both(ref, gen.N(int(raytree.ShiftMask))), 4)))
		beyond := f.AddInt(top, f.Word(1))
		depths := f.AddProduct(end, f.Sub(f.ToFloat(beyond), start), inverse)
		exit := f.LeastOfFour(depths)
		// A branch for each axis lets the processor fetch the link before it knows the face.
		first := f.Bits(f.Compare(depths, gen.Equal, exit))
		through := f.Copy(f.Word(0))
		linked := f.NewLabel()
		for axis := range 3 {
			f.If(f.Both(first, gen.N(1<<axis)), gen.NotEqual, gen.N(0), func() {
				face := f.Flip(f.Both(f.Down(flips, gen.N(axis)), gen.N(1)), gen.N(2*axis+1))
				f.Set(ref, f.Load32(cell.Mem().Index(face, 4)))
				f.Assign(through, f.Words(func(lane int) uint32 {
					if lane == axis {
						return 1<<31 - 1
					}
					return 0
				}))
				f.Jump(linked)
			})
		}
		f.Set(ref, gen.N(0)) // the ray has ended, or is NaN
		f.Place(linked)
		moved := f.ToInt(f.Min(f.AddProduct(start, exit, dir), f.Float(raytree.Size-1)))
		f.Assign(place, f.MaxInt(f.MinInt(moved, top), f.MaxInt(place, f.And(through, beyond))))
		f.JumpIf(filled, gen.Equal, gen.N(0), step)

		f.StoreFirst(w.Field("Enter"), exit)
		f.Set(block, f.Load32(cell.Mem().Plus(4*raytree.FirstItem)))
		f.Set(last, f.Plus(block, f.Load32(cell.Mem().Plus(4*raytree.ItemCount))))
		f.Place(cull)
		lanes := cullForWalker(f, w, block, last)
		f.If(lanes, gen.NotEqual, gen.N(0), func() {
			f.Store(w.Field("Place"), place)
			f.Store32(w.Field("Next"), ref)
			f.Store32(w.Field("Block"), block)
			f.Store32(w.Field("End"), last)
			f.Return(lanes)
		})
		f.JumpIf(block, gen.NotEqual, last, cull)
		f.Jump(step)
	})
	f.Place(finished)
	f.Return(gen.N(0))
}

// cullForWalker culls up to kernel.WalkBlocks blocks, and moves block on past them.
func cullForWalker(f *gen.Func, w gen.Record, block, last gen.Int) gen.Int {
	line := gen.Part[kernel.Line](w, "Line")
	l, axes := lineOf(f, line, f.Splat), permutedAxes(f, axisOffsets(f), f.Load32(line.Field("Major")))
	margins := [2]gen.Vec{f.Float(kernel.Pad), f.Float(kernel.Pad)}
	f.Store32(w.Field("First"), block)
	count := f.Minus(last, block)
	count = f.Select(count, gen.Less, gen.N(kernel.WalkBlocks), count, gen.N(kernel.WalkBlocks))
	f.Increase(block, count)
	lanes, at := f.Var(gen.N(0)), f.Var(f.Advance(f.Load64(w.Field("Blocks")), block, blockBytes))
	f.Repeat(func(again gen.Label) { // from the last to the first
		f.Increase(at, gen.N(-blockBytes))
		f.Set(lanes, f.Either(f.Up(lanes, gen.N(kernel.Width)), blockBits(f, at.Mem(), func(part gen.Mem) gen.Mask {
			return l.projectBlock(f, part, axes).near(f, margins)
		})))
		f.Increase(count, gen.N(-1))
		f.JumpIf(count, gen.NotEqual, gen.N(0), again)
	})
	return lanes
}
