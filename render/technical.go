package render

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/raytrace"
	"github.com/hewn3d/hewn/render/internal/sampling"
)

// outlineReach is how far from a sample edges are looked for, in widths of the line.
const outlineReach = 0.7

var ink = material.Gray(0.008)

// hatch returns the colour of a hit, paler and ruled with slanting lines if it is on the section. As on
// a drawing, they slant the other way on the next object.
func (r *Renderer) hatch(color material.Color, hit *raytrace.Hit) material.Color {
	const linesAcross, lineWidth = 70, 0.2
	plane := r.options.Section.Unit()
	if hit.Normal.Dot(plane.Normal) < 1-tolerance.Negligible || math.Abs(plane.Distance(hit.Point)) > 4*hit.Error+tolerance.Negligible*r.size {
		return color
	}
	a, b := plane.Normal.Basis()
	if hit.Object%2 == 1 {
		b = b.Scale(-1)
	}
	phase := hit.Point.Dot(a.Add(b)) * math.Sqrt2 / 2 * linesAcross / r.size
	if phase-math.Floor(phase) < lineWidth {
		return color.Scale(0.35)
	}
	return color.Lerp(white, 0.22)
}

// drawOutlines inks the samples that have an edge near them. Each sends two more rays, to opposite
// sides, and there is an edge between them unless they meet one smooth surface.
func (w *wave) drawOutlines() {
	w.rays = resize(w.rays, 2*len(w.samples))
	for i, at := range w.places {
		aside := sampling.Circle(w.sequences[i].Pair(dimOutline).X / 2).Scale(outlineReach * w.r.options.Outline)
		w.r.lens.generateRay(&w.rays[2*i], at.X+aside.X, at.Y+aside.Y)
		w.r.lens.generateRay(&w.rays[2*i+1], at.X-aside.X, at.Y-aside.Y)
	}
	w.cast(w.rays)
	for i := range w.samples {
		if w.isEdge(&w.hits[2*i], &w.hits[2*i+1]) {
			w.samples[i], w.touched = sample{ink, 1}, true
			if w.keepsFeatures { // a normal that no surface has keeps the denoiser from smearing the line
				w.features[i].albedo, w.features[i].normal, w.features[i].behind = ink, geom.Vec3{}, false
			}
		}
	}
}

func (w *wave) isEdge(a, b *raytrace.Hit) bool {
	const creaseCosine = 0.85
	if !a.Found() || !b.Found() {
		return a.Found() != b.Found()
	}
	if a.Object != b.Object || w.tracer.Surface(*a).Normal.Dot(w.tracer.Surface(*b).Normal) < creaseCosine {
		return true
	}
	// On a smooth curve, a chord is at right angles to the mean of the normals at its ends. Across a
	// step it is not.
	chord := b.Point.Sub(a.Point)
	step := math.Abs(chord.Dot(a.Normal.Add(b.Normal))) / 2
	bend := chord.Len() * a.Normal.Sub(b.Normal).Len() / 2
	return step > bend+0.5*w.r.options.Outline*w.r.lens.pixelSize(a.T)
}
