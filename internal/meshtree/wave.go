package meshtree

import (
	"math"
	"math/bits"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/kernel"
)

// Wave traces up to kernel.WaveSize rays at a time through a tree. One goroutine uses it, for any
// number of trees in turn.
type Wave struct {
	state kernel.Wave

	// Hits lists, after a trace, each ray that met a triangle. A ray may be listed more than once,
	// and then each entry is nearer than the one before.
	Hits []Hit

	// The queued rays are in the units of the blocks already.
	frame kernel.Frame
	rays  [kernel.WaveSize][6]float32
	count int
}

// Hit is a crossing found by a wave.
type Hit struct {
	Ray int32
	T   float32

	block, lane uint32
}

// Triangle returns the index of the triangle that was hit.
func (t *Tree) Triangle(h Hit) int32 { return t.triangles[h.block][h.lane%kernel.Width] }

// Add queues a ray for Trace, if it comes near the tree before limit. Its Hits will have the index
// that Len returned before the call, and a T that counts from the value returned.
func (w *Wave) Add(t *Tree, ray geom.Ray, limit float64) (from float64, ok bool) {
	inside := t.Bounds.Clip(ray)
	if inside.Min > 0 {
		from = inside.Min
	}
	if !(from <= inside.Max && from < limit) {
		return 0, false
	}
	// The limit is passed in grid units too, so that float32 suits rays and meshes of any size.
	origin, pace := ray.At(from).Sub(t.center).Scale(t.Scale), ray.Dir.MaxAbs()
	dir := ray.Dir.Scale(1 / pace)
	w.rays[w.count] = [6]float32{float32(origin.X), float32(origin.Y), float32(origin.Z), float32(dir.X), float32(dir.Y), float32(dir.Z)}
	w.state.Limit[w.count] = float32((limit - from) * pace * t.Scale)
	w.count++
	return from, true
}

// Len returns the number of rays that are queued.
func (w *Wave) Len() int { return w.count }

// Along converts the T of a hit by a queued ray to multiples of the ray's direction.
func (t *Tree) Along(h Hit, dir geom.Vec3) float64 { return float64(h.T) / (dir.MaxAbs() * t.Scale) }

// Trace traces the queued rays and empties the queue. With anyWillDo, each stops at the first
// crossing found.
func (w *Wave) Trace(t *Tree, k kernel.Kind, anyWillDo bool) {
	w.frame = t.frame
	w.frame.Center, w.frame.Scale = [3]float32{}, 1
	k.Launch(&w.state, &w.frame, w.rays[:w.count])
	w.count = 0
	w.run(t, k, anyWillDo)
}

// TakesFloat32 reports whether rays in the mesh's own coordinates can be given to TraceFloat32.
func (t *Tree) TakesFloat32() bool {
	return geom.VecFrom(t.frame.Center) == t.center && t.Scale > 0x1p-40 && t.Scale < 0x1p60
}

// TraceFloat32 finds the nearest crossings of rays that are given as origin and direction.
func (w *Wave) TraceFloat32(t *Tree, k kernel.Kind, rays [][6]float32) {
	for i := range rays {
		w.state.Limit[i] = float32(math.Inf(1))
	}
	k.Launch(&w.state, &t.frame, rays)
	w.run(t, k, false)
}

func (w *Wave) run(t *Tree, k kernel.Kind, anyWillDo bool) {
	w.Hits = w.Hits[:0]
	for s := &w.state; s.Count > 0; k.Leave(s, t.Cells) {
		k.Descend(s, t.Cells)
		k.Descend(s, t.Cells)
		for k.Gather(s, t.Cells); k.Sift(s, t.blocks); {
			w.confirm(t, anyWillDo)
		}
	}
}

// confirm repeats the test of each candidate with exact products, which also gives distances that
// are as good for slivers as for stout triangles.
func (w *Wave) confirm(t *Tree, anyWillDo bool) {
	s := &w.state
	for _, candidate := range s.Candidates[:s.Found] {
		tag := s.Tag[candidate.Slot]
		ray := tag & kernel.RayMask
		line := s.Line(ray)
		i, j, k := kernel.Turn(line.Major)
		block := &t.blocks[candidate.Block]
		xs, ys, zs := &block[i], &block[j], &block[k]
		for lanes := candidate.Lanes; lanes != 0; lanes &= lanes - 1 {
			lane := bits.TrailingZeros16(lanes) % kernel.Width
			ax, ay, az := widen(line.Project(xs[0][lane], ys[0][lane], zs[0][lane]))
			bx, by, bz := widen(line.Project(xs[1][lane], ys[1][lane], zs[1][lane]))
			cx, cy, cz := widen(line.Project(xs[2][lane], ys[2][lane], zs[2][lane]))
			u, v, r := bx*cy-by*cx, cx*ay-cy*ax, ax*by-ay*bx
			if u*v < 0 || v*r < 0 || r*u < 0 {
				continue
			}
			depth := float32((float64(u*az) + float64(v*bz) + float64(r*cz)) / (u + v + r))
			depth = math.Float32frombits(math.Float32bits(depth) ^ tag>>(kernel.FlipShift+k)<<31)
			if depth > 0 && depth < s.Far[candidate.Slot] {
				w.Hits = append(w.Hits, Hit{int32(ray), (s.Skipped[ray] + depth) / s.Pace[ray], candidate.Block, uint32(lane)})
				if anyWillDo {
					depth = float32(math.Inf(-1))
				}
				s.Far[candidate.Slot] = depth
			}
		}
	}
}

func widen(x, y, z float32) (float64, float64, float64) { return float64(x), float64(y), float64(z) }
