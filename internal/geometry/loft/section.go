package loft

import (
	"context"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/polygon"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/planar"
)

// Project returns the shadow on the XY plane of the solid that m encloses.
func Project(ctx context.Context, m *geom.Mesh) (planar.Region, error) {
	var upward [][3]uint32
	for i, t := range m.Triangles {
		if a, b, c := m.Triangle(i); geom.Orient2D(a.XY(), b.XY(), c.XY()) > 0 {
			upward = append(upward, t)
		}
	}
	// The rim of the upward triangles winds around a point once for each of them that covers it.
	var rim [][2]geom.Vec2
	for side, twin := range polygon.Twins(upward) {
		if t := upward[side/3]; twin < 0 {
			rim = append(rim, [2]geom.Vec2{m.Vertices[t[side%3]].XY(), m.Vertices[t[(side+1)%3]].XY()})
		}
	}
	return planar.Fill(ctx, planar.Positive, chain(rim)...)
}

// Slice returns what the solid that m encloses has in the plane at height z, with the faces that
// lie in it: the union of the sections just above and just below.
func Slice(ctx context.Context, m *geom.Mesh, z float64) (planar.Region, error) {
	bounds := m.Bounds()
	slack := polygon.Resolution * tolerance.Magnitude(bounds)
	heights, touched := make([]float64, len(m.Vertices)), false
	for i, v := range m.Vertices {
		heights[i] = v.Z - z
		if math.Abs(heights[i]) <= slack {
			heights[i], touched = 0, true
		}
	}
	meet := func(low, high uint32) geom.Vec2 {
		a, b := m.Vertices[low].XY(), m.Vertices[high].XY()
		if heights[high] == 0 {
			return b
		}
		return a.Add(b.Sub(a).Scale(heights[low] / (heights[low] - heights[high])))
	}
	var segments [][2]geom.Vec2
	section := func(isAbove func(v uint32) bool) {
		for _, t := range m.Triangles {
			var segment [2]geom.Vec2
			for k, from := range t {
				switch to := t[(k+1)%3]; {
				case isAbove(from) && !isAbove(to):
					segment[0] = meet(to, from)
				case isAbove(to) && !isAbove(from):
					segment[1] = meet(from, to)
				}
			}
			if segment[0] != segment[1] {
				segments = append(segments, segment)
			}
		}
	}
	section(func(v uint32) bool { return heights[v] > 0 })
	if touched {
		section(func(v uint32) bool { return heights[v] >= 0 })
	}
	return planar.Fill(ctx, planar.Positive, chain(segments)...)
}

// chain joins segments end to start into loops.
func chain(segments [][2]geom.Vec2) (loops [][]geom.Vec2) {
	exits := make(map[geom.Vec2][]geom.Vec2, len(segments))
	for _, s := range segments {
		exits[s[0]] = append(exits[s[0]], s[1])
	}
	for _, s := range segments {
		var loop []geom.Vec2
		for at := s[0]; len(exits[at]) > 0; {
			ways := exits[at]
			loop, exits[at] = append(loop, at), ways[1:]
			at = ways[0]
		}
		if loop != nil {
			loops = append(loops, loop)
		}
	}
	return loops
}
