package geom_test

import (
	"math"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
)

func TestBuffersOfACube(t *testing.T) {
	red, cube := &material.Material{}, &geom.Mesh{}
	for i := range 8 {
		cube.Vertices = append(cube.Vertices, geom.Box{}.Grow(2).Corner(i))
	}
	for i, q := range [][4]uint32{{0, 2, 3, 1}, {4, 5, 7, 6}, {0, 1, 5, 4}, {2, 6, 7, 3}, {0, 4, 6, 2}, {1, 3, 7, 5}} {
		m := []*material.Material{red, nil, nil}[i%3]
		cube.Triangles = append(cube.Triangles, [3]uint32{q[0], q[1], q[2]}, [3]uint32{q[0], q[2], q[3]})
		cube.Materials = append(cube.Materials, m, m)
	}
	b := cube.Buffers(geom.BufferOptions{TextureSize: 2})
	if len(b.Vertices) != 24*geom.VertexStride || len(b.Ranges) != 2 ||
		b.Ranges[0] != (geom.IndexRange{Material: red, Count: 12}) || b.Ranges[1] != (geom.IndexRange{First: 12, Count: 24}) {
		t.Fatalf("%d floats, ranges %v", len(b.Vertices), b.Ranges)
	}
	for i := 0; i < len(b.Indices); i += 3 {
		var p, n [3]geom.Vec3
		var uv [3]geom.Vec2
		for k := range p {
			v := b.Vertices[b.Indices[i+k]*geom.VertexStride:]
			p[k], n[k] = geom.VecFrom([3]float32(v)), geom.VecFrom([3]float32(v[geom.NormalOffset:]))
			uv[k] = geom.V2(float64(v[geom.UVOffset]), float64(v[geom.UVOffset+1]))
		}
		if plane := geom.PlaneThrough(p[0], p[1], p[2]); plane.Normal != n[0] || plane.Offset != 2 || (i < 12) != (n[0].Z < 0 || n[0].Y > 0) {
			t.Errorf("triangle %v has normal %v at index %d", p, n[0], i)
		}
		if area := uv[1].Sub(uv[0]).Cross(uv[2].Sub(uv[0])) / 2; math.Abs(area-2) > 1e-6 {
			t.Errorf("triangle %v covers %v of the texture, want 2, unmirrored", p, area)
		}
	}
}
