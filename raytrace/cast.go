package raytrace

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/ray/meshtree"
	"github.com/hewn3d/hewn/raytrace/internal/csgtree"
)

// scratch is the working memory of one query.
type scratch struct {
	cursor    csgtree.Cursor
	triangles []meshtree.Crossing
	batch     *batch // made when first needed
}

var scratches = sync.Pool{New: func() any { return new(scratch) }}

func (t *Tracer) borrow() *scratch {
	s := scratches.Get().(*scratch)
	s.cursor.Kernel = t.kernel
	return s
}

// usable reports whether a ray is finite and has a direction. Any other ray hits nothing.
func usable(ray *geom.Ray) bool {
	square := ray.Dir.Dot(ray.Dir) + (ray.Origin.X+ray.Origin.Y+ray.Origin.Z)*0
	return square > 0 && square <= math.MaxFloat64
}

// Cast returns the nearest crossing with T > 0, and whether there is one.
func (t *Tracer) Cast(ray geom.Ray) (Hit, bool) { return t.CastWithin(ray, math.Inf(1)) }

// CastWithin is [Tracer.Cast] for crossings with 0 < T < limit. The ray goes no further, so a short
// one costs little.
func (t *Tracer) CastWithin(ray geom.Ray, limit float64) (Hit, bool) {
	hit := Hit{T: limit}
	if !(limit > 0) || !t.castOne(&ray, &hit, wantAll) {
		return Hit{T: math.Inf(1)}, false
	}
	t.objects[hit.Object].finish(&hit)
	return hit, true
}

// Occluded reports whether the ray crosses any surface with 0 < T < limit. It is quicker than Cast.
func (t *Tracer) Occluded(ray geom.Ray, limit float64) bool {
	return t.castOne(&ray, &Hit{T: limit}, wantAny)
}

func (t *Tracer) castOne(ray *geom.Ray, hit *Hit, want want) bool {
	if !usable(ray) {
		return false
	}
	s := t.borrow()
	found := false
	for _, i := range t.direct {
		if t.objects[i].cast(s, ray, hit, want) {
			found, hit.Object = true, int(i)
			if want == wantAny {
				break
			}
		}
	}
	if t.index.tree != nil && (!found || want != wantAny) {
		found = t.castIndexed(s, ray, hit, want) || found
	}
	scratches.Put(s)
	return found
}

// castIndexed is object.cast for all the objects in the index.
func (t *Tracer) castIndexed(s *scratch, ray *geom.Ray, hit *Hit, want want) (found bool) {
	t.along(ray, &hit.T, func(i int32) bool {
		if t.objects[i].cast(s, ray, hit, want) {
			found, hit.Object = true, int(i)
		}
		return !found || want != wantAny
	})
	return found
}

// Crossings appends every crossing with T > 0 to hits, nearest first, and returns the result. Those
// of a closed object alternate between entering and leaving it.
func (t *Tracer) Crossings(ray geom.Ray, hits []Hit) []Hit {
	if !usable(&ray) {
		return hits
	}
	s, before, limit := t.borrow(), len(hits), math.Inf(1)
	collect := func(i int32) bool {
		if !slices.ContainsFunc(hits[before:], func(h Hit) bool { return h.Object == int(i) }) {
			hits = t.objects[i].crossings(s, &ray, int(i), hits)
		}
		return true
	}
	for _, i := range t.direct {
		collect(i)
	}
	if t.index.tree != nil {
		t.along(&ray, &limit, collect)
	}
	scratches.Put(s)
	slices.SortStableFunc(hits[before:], func(a, b Hit) int { return cmp.Compare(a.T, b.T) })
	return hits
}

func (o *object) crossings(s *scratch, ray *geom.Ray, index int, hits []Hit) []Hit {
	var hit Hit
	keep := func() {
		hit.Object = index
		o.finish(&hit)
		hits = append(hits, hit)
	}
	origin, dir := o.local(ray)
	switch local := (geom.Ray{Origin: origin, Dir: dir}); {
	case o.solid != nil:
		if s.cursor.Start(o.solid, origin, dir, math.Inf(1)) {
			for x, ok := s.cursor.Next(); ok; x, ok = s.cursor.Next() {
				describeCrossing(&s.cursor, x, &hit)
				keep()
			}
		}
	case o.mesh != nil:
		s.triangles = o.mesh.Crossings(s.cursor.Kernel, local, 0, s.triangles[:0])
		for _, x := range s.triangles {
			o.describeTriangle(origin, dir, x.T, x.Triangle, &hit)
			keep()
		}
	case o.voxels != nil:
		for after := 0.0; ; after = hit.T {
			hit.T = math.Inf(1)
			if !o.castVoxels(local, after, &hit) {
				break
			}
			keep()
		}
	}
	return hits
}
