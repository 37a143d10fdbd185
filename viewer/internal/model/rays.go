package model

import (
	"context"
	"image"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/raytrace"
	"github.com/hewn3d/hewn/render"
	"github.com/hewn3d/hewn/scene"
	"github.com/hewn3d/hewn/viewer/internal/figure"
)

// Spot is a point of an object's surface, or of the section through it.
type Spot struct {
	Object        string
	Point, Normal geom.Vec3
	// Source is where the primitive was written, such as a file and line. It may be empty.
	Source string
}

// Pick returns the first thing that a ray meets at a time, or nil. If there is a section, what lies in
// front of it is passed over.
func (m *Model) Pick(ctx context.Context, time float64, ray geom.Ray, section *geom.Plane) (*Spot, error) {
	tracer, err := m.tracer(ctx, time)
	if err != nil {
		return nil, err
	}
	spot, _ := m.first(tracer, ray, section)
	return spot, nil
}

func (m *Model) first(tracer *raytrace.Tracer, ray geom.Ray, section *geom.Plane) (*Spot, float64) {
	kept := geom.Interval{Max: math.Inf(1)}
	if section != nil {
		height, climb := section.Distance(ray.Origin), section.Normal.Dot(ray.Dir)
		switch {
		case height > 0 && climb >= 0:
			return nil, kept.Max
		case height > 0:
			kept.Min = -height / climb
		case climb > 0:
			kept.Max = -height / climb
		}
	}
	hollow := map[int]bool{}
	for _, i := range m.instances {
		hollow[i.object] = hollow[i.object] || i.cloud != nil || i.surface.Cap == nil
	}
	var nearest *raytrace.Hit
	met := map[int]bool{}
	for _, hit := range tracer.Crossings(ray, nil) {
		if !kept.Contains(hit.T) || met[hit.Object] {
			continue
		}
		// A ray that leaves an object first was inside it at the section.
		met[hit.Object] = true
		if kept.Min > 0 && !hollow[hit.Object] && hit.Normal.Dot(ray.Dir) > 0 {
			return &Spot{Object: m.Scene.ObjectName(hit.Object), Point: ray.At(kept.Min), Normal: section.Normal}, kept.Min
		}
		if nearest == nil {
			nearest = &hit
		}
	}
	if nearest == nil {
		return nil, math.Inf(1)
	}
	return &Spot{m.Scene.ObjectName(nearest.Object), nearest.Point, nearest.Normal, tracer.Surface(*nearest).Label}, nearest.T
}

// Probe is one ray's walk through the ray tracer's octrees.
type Probe struct {
	Strokes []figure.Stroke
	// Entries are where the ray enters each leaf.
	Entries []geom.Vec3
	// Items counts the triangles and primitives in those leaves.
	Items int
	Hit   *Spot // nil for a miss
}

// ProbeLegend explains the colours of a probe.
var ProbeLegend = []Key{{green, "Empty leaf on the ray"}, {amber, "Leaf that it tests"}, {red, "The ray"}}

// Probe follows a ray from leaf to neighbouring leaf, as far as its first hit.
func (m *Model) Probe(ctx context.Context, time float64, ray geom.Ray) (*Probe, error) {
	tracer, err := m.tracer(ctx, time)
	if err != nil {
		return nil, err
	}
	hit, limit := m.first(tracer, ray, nil)
	to, from := m.centered()
	probe, cells, path := &Probe{Hit: hit}, &figure.Lines{}, &figure.Lines{}
	for cell, stretch := range tracer.Walk(ray, limit*(1+tolerance.Negligible)) {
		ink := green
		if cell.Items > 0 {
			ink = amber
		}
		cells.AddBox(cell.Box, cell.Transform.Then(to), ink)
		probe.Entries, probe.Items = append(probe.Entries, ray.At(stretch.Min)), probe.Items+cell.Items
	}
	if hit == nil {
		limit = m.Bounds.Center().Sub(ray.Origin).Len() + m.Bounds.Size().Len()
	}
	path.Add(to.Point(ray.Origin), to.Point(ray.At(limit)), red)
	probe.Strokes = []figure.Stroke{stroke(cells, from, 1.6, true), stroke(path, from, 2.2, true)}
	return probe, nil
}

// Shot is what to ray trace.
type Shot struct {
	Camera  scene.Camera
	Size    image.Point
	Time    float64
	Section *geom.Plane
}

// Trace renders ever better pictures until more samples would change nothing. With each, show is told
// the samples that it has and the most that it will. The first are small ones, and count as none.
func (m *Model) Trace(ctx context.Context, shot Shot, show func(picture *image.NRGBA, samples, most int)) error {
	s := *m.Scene
	s.Camera = &shot.Camera
	for _, shrink := range []int{4, 2, 1} {
		options := render.Options{Time: shot.Time, Section: shot.Section}
		options.Width, options.Height, options.Mode = max(1, shot.Size.X/shrink), max(1, shot.Size.Y/shrink), s.Picture.Mode
		if options.Mode == "" && (s.InStudio() || s.Environment != nil) {
			options.Mode = scene.Path
		}
		r, err := render.New(ctx, &s, options)
		if err != nil {
			return err
		}
		film, err := r.NewFilm(r.Bounds())
		if err != nil {
			return err
		}
		for !film.Done() {
			if err := r.Expose(ctx, film, film.Samples()+max(1, min(film.Samples(), 32))); err != nil {
				return err
			}
			picture, err := r.Develop(ctx, film)
			if err != nil {
				return err
			}
			if shrink > 1 {
				show(picture, 0, r.Options().Samples)
				break
			}
			show(picture, film.Samples(), r.Options().Samples)
		}
	}
	return nil
}
