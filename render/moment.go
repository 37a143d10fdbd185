package render

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/internal/ray/raytree"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/raytrace"
	"github.com/hewn3d/hewn/render/internal/lighting"
	"github.com/hewn3d/hewn/scene"
)

const (
	// studioCrease smooths scans and finely divided curves, and leaves a chamfer or an octagon crisp.
	studioCrease = 30
	// mostMoments is the number of instants that make up a blurred motion.
	mostMoments = 64
)

// moment is the scene at one time.
type moment struct {
	tracer *raytrace.Tracer
	lights lighting.Set
}

// objectInfo is what shading knows about an object.
type objectInfo struct {
	// faceted objects may have normals to smooth.
	faceted bool
	// center and size are in the object's own frame, and fit patterns to it.
	center geom.Vec3
	size   float64
}

// withBounds returns a copy of a scene in which solids whose bounds are unknown have been computed.
func withBounds(ctx context.Context, s *scene.Scene) (*scene.Scene, error) {
	known := *s
	known.Objects = slices.Clone(s.Objects)
	for i, o := range s.Objects {
		if n := graph.Of(o.Solid); n.HasDerived && !n.Bounds.IsFinite() {
			resolved, err := graph.Resolve(ctx, n, 0)
			if err != nil {
				return nil, err
			}
			known.Objects[i].Solid = csg.Solid(graph.Wrap(resolved))
		}
	}
	return &known, nil
}

func roomObjects(room geom.Box) []scene.Object {
	return scene.Of(csg.Box(room.Min, room.Grow(room.Size().Len()*tolerance.Negligible).Max)).Objects
}

// buildMoments makes a tracer for each instant. They share the trees of the objects.
func (r *Renderer) buildMoments(ctx context.Context, s *scene.Scene, lights lighting.Set) error {
	o, survey := &r.options, lighting.Survey{}
	if box := s.Bounds(o.Time); box.IsFinite() {
		r.size = box.Size().Len()
	}
	r.size = cmp.Or(r.size, r.lens.focus)
	all, moves := lighting.TraitsOf(o.Material), false
	for i := range s.Objects {
		object := &s.Objects[i]
		traits := survey.Traits(graph.Of(object.Solid))
		all, moves = all|traits, moves || !object.Motion.IsZero()
		if o.Crease != nil {
			object.Solid = object.Solid.WithCrease(*o.Crease)
		} else if r.studio && traits&lighting.OwnNormals == 0 {
			object.Solid = object.Solid.WithCrease(studioCrease)
		}
		smoothed := o.Crease != nil || r.studio || traits&(lighting.OwnNormals|lighting.Creased) != 0
		facts := objectInfo{faceted: traits&lighting.Faceted != 0 && smoothed, size: r.size}
		if core, _, _ := graph.Unwrap(graph.Of(r.cut(object.Solid))); core.Bounds.IsFinite() {
			facts.center, facts.size = core.Bounds.Center(), core.Bounds.Size().Len()
		}
		r.objects = append(r.objects, facts)
	}
	r.seeThrough = all&lighting.Clear != 0

	levels := 0
	if moves && o.Shutter > 0 {
		levels = bits.Len(uint(min(o.Samples, mostMoments))) - 1
	}
	r.moments = make([]moment, 1<<levels)
	for i := range r.moments {
		// In the order of reversed bits, the first few moments already span the whole interval.
		share := (float64(bits.Reverse8(uint8(i))>>(8-levels)) + 0.5) / float64(len(r.moments))
		tracer, solids, err := r.tracerAt(ctx, s, o.Time+share*o.Shutter)
		if err != nil {
			return err
		}
		r.moments[i] = (moment{tracer, lights})
		if o.Mode == scene.Path && all&lighting.Emissive != 0 {
			nodes := make([]*graph.Node, len(solids))
			for k, solid := range solids {
				nodes[k] = graph.Of(solid)
			}
			r.moments[i].lights.Emitters = survey.Emitters(nodes, o.Material)
		}
	}
	return nil
}

// cut returns what the section leaves of a solid.
func (r *Renderer) cut(solid csg.Solid) csg.Solid {
	if plane := r.options.Section; plane != nil {
		return csg.Intersection(solid, csg.Halfspace(plane.Normal, plane.Offset))
	}
	return solid
}

// raysForFineTree is the number of rays at an object that repay a finer octree.
const raysForFineTree = 200_000

// tracerAt returns a tracer of the scene at a time, and the solids in it.
func (r *Renderer) tracerAt(ctx context.Context, s *scene.Scene, time float64) (tracer *raytrace.Tracer, solids []csg.Solid, err error) {
	for _, solid := range s.Solids(time) {
		solids = append(solids, r.cut(solid))
	}
	traced := slices.Clone(solids)
	if r.options.Section == nil || len(r.moments) == 1 { // or else each moment would need meshes of its own
		rays := r.expectedRays() / float64(len(solids))
		if rays > raysForFineTree && r.options.Samples > 1 {
			ctx = raytree.WithFine(ctx)
		}
		_ = parallel.For(ctx, len(solids), func(_, i int) error { // the tracer reports a cancellation
			traced[i] = meshIfSooner(ctx, solids[i], rays)
			return nil
		})
	}
	tracer, err = raytrace.New(ctx, traced, raytrace.Options{Kernel: r.options.Kernel})
	if fault, ok := errors.AsType[*raytrace.ObjectError](err); ok {
		if _, placed := errors.AsType[*input.Error](err); placed || len(solids) == 1 {
			return nil, nil, fault.Err
		}
		name := fmt.Sprint(fault.Object + 1)
		if given := s.Objects[fault.Object].Name; given != "" {
			name = input.Quote(given)
		}
		return nil, nil, fmt.Errorf("object %s: %w", name, fault.Err)
	}
	return tracer, solids, err
}
