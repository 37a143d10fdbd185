// Package model turns a scene into what the viewer draws and asks of it: surfaces, the cells of its
// trees, and what a ray meets. This is the slow work, so it takes a context and runs on any goroutine.
package model

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/customizer"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/scene"
	"github.com/hewn3d/hewn/viewer/internal/figure"
)

// floorReach is how far unbounded solids are drawn, in multiples of the size of the rest.
const floorReach = 40

// Model is a scene that is ready to draw.
type Model struct {
	Scene *scene.Scene
	// Bounds holds the bounded objects throughout their motion, and is never empty. Room also holds
	// what is drawn of the others.
	Bounds, Room      geom.Box
	Triangles, Points int
	Moves, HasFloor   bool

	instances []instance
	pieces    []*piece
	partition atomic.Pointer[partition]
	// faceted holds the pieces of each bounded solid, for the next model.
	faceted map[styled][]instance
	tuned   bool
}

// instance is a piece as an object, or a part of one, places it at time 0.
type instance struct {
	*piece
	object int
	place  geom.Transform
}

// Options adjusts [New].
type Options struct {
	// Before, if not nil, supplies the surfaces of the solids that have not changed since it was made.
	Before *Model
	// Tuned keeps the boundaries of a solid's parts, for a model that will come again with other parameters.
	Tuned bool
	// Progress, if not nil, is told the share that is done, from any goroutine.
	Progress func(share float64)
}

// New works out the surfaces of a scene.
func New(ctx context.Context, s *scene.Scene, options Options) (*Model, error) {
	own := *s
	own.Objects = slices.Clone(s.Objects)
	m := &Model{Scene: &own, faceted: map[styled][]instance{}, tuned: options.Tuned}
	if s.Camera != nil {
		if err := s.Camera.Validate(); err != nil {
			return nil, err
		}
	}
	for i, o := range own.Objects {
		if n := graph.Of(o.Solid); n.Err != nil || n.HasDerived && !n.Bounds.IsFinite() {
			resolved, err := graph.Resolve(ctx, n, 0)
			if err != nil {
				return nil, m.inObject(i, err)
			}
			own.Objects[i].Solid = solidOf(resolved)
		}
		m.Moves = m.Moves || !o.Motion.IsZero()
	}
	m.measure()
	pieces, places := m.share()
	var done atomic.Int64
	made := make([][]instance, len(pieces))
	err := parallel.For(ctx, len(pieces), func(_, i int) (err error) {
		if options.Before != nil {
			made[i] = options.Before.faceted[pieces[i]]
		}
		if made[i] != nil {
			return nil
		}
		if made[i], err = m.facet(ctx, pieces[i].node, pieces[i].style); err != nil {
			return m.inObject(places[i][0].object, err)
		}
		if len(pieces) > 1 && options.Progress != nil {
			options.Progress(float64(done.Add(1)) / float64(len(pieces)))
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	for i, parts := range made {
		if pieces[i].node.Bounds.IsFinite() {
			m.faceted[pieces[i]] = parts
		}
		for _, part := range parts {
			m.pieces = append(m.pieces, part.piece)
			for _, at := range places[i] {
				m.add(instance{part.piece, at.object, part.place.Then(at.place)})
			}
		}
	}
	return m, nil
}

// Without returns the model less some objects. The others keep their numbers, and the bounds stay.
func (m *Model) Without(hidden func(object int) bool) *Model {
	own := *m.Scene
	own.Objects = slices.Clone(own.Objects)
	for i := range own.Objects {
		if hidden(i) {
			own.Objects[i].Solid = csg.Solid{}
		}
	}
	rest := &Model{Scene: &own, Bounds: m.Bounds, Room: m.Bounds, Moves: m.Moves}
	listed := map[*piece]bool{}
	for _, i := range m.instances {
		if hidden(i.object) {
			continue
		}
		rest.add(i)
		if !listed[i.piece] {
			listed[i.piece] = true
			rest.pieces = append(rest.pieces, i.piece)
		}
	}
	return rest
}

// Extent returns a box around the bounded objects at a time. The scene's own is loose around cuts and
// twists, so where their facets take clearly less room, it is the box around those.
func (m *Model) Extent(time float64) geom.Box {
	const slack = 0.01 // more than facets fall short of a curve
	box, faceted := m.Scene.Bounds(time), geom.BoxOf()
	for _, i := range m.instances {
		if i.cloud != nil {
			return box
		}
		if !i.endless {
			faceted = faceted.Union(m.placeAt(i, time).Box(i.surface.Bounds))
		}
	}
	faceted = faceted.Intersect(box)
	if !faceted.IsEmpty() && faceted.Volume() < (1-slack)*box.Volume() {
		return faceted
	}
	return box
}

func (m *Model) measure() {
	m.Bounds = m.Scene.Bounds(0)
	for step := 1; m.Moves && step <= 32; step++ {
		m.Bounds = m.Bounds.Union(m.Scene.Bounds(float64(step) / 32))
	}
	if !m.Bounds.IsFinite() || m.Bounds.IsEmpty() {
		m.Bounds = geom.Box{}.Grow(1)
	} else if m.Bounds.Min == m.Bounds.Max {
		m.Bounds = m.Bounds.Grow(1)
	}
	m.Room = m.Bounds
}

func (m *Model) add(i instance) {
	m.instances = append(m.instances, i)
	if i.cloud != nil {
		m.Points += len(i.cloud.Splats)
		return
	}
	m.Triangles += len(i.mesh.Triangles)
	m.HasFloor = m.HasFloor || i.endless
	m.Room = m.Room.Union(i.place.Box(i.surface.Bounds))
}

// styled is a solid apart from its place, which objects may share.
type styled struct {
	node  *graph.Node
	style graph.Style
}

// share returns the different solids among the objects, and the places of each.
func (m *Model) share() (solids []styled, places [][]instance) {
	numbers := map[styled]int{}
	for i, o := range m.Scene.Objects {
		solid, place := styled{node: graph.Of(o.Solid)}, geom.Identity()
		if solid.node.Bounds.IsFinite() {
			solid, place = unwrap(solid.node, graph.Style{})
		}
		if _, known := numbers[solid]; !known {
			numbers[solid], solids, places = len(solids), append(solids, solid), append(places, nil)
		}
		places[numbers[solid]] = append(places[numbers[solid]], instance{object: i, place: place})
	}
	return solids, places
}

func unwrap(n *graph.Node, outer graph.Style) (styled, geom.Transform) {
	core, place, style := graph.Unwrap(n)
	style = style.Over(outer)
	style.Label = ""
	return styled{core, style}, place
}

// facet returns the pieces of a solid: one, unless it is a union with members that enclose nothing.
func (m *Model) facet(ctx context.Context, n *graph.Node, style graph.Style) ([]instance, error) {
	if n.Bounds.IsEmpty() {
		return nil, nil
	}
	if cloud, origin := cloudOf(n, style); cloud != nil {
		return []instance{{piece: &piece{cloud: cloud}, place: geom.Translate(origin)}}, nil
	}
	p := &piece{mesh: n.Mesh}
	if n.Kind != graph.Mesh {
		var err error
		sheets, solid := 0, solidOf(n)
		if m.tuned {
			solid = customizer.Reuse(solid)
		}
		p.boundary, err = csg.ToBrep(ctx, solid, csg.Options{Repaired: func(_ string, r brep.Repairs) { sheets += r.Sheets }})
		if size := m.Bounds.Size().Len(); errors.Is(err, csg.ErrUnbounded) {
			room := m.Bounds.Grow(floorReach * size)
			p.endless = true
			p.boundary, err = csg.ToBrep(ctx, csg.Intersection(solidOf(n), csg.Box(room.Min, room.Max)), csg.Options{Tolerance: size / 2000})
		}
		if _, open := errors.AsType[*brep.OpenError](err); (open || sheets > 0 || errors.Is(err, csg.ErrPointCloud)) && n.Kind == graph.Union {
			return m.facetEach(ctx, n.Children, style)
		} else if err != nil {
			return nil, err
		}
		p.mesh = p.boundary.Mesh()
	}
	if len(p.mesh.Triangles) == 0 {
		return nil, nil
	}
	p.dress(style)
	if p.endless {
		p.surface.Span = m.Bounds.Size().Len()
	}
	return []instance{{piece: p, place: geom.Translate(p.surface.Origin)}}, ctx.Err()
}

func (m *Model) facetEach(ctx context.Context, members []*graph.Node, style graph.Style) (all []instance, err error) {
	for _, member := range members {
		solid, place := unwrap(member, style)
		parts, err := m.facet(ctx, solid.node, solid.style)
		if err != nil {
			return nil, err
		}
		for _, part := range parts {
			part.place = part.place.Then(place)
			all = append(all, part)
		}
	}
	return all, nil
}

func (m *Model) inObject(index int, err error) error {
	if len(m.Scene.Objects) == 1 {
		return err
	}
	return fmt.Errorf("%s: %w", m.Scene.ObjectName(index), err)
}

func solidOf(n *graph.Node) csg.Solid { return csg.Solid(graph.Wrap(n)) }

func (m *Model) placeAt(i instance, time float64) geom.Transform {
	return i.place.Then(m.Scene.Objects[i.object].Motion.At(time))
}

// Draw returns the objects at a time, as seen by a camera: the farthest first, so that those which are
// transparent blend rightly. edges may be nil.
func (m *Model) Draw(time float64, camera scene.Camera, edges Edges) (d figure.Drawing) {
	eye := camera.Eye
	if camera.Orthographic {
		eye = eye.Add(eye.Sub(camera.Target).Scale(1e6))
	}
	for _, i := range m.instances {
		place := m.placeAt(i, time)
		if i.cloud != nil {
			d.Clouds = append(d.Clouds, figure.Placed[figure.Cloud]{Shape: i.cloud, Place: place})
			continue
		}
		part := figure.Part{Placed: figure.Placed[figure.Surface]{Shape: i.surface, Place: place}, Object: i.object}
		if glass := i.glass.Load(); glass != nil {
			toLocal, _ := place.Inverse()
			part.Glass = glass.from(toLocal.Point(eye))
		}
		d.Parts = append(d.Parts, part)
		if lines := edges[i.surface]; lines != nil {
			d.Strokes = append(d.Strokes, figure.Stroke{Placed: figure.Placed[figure.Lines]{Shape: lines, Place: place}, Width: 1.3})
		}
	}
	away := func(p figure.Part) float64 { return p.Place.Point(p.Shape.Bounds.Center()).Sub(eye).Len() }
	slices.SortStableFunc(d.Parts, func(a, b figure.Part) int { return cmp.Compare(away(b), away(a)) })
	return d
}
