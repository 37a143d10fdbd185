package main

import (
	"github.com/hewn3d/hewn/internal/ray/kernel"
	"github.com/hewn3d/hewn/internal/ray/raytree"
	"github.com/hewn3d/hewn/internal/simd/gen"
)

func refBits(f *gen.Func, bits raytree.Ref) gen.Vec { return f.Word(uint32(bits)) }

// enlist gives a slot to each live ray of some packets.
func enlist(f *gen.Func) {
	wave, rays := gen.RecordOf[kernel.Wave](f, "w"), gen.RecordOf[kernel.Rays](f, "r")
	root := f.Broadcast(f.Param("root"))
	count := f.Var(gen.N(0))
	f.EachBit(f.Param("packets"), func(packet gen.Int) {
		f.Loop(gen.N(kernel.PacketSize), f.Lanes, func(lane gen.Int) {
			i := f.Advance(lane, packet, kernel.PacketSize)
			r, w := f.Row(rays, i), f.Row(wave, count)
			far := f.Hold(f.At(r.Field("Far")))
			live := f.Compactor(f.Compare(far, gen.Greater, f.Float(0)))
			live.Store(w.Field("Far"), far)
			live.Store(w.Field("Tag"), f.Or(f.Numbered(i), f.And(f.At(r.Field("Heading")), f.Word(7<<kernel.FlipShift))))
			f.Store(w.Field("Enter"), f.Float(0))
			f.Store(w.Field("Cell"), root)
			for axis := range 3 {
				start := f.Hold(f.At(r.Field("Start", axis)))
				live.Store(w.Field("Start", axis), start)
				live.Store(w.Field("Place", axis), f.ToInt(f.Min(f.Max(start, f.Float(0)), f.Float(raytree.Size-1))))
				live.Store(w.Field("Dir", axis), f.At(r.Field("Dir", axis)))
				live.Store(w.Field("Inverse", axis), f.At(r.Field("Inverse", axis)))
			}
			f.Increase(count, live.Count)
		})
	})
	f.Store64(wave.Field("Count"), count)
	f.Return()
}

// eachSlot runs body for each vector of slots, with the wave moved on to it.
func eachSlot(f *gen.Func, wave gen.Record, body func(w gen.Record, i gen.Int)) {
	f.Loop(f.Load64(wave.Field("Count")), f.Lanes, func(i gen.Int) { body(f.Row(wave, i), i) })
}

// cellWords returns one word of the cell that each ref leads to where m holds, and otherwise others.
func cellWords(f *gen.Func, cells gen.Int, m gen.Mask, ref, word, others gen.Vec) gen.Vec {
	index := f.Or(f.Left(f.Right(ref, raytree.IndexShift), 3), word)
	return f.Choose(m, f.Lookup(cells, f.Keep(m, index)), others)
}

// descend takes each ray that is at a branch one level down, and returns how many are at a branch still.
func descend(f *gen.Func) {
	cells := f.Param("cells")
	above := f.Var(gen.N(0))
	one := f.Hold(f.Word(1))
	eachSlot(f, gen.RecordOf[kernel.Wave](f, "w"), func(w gen.Record, _ gen.Int) {
		ref := f.Hold(f.At(w.Field("Cell")))
		shift := f.SubInt(f.And(ref, refBits(f, raytree.ShiftMask)), one)
		octant := f.Right(f.At(w.Field("Tag")), kernel.FlipShift)
		for axis := range 3 {
			octant = f.Xor(octant, f.Left(f.And(f.RightBy(f.At(w.Field("Place", axis)), shift), one), axis))
		}
		ref = cellWords(f, cells, f.HasAny(ref, refBits(f, raytree.Branch)), ref, octant, ref)
		f.Store(w.Field("Cell"), ref)
		f.Increase(above, f.Count(f.HasAny(ref, refBits(f, raytree.Branch))))
	})
	f.Return(above)
}

func listActive(f *gen.Func) {
	wave, cells := gen.RecordOf[kernel.Wave](f, "w"), f.Param("cells")
	count := f.Var(gen.N(0))
	list := f.Address(wave.Field("Active"))
	eachSlot(f, wave, func(w gen.Record, i gen.Int) {
		active := f.Compactor(f.HasAny(f.At(w.Field("Cell")), refBits(f, raytree.Filled)))
		active.Store(list.Mem().Index(count, 4), f.Numbered(i))
		f.Increase(count, active.Count)
	})
	leaves := f.Address(wave.Field("Leaves"))
	f.Loop(count, 1, func(i gen.Int) {
		ref := f.Load32(wave.Field("Cell").Index(f.Load32(list.Mem().Index(i, 4)), 4))
		words := f.Up(f.Down(ref, gen.N(raytree.IndexShift)), gen.N(3))
		f.Store64(leaves.Mem().Index(i, 8), f.Load64(cells.Mem().Plus(4*raytree.FirstItem).Index(words, 4)))
	})
	f.Store64(wave.Field("ActiveCount"), count)
	f.Return()
}

func side(f *gen.Func, ref gen.Vec) gen.Vec {
	return f.LeftBy(f.Word(1), f.And(ref, refBits(f, raytree.ShiftMask)))
}

// farFaces returns the planes by which rays may leave their cells, whose sides are inside plus one,
// and the depths of those.
func farFaces(f *gen.Func, w gen.Record, inside gen.Vec) (planes, depths [3]gen.Vec) {
	for axis := range 3 {
		planes[axis] = f.ToFloat(f.AddInt(f.Or(inside, f.At(w.Field("Place", axis))), f.Word(1)))
		depths[axis] = f.Mul(f.Sub(planes[axis], f.At(w.Field("Start", axis))), f.At(w.Field("Inverse", axis)))
	}
	return planes, depths
}

// advance moves each ray that is at a leaf across the link by which it leaves. It ends those that leave
// the tree or pass their Far, and returns the number of the others.
func advance(f *gen.Func) {
	cells := f.Param("cells")
	walking := f.Var(gen.N(0))
	one := f.Hold(f.Word(1))
	eachSlot(f, gen.RecordOf[kernel.Wave](f, "w"), func(w gen.Record, _ gen.Int) {
		ref := f.Hold(f.At(w.Field("Cell")))
		inside := f.SubInt(side(f, ref), one)
		_, t := farFaces(f, w, inside)
		overX := f.Compare(t[1], gen.Less, t[0])
		exit := f.Min(t[1], t[0])
		throughZ := f.Compare(t[2], gen.Less, exit)
		exit = f.Min(t[2], exit)
		axis := f.Choose(throughZ, f.Word(2), f.Keep(overX, one))
		flipped := f.And(f.RightBy(f.Right(f.At(w.Field("Tag")), kernel.FlipShift), axis), one)
		face := f.Xor(f.Or(f.Left(axis, 1), one), flipped)

		// No cell has a side of one unit, so its shift tells a Ref from Outside.
		branch := f.HasAny(ref, refBits(f, raytree.Branch))
		leaf := f.Without(f.HasAny(ref, refBits(f, raytree.ShiftMask)), branch)
		f.Store(w.Field("Enter"), f.Choose(leaf, exit, f.At(w.Field("Enter"))))
		for axis, through := range [3]gen.Mask{f.Without(f.Without(leaf, overX), throughZ), f.Without(overX, throughZ), throughZ} {
			place := f.Hold(f.At(w.Field("Place", axis)))
			end := f.Or(place, inside)
			position := f.AddProduct(f.At(w.Field("Start", axis)), exit, f.At(w.Field("Dir", axis)))
			moved := f.MinInt(f.MaxInt(f.ToInt(f.Min(position, f.Float(raytree.Size-1))), place), end)
			f.Store(w.Field("Place", axis), f.Choose(leaf, f.Choose(through, f.AddInt(end, one), moved), place))
		}
		next := cellWords(f, cells, f.All(leaf, f.Compare(exit, gen.Less, f.At(w.Field("Far")))), ref, face, f.Keep(branch, ref))
		f.Store(w.Field("Cell"), next)
		f.Increase(walking, f.Count(f.HasAny(next, refBits(f, raytree.ShiftMask))))
	})
	f.Return(walking)
}

func compact(f *gen.Func) {
	wave := gen.RecordOf[kernel.Wave](f, "w")
	count := f.Var(gen.N(0))
	eachSlot(f, wave, func(from gen.Record, _ gen.Int) {
		to := f.Row(wave, count)
		walking := f.Compactor(f.HasAny(f.At(from.Field("Cell")), refBits(f, raytree.ShiftMask)))
		for _, name := range []string{"Cell", "Enter", "Far", "Tag"} {
			walking.Store(to.Field(name), f.At(from.Field(name)))
		}
		for _, name := range []string{"Start", "Dir", "Inverse", "Place"} {
			for axis := range 3 {
				walking.Store(to.Field(name, axis), f.At(from.Field(name, axis)))
			}
		}
		f.Increase(count, walking.Count)
	})
	f.Store64(wave.Field("Count"), count)
	f.Return()
}

// eachBlock emits the body of a cull: one loop over every block of every active ray's leaf, until it has
// finished them or has no more room. It makes a candidate of each block for which test returns a bit.
// With 16 lanes it takes two blocks at a time.
func eachBlock(f *gen.Func, wave gen.Record, size int, test func(slot gen.Int, block gen.Mem) gen.Int) {
	i, done := f.Load64(wave.Field("Culled")), f.Load64(wave.Field("BlocksCulled"))
	tested := f.Var(gen.N(0))
	lists, full := f.Address(wave.Field("Active")), f.NewLabel()
	// list returns the address of one of the arrays that follow Active, near enough for a short offset.
	list := func(name string) gen.Mem { return lists.Mem().Plus(wave.Offset(name) - wave.Offset("Active")) }
	step := max(1, f.Lanes/kernel.Width)
	f.Repeat(func(again gen.Label) {
		slot := f.Load32(list("Active").Index(i, 4))
		leaf := f.Advance(lists, i, 8).Mem().Plus(wave.Offset("Leaves") - wave.Offset("Active"))
		block := f.Plus(f.Load32(leaf), done)
		f.Store32(list("Blocks").Index(tested, 4), block)

		// Rays that have scattered miss the cache at every leaf, so fetch for one that is yet to come.
		const ahead, line = 6, 64
		coming := f.Advance(f.Param("blocks"), f.Plus(f.Load32(leaf.Plus(8*ahead)), done), size)
		for at := 0; at < size*step; at += line {
			f.Prefetch(coming.Mem().Plus(at))
		}

		lanes := test(slot, f.Advance(f.Param("blocks"), block, size).Mem())
		blocks := f.Load32(leaf.Plus(4))
		f.Increase(done, gen.N(step))
		if step > 1 { // the second block may be another leaf's
			lanes = f.Select(done, gen.Greater, blocks, f.Both(lanes, gen.N(1<<kernel.Width-1)), lanes)
		}
		// Every entry is written in its own place, not only those to keep. A store whose address waits for a
		// result holds up all later loads where the processor may not speculate past it, as in many virtual machines.
		f.Store32(list("Candidates").Index(tested, 4), f.Either(f.Up(lanes, gen.N(kernel.LaneShift)), slot))
		f.Increase(tested, gen.N(1))

		// After the last block of a leaf comes the next active ray.
		more := f.Down(f.Minus(done, blocks), gen.N(63))
		f.Increase(i, f.Flip(more, gen.N(1)))
		f.Set(done, f.Both(done, f.Minus(gen.N(0), more)))
		f.JumpIf(tested, gen.GreaterOrEqual, gen.N(kernel.BatchSize), full)
		f.JumpIf(i, gen.Less, f.Load64(list("ActiveCount")), again)
	})
	f.Place(full)
	f.Store64(wave.Field("Culled"), i)
	f.Store64(wave.Field("BlocksCulled"), done)

	count := f.Var(gen.N(0))
	f.Store(list("Candidates").Index(tested, 4), f.Word(0))
	f.Loop(tested, f.Lanes, func(i gen.Int) {
		kept := f.Compactor(f.HasAny(f.At(list("Candidates").Index(i, 4)), f.Word(0xffff<<kernel.LaneShift)))
		for _, name := range []string{"Candidates", "Blocks"} {
			kept.Store(list(name).Index(count, 4), f.At(list(name).Index(i, 4)))
		}
		f.Increase(count, kept.Count)
	})
	f.Store64(wave.Field("CandidateCount"), count)
	f.Return()
}

// blockBits returns the bits of a test over all the lanes of a block, of which NEON takes half at a time.
func blockBits(f *gen.Func, block gen.Mem, test func(lanes gen.Mem) gen.Mask) gen.Int {
	bits := f.Bits(test(block))
	if f.Lanes < kernel.Width {
		bits = f.Either(bits, f.Up(f.Bits(test(block.Plus(4*f.Lanes))), gen.N(f.Lanes)))
	}
	return bits
}
