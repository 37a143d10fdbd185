package csgtree

import (
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/ray/kernel"
	"github.com/hewn3d/hewn/internal/ray/raytree"
	"github.com/hewn3d/hewn/internal/simd"
)

// Batch sends many rays through a tree together. The vector kernels walk them and cull the surfaces
// of each leaf in float32. Only where a ray may meet one does a cursor evaluate the leaf, so the
// crossings are the very same as the cursor finds alone.
type Batch struct {
	rays [kernel.BatchSize]struct {
		origin, dir geom.Vec3
		limit       float64
	}
}

// TakesBatches reports whether batches can go through the tree on a set of kernels, and gain by it.
func (t *Tree) TakesBatches(set simd.Set) bool {
	return set != simd.Portable && t.beyond == nil && t.Root&raytree.Branch != 0
}

// Add queues a ray for Trace.
func (b *Batch) Add(t *Tree, q *kernel.Batch, index int32, origin, dir geom.Vec3, limit float64) {
	ray := &b.rays[q.Len]
	ray.origin, ray.dir, ray.limit = origin, dir, limit
	q.Add(index, origin, dir, limit, &t.around)
}

// Trace calls found with the index and the nearest crossing of each queued ray that has one, while the
// cursor is on that ray.
func (b *Batch) Trace(t *Tree, q *kernel.Batch, c *Cursor, found func(index int32, x Crossing)) {
	firstRay := c.newRays(kernel.BatchSize)
	c.events = c.events[:0]
	q.LaunchQueued(t.frame)
	q.TraceQuadrics(t.Tree, &t.frame, t.blocks, func(i int, leaf raytree.Ref, enter, exit float32) bool {
		ray, queued := &b.rays[i], &q.Queued[i]
		var skipped, last float64
		if !kernel.Holds(&t.Bounds, &ray.origin) {
			skipped, last = kernel.Inside(&t.Bounds, ray.origin, ray.dir)
		}
		if !(skipped <= last) {
			return true
		}
		c.aim(t, ray.origin, ray.dir, skipped)
		c.ray, c.expr, c.stage = firstRay+uint32(i), t.Leaf(leaf), finished
		start := queued.From - skipped
		if from := start + float64(enter)*queued.Unit - c.overlap; from > c.at {
			c.at = from
		}
		c.end = start + float64(exit)*queued.Unit + c.overlap
		if c.end > ray.limit-skipped {
			c.end = ray.limit - skipped
		}
		x, ok := c.Next()
		if ok {
			found(queued.Index, x)
		}
		return ok
	})
}
