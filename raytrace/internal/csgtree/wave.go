package csgtree

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/ray/kernel"
	"github.com/hewn3d/hewn/internal/ray/raytree"
)

// Wave sends many rays through a tree together. The vector kernel walks them and culls the surfaces
// of each leaf in float32. Only where a ray may meet one does a cursor evaluate the leaf, so the
// crossings are the very same as the cursor finds alone.
type Wave struct {
	rays [kernel.WaveSize]struct {
		origin, dir geom.Vec3
		limit       float64
	}
}

// TakesWaves reports whether waves can go through the tree on a kind of kernel, and gain by it.
func (t *Tree) TakesWaves(k kernel.Kind) bool {
	return k != kernel.Portable && t.beyond == nil && t.Root&raytree.Branch != 0
}

// Enqueue adds a ray to a queue for Trace, if it comes near the solid before limit.
func (w *Wave) Enqueue(t *Tree, q *kernel.Queue, index int32, origin, dir geom.Vec3, limit float64) {
	ray := &w.rays[q.Len]
	ray.origin, ray.dir, ray.limit = origin, dir, limit
	q.Add(index, origin, dir, limit, &t.Bounds, t.Origin, t.Scale)
}

// Trace calls found with the index and the nearest crossing of each queued ray that has one, while the
// cursor is on that ray.
func (w *Wave) Trace(t *Tree, q *kernel.Queue, c *Cursor, found func(index int32, x Crossing)) {
	k, firstRay := c.Kernel, c.newRays(kernel.WaveSize)
	c.events = c.events[:0]
	q.Launch(k, &t.frame)
	for q.Count > 0 {
		k.Descend(&q.Wave, t.Cells)
		k.ClipToCells(&q.Wave)
		for last := -1; k.CullQuadrics(&q.Wave, t.blocks); {
			for _, candidate := range q.Candidates[:q.CandidateCount] {
				slot := int(candidate & kernel.SlotMask)
				if slot == last {
					continue
				}
				last = slot
				i := q.Tag[slot] & kernel.RayMask
				ray, queued, skipped := &w.rays[i], &q.Rays[i], float64(q.TNear[i])
				c.aim(t, ray.origin, ray.dir, queued.From)
				c.ray, c.expr, c.stage = firstRay+i, t.Leaf(q.Cell[slot]), finished
				if from := (skipped+float64(q.Enter[slot]))*queued.Unit - c.overlap; from > c.at {
					c.at = from
				}
				c.end = (skipped+float64(q.Exit[slot]))*queued.Unit + c.overlap
				if c.end > ray.limit-queued.From {
					c.end = ray.limit - queued.From
				}
				if x, ok := c.Next(); ok {
					found(queued.Index, x)
					q.Far[slot] = float32(math.Inf(-1))
				}
			}
		}
		k.Advance(&q.Wave, t.Cells)
	}
}
