package meshtree

import (
	"math"
	"math/bits"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/kernel"
)

// Hit is a crossing found by a wave. A ray may have several, each nearer than the one before.
type Hit struct {
	// Ray is the ray's index in the wave.
	Ray int32
	T   float32

	block, lane uint32
}

// Triangle returns the index of the triangle that was hit.
func (t *Tree) Triangle(h Hit) int32 { return t.triangles[h.block][h.lane%kernel.Width] }

// Enqueue adds a ray to a queue for Trace, if it comes near the mesh before limit.
func (t *Tree) Enqueue(q *kernel.Queue, index int32, origin, dir geom.Vec3, limit float64) {
	q.Add(index, origin, dir, limit, &t.Bounds, t.center, t.Scale)
}

// Trace appends the hits of the queued rays. With anyWillDo, each stops at the first that is found.
func (t *Tree) Trace(k kernel.Kind, q *kernel.Queue, anyWillDo bool, hits []Hit) []Hit {
	q.Launch(k, &t.frame)
	return t.run(k, &q.Wave, anyWillDo, hits)
}

// TakesFloat32 reports whether rays in the mesh's own coordinates can be given to TraceFloat32.
func (t *Tree) TakesFloat32() bool {
	return geom.VecFrom(t.frame.Center) == t.center && t.Scale > 0x1p-40 && t.Scale < 0x1p60
}

// TraceFloat32 appends the hits of up to kernel.WaveSize rays, each an origin and a direction.
func (t *Tree) TraceFloat32(k kernel.Kind, w *kernel.Wave, rays [][6]float32, hits []Hit) []Hit {
	w.Limit = Endless
	k.Launch(w, &t.frame, rays)
	return t.run(k, w, false, hits)
}

// Endless is +Inf for every ray of a wave. Do not change it.
var Endless = func() (limits [len(kernel.Wave{}.Limit)]float32) {
	for i := range limits {
		limits[i] = float32(math.Inf(1))
	}
	return limits
}()

func (t *Tree) run(k kernel.Kind, w *kernel.Wave, anyWillDo bool, hits []Hit) []Hit {
	for ; w.Count > 0; k.Leave(w, t.Cells) {
		for k.Arrive(w, t.Cells); k.Sift(w, t.blocks); {
			hits = t.confirm(w, anyWillDo, hits)
		}
	}
	return hits
}

// confirm repeats the test of each candidate with exact products, which also gives distances that
// are as good for slivers as for stout triangles.
func (t *Tree) confirm(s *kernel.Wave, anyWillDo bool, hits []Hit) []Hit {
	for _, candidate := range s.Candidates[:s.Found] {
		tag := s.Tag[candidate.Slot]
		ray := tag & kernel.RayMask
		line := s.Line(ray)
		i, j, k := kernel.Turn(line.Major)
		for lanes := candidate.Lanes; lanes != 0; lanes &= lanes - 1 {
			bit := uint32(bits.TrailingZeros16(lanes))
			index, lane := candidate.Block+bit/kernel.Width, bit%kernel.Width
			block := &t.blocks[index]
			xs, ys, zs := &block[i], &block[j], &block[k]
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
				hits = append(hits, Hit{int32(ray), (s.Skipped[ray] + depth) / s.Pace[ray], index, lane})
				if anyWillDo {
					depth = float32(math.Inf(-1))
				}
				s.Far[candidate.Slot] = depth
			}
		}
	}
	return hits
}

func widen(x, y, z float32) (float64, float64, float64) { return float64(x), float64(y), float64(z) }
