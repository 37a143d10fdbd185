package meshtree

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/ray/kernel"
)

// Triangle returns the index of the triangle that was hit.
func (t *Tree) Triangle(h kernel.Hit) int32 {
	return t.triangles[h.Item/kernel.Width][h.Item%kernel.Width]
}

// Enqueue adds a ray to a queue for Trace, if it comes near the mesh before limit.
func (t *Tree) Enqueue(q *kernel.Queue, index int32, origin, dir geom.Vec3, limit float64) {
	q.Add(index, origin, dir, limit, &t.Bounds, t.center, t.Scale)
}

// Trace appends the hits of the queued rays. With anyHit, each stops at the first that is found.
func (t *Tree) Trace(k kernel.Kind, q *kernel.Queue, anyHit bool, hits []kernel.Hit) []kernel.Hit {
	q.Launch(k, &t.frame)
	return t.run(k, &q.Wave, anyHit, hits)
}

// TakesFloat32 reports whether rays in the mesh's own coordinates can be given to TraceFloat32.
func (t *Tree) TakesFloat32() bool {
	return geom.VecFrom(t.frame.Center) == t.center && t.Scale > 0x1p-40 && t.Scale < 0x1p60
}

// TraceFloat32 appends the hits of up to kernel.WaveSize rays, each an origin and a direction.
func (t *Tree) TraceFloat32(k kernel.Kind, w *kernel.Wave, rays [][6]float32, hits []kernel.Hit) []kernel.Hit {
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

func (t *Tree) run(k kernel.Kind, w *kernel.Wave, anyHit bool, hits []kernel.Hit) []kernel.Hit {
	for w.Count > 0 {
		k.Descend(w, t.Cells)
		for k.Cull(w, t.blocks) {
			hits = k.Intersect(w, t.blocks, anyHit, hits)
		}
		k.Advance(w, t.Cells)
	}
	return hits
}
