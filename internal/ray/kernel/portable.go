package kernel

import (
	"math"
	"math/bits"

	"github.com/hewn3d/hewn/internal/ray/raytree"
)

// Every product here is wrapped in float32(), so that no platform fuses it with a sum.

func abs(x float32) float32 { return math.Float32frombits(math.Float32bits(x) &^ (1 << 31)) }

// lesser and greater give b if either is NaN, as the vector instructions do.
func lesser(a, b float32) float32 {
	if a < b {
		return a
	}
	return b
}

func greater(a, b float32) float32 {
	if a > b {
		return a
	}
	return b
}

// permutations lists the axes in the order that puts each major axis last.
var permutations = [3][3]uint32{{1, 2, 0}, {2, 0, 1}, {0, 1, 2}}

// permute returns the axes in the order of Wave.Origin for a major axis.
func permute(major uint32) (x, y, z uint32) {
	p := &permutations[major]
	return p[0], p[1], p[2]
}

func launch(w *Wave, frame *Frame, rays [][6]float32, first int) {
	for i := first; i < len(rays); i++ {
		ray := &rays[i]
		major, longest := uint32(0), abs(ray[3])
		for axis := uint32(1); axis < 3; axis++ {
			if abs(ray[3+axis]) > longest {
				major, longest = axis, abs(ray[3+axis])
			}
		}
		tScale := longest * frame.Scale
		enter, exit, nanIfInvalid := float32(0), float32(w.Limit[i]*tScale), float32(0)
		var origin, dir, slope, inverse [3]float32
		for axis := range 3 {
			origin[axis], dir[axis] = float32((ray[axis]-frame.Center[axis])*frame.Scale), ray[3+axis]/longest
			nanIfInvalid += float32((origin[axis] + dir[axis]) * 0)
			slope[axis] = greater(abs(dir[axis]), LeastSlope)
			inverse[axis] = 1 / slope[axis]
			low, high := frame.Min[axis]-origin[axis], frame.Max[axis]-origin[axis]
			if dir[axis] < 0 {
				low, high = -high, -low
			}
			enter, exit = greater(low*inverse[axis], enter), lesser(high*inverse[axis], exit)
		}
		enter, exit = float32(enter*(1-BoundsError)), float32(exit*(1+BoundsError))
		if !(enter+nanIfInvalid <= exit) {
			continue
		}
		slot, tag := w.Count, uint32(i)
		for axis := range 3 {
			origin[axis] += float32(enter * dir[axis])
			start := origin[axis] + frame.Offset[axis]
			if dir[axis] < 0 {
				start, tag = raytree.Size-start, tag|1<<(FlipShift+axis)
			}
			w.Start[axis][slot], w.Dir[axis][slot], w.Inverse[axis][slot] = start, slope[axis], inverse[axis]
			w.Place[axis][slot] = gridPoint(start)
		}
		w.Cell[slot], w.Enter[slot], w.Far[slot], w.Tag[slot] = frame.Root, 0, exit-enter, tag
		w.Count++

		x, y, z := permute(major)
		w.TNear[i], w.TScale[i], w.Major[i] = enter, tScale, major
		w.Origin[0][i], w.Origin[1][i], w.Origin[2][i] = origin[x], origin[y], origin[z]
		w.Slope[0][i], w.Slope[1][i] = dir[x]*dir[z], dir[y]*dir[z]
	}
}

func gridPoint(position float32) int32 { return int32(lesser(greater(position, 0), raytree.Size-1)) }

func descend(w *Wave, cells []raytree.Cell) {
	w.Remaining = 0
	for slot, ref := range w.Cell[:w.Count] {
		if ref&raytree.Branch != 0 {
			s := (ref - 1) & raytree.ShiftMask
			octant := w.Place[0][slot]>>s&1 | w.Place[1][slot]>>s&1<<1 | w.Place[2][slot]>>s&1<<2
			w.Cell[slot] = cells[ref>>raytree.IndexShift][(uint32(octant)^w.Tag[slot]>>FlipShift)&7]
			if w.Cell[slot]&raytree.Branch != 0 {
				w.Remaining++
			}
		}
	}
}

func listActive(w *Wave, cells []raytree.Cell) {
	w.ActiveCount = 0
	for slot, ref := range w.Cell[:w.Count] {
		if ref&raytree.Filled != 0 {
			leaf := &cells[ref>>raytree.IndexShift]
			w.Active[w.ActiveCount] = uint32(slot)
			w.Leaves[w.ActiveCount] = [2]uint32{uint32(leaf[raytree.FirstItem]), uint32(leaf[raytree.ItemCount])}
			w.ActiveCount++
		}
	}
}

func advance(w *Wave, cells []raytree.Cell) {
	kept := 0
	for slot, ref := range w.Cell[:w.Count] {
		place := [3]int32{w.Place[0][slot], w.Place[1][slot], w.Place[2][slot]}
		enter := w.Enter[slot]
		if ref&raytree.Branch == 0 {
			inside := int32(1)<<(ref&raytree.ShiftMask) - 1
			exit, through := float32(math.Inf(1)), 0
			for axis, p := range place {
				if t := (float32(p|inside+1) - w.Start[axis][slot]) * w.Inverse[axis][slot]; t < exit {
					exit, through = t, axis
				}
			}
			ref = cells[ref>>raytree.IndexShift][uint32(2*through+1)^w.Tag[slot]>>(FlipShift+through)&1]
			if ref == raytree.Outside || !(exit < w.Far[slot]) {
				continue
			}
			beyond := place[through] | inside + 1
			for axis, p := range place {
				place[axis] = min(max(gridPoint(w.Start[axis][slot]+float32(exit*w.Dir[axis][slot])), p), p|inside)
			}
			place[through], enter = beyond, exit
		}
		for axis, p := range place {
			w.Start[axis][kept], w.Dir[axis][kept] = w.Start[axis][slot], w.Dir[axis][slot]
			w.Inverse[axis][kept], w.Place[axis][kept] = w.Inverse[axis][slot], p
		}
		w.Cell[kept], w.Enter[kept], w.Far[kept], w.Tag[kept] = ref, enter, w.Far[slot], w.Tag[slot]
		kept++
	}
	w.Count = kept
}

// line returns the ray with index i, without a margin.
func (w *Wave) line(i uint32) Line {
	return Line{
		Origin: [3]float32{w.Origin[0][i], w.Origin[1][i], w.Origin[2][i]},
		Slope:  [2]float32{w.Slope[0][i], w.Slope[1][i]},
		Major:  w.Major[i],
	}
}

// project returns where a point, permuted like the line's origin, appears when seen along the line,
// which is at (0, 0), and its distance along the major axis. A vertex appears at the same place in
// every triangle that has it, so no line slips between two triangles.
func (l *Line) project(px, py, pz float32) (x, y, depth float32) {
	depth = pz - l.Origin[2]
	return px - l.Origin[0] - float32(l.Slope[0]*depth), py - l.Origin[1] - float32(l.Slope[1]*depth), depth
}

// cull passes more triangles than the vector kinds do, by a test that most fail early. intersect decides.
func cull(w *Wave, blocks []Block) {
	for w.CandidateCount = 0; w.Culled < w.ActiveCount && w.CandidateCount < WaveSize; {
		slot, leaf := w.Active[w.Culled], w.Leaves[w.Culled]
		index := leaf[0] + uint32(w.BlocksCulled)
		line := w.line(w.Tag[slot] & RayMask)
		lanes := uint32(cullLine(&line, blocks[index:index+1]))
		if lanes != 0 {
			w.Candidates[w.CandidateCount], w.Blocks[w.CandidateCount] = slot|lanes<<LaneShift, index
			w.CandidateCount++
		}
		w.BlocksCulled++
		if w.BlocksCulled == int(leaf[1]) {
			w.Culled, w.BlocksCulled = w.Culled+1, 0
		}
	}
}

func intersect(w *Wave, blocks []Block, stop uint32) {
	w.HitCount = 0
	for n, candidate := range w.Candidates[:w.CandidateCount] {
		slot := candidate & SlotMask
		tag, far, nearest := w.Tag[slot], w.Far[slot], uint32(0)
		ray := tag & RayMask
		line := w.line(ray)
		i, j, k := permute(line.Major)
		for lanes := candidate >> LaneShift; lanes != 0; lanes &= lanes - 1 {
			item := w.Blocks[n]*Width + uint32(bits.TrailingZeros32(lanes))
			block, lane := &blocks[item/Width], item%Width
			corner := func(n int) (float64, float64, float64) {
				x, y, z := line.project(block[i][n][lane], block[j][n][lane], block[k][n][lane])
				return float64(x), float64(y), float64(z)
			}
			ax, ay, az := corner(0)
			bx, by, bz := corner(1)
			cx, cy, cz := corner(2)
			a, b, c := bx*cy-by*cx, cx*ay-cy*ax, ax*by-ay*bx
			if (a < 0 || b < 0 || c < 0) && (a > 0 || b > 0 || c > 0) {
				continue
			}
			depth := float32((float64(c*cz) + float64(a*az) + float64(b*bz)) / (c + a + b))
			if tag>>(FlipShift+k)&1 != 0 {
				depth = -depth
			}
			if depth > 0 && depth < far {
				far, nearest = depth, item
			}
		}
		if far < w.Far[slot] {
			w.HitRay[w.HitCount], w.HitT[w.HitCount], w.HitItem[w.HitCount] = ray+1, (w.TNear[ray]+far)/w.TScale[ray], nearest
			w.HitCount++
			w.Far[slot] = math.Float32frombits(math.Float32bits(far) | stop)
		}
	}
}

func cullLine(line *Line, blocks []Block) (lanes uint64) {
	i, j, k := permute(line.Major)
	margin := line.Margin
	spans := func(rows *[3][Width]float32, lane int, origin, slope, a, b, c float32) bool {
		a, b, c = rows[0][lane]-origin-float32(slope*a), rows[1][lane]-origin-float32(slope*b), rows[2][lane]-origin-float32(slope*c)
		return (a <= margin || b <= margin || c <= margin) && (a >= -margin || b >= -margin || c >= -margin)
	}
	x, y, z, slopeX, slopeY := line.Origin[0], line.Origin[1], line.Origin[2], line.Slope[0], line.Slope[1]
	for index := range blocks {
		xs, ys, zs := &blocks[index][i], &blocks[index][j], &blocks[index][k]
		for lane := range Width {
			a, b, c := zs[0][lane]-z, zs[1][lane]-z, zs[2][lane]-z
			if spans(xs, lane, x, slopeX, a, b, c) && spans(ys, lane, y, slopeY, a, b, c) {
				lanes |= 1 << (index*Width + lane)
			}
		}
	}
	return lanes
}
