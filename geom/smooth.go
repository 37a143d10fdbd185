package geom

import "math"

// Smooth returns m with Normals that blend across edges which bend by less than crease degrees.
// Triangles count by their area and their angle at the vertex, so a large flat face stays flat next to
// a small fillet.
func (m *Mesh) Smooth(crease float64) *Mesh {
	welded := m.Weld()
	// corners lists 3*triangle + k by vertex, and those of vertex v end at ends[v].
	ends, corners := make([]uint32, len(welded.Vertices)+1), make([]uint32, 3*len(m.Triangles))
	for _, t := range welded.Triangles {
		for _, v := range t {
			ends[v+1]++
		}
	}
	for v := range welded.Vertices {
		ends[v+1] += ends[v]
	}
	flat, weights := make([]Vec3, len(m.Triangles)), make([]float64, len(corners))
	for i, t := range welded.Triangles {
		a, b, c := welded.Triangle(i)
		normal, sides := b.Sub(a).Cross(c.Sub(a)), [3]Vec3{b.Sub(a), c.Sub(b), a.Sub(c)}
		flat[i] = normal.Unit()
		for k, v := range t {
			corners[ends[v]] = uint32(3*i + k)
			ends[v]++
			weights[3*i+k] = normal.Len() * math.Atan2(normal.Len(), -sides[k].Dot(sides[(k+2)%3]))
		}
	}

	smooth := *m
	smooth.Normals = make([][3]Vec3, len(m.Triangles))
	_, least := SinCos(min(crease, 180))
	// Rounding must not decide when the facets bend by just the crease angle.
	const negligible = 1e-9 // as in package tolerance, which imports this one
	least += negligible
	start := uint32(0)
	for _, end := range ends[:len(welded.Vertices)] {
		around := corners[start:end]
		stride := len(around)/64 + 1 // a sample serves at the hub of a large fan
		for _, corner := range around {
			own := flat[corner/3]
			var sum Vec3
			for i := 0; i < len(around); i += stride {
				if other := flat[around[i]/3]; own.Dot(other) > least {
					sum = sum.Add(other.Scale(weights[around[i]]))
				}
			}
			if sum == (Vec3{}) {
				sum = own
			}
			smooth.Normals[corner/3][corner%3] = sum.Unit()
		}
		start = end
	}
	return &smooth
}
