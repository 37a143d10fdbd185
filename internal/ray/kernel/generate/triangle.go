package main

import (
	"math"
	"unsafe"

	"github.com/hewn3d/hewn/internal/ray/kernel"
	"github.com/hewn3d/hewn/internal/simd/gen"
)

const (
	blockBytes  = int(unsafe.Sizeof(kernel.Block{}))
	axisBytes   = blockBytes / 3
	cornerBytes = axisBytes / 3
)

// axisOffsets returns the address of the offsets in a block of axes 1, 2, 0, 1, 2. The three from a
// major axis on are those of the permuted axes.
func axisOffsets(f *gen.Func) gen.Int {
	a := uint32(axisBytes)
	return f.Address(f.Table(a, 2*a, 0, a, 2*a))
}

// permutedAxes returns the offsets in a block of the axes of a heading.
func permutedAxes(f *gen.Func, offsets, heading gen.Int) (axes [3]gen.Int) {
	row := f.Advance(offsets, f.Both(heading, gen.N(3)), 4)
	for k := range axes {
		axes[k] = f.Load32(row.Mem().Plus(4 * k))
	}
	return axes
}

// line is a ray in the permuted frame, or one for each lane.
type line struct {
	origin [3]gen.Vec
	slope  [2]gen.Vec
}

// lineOf loads the fields Origin and Slope of a record, by way of f.At or f.Splat.
func lineOf(f *gen.Func, r gen.Record, load func(gen.Mem) gen.Vec) (l line) {
	for k := range l.origin {
		l.origin[k] = f.Hold(load(r.Field("Origin", k)))
	}
	for k := range l.slope {
		l.slope[k] = f.Hold(load(r.Field("Slope", k)))
	}
	return l
}

// projected is the corners of triangles as seen along lines, which are at x = y = 0.
type projected struct{ x, y, z [3]gen.Vec }

// project is that of kernel.Line.depth. load gives the coordinates at an address in a block.
func (l line) project(f *gen.Func, block gen.Mem, axes [3]gen.Int, load func(gen.Mem) gen.Vec) (p projected) {
	var rows [3]gen.Mem
	for k := range rows {
		rows[k] = f.Resolve(block.Index(axes[k], 1))
	}
	for corner := range 3 {
		from := func(k int) gen.Vec { return f.Sub(load(rows[k].Plus(corner*cornerBytes)), l.origin[k]) }
		p.z[corner] = from(2)
		p.x[corner] = f.Sub(from(0), f.Mul(l.slope[0], p.z[corner]))
		p.y[corner] = f.Sub(from(1), f.Mul(l.slope[1], p.z[corner]))
	}
	return p
}

// projectBlock is project with a triangle in each lane.
func (l line) projectBlock(f *gen.Func, block gen.Mem, axes [3]gen.Int) projected {
	return l.project(f, block, axes, func(m gen.Mem) gen.Vec { return f.Halves(m, blockBytes) })
}

func extremes(f *gen.Func, v [3]gen.Vec) (least, greatest gen.Vec) {
	return f.Min(f.Min(v[0], v[1]), v[2]), f.Max(f.Max(v[0], v[1]), v[2])
}

// sameSign is true where no two of three numbers have opposite signs.
func sameSign(f *gen.Func, v [3]gen.Vec) gen.Mask {
	least, greatest := extremes(f, v)
	return f.Compare(f.Max(least, f.Neg(greatest)), gen.GreaterOrEqual, f.Float(0))
}

// areas returns those that the edge opposite each corner spans with the line. Their signs are exact, or
// they are zero. If accurate, they are kernel.differenceOfProducts.
func (p projected) areas(f *gen.Func, accurate bool) (areas [3]gen.Vec) {
	for corner := range areas {
		i, j := (corner+1)%3, (corner+2)%3
		first, second := f.Mul(p.x[i], p.y[j]), f.Mul(p.y[i], p.x[j])
		areas[corner] = f.Sub(first, second)
		if accurate {
			areas[corner] = f.Sub(areas[corner], f.Sub(f.SubProduct(first, p.x[i], p.y[j]), f.SubProduct(second, p.y[i], p.x[j])))
		}
	}
	return areas
}

// depth returns kernel.Line.depth times sense, and where that is a hit ahead.
func (p projected) depth(f *gen.Func, sense gen.Vec) (gen.Vec, gen.Mask) {
	a := p.areas(f, true)
	weighted := f.Add(f.Add(f.Mul(a[0], p.z[0]), f.Mul(a[1], p.z[1])), f.Mul(a[2], p.z[2]))
	depth := f.Mul(f.Div(weighted, f.Add(f.Add(a[0], a[1]), a[2])), sense)
	return depth, f.All(sameSign(f, a), f.Compare(depth, gen.Greater, f.Float(0)))
}

// near is true where a triangle's bounding rectangle is within margins of the line.
func (p projected) near(f *gen.Func, margins [2]gen.Vec) gen.Mask {
	within := func(coordinates [3]gen.Vec, margin gen.Vec) gen.Mask {
		least, greatest := extremes(f, coordinates)
		return f.Compare(f.Max(least, f.Neg(greatest)), gen.LessOrEqual, margin)
	}
	return f.All(within(p.x, margins[0]), within(p.y, margins[1]))
}

// nearEdges is true where no edge parts a triangle from the rectangle of the margins about the line.
func (p projected) nearEdges(f *gen.Func, margins [2]gen.Vec) gen.Mask {
	var low, high [3]gen.Vec
	for corner, area := range p.areas(f, false) {
		i, j := (corner+1)%3, (corner+2)%3
		slack := f.AddProduct(f.Mul(f.Abs(f.Sub(p.x[i], p.x[j])), margins[1]), f.Abs(f.Sub(p.y[i], p.y[j])), margins[0])
		low[corner], high[corner] = f.Sub(slack, area), f.Add(slack, area)
	}
	least := func(v [3]gen.Vec) gen.Vec { return f.Min(f.Min(v[0], v[1]), v[2]) }
	return f.Compare(f.Max(least(low), least(high)), gen.GreaterOrEqual, f.Float(0))
}

// slotRay returns the rays moved on to that of a slot.
func slotRay(f *gen.Func, wave, rays gen.Record, slot gen.Int) gen.Record {
	return f.Row(rays, f.Both(f.Load32(wave.Field("Tag").Index(slot, 4)), gen.N(kernel.RayMask)))
}

func cullTriangles(f *gen.Func) {
	wave, rays := gen.RecordOf[kernel.Wave](f, "w"), gen.RecordOf[kernel.Rays](f, "r")
	offsets := axisOffsets(f)
	eachBlock(f, wave, blockBytes, func(slot gen.Int, block gen.Mem) gen.Int {
		r := slotRay(f, wave, rays, slot)
		l, axes := lineOf(f, r, f.Splat), permutedAxes(f, offsets, f.Load32(r.Field("Heading")))
		return blockBits(f, block, func(lanes gen.Mem) gen.Mask { return sameSign(f, l.projectBlock(f, lanes, axes).areas(f, false)) })
	})
}

// halvesWithBits returns, of the bits of a block's lanes, the first bit of each half that has any.
func halvesWithBits(f *gen.Func, bits gen.Int) gen.Int {
	bits = f.Either(bits, f.Down(bits, gen.N(2)))
	return f.Both(f.Either(bits, f.Down(bits, gen.N(1))), gen.N(1|1<<(kernel.Width/2)))
}

// intersectTriangles tests the candidates. A hit is compared as one whole number, of its depth and then
// its triangle, since the bits of positive floats are in order. stop is joined to the Far of a slot that has one.
func intersectTriangles(f *gen.Func) {
	wave, rays := gen.RecordOf[kernel.Wave](f, "w"), gen.RecordOf[kernel.Rays](f, "r")
	offsets := axisOffsets(f)
	f.Loop(f.Load64(wave.Field("CandidateCount")), 1, func(i gen.Int) {
		w := f.Row(wave, i)
		candidate, block := f.Load32(w.Field("Candidates")), f.Load32(w.Field("Blocks"))
		slot := f.Both(candidate, gen.N(kernel.SlotMask))
		r := slotRay(f, wave, rays, slot)
		l, axes := lineOf(f, r, f.Splat), permutedAxes(f, offsets, f.Load32(r.Field("Heading")))
		start := f.Advance(f.Param("blocks"), block, blockBytes)
		findDepths := func(lanes, depths gen.Mem) {
			depth, hit := l.projectBlock(f, lanes, axes).depth(f, f.Splat(r.Field("Sense")))
			f.Store(depths, f.Choose(hit, depth, f.Float(math.MaxFloat32)))
		}
		if f.Lanes < kernel.Width {
			f.EachBit(halvesWithBits(f, f.Down(candidate, gen.N(kernel.LaneShift))), func(lane gen.Int) {
				findDepths(f.Advance(start, lane, 4).Mem(), wave.Field("Depths").Index(lane, 4))
			})
		} else {
			findDepths(start.Mem(), wave.Field("Depths", 0))
		}
		join := func(depth, triangle gen.Mem) gen.Int {
			return f.Either(f.Up(f.Load32(depth), gen.N(32)), f.Load32(triangle))
		}
		indices := f.Advance(f.Param("indices"), block, 4*kernel.Width)
		before := join(r.Field("Far"), r.Field("Triangle"))
		nearest := f.Var(before)
		f.EachBit(f.Down(candidate, gen.N(kernel.LaneShift)), func(lane gen.Int) {
			hit := join(wave.Field("Depths").Index(lane, 4), indices.Mem().Index(lane, 4))
			f.Set(nearest, f.Select(hit, gen.Less, nearest, hit, nearest))
		})
		far := f.Down(nearest, gen.N(32))
		f.Store32(r.Field("Far"), far)
		f.Store32(r.Field("Triangle"), nearest)
		own := wave.Field("Far").Index(slot, 4)
		f.Store32(own, f.Select(nearest, gen.Less, before, f.Either(far, f.Param("stop")), f.Load32(own)))
	})
	f.Return()
}
