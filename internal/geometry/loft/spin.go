package loft

import "github.com/hewn3d/hewn/geom"

// Spin returns the facets of a round primitive: a line of radii and heights, turned about the Z axis in
// so many steps. An open line rises, and ends on the axis or with flat caps.
func Spin(profile []geom.Vec2, around int, closed bool) geom.Mesh {
	m := geom.Mesh{Vertices: make([]geom.Vec3, 0, around*len(profile)), Triangles: make([][3]uint32, 0, 2*around*len(profile))}
	circle := make([]geom.Vec2, around)
	for i := range circle {
		circle[i].Y, circle[i].X = geom.SinCos(360 * float64(i) / float64(around))
	}
	firsts := make([]int, len(profile))
	for k, p := range profile {
		firsts[k] = len(m.Vertices)
		if p.X == 0 {
			m.Vertices = append(m.Vertices, geom.V(0, 0, p.Y))
			continue
		}
		for _, direction := range circle {
			m.Vertices = append(m.Vertices, direction.Scale(p.X).WithZ(p.Y))
		}
	}
	vertex := func(ring, i int) uint32 {
		if profile[ring].X == 0 {
			i = 0
		}
		return uint32(firsts[ring] + i%around)
	}
	add := func(a, b, c uint32) {
		if a != b && b != c && c != a {
			m.Triangles = append(m.Triangles, [3]uint32{a, b, c})
		}
	}
	last := len(profile) - 1
	for low := range profile {
		high := (low + 1) % len(profile)
		for i := 0; i < around && (closed || low < last); i++ {
			add(vertex(low, i), vertex(low, i+1), vertex(high, i+1))
			add(vertex(low, i), vertex(high, i+1), vertex(high, i))
		}
	}
	// Caps are filled by halving, so that most of their triangles are small.
	for step := 1; step < around && !closed; step *= 2 {
		for i := 0; i+step < around; i += 2 * step {
			end := min(i+2*step, around)
			add(vertex(0, i), vertex(0, end), vertex(0, i+step))
			add(vertex(last, i), vertex(last, i+step), vertex(last, end))
		}
	}
	return m
}
