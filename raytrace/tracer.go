// Package raytrace finds where rays meet solids.
//
// Each object has an octree whose leaves hold triangles or, for a CSG solid, the solid's expression
// pruned to that cell. A ray walks from leaf to neighbouring leaf, so its cost depends on what it
// passes close to and hardly on the size of the scene. Curved surfaces are intersected exactly, flush
// faces cancel as they should, and no ray slips between the triangles of a mesh.
//
// A [Tracer] is safe for concurrent use, and its queries allocate nothing. Each runs on the calling
// goroutine. Distances are in multiples of a ray's direction, which need not have length 1.
package raytrace

import (
	"context"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/internal/simd"
	"github.com/hewn3d/hewn/internal/solid/graph"
)

// Options adjusts a tracer. The zero value suits most uses.
type Options struct {
	// Tolerance is the error allowed where a curved solid has to become a mesh, as it does under a
	// hull or a Minkowski sum. Zero chooses one from the solid's size.
	Tolerance float64
	// Kernel names the inner loops to use: "portable", "avx2", "avx512" or "neon". They give the same
	// results. The default is the fastest that the processor runs.
	Kernel string
}

// ObjectError is a fault in one of the objects given to [New].
type ObjectError struct {
	// Object is its index.
	Object int
	Err    error
}

// Error returns the cause, without the index.
func (e *ObjectError) Error() string { return e.Err.Error() }

// Unwrap returns the cause.
func (e *ObjectError) Unwrap() error { return e.Err }

// Tracer answers ray queries on a fixed list of objects.
type Tracer struct {
	objects []object
	kernel  simd.Set
	bounds  geom.Box
	// Every ray is tried against the direct objects, and finds the others through the index.
	direct []int32
	index  index
}

// New returns a tracer of the objects, built on all cores. The objects are not united: each has its
// whole surface, also where it lies inside another.
//
// An octree is kept with its solid, and serves every object that is that solid under other transforms
// or materials. So instances cost little, and so does a new tracer after objects have moved.
//
// A mesh that is an object by itself may be open. An error other than that of ctx or of the options
// is an [*ObjectError].
func New(ctx context.Context, objects []csg.Solid, options Options) (*Tracer, error) {
	t := &Tracer{objects: make([]object, len(objects)), bounds: geom.BoxOf()}
	var err error
	if t.kernel, err = simd.Named(options.Kernel); err != nil {
		return nil, err
	}
	err = parallel.For(ctx, len(objects), func(_, i int) error {
		if err := t.objects[i].build(ctx, graph.Of(objects[i]), options.Tolerance); err != nil && ctx.Err() == nil {
			return &ObjectError{i, err}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	for i := range t.objects {
		t.bounds = t.bounds.Union(t.objects[i].tight)
	}
	if err := t.arrange(ctx); err != nil {
		return nil, err
	}
	return t, nil
}

// Kernel returns the name of the inner loops in use.
func (t *Tracer) Kernel() string { return t.kernel.String() }

// Bounds returns a box that holds all the objects. It may be empty or infinite.
func (t *Tracer) Bounds() geom.Box { return t.bounds }
