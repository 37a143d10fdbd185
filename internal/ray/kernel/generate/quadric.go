package main

import (
	"unsafe"

	"github.com/hewn3d/hewn/internal/ray/kernel"
	"github.com/hewn3d/hewn/internal/simd/gen"
)

const (
	quadricsBytes    = int(unsafe.Sizeof(kernel.Quadrics{}))
	coefficientBytes = 4 * kernel.Width
)

// segment is part of a ray: from a point relative to its cell's centre, along a vector.
type segment struct{ from, along [3]gen.Vec }

// segmentOf returns the part of mirrored rays between two depths, not mirrored. centre gives that of
// their cell along an axis, and heading has their flips.
func segmentOf(f *gen.Func, r gen.Record, enter, exit, heading gen.Vec, centre func(axis int) gen.Vec) (s segment) {
	length := f.Sub(exit, enter)
	for axis := range 3 {
		dir := f.Hold(f.At(r.Field("Dir", axis)))
		sign := f.And(f.Left(heading, 31-kernel.FlipShift-axis), f.Word(1<<31))
		s.from[axis] = f.Xor(f.AddProduct(f.Sub(f.At(r.Field("Start", axis)), centre(axis)), enter, dir), sign)
		s.along[axis] = f.Xor(f.Mul(length, dir), sign)
	}
	return s
}

// meets is true where a quadric's values on the segment reach the range from -1 to 1. load gives the
// coefficients at an address in a block.
func (s segment) meets(f *gen.Func, block gen.Mem, load func(gen.Mem) gen.Vec) gen.Mask {
	coefficient := func(k int) gen.Vec { return load(block.Plus(k * coefficientBytes)) }
	// At a share u of the segment the value is c + 2hu + au².
	c, h, a := coefficient(9), f.Float(0), f.Float(0)
	for axis, row := range [3][3]int{{0, 3, 4}, {3, 1, 5}, {4, 5, 2}} {
		gradient, bend := coefficient(6+axis), f.Float(0)
		for k, entry := range row {
			weight := f.Hold(coefficient(entry))
			gradient = f.AddProduct(gradient, s.from[k], weight)
			if k == 0 {
				bend = f.Mul(s.along[k], weight)
			} else {
				bend = f.AddProduct(bend, s.along[k], weight)
			}
		}
		c = f.AddProduct(c, s.from[axis], f.Add(gradient, coefficient(6+axis)))
		h = f.AddProduct(h, s.along[axis], gradient)
		a = f.AddProduct(a, s.along[axis], bend)
	}
	vertex := f.Min(f.Max(f.Div(f.Neg(h), a), f.Float(0)), f.Float(1))
	h = f.Add(h, h)
	atEnd := f.Add(f.Add(c, h), a)
	atVertex := f.AddProduct(c, f.AddProduct(h, a, vertex), vertex)
	least, greatest := extremes(f, [3]gen.Vec{c, atEnd, atVertex})
	return f.All(f.Compare(least, gen.LessOrEqual, f.Float(1)), f.Compare(greatest, gen.GreaterOrEqual, f.Float(-1)))
}

// clipToCells finds the segment that each ray of a wave has in its cell.
func clipToCells(f *gen.Func) {
	eachSlot(f, gen.RecordOf[kernel.Wave](f, "w"), func(w gen.Record, _ gen.Int) {
		side := side(f, f.At(w.Field("Cell")))
		planes, t := farFaces(f, w, f.SubInt(side, f.Word(1)))
		exit, _ := extremes(f, t)
		f.Store(w.Field("Exit"), exit)
		half := f.Mul(f.ToFloat(side), f.Float(0.5))
		s := segmentOf(f, w, f.Hold(f.At(w.Field("Enter"))), f.Min(exit, f.At(w.Field("Far"))), f.At(w.Field("Tag")),
			func(axis int) gen.Vec { return f.Sub(planes[axis], half) })
		for axis := range 3 {
			f.Store(w.Field("From", axis), s.from[axis])
			f.Store(w.Field("Along", axis), s.along[axis])
		}
	})
	f.Return()
}

func cullQuadrics(f *gen.Func) {
	wave := gen.RecordOf[kernel.Wave](f, "w")
	eachBlock(f, wave, quadricsBytes, func(slot gen.Int, block gen.Mem) gen.Int {
		w := f.Row(wave, slot)
		var s segment
		for axis := range 3 {
			s.from[axis], s.along[axis] = f.Hold(f.Splat(w.Field("From", axis))), f.Hold(f.Splat(w.Field("Along", axis)))
		}
		return blockBits(f, block, func(lanes gen.Mem) gen.Mask { return s.meets(f, lanes, f.At) })
	})
}

// cullBeamQuadrics lists the rays of some beams that may meet a quadric of the leaf in hand, with the
// depths between which they are in it, and returns their number.
func cullBeamQuadrics(f *gen.Func) {
	s, rays := gen.RecordOf[kernel.Beams](f, "s"), groupRays(f)
	count := f.Var(gen.N(0))
	heading := f.Broadcast(f.Load64(s.Field("Heading")))
	f.EachBit(f.Param("beams"), func(beam gen.Int) {
		f.Loop(gen.N(kernel.PacketSize), f.Lanes, func(lane gen.Int) {
			i := f.Advance(lane, beam, kernel.PacketSize)
			r := f.Row(rays, i)
			var near, far [3]gen.Vec
			for axis := range 3 {
				start, inverse := f.Hold(f.At(r.Field("Start", axis))), f.Hold(f.At(r.Field("Inverse", axis)))
				near[axis] = f.Mul(f.Sub(cellPlane(f, s, axis, 0), start), inverse)
				far[axis] = f.Mul(f.Sub(cellPlane(f, s, axis, 1), start), inverse)
			}
			_, enter := extremes(f, near)
			enter = f.Max(enter, f.Float(0))
			exit, _ := extremes(f, far)
			end := f.Min(exit, f.At(r.Field("Far")))
			inside := f.Compare(enter, gen.LessOrEqual, end)
			f.If(f.Bits(inside), gen.NotEqual, gen.N(0), func() {
				part := segmentOf(f, r, enter, end, heading, func(axis int) gen.Vec { return cellPlane(f, s, axis, 0.5) })
				met := f.Copy(f.Word(0))
				done := f.NewLabel()
				f.Loop(f.Up(f.Param("n"), gen.N(3)), 1, func(item gen.Int) {
					quadric := itemAddress(f, item, quadricsBytes)
					f.JumpIf(f.Load32(quadric.Plus(9*coefficientBytes)), gen.Equal, gen.N(kernel.Unused), done)
					f.Assign(met, f.Choose(part.meets(f, quadric, f.Splat), f.Word(1), met))
				})
				f.Place(done)
				kept, to := f.Compactor(f.All(inside, f.HasAny(met, f.Word(1)))), f.Row(s, count)
				kept.Store(to.Field("Candidates"), f.Numbered(f.Plus(i, f.Load64(s.Field("First")))))
				kept.Store(to.Field("Enter"), enter)
				kept.Store(to.Field("Exit"), exit)
				f.Increase(count, kept.Count)
			})
		})
	})
	f.Return(count)
}

// itemAddress returns that of a lane, counted through all the blocks.
func itemAddress(f *gen.Func, item gen.Int, blockSize int) gen.Mem {
	return f.Advance(f.Advance(f.Param("blocks"), item, 4), f.Down(item, gen.N(3)), blockSize-4*kernel.Width).Mem()
}
