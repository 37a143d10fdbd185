package raytrace

import (
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/ray/kernel"
	"github.com/hewn3d/hewn/internal/ray/meshtree"
	"github.com/hewn3d/hewn/raytrace/internal/csgtree"
)

const (
	// batchSize is the most rays that are taken through the objects together.
	batchSize = 4 * kernel.BatchSize
	// fewRays is the number below which rays cross a CSG solid sooner one by one than in a wave.
	fewRays = 16
	// severalObjects is the number from which it pays to invert each direction once for all their bounds.
	severalObjects = 3
	// stopped is the limit of a ray that needs to go no further.
	stopped = -1
)

// batch is the working memory of a query on many rays.
type batch struct {
	queue kernel.Batch // first, where a large allocation is aligned
	*scratch
	want want
	rays []geom.Ray
	// limits falls to the T of each ray's nearest crossing so far, or for wantAny to stopped.
	limits [batchSize]float64
	hits   []Hit // for wantAll
	spare  Hit   // otherwise

	near        []int32             // the rays that meet an object's bounds
	reciprocals []kernel.Reciprocal // none unless there are several objects
	solids      csgtree.Batch
	widened     []geom.Ray // for Distances
}

// eachBatch calls do for consecutive parts of n rays.
func (t *Tracer) eachBatch(n int, do func(b *batch, from, to int)) {
	s := t.borrow()
	if s.batch == nil {
		s.batch = &batch{scratch: s}
	}
	s.batch.queue.Set = t.kernel
	for from := 0; from < n; from += batchSize {
		do(s.batch, from, min(from+batchSize, n))
	}
	s.batch.rays, s.batch.hits = nil, nil
	scratches.Put(s)
}

// endless returns the limits of n rays that go on for ever.
func (b *batch) endless(n int) []float64 {
	limits := b.limits[:n]
	for i := range limits {
		limits[i] = math.Inf(1)
	}
	return limits
}

// trace takes rays through all the objects, one object after another.
func (b *batch) trace(t *Tracer, rays []geom.Ray, hits []Hit, want want) {
	b.rays, b.hits, b.want = rays, hits, want
	b.reciprocals = b.reciprocals[:0]
	if len(t.direct) >= severalObjects {
		b.reciprocals = slices.Grow(b.reciprocals, len(rays))[:len(rays)]
		for i := range rays {
			b.reciprocals[i].Set(rays[i].Dir)
		}
	}
	for _, index := range t.direct {
		o := &t.objects[index]
		b.clip(&o.bounds)
		if o.mesh != nil || o.solid != nil && len(b.near) >= fewRays && o.solid.TakesBatches(t.kernel) {
			b.together(o, int(index))
			continue
		}
		b.singly(func(ray *geom.Ray, hit *Hit) bool {
			found := o.cast(b.scratch, ray, hit, want)
			if found {
				hit.Object = int(index)
			}
			return found
		})
	}
	if t.index.tree != nil {
		b.clip(&t.index.bounds)
		b.singly(func(ray *geom.Ray, hit *Hit) bool { return t.castIndexed(b.scratch, ray, hit, want) })
	}
}

// clip sets b.near.
func (b *batch) clip(box *geom.Box) {
	if len(b.reciprocals) > 0 {
		b.near = kernel.MeetingAgain(b.near[:0], box, b.rays, b.reciprocals, b.limits[:])
	} else {
		b.near = kernel.Meeting(b.near[:0], box, b.rays, b.limits[:])
	}
}

func (b *batch) singly(cast func(*geom.Ray, *Hit) bool) {
	hit := &b.spare
	for _, i := range b.near {
		if b.want == wantAll {
			hit = &b.hits[i]
		}
		hit.T = b.limits[i]
		if usable(&b.rays[i]) && cast(&b.rays[i], hit) {
			b.found(i, hit.T)
		}
	}
}

func (b *batch) found(i int32, t float64) {
	b.limits[i] = t
	if b.want == wantAny {
		b.limits[i] = stopped
	}
}

func (b *batch) together(o *object, index int) {
	for n, i := range b.near {
		if origin, dir := o.local(&b.rays[i]); o.mesh != nil {
			b.queue.Add(i, origin, dir, b.limits[i], o.mesh.Reach())
		} else {
			b.solids.Add(o.solid, &b.queue, i, origin, dir, b.limits[i])
		}
		switch {
		case b.queue.Len < kernel.BatchSize && n < len(b.near)-1:
		case o.mesh != nil:
			b.throughMesh(o, index)
		default:
			b.solids.Trace(o.solid, &b.queue, &b.cursor, func(i int32, x csgtree.Crossing) {
				if b.want == wantAll {
					hit := &b.hits[i]
					describeCrossing(&b.cursor, x, hit)
					hit.Object, x.T = index, hit.T
				}
				b.found(i, x.T)
			})
		}
	}
}

func (b *batch) throughMesh(o *object, index int) {
	q, count := &b.queue, b.queue.Len
	q.LaunchQueued(o.mesh.Frame)
	q.TraceMesh(&o.mesh.Mesh, b.want == wantAny)
	for k, triangle := range q.Triangle[:count] {
		if triangle < 0 {
			continue
		}
		queued := &q.Queued[k]
		i, t := queued.Index, queued.From+float64(q.T[k])*queued.Unit
		if b.want == wantAll {
			origin, dir := o.local(&b.rays[i])
			hit := &b.hits[i]
			o.describeTriangle(origin, dir, t, triangle, hit)
			hit.Object, t = index, hit.T
		}
		b.found(i, t)
	}
}

// CastBatch sets hits[i] to the nearest crossing of rays[i], or to a miss. With a vector kernel it is
// several times quicker than Cast, from some hundred rays up, and more so where consecutive rays are
// close and go the same way, as a camera's do.
//
// Batches choose among the triangles of a mesh in float32, so within a millionth of the mesh's size
// of an edge they may choose another than Cast does.
func (t *Tracer) CastBatch(rays []geom.Ray, hits []Hit) {
	t.eachBatch(len(rays), func(b *batch, from, to int) {
		limits, hits := b.endless(to-from), hits[from:to]
		b.trace(t, rays[from:to], hits, wantAll)
		for i, limit := range limits {
			if hit := &hits[i]; limit <= math.MaxFloat64 {
				t.objects[hit.Object].finish(hit)
			} else {
				hit.T = limit
			}
		}
	})
}

// OccludedBatch sets blocked[i] to whether rays[i] crosses any surface with 0 < T < limits[i]. If
// limits is nil, the rays go on for ever.
func (t *Tracer) OccludedBatch(rays []geom.Ray, limits []float64, blocked []bool) {
	t.eachBatch(len(rays), func(b *batch, from, to int) {
		own, blocked := b.endless(to-from), blocked[from:to]
		if limits != nil {
			for i, limit := range limits[from:to] {
				own[i] = 0
				if limit > 0 {
					own[i] = limit
				}
			}
		}
		b.trace(t, rays[from:to], nil, wantAny)
		for i, limit := range own {
			blocked[i] = limit == stopped
		}
	})
}

// Distances sets distances[i] to the T of the nearest crossing of rays[i], or to +Inf. Each ray is
// its origin and then its direction. This is the quickest query, most of all on a single mesh.
func (t *Tracer) Distances(rays [][6]float32, distances []float32) {
	t.eachBatch(len(rays), func(b *batch, from, to int) {
		if len(t.objects) == 1 && t.objects[0].mesh != nil && !t.objects[0].moved && t.objects[0].mesh.TakesFloat32() {
			for ; from < to; from += kernel.BatchSize {
				end := min(from+kernel.BatchSize, to)
				b.distancesTo(t.objects[0].mesh, rays[from:end], distances[from:end])
			}
			return
		}
		b.widened = b.widened[:0]
		for _, ray := range rays[from:to] {
			b.widened = append(b.widened, geom.Ray{Origin: geom.VecFrom([3]float32(ray[:3])), Dir: geom.VecFrom([3]float32(ray[3:]))})
		}
		limits := b.endless(to - from)
		b.trace(t, b.widened, nil, wantDistance)
		for i, limit := range limits {
			distances[from+i] = float32(limit)
		}
	})
}

func (b *batch) distancesTo(mesh *meshtree.Tree, rays [][6]float32, distances []float32) {
	copy(b.queue.T[:], endless[:len(rays)])
	b.queue.Launch(&mesh.Frame, rays)
	b.queue.TraceMesh(&mesh.Mesh, false)
	copy(distances, b.queue.T[:])
}

var endless = slices.Repeat([]float32{float32(math.Inf(1))}, kernel.BatchSize)
