package main

import (
	"math"
	"unsafe"

	"github.com/hewn3d/hewn/internal/ray/kernel"
	"github.com/hewn3d/hewn/internal/simd/gen"
)

// eachPart calls body for each vector of a packet or of a group, with the record moved on to it.
func eachPart(f *gen.Func, r gen.Record, body func(part gen.Record, lane int)) {
	for lane := 0; lane < kernel.PacketSize; lane += f.Lanes {
		body(r.Moved(lane), lane)
	}
}

// packetBits joins the bits of a test over the parts of a packet or of a group.
func packetBits(f *gen.Func, r gen.Record, test func(part gen.Record) gen.Mask) (bits gen.Int) {
	eachPart(f, r, func(part gen.Record, lane int) {
		if own := f.Bits(test(part)); lane == 0 {
			bits = own
		} else {
			bits = f.Either(bits, f.Up(own, gen.N(lane)))
		}
	})
	return bits
}

func isLive(f *gen.Func, r gen.Record) gen.Mask {
	return f.Compare(f.At(r.Field("Far")), gen.Greater, f.Float(0))
}

// overLive returns, in the first lane, the least or the greatest of a value over a packet's live rays.
func overLive(f *gen.Func, r gen.Record, least bool, value func(part gen.Record) gen.Vec) (all gen.Vec) {
	neutral, combine, reduce := float32(-math.MaxFloat32), f.Max, f.Greatest
	if least {
		neutral, combine, reduce = math.MaxFloat32, f.Min, f.Least
	}
	eachPart(f, r, func(part gen.Record, lane int) {
		if own := f.Choose(isLive(f, part), value(part), f.Float(neutral)); lane == 0 {
			all = own
		} else {
			all = combine(all, own)
		}
	})
	return reduce(all)
}

// startOf returns where rays start along their major axis, times their sense.
func startOf(f *gen.Func, r gen.Record) gen.Vec {
	return f.Mul(f.At(r.Field("Origin", 2)), f.At(r.Field("Sense")))
}

// lastEnd returns, in the first lane, where the last live ray of a packet ends, as startOf does.
func lastEnd(f *gen.Func, r gen.Record) gen.Vec {
	return overLive(f, r, false, func(part gen.Record) gen.Vec { return f.Add(startOf(f, part), f.At(part.Field("Far"))) })
}

func boundPackets(f *gen.Func) {
	rays, p := gen.RecordOf[kernel.Rays](f, "r"), gen.RecordOf[kernel.Packet](f, "packets")
	f.Loop(f.Up(f.Param("n"), gen.N(4)), kernel.PacketSize, func(first gen.Int) {
		r, next := f.Row(rays, first), f.NewLabel()
		live := packetBits(f, r, func(part gen.Record) gen.Mask { return isLive(f, part) })
		f.Store32(p.Field("Heading"), gen.N(kernel.Finished))
		f.JumpIf(live, gen.Equal, gen.N(0), next)

		heading := f.Load32(r.Field("Heading").Index(f.TrailingZeros(live), 4))
		common := f.Broadcast(heading)
		same := packetBits(f, r, func(part gen.Record) gen.Mask { return f.SameInt(common, f.At(part.Field("Heading"))) })
		f.Store32(p.Field("Heading"), gen.N(kernel.Divergent))
		f.JumpIf(f.Both(same, live), gen.NotEqual, live, next)

		f.Store32(p.Field("Heading"), heading)
		for end, at := range [2]gen.Vec{overLive(f, r, true, func(part gen.Record) gen.Vec { return startOf(f, part) }), lastEnd(f, r)} {
			f.StoreFirst(p.Field("Ends", end), at)
			at = f.Spread(at)
			for k := range 2 {
				position := func(part gen.Record) gen.Vec {
					along := f.Sub(f.Mul(at, f.At(part.Field("Sense"))), f.At(part.Field("Origin", 2)))
					return f.AddProduct(f.At(part.Field("Origin", k)), along, f.At(part.Field("Slope", k)))
				}
				f.StoreFirst(p.Field("Low", end, k), overLive(f, r, true, position))
				f.StoreFirst(p.Field("High", end, k), overLive(f, r, false, position))
			}
		}
		f.Place(next)
		f.Increase(p.Pointer, gen.N(int(unsafe.Sizeof(kernel.Packet{}))))
	})
	f.Return()
}

// cellPlane returns the plane that lies a share of the way across the cell in hand.
func cellPlane(f *gen.Func, s gen.Record, axis int, share float32) gen.Vec {
	if share == 0 {
		return f.Splat(s.Field("Corner", axis))
	}
	return f.AddProduct(f.Splat(s.Field("Corner", axis)), f.Hold(f.Splat(s.Field("Side"))), f.Float(share))
}

// slab returns the range of t in which beams reach between two planes.
func slab(f *gen.Func, part gen.Record, axis int, low, high gen.Vec) (enter, exit gen.Vec) {
	enter = f.Mul(f.Sub(low, f.At(part.Field("High", axis))), f.At(part.Field("InverseHigh", axis)))
	exit = f.Mul(f.Sub(high, f.At(part.Field("Low", axis))), f.At(part.Field("InverseLow", axis)))
	return enter, exit
}

func splitCell(f *gen.Func) {
	s := gen.RecordOf[kernel.Beams](f, "s")
	var words [2]gen.Int // of Children
	eachPart(f, s, func(part gen.Record, lane int) {
		var enter, exit [3][2]gen.Vec
		for axis := range 3 {
			middle := cellPlane(f, s, axis, 0.5)
			enter[axis][0], exit[axis][0] = slab(f, part, axis, cellPlane(f, s, axis, 0), middle)
			enter[axis][1], exit[axis][1] = slab(f, part, axis, middle, cellPlane(f, s, axis, 1))
		}
		for z := range 2 {
			enterZ, exitZ := f.Max(enter[2][z], f.Float(0)), f.Min(exit[2][z], f.At(part.Field("End")))
			for y := range 2 {
				enterY, exitY := f.Max(enter[1][y], enterZ), f.Min(exit[1][y], exitZ)
				for x := range 2 {
					met := f.Bits(f.Compare(f.Max(enter[0][x], enterY), gen.LessOrEqual, f.Min(exit[0][x], exitY)))
					if shift := 16*(x+2*y) + lane; shift == 0 {
						words[z] = met
					} else {
						words[z] = f.Either(words[z], f.Up(met, gen.N(shift)))
					}
				}
			}
		}
	})
	f.Store64(s.Field("Children", 0), words[0])
	f.Store64(s.Field("Children", 4), words[1])
	f.Return()
}

// groupRays returns the rays moved on to the first of the group.
func groupRays(f *gen.Func) gen.Record {
	return f.Row(gen.RecordOf[kernel.Rays](f, "r"), f.Load64(gen.RecordOf[kernel.Beams](f, "s").Field("First")))
}

// shorten sets the End of some beams from the Far of their rays.
func shorten(f *gen.Func, s, rays gen.Record, beams gen.Int) {
	f.EachBit(beams, func(beam gen.Int) {
		own := f.Row(s, beam)
		end := f.Sub(lastEnd(f, f.Row(rays, f.Up(beam, gen.N(4)))), f.Splat(own.Field("Base")))
		f.StoreFirst(own.Field("End"), f.Add(end, f.Float(kernel.Pad)))
	})
}

func shortenBeams(f *gen.Func) {
	shorten(f, gen.RecordOf[kernel.Beams](f, "s"), groupRays(f), f.Param("beams"))
	f.Return()
}

// beamShift is the position of the beam in a candidate, below which is the triangle's lane.
const beamShift = 8

// intersectBeams tests the rays of some beams against n blocks of the leaf in hand. stop is joined to the
// Far of a ray that has a hit.
func intersectBeams(f *gen.Func) {
	s := gen.RecordOf[kernel.Beams](f, "s")
	beams := f.Both(f.Param("beams"), packetBits(f, s, func(part gen.Record) gen.Mask {
		enter, exit := f.Float(0), f.At(part.Field("End"))
		for axis := range 3 {
			near, far := slab(f, part, axis, cellPlane(f, s, axis, 0), cellPlane(f, s, axis, 1))
			enter, exit = f.Max(near, enter), f.Min(far, exit)
		}
		for k := range 2 {
			spread := f.Hold(f.At(part.Field("Spread", k)))
			f.Store(part.Field("Margin", k), f.Add(f.Max(f.Mul(spread, enter), f.Mul(spread, exit)), f.At(part.Field("Radius", k))))
		}
		return f.Compare(enter, gen.LessOrEqual, exit)
	}))
	axes := permutedAxes(f, axisOffsets(f), f.Load64(s.Field("Heading")))
	count := cullForBeams(f, s, beams, axes)

	rays, stop := groupRays(f), f.Broadcast(f.Param("stop"))
	f.Loop(count, 1, func(i gen.Int) {
		candidate := f.Load32(s.Field("Candidates").Index(i, 4))
		item := f.Both(candidate, gen.N(1<<beamShift-1))
		triangle := itemAddress(f, item, blockBytes)
		index := f.Hold(f.Splat(f.Param("indices").Mem().Index(item, 4)))
		eachPart(f, f.Row(rays, f.Up(f.Down(candidate, gen.N(beamShift)), gen.N(4))), func(r gen.Record, _ int) {
			depth, hit := lineOf(f, r, f.At).project(f, triangle, axes, f.Splat).depth(f, f.At(r.Field("Sense")))
			far, best := f.Hold(f.At(r.Field("Far"))), f.Hold(f.At(r.Field("Triangle")))
			lower := f.GreaterInt(f.And(best, f.Word(math.MaxInt32)), index)
			hit = f.All(hit, f.Any(f.Compare(depth, gen.Less, far), f.All(f.Compare(depth, gen.Equal, far), lower)))
			f.Store(r.Field("Far"), f.Choose(hit, f.Or(depth, stop), far))
			f.Store(r.Field("Triangle"), f.Choose(hit, index, best))
		})
	})
	f.If(count, gen.NotEqual, gen.N(0), func() { shorten(f, s, rays, beams) })
	f.Return()
}

// cullForBeams lists the triangles that may meet each beam, and returns their number.
func cullForBeams(f *gen.Func, s gen.Record, beams gen.Int, axes [3]gen.Int) gen.Int {
	count := f.Var(gen.N(0))
	items := f.Up(f.Param("n"), gen.N(3))
	limit := f.Broadcast(items)
	f.Loop(items, f.Lanes, func(item gen.Int) {
		lanes, numbers := itemAddress(f, item, blockBytes), f.Numbered(item)
		f.EachBit(beams, func(beam gen.Int) {
			own := f.Row(s, beam)
			p := lineOf(f, own, f.Splat).projectBlock(f, lanes, axes)
			margins := [2]gen.Vec{f.Hold(f.Splat(own.Field("Margin", 0))), f.Hold(f.Splat(own.Field("Margin", 1)))}
			near := f.All(p.near(f, margins), p.nearEdges(f, margins))
			if f.Lanes > kernel.Width { // the second block may be another leaf's
				near = f.All(near, f.GreaterInt(limit, numbers))
			}
			kept := f.Compactor(near)
			kept.Store(s.Field("Candidates").Index(count, 4), f.Or(numbers, f.Broadcast(f.Up(beam, gen.N(beamShift)))))
			f.Increase(count, kept.Count)
		})
	})
	return count
}
