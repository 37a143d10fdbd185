package raytrace

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/kernel"
	"github.com/hewn3d/hewn/internal/meshtree"
)

// batch is the working memory for sending waves of rays through meshes.
type batch struct {
	wave meshtree.Wave
	// queued tells, for each ray of the wave, its index in the batch and where its hits count from.
	queued [kernel.WaveSize]struct {
		index int
		from  float64
	}
	rays  [kernel.WaveSize]geom.Ray // for Distances
	local geom.Ray                  // lent to callbacks, which would move a variable to the heap
}

func (s *scratch) waves() *batch {
	if s.batch == nil {
		s.batch = new(batch)
	}
	return s.batch
}

// sweep sends rays through the waved meshes. limit tells how far a ray still looks, and found is
// called for crossings that are nearer than that, with the ray in the object's frame.
func (t *Tracer) sweep(s *scratch, rays []geom.Ray, anyWillDo bool, limit func(i int) float64, found func(i, object int, local *geom.Ray, t float64, triangle int32)) {
	for _, index := range t.waved {
		o, b := &t.objects[index], s.waves()
		for i := range rays {
			if far := limit(i); far > 0 {
				slot := b.wave.Len()
				if from, ok := b.wave.Add(o.mesh, o.local(&rays[i]), far); ok {
					b.queued[slot].index, b.queued[slot].from = i, from
				}
			}
			if b.wave.Len() < kernel.WaveSize && i < len(rays)-1 {
				continue
			}
			b.wave.Trace(o.mesh, t.kernel, anyWillDo)
			for k := len(b.wave.Hits) - 1; k >= 0; k-- { // the last hit of a ray is its nearest
				h := b.wave.Hits[k]
				if q := &b.queued[h.Ray]; q.index >= 0 {
					b.local = o.local(&rays[q.index])
					found(q.index, int(index), &b.local, q.from+o.mesh.Along(h, b.local.Dir), o.mesh.Triangle(h))
					q.index = -1
				}
			}
		}
	}
}

// CastBatch sets hits[i] to the nearest crossing of rays[i], or to a miss. On meshes it is several
// times quicker than Cast, from about a thousand rays up.
//
// Batches choose among the triangles of a mesh in float32, so within a millionth of the mesh's size
// of an edge they may choose another than Cast does.
func (t *Tracer) CastBatch(rays []geom.Ray, hits []Hit) {
	s, hits := t.borrow(), hits[:len(rays)]
	for i := range rays {
		if hits[i].T = math.Inf(1); usable(&rays[i]) {
			t.castIndexed(s, &rays[i], &hits[i], wantAll)
		}
	}
	t.sweep(s, rays, false, func(i int) float64 { return hits[i].T }, func(i, object int, local *geom.Ray, along float64, triangle int32) {
		hits[i].Object = object
		t.objects[object].describeTriangle(local, along, triangle, &hits[i])
	})
	for i := range hits {
		if hit := &hits[i]; hit.Found() {
			t.objects[hit.Object].finish(hit)
		}
	}
	scratches.Put(s)
}

// OccludedBatch sets blocked[i] to whether rays[i] crosses any surface with 0 < T < limits[i]. If
// limits is nil, the rays go on for ever.
func (t *Tracer) OccludedBatch(rays []geom.Ray, limits []float64, blocked []bool) {
	s, blocked := t.borrow(), blocked[:len(rays)]
	limit := func(i int) float64 {
		switch {
		case blocked[i]:
			return 0
		case limits == nil:
			return math.Inf(1)
		}
		return limits[i]
	}
	clear(blocked)
	t.sweep(s, rays, true, limit, func(i, _ int, _ *geom.Ray, _ float64, _ int32) { blocked[i] = true })
	var hit Hit
	for i := range rays {
		if hit.T = limit(i); hit.T > 0 && usable(&rays[i]) {
			blocked[i] = t.castIndexed(s, &rays[i], &hit, wantAny)
		}
	}
	scratches.Put(s)
}

// Distances sets distances[i] to the T of the nearest crossing of rays[i], or to +Inf. Each ray is
// its origin and then its direction. This is the quickest query, most of all on a single mesh.
func (t *Tracer) Distances(rays [][6]float32, distances []float32) {
	s, distances := t.borrow(), distances[:len(rays)]
	b, lone := s.waves(), t.loneMesh()
	for from := 0; from < len(rays); from += kernel.WaveSize {
		to := min(from+kernel.WaveSize, len(rays))
		rays, distances := rays[from:to], distances[from:to]
		for i := range distances {
			distances[i] = float32(math.Inf(1))
		}
		if lone != nil {
			b.wave.TraceFloat32(lone, t.kernel, rays)
			for _, h := range b.wave.Hits {
				distances[h.Ray] = h.T
			}
			continue
		}
		for i, ray := range rays {
			b.rays[i] = geom.Ray{Origin: geom.VecFrom([3]float32(ray[:3])), Dir: geom.VecFrom([3]float32(ray[3:]))}
			if hit := (Hit{T: math.Inf(1)}); usable(&b.rays[i]) && t.castIndexed(s, &b.rays[i], &hit, wantDistance) {
				distances[i] = float32(hit.T)
			}
		}
		t.sweep(s, b.rays[:len(rays)], false, func(i int) float64 { return float64(distances[i]) },
			func(i, _ int, _ *geom.Ray, along float64, _ int32) { distances[i] = float32(along) })
	}
	scratches.Put(s)
}

// loneMesh returns the tracer's only object, if that is a mesh which takes float32 rays as they are.
func (t *Tracer) loneMesh() *meshtree.Tree {
	if len(t.objects) == 1 && len(t.waved) == 1 && !t.objects[0].moved && t.objects[0].mesh.TakesFloat32() {
		return t.objects[0].mesh
	}
	return nil
}
