package model

import (
	"context"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/raytrace"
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
