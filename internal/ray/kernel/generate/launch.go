package main

import (
	"math"

	"github.com/hewn3d/hewn/internal/ray/kernel"
	"github.com/hewn3d/hewn/internal/ray/raytree"
	"github.com/hewn3d/hewn/internal/simd/gen"
)

const noTriangle = math.MaxUint32

// launch is kernel.Rays.launchOne for n rays, which get the indices from first on.
func launch(f *gen.Func) {
	all := f.Row(gen.RecordOf[kernel.Rays](f, "r"), f.Param("first"))
	frame := gen.RecordOf[kernel.Frame](f, "frame")
	rays := f.Param("rays")
	f.Loop(f.Param("n"), f.Lanes, func(i gen.Int) {
		r := f.Row(all, i)
		const rayBytes = 24
		head, tail := f.Transpose(rays.Mem(), rayBytes), f.Transpose(rays.Mem().Plus(8), rayBytes)
		f.Increase(rays, gen.N(rayBytes*f.Lanes))
		origin, dir := [3]gen.Vec(head[:3]), [3]gen.Vec{head[3], tail[2], tail[3]}

		x, y, z := f.Abs(dir[0]), f.Abs(dir[1]), f.Abs(dir[2])
		overX := f.Compare(x, gen.Less, y)
		longest := f.Max(y, x)
		alongZ := f.Compare(longest, gen.Less, z)
		longest = f.Max(z, longest)
		byMajor := func(ifX, ifY, ifZ gen.Vec) gen.Vec { return f.Choose(alongZ, ifZ, f.Choose(overX, ifY, ifX)) }
		tScale := f.Mul(longest, f.Splat(frame.Field("Scale")))
		f.Store(r.Field("TScale"), tScale)

		zero := f.Hold(f.Float(0))
		enter, exit, nanIfInvalid := zero, f.Mul(tScale, f.At(r.Field("T"))), zero
		for axis := range 3 {
			origin[axis] = f.Mul(f.Sub(origin[axis], f.Splat(frame.Field("Center", axis))), f.Splat(frame.Field("Scale")))
			dir[axis] = f.Div(dir[axis], longest)
			nanIfInvalid = f.Add(nanIfInvalid, f.Mul(f.Add(origin[axis], dir[axis]), zero))
			slope := f.Max(f.Abs(dir[axis]), f.Float(kernel.LeastSlope))
			inverse := f.Div(f.Float(1), slope)
			f.Store(r.Field("Dir", axis), slope)
			f.Store(r.Field("Inverse", axis), inverse)
			back := f.Compare(dir[axis], gen.Less, zero)
			low, high := f.Sub(f.Splat(frame.Field("Min", axis)), origin[axis]), f.Sub(f.Splat(frame.Field("Max", axis)), origin[axis])
			enter = f.Max(f.Mul(f.Choose(back, f.Neg(high), low), inverse), enter)
			exit = f.Min(f.Mul(f.Choose(back, f.Neg(low), high), inverse), exit)
		}
		enter = f.Mul(enter, f.Float(1-kernel.BoundsError))
		exit = f.Mul(exit, f.Float(1+kernel.BoundsError))
		live := f.Compare(f.Add(enter, nanIfInvalid), gen.Less, exit)
		f.Store(r.Field("Far"), f.Choose(live, f.Sub(exit, enter), f.Float(-1)))
		f.Store(r.Field("Triangle"), f.Word(noTriangle))

		f.If(f.Bits(live), gen.NotEqual, gen.N(0), func() {
			f.Store(r.Field("TNear"), enter)
			heading := byMajor(zero, f.Word(1), f.Word(2))
			for axis := range 3 {
				back := f.Compare(dir[axis], gen.Less, zero)
				origin[axis] = f.Add(f.Mul(enter, dir[axis]), origin[axis])
				start := f.Add(origin[axis], f.Splat(frame.Field("Offset", axis)))
				f.Store(r.Field("Start", axis), f.Choose(back, f.Sub(f.Float(raytree.Size), start), start))
				heading = f.Or(heading, f.Keep(back, f.Word(1<<(kernel.FlipShift+axis))))
			}
			f.Store(r.Field("Heading"), heading)
			sense := byMajor(dir[0], dir[1], dir[2])
			f.Store(r.Field("Sense"), sense)
			for k := range 3 {
				f.Store(r.Field("Origin", k), byMajor(origin[(k+1)%3], origin[(k+2)%3], origin[k]))
			}
			for k := range 2 {
				f.Store(r.Field("Slope", k), f.Mul(byMajor(dir[k+1], dir[(k+2)%3], dir[k]), sense))
			}
		})
	})
	f.Return()
}

// finishRays sets T.
func finishRays(f *gen.Func) {
	all := gen.RecordOf[kernel.Rays](f, "r")
	f.Loop(f.Param("n"), f.Lanes, func(i gen.Int) {
		r := f.Row(all, i)
		t := f.Div(f.Add(f.At(r.Field("TNear")), f.At(r.Field("Far"))), f.At(r.Field("TScale")))
		missed := f.SameInt(f.At(r.Field("Triangle")), f.Word(noTriangle))
		f.Store(r.Field("T"), f.Choose(missed, f.Float(float32(math.Inf(1))), t))
	})
	f.Return()
}
