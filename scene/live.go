package scene

import (
	"context"
	"errors"
	"iter"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/collide/shapecast"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/octree"
	"github.com/hewn3d/hewn/raytrace"
)

// Live is a set of bodies that come, go and move, for an editor or a game to ask about. Each body has
// trees of its own, which are built once for a solid however often it is used, so nothing is rebuilt when
// another body changes.
//
// The zero value is empty and ready. Queries allocate nothing and may run concurrently with each other,
// but not with changes.
type Live struct{ bodies octree.Loose[*liveBody] }

// Handle names a body in one [Live]. It goes stale when the body is removed, and is then refused even if
// another body has taken its place. The zero value names nothing.
type Handle struct{ item octree.Handle }

// ErrStale is the error for a handle that names no body.
var ErrStale = errors.New("the handle is stale: its body has been removed")

var errBadPlace = errors.New("the body's transform is not finite, or flattens space")

// Mask is a set of up to 64 layers, a bit each. A query sees the bodies that share a layer with its mask.
type Mask uint64

// AllLayers is the mask that sees every body.
const AllLayers = ^Mask(0)

// Body is a solid in a live scene.
type Body struct {
	Name  string
	Solid csg.Solid
	// Layers are those that the body is in. Zero stands for the first, whose mask is 1.
	Layers Mask
	// Tolerance is as in csg.Options. Picking sees curved surfaces exactly; the other queries see facets.
	Tolerance float64
	// PickOnly hides the body from all queries but picking. That spares making its facets, and lets it be
	// unbounded.
	PickOnly bool
}

type liveBody struct {
	Body
	tracer  *raytrace.Tracer
	surface *shapecast.Surface // nil if PickOnly
	// inner and material are what the solid adds to the shared solid that the surface is of.
	inner    geom.Transform
	material *material.Material

	place, toBody           geom.Transform
	surfacePlace, toSurface geom.Transform
}

func (b *liveBody) isIn(mask Mask) bool { return max(b.Layers, 1)&mask != 0 }

type surfaceKey float64

func newLiveBody(ctx context.Context, body Body) (b *liveBody, err error) {
	b = &liveBody{Body: body, inner: geom.Identity()}
	b.tracer, err = raytrace.New(ctx, []csg.Solid{body.Solid}, raytrace.Options{Tolerance: body.Tolerance})
	if err != nil || body.PickOnly {
		return b, err
	}
	core, inner, style := graph.Unwrap(graph.Of(body.Solid))
	b.inner, b.material = inner, style.Material
	tolerance := body.Tolerance / graph.Stretch(inner)
	b.surface, err = graph.Memo(ctx, core, surfaceKey(tolerance), func() (*shapecast.Surface, error) {
		return surfaceOf(ctx, graph.WithStyle(core, graph.Style{Label: style.Label}), tolerance)
	})
	return b, err
}

// surfaceOf returns the boundary of a solid with its open sheets. A lone mesh that cannot be closed stays as it is.
func surfaceOf(ctx context.Context, n *graph.Node, tolerance float64) (*shapecast.Surface, error) {
	solid, err := csg.ToBrep(ctx, csg.Solid(graph.Wrap(n)), csg.Options{Tolerance: tolerance})
	if core, _, _ := graph.Unwrap(n); core.Kind == graph.Mesh && errors.Is(err, geom.ErrOpenMesh) {
		return shapecast.NewSurface(core.Mesh), nil
	}
	if err != nil {
		return nil, err
	}
	solid, err = solid.United(ctx)
	if err != nil {
		return nil, err
	}
	mesh := solid.Mesh()
	if sheets := graph.Sheets(ctx, n); len(sheets.Triangles) > 0 {
		// With both of their sides they stop what moves, and wind around nothing.
		backs := &geom.Mesh{Vertices: sheets.Vertices, Materials: sheets.Materials}
		for _, t := range sheets.Triangles {
			backs.Triangles = append(backs.Triangles, [3]uint32{t[0], t[2], t[1]})
		}
		mesh = geom.Join(mesh, sheets, backs)
	}
	return shapecast.NewSurface(mesh), nil
}

// put places the body and returns a box around it, or fails and leaves it as it was.
func (b *liveBody) put(place geom.Transform) (geom.Box, error) {
	toBody, ok := place.Inverse()
	if !ok || !place.IsFinite() {
		return geom.Box{}, errBadPlace
	}
	b.place, b.toBody, b.surfacePlace = place, toBody, b.inner.Then(place)
	box := place.Box(b.tracer.Bounds())
	if b.surface != nil {
		b.toSurface, _ = b.surfacePlace.Inverse()
		box = box.Union(b.surface.Bounds(&b.surfacePlace))
	}
	return box, nil
}

// Add puts a body in the scene under a transform, which may stretch or mirror it.
func (l *Live) Add(ctx context.Context, body Body, place geom.Transform) (Handle, error) {
	b, err := newLiveBody(ctx, body)
	if err != nil {
		return Handle{}, err
	}
	box, err := b.put(place)
	if err != nil {
		return Handle{}, err
	}
	return Handle{l.bodies.Insert(b, box)}, nil
}

// Move gives a body a new transform, in place of its old one. It allocates nothing as a rule, and costs
// about the same however many bodies there are.
func (l *Live) Move(h Handle, place geom.Transform) error {
	b, _, ok := l.bodies.Get(h.item)
	if !ok {
		return ErrStale
	}
	box, err := b.put(place)
	if err == nil {
		l.bodies.Move(h.item, box)
	}
	return err
}

// Replace changes a body's solid, layers or name, and keeps its handle and transform. After a failure the
// old body is still there.
func (l *Live) Replace(ctx context.Context, h Handle, body Body) error {
	old, _, ok := l.bodies.Get(h.item)
	if !ok {
		return ErrStale
	}
	b, err := newLiveBody(ctx, body)
	if err != nil {
		return err
	}
	place := old.place
	*old = *b
	return l.Move(h, place)
}

// Remove takes a body out of the scene.
func (l *Live) Remove(h Handle) error {
	if !l.bodies.Remove(h.item) {
		return ErrStale
	}
	return nil
}

// Get returns a body and its transform. It fails for a stale handle.
func (l *Live) Get(h Handle) (body Body, place geom.Transform, ok bool) {
	b, _, ok := l.bodies.Get(h.item)
	if !ok {
		return body, place, false
	}
	return b.Body, b.place, true
}

// Len returns the number of bodies.
func (l *Live) Len() int { return l.bodies.Len() }

// All yields every body, in no particular order.
func (l *Live) All() iter.Seq2[Handle, Body] {
	return func(yield func(Handle, Body) bool) {
		for h, b := range l.bodies.All() {
			if !yield(Handle{h}, b.Body) {
				return
			}
		}
	}
}

// Snapshot returns the bodies where they stand now, as a scene to render or save.
func (l *Live) Snapshot(mask Mask) *Scene {
	s := &Scene{}
	for _, b := range l.bodies.All() {
		if b.isIn(mask) {
			s.Objects = append(s.Objects, Object{Name: b.Name, Solid: b.Solid.Transform(b.place)})
		}
	}
	return s
}
