// Package rounding rounds the boundary of a solid to float32 so that it stays sound: no triangle is flat, none
// meets another but at the vertex or edge that they share, and no two vertices fall together.
//
// Plain rounding spoils features that are a few steps of float32 wide. Surfaces that touch are drawn apart, and each
// other fault is mended where it is, by a local search (untangle.go). If some are left, the surface is cut against itself and rounded again, which is
// iterated snap rounding (Lazard and Valque 2025).
package rounding

import (
	"context"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/boolean"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
	"github.com/hewn3d/hewn/internal/geometry/mend"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/geometry/triangle"
)

// mostPasses bounds the times that a surface is rounded.
const mostPasses = 5

// Float32 returns the mesh of a body with its coordinates rounded, and the number of faults that rounding has
// left. That is 0 for a mesh that crosses itself to begin with, which is only kept closed.
//
// If shaded, it keeps every triangle with its normals and UVs, and only moves vertices.
func Float32(ctx context.Context, body *boolean.Body, shaded bool) (best *geom.Mesh, faults int, err error) {
	var m *geom.Mesh
	if shaded {
		m = geom.Join(&body.Mesh)
		for i, v := range m.Vertices {
			m.Vertices[i] = round(v)
		}
	} else {
		m = boolean.Round(&body.Mesh, round)
	}
	moves := slices.ContainsFunc(body.Mesh.Vertices, func(v geom.Vec3) bool { return round(v) != v })
	if body.Unchecked && !moves || !m.Bounds().IsFinite() {
		return m, 0, nil
	}
	if body.SelfIntersecting {
		if crossings, err := mend.Crossings(ctx, &body.Mesh); err != nil || len(crossings) > 0 {
			return m, 0, err
		}
	}
	for pass := 0; ; pass++ {
		partTouching(m)
		crossings, err := mend.Crossings(ctx, m)
		if err != nil {
			return nil, 0, err
		}
		if pass == 0 && slices.ContainsFunc(crossings, func(pair [2]int32) bool { return isDeep(m, pair) }) {
			return m, 0, nil
		}
		left, err := untangle(ctx, m, crossings, shaded)
		if err != nil {
			return nil, 0, err
		}
		if best != nil && left >= faults {
			return best, faults, nil
		}
		best, faults = m, left
		if left == 0 || shaded || pass == mostPasses-1 {
			return best, faults, nil
		}
		united, err := mend.Unite(ctx, &boolean.Body{Mesh: *m, SelfIntersecting: true})
		if err != nil || len(united.Triangles) == 0 {
			return best, faults, ctx.Err() // the best so far will serve
		}
		m = boolean.Round(united, round)
	}
}

func round(v geom.Vec3) geom.Vec3 { return geom.VecFrom(v.Array32()) }

// stepAt returns the distance between neighbouring values of float32 at the greatest coordinate in a box.
func stepAt(box geom.Box) float64 {
	_, exponent := math.Frexp(tolerance.Magnitude(box))
	return math.Ldexp(1, exponent-24)
}

// partTouching draws vertices that lie at one point back, each into its own solid. That parts most surfaces
// that touch along an edge or at a corner, and far sooner than a search.
func partTouching(m *geom.Mesh) {
	welded := m.Weld()
	if len(welded.Vertices) == len(m.Vertices) {
		return
	}
	places, copies := make([]uint32, len(m.Vertices)), make([]int, len(welded.Vertices))
	for t, corners := range m.Triangles {
		for k, v := range corners {
			places[v] = welded.Triangles[t][k]
		}
	}
	for _, place := range places {
		copies[place]++
	}
	// The normals are weighted by their angles at the vertex.
	outward, steps := make([]geom.Vec3, len(m.Vertices)), make([]float64, len(m.Vertices))
	for i, corners := range m.Triangles {
		for k, v := range corners {
			if copies[places[v]] > 1 {
				t := triangle.Of(m, i)
				angle := math.Atan2(t.Normal().Len(), t[(k+1)%3].Sub(t[k]).Dot(t[(k+2)%3].Sub(t[k])))
				outward[v] = outward[v].Add(t.Normal().Unit().Scale(angle))
				steps[v] = max(steps[v], stepAt(geom.BoxOf(t[:]...)))
			}
		}
	}
	for v, step := range steps {
		m.Vertices[v] = round(m.Vertices[v].Sub(outward[v].Unit().Scale(reach / 4 * step)))
	}
}

// isDeep reports whether each of two triangles that meet reaches farther through the other than rounding explains.
func isDeep(m *geom.Mesh, pair [2]int32) bool {
	t, u := triangle.Of(m, int(pair[0])), triangle.Of(m, int(pair[1]))
	depth := reach * stepAt(geom.BoxOf(t[:]...).Union(geom.BoxOf(u[:]...)))
	passes := func(t, u triangle.Triangle) bool {
		// Some edge of t must cross u, well within its sides.
		plane := geom.PlaneThrough(u[0], u[1], u[2])
		for k, p := range t {
			q := t[(k+1)%3]
			from, to := plane.Distance(p), plane.Distance(q)
			at := p.Lerp(q, from/(from-to))
			inside := from*to < 0 && min(math.Abs(from), math.Abs(to)) > depth
			for i := 0; inside && i < 3; i++ {
				inside = plane.Normal.Cross(u[(i+1)%3].Sub(u[i]).Unit()).Dot(at.Sub(u[i])) > depth
			}
			if inside {
				return true
			}
		}
		return false
	}
	return passes(t, u) || passes(u, t)
}

// skins returns the triangles of the shells that are thinner than a step, unless all are.
func skins(m *geom.Mesh) (triangles []int32) {
	shells := halfedge.Shells(m)
	for i := range shells.Len() {
		shell, box := &geom.Mesh{Vertices: m.Vertices, Triangles: halfedge.Gather(m.Triangles, shells.At(i))}, geom.BoxOf()
		for t := range shell.Triangles {
			box = box.Union(geom.BoxOf(shell.Triangle(t)))
		}
		if 2*math.Abs(shell.Volume()) < stepAt(box)*shell.Area() {
			triangles = append(triangles, shells.At(i)...)
		}
	}
	if len(triangles) == len(m.Triangles) {
		return nil
	}
	return triangles
}
