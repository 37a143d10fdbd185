package kernel

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/ray/raytree"
	"github.com/hewn3d/hewn/internal/simd"
)

// BatchSize is the most rays that a batch holds.
const BatchSize = 1024

// room leaves space after the last entry for a whole vector to be stored there. It also keeps the
// arrays from falling on the same cache sets.
const room = BatchSize + simd.Lanes

// Rays holds launched rays, by their index. A depth is a distance along a ray's major axis, in the units
// of the blocks, from where the ray enters the tree's bounds.
type Rays struct {
	// Far is the depth of the nearest hit so far, or else where the ray ends. It is negative once the
	// ray has nothing more to find, and the fields after Triangle may then hold anything.
	Far [room]float32
	// Triangle is the index of the one that was hit, or -1.
	Triangle [room]int32
	// The coordinates of Origin and the Slope of the direction are permuted so that the major axis
	// comes last. Sense is 1 or -1, as the ray goes along that axis.
	Origin [3][room]float32
	Slope  [2][room]float32
	Sense  [room]float32
	// Heading is the major axis, with a bit from FlipShift up for each axis that the ray goes down.
	Heading [room]uint32
	// Start and Dir are in the grid, mirrored so that the ray climbs along every axis.
	Start, Dir, Inverse [3][room]float32
	// A depth d stands for t = (TNear + d) / TScale.
	TNear, TScale [room]float32
	// T is at first how far each ray looks. Tracing a mesh sets it to the t of the hit, or to +Inf.
	T [room]float32
}

// FlipShift is the position of the bits for the mirrored axes in a heading or a tag.
const FlipShift = 16

// Batch is one goroutine's room for tracing rays together, through any number of trees in turn.
type Batch struct {
	Rays
	wave  Wave
	beams Beams
	// Set chooses the kernels.
	Set simd.Set

	// Len is the number of rays that have been added, and Queued tells about each.
	Len    int
	Queued [BatchSize]Queued

	count   int // of the rays that were launched
	narrow  [BatchSize][6]float32
	packets [BatchSize / PacketSize]Packet
}

// Queued ties a ray of a batch to the one it was made from, for which the batch's t is From + t * Unit.
type Queued struct {
	Index      int32
	From, Unit float64
}

// Reach is a ball around a tree's content, and the tree's place: a point p is at (p - Origin) * Scale
// in the units of the blocks.
type Reach struct {
	Center, Origin geom.Vec3
	Radius, Scale  float64
}

// Add queues a float64 ray. The kernels get it from where it comes near the tree, so that float32
// suits rays and solids of any size and place.
func (b *Batch) Add(index int32, origin, dir geom.Vec3, limit float64, reach *Reach) {
	inverse := 1 / math.Sqrt(dir.Dot(dir))
	dir = dir.Scale(inverse)
	from := reach.Center.Sub(origin).Dot(dir) - reach.Radius
	if !(from > 0) {
		from = 0
	}
	origin = origin.Add(dir.Scale(from)).Sub(reach.Origin).Scale(reach.Scale)
	i := uint(b.Len) % BatchSize
	narrow := &b.narrow[i]
	narrow[0], narrow[1], narrow[2] = float32(origin.X), float32(origin.Y), float32(origin.Z)
	narrow[3], narrow[4], narrow[5] = float32(dir.X), float32(dir.Y), float32(dir.Z)
	b.T[i] = float32((limit/inverse - from) * reach.Scale)
	b.Queued[i] = Queued{index, from * inverse, inverse / reach.Scale}
	b.Len++
}

// LaunchQueued launches the rays that were added, and empties the queue. The frame's own Center and
// Scale are not used, since Add has applied them.
func (b *Batch) LaunchQueued(frame Frame) {
	frame.Center = [3]float32{}
	frame.Scale = 1
	b.Launch(&frame, b.narrow[:b.Len])
	b.Len = 0
}

// Launch starts at most BatchSize rays, each an origin and a direction, whose limits are in T. A ray
// that is not finite, or has no direction, meets nothing.
func (b *Batch) Launch(frame *Frame, rays [][6]float32) {
	b.count = len(rays)
	if b.Set == simd.Portable {
		for i := range rays {
			b.launchOne(frame, i, &rays[i])
		}
		return
	}
	whole := len(rays) / PacketSize * PacketSize
	if whole > 0 {
		launch(b.Set, &b.Rays, frame, &rays[0], 0, whole)
	}
	if whole < len(rays) {
		var last [PacketSize][6]float32
		copy(last[:], rays[whole:])
		launch(b.Set, &b.Rays, frame, &last[0], whole, PacketSize)
	}
}

// launchOne is the portable launch. Every product is wrapped in float32(), so that no platform fuses
// it with a sum.
func (r *Rays) launchOne(frame *Frame, i int, ray *[6]float32) {
	major, longest := uint32(0), abs(ray[3])
	for axis := uint32(1); axis < 3; axis++ {
		if abs(ray[3+axis]) > longest {
			major, longest = axis, abs(ray[3+axis])
		}
	}
	tScale := longest * frame.Scale
	enter, exit, nanIfInvalid := float32(0), float32(r.T[i]*tScale), float32(0)
	var origin, dir [3]float32
	for axis := range 3 {
		origin[axis] = float32((ray[axis] - frame.Center[axis]) * frame.Scale)
		dir[axis] = ray[3+axis] / longest
		nanIfInvalid += float32((origin[axis] + dir[axis]) * 0)
		slope := greater(abs(dir[axis]), LeastSlope)
		r.Dir[axis][i], r.Inverse[axis][i] = slope, 1/slope
		low, high := frame.Min[axis]-origin[axis], frame.Max[axis]-origin[axis]
		if dir[axis] < 0 {
			low, high = -high, -low
		}
		enter = greater(low*r.Inverse[axis][i], enter)
		exit = lesser(high*r.Inverse[axis][i], exit)
	}
	enter, exit = float32(enter*(1-BoundsError)), float32(exit*(1+BoundsError))
	r.Far[i], r.Triangle[i] = -1, -1
	if !(enter+nanIfInvalid < exit) {
		return
	}
	heading := major
	for axis := range 3 {
		origin[axis] += float32(enter * dir[axis])
		r.Start[axis][i] = origin[axis] + frame.Offset[axis]
		if dir[axis] < 0 {
			r.Start[axis][i] = raytree.Size - r.Start[axis][i]
			heading |= 1 << (FlipShift + axis)
		}
	}
	x, y, z := permute(heading)
	r.Far[i], r.TNear[i], r.TScale[i] = exit-enter, enter, tScale
	r.Heading[i], r.Sense[i] = heading, dir[z]
	r.Origin[0][i], r.Origin[1][i], r.Origin[2][i] = origin[x], origin[y], origin[z]
	r.Slope[0][i], r.Slope[1][i] = dir[x]*dir[z], dir[y]*dir[z]
}

// permute returns the axes in the order of Rays.Origin for a heading.
func permute(heading uint32) (x, y, z uint32) {
	p := &permutations[heading&3]
	return p[0], p[1], p[2]
}

func abs(x float32) float32 { return math.Float32frombits(math.Float32bits(x) &^ (1 << 31)) }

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

// TraceMesh finds the Triangle and T of each ray that was launched. With anyHit, a ray stops at the
// first triangle that is found, and its T means nothing.
func (b *Batch) TraceMesh(m *Mesh, anyHit bool) {
	if b.Set == simd.Portable {
		for i := range b.count {
			b.traceOne(m, i, anyHit)
		}
		return
	}
	stop := 0
	if anyHit {
		stop = 1 << 31 // makes Far negative
	}
	left := b.tracePackets(m.Tree, &m.Frame, func(leaf raytree.Ref, beams int) {
		from, to := m.Items(leaf)
		for ; from < to; from += BeamBlocks {
			intersectBeams(b.Set, &b.beams, &b.Rays, &m.Blocks[from], &m.Indices[from], min(BeamBlocks, to-from), beams, stop)
		}
	})
	w := &b.wave
	b.traceWave(m.Tree, left, func() {
		for w.Culled < w.ActiveCount {
			cullTriangles(b.Set, w, &b.Rays, &m.Blocks[0])
			intersectTriangles(b.Set, w, &b.Rays, &m.Blocks[0], &m.Indices[0], stop)
		}
	})
	finishRays(b.Set, &b.Rays, b.count)
}

// TraceQuadrics takes the rays that were launched through a tree whose leaves hold Quadrics, with a
// spare block at the end. Where a ray may meet one between two t, it asks evaluate whether the ray ends
// there. A ray's leaves come in order, though it may start again once. Set must not be Portable.
func (b *Batch) TraceQuadrics(tree *raytree.Tree, frame *Frame, blocks []Quadrics, evaluate func(ray int, leaf raytree.Ref, enter, exit float32) bool) {
	ends := func(ray uint32, leaf raytree.Ref, enter, exit float32) bool {
		near, unit := b.TNear[ray], 1/b.TScale[ray]
		return evaluate(int(ray), leaf, (near+enter)*unit, (near+exit)*unit)
	}
	left := b.tracePackets(tree, frame, func(leaf raytree.Ref, beams int) {
		from, to := tree.Items(leaf)
		s := &b.beams
		for n, ray := range s.Candidates[:cullBeamQuadrics(b.Set, s, &b.Rays, &blocks[from], to-from, beams)] {
			if ends(ray, leaf, s.Enter[n], s.Exit[n]) {
				b.Far[ray] = -1
			}
		}
		shortenBeams(b.Set, s, &b.Rays, beams)
	})
	w := &b.wave
	b.traceWave(tree, left, func() {
		clipToCells(b.Set, w)
		last := uint32(BatchSize)
		for w.Culled < w.ActiveCount {
			cullQuadrics(b.Set, w, &blocks[0])
			for _, candidate := range w.Candidates[:w.CandidateCount] {
				slot := candidate & SlotMask
				if slot != last && ends(w.Tag[slot]&RayMask, w.Cell[slot], w.Enter[slot], w.Exit[slot]) {
					w.Far[slot] = -1
				}
				last = slot
			}
		}
	})
}
