package boolean

import (
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/boolean/exact"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/material"
)

// assemble makes the mesh. The operands' own vertices and inner triangles come first, and are
// only copied. The stitched points follow, with the triangles that use them.
func (j *job) assemble(s *stitching) (*geom.Mesh, error) {
	type start struct{ vertex, triangle int }
	starts, total, fresh := make([]start, len(j.operands)), start{}, len(s.patches)
	for i, o := range j.operands {
		starts[i], total = total, start{total.vertex + o.rest.vertices, total.triangle + len(o.rest.inner)}
		fresh += len(o.rest.rim)
	}
	firstEdges := make([]int32, len(s.pieces)+1)
	for i := range s.pieces {
		firstEdges[i+1] = firstEdges[i] + int32(len(s.pieces[i].corners))
	}
	m := &geom.Mesh{Vertices: make([]geom.Vec3, total.vertex+len(s.points))}
	faces := make([]*geom.Mesh, len(s.pieces))
	err := parallel.For(j.ctx, 1+len(faces)+len(j.operands), func(_, i int) error {
		i--
		switch {
		case i < 0:
			j.placePoints(s, m.Vertices[total.vertex:])
		case i < len(faces):
			faces[i] = s.triangulate(&s.pieces[i], firstEdges[i], j.logic.painted)
		default:
			o, vertices := j.operands[i-len(faces)], m.Vertices[starts[i-len(faces)].vertex:]
			for v, name := range o.rest.names {
				if name != none {
					vertices[name] = j.grid.position(o, v)
				}
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	for _, f := range faces {
		fresh += len(f.Triangles)
	}
	m.Triangles = make([][3]uint32, total.triangle, total.triangle+fresh)
	seams := &geom.Mesh{Vertices: m.Vertices, Triangles: m.Triangles[total.triangle:]}
	if j.logic.painted {
		m.Materials = make([]*material.Material, total.triangle, total.triangle+fresh)
		seams.Materials = m.Materials[total.triangle:]
	}
	tidied := false
	err = parallel.For(j.ctx, 1+len(j.operands), func(_, i int) error {
		if i > 0 {
			j.operands[i-1].copyInner(m, starts[i-1].vertex, starts[i-1].triangle)
			return nil
		}
		rims := 0
		for i, o := range j.operands {
			o.copyRim(seams, s, uint32(starts[i].vertex), uint32(total.vertex))
			rims += len(o.rest.rim)
		}
		// A rim triangle that has collapsed may have been the last at one of the operand's own vertices.
		intact := len(seams.Triangles) == rims
		s.copyFaces(seams, faces, uint32(total.vertex))
		tidied = intact && tidy(seams, total.vertex, j.grid.cell)
		return nil
	})
	if err != nil {
		return nil, err
	}
	m.Vertices, m.Triangles = seams.Vertices, m.Triangles[:total.triangle+len(seams.Triangles)]
	if j.logic.painted {
		m.Materials = m.Materials[:len(m.Triangles)]
	}
	if !tidied {
		tidy(m, 0, j.grid.cell)
	}
	if !slices.ContainsFunc(m.Materials, func(m *material.Material) bool { return m != nil }) {
		m.Materials = nil
	}
	return m, nil
}

// placePoints finds the stitched points in the world. A coordinate that one of the facets' corners
// has on the grid gets that corner's own value, so a cut through a face at 0.1 lies at 0.1.
func (j *job) placePoints(s *stitching, vertices []geom.Vec3) {
	known := newCoordinates(3 * len(j.corners))
	for _, c := range j.corners {
		o := j.operands[c.operand]
		for k, x := range j.grid.position(o, int(c.vertex)).Array() {
			if entry := known.find(k, &o.at[c.vertex]); entry.key == 0 {
				*entry = coordinate{coordinateKey(k, &o.at[c.vertex]), x}
			}
		}
	}
	for i := range s.points {
		p := j.grid.world(&s.points[i]).Array()
		for k := range p {
			if entry := known.find(k, &s.points[i]); entry.key != 0 {
				p[k] = entry.value
			}
		}
		vertices[i] = geom.VecFrom(p)
	}
}

// coordinates is a hash table from coordinates on the grid to those in the world.
type coordinates []coordinate

type coordinate struct {
	key   int64
	value float64
}

func newCoordinates(room int) coordinates { return make(coordinates, room+room/2+1) }

func coordinateKey(axis int, p *exact.Vec) int64 { return int64(p[axis])<<2 | int64(axis+1) }

func (table coordinates) find(axis int, p *exact.Vec) *coordinate {
	key := coordinateKey(axis, p)
	hash := uint64(key) * golden
	for i := int((hash ^ hash>>32) * golden >> 32 * uint64(len(table)) >> 32); ; i++ {
		if i == len(table) {
			i = 0
		}
		if table[i].key == key || table[i].key == 0 {
			return &table[i]
		}
	}
}

func (o *operand) copyInner(m *geom.Mesh, firstVertex, firstTriangle int) {
	names, base := o.rest.names, uint32(firstVertex)
	for i, k := range o.rest.inner {
		t := o.oriented(k)
		m.Triangles[firstTriangle+i] = [3]uint32{base + uint32(names[t[0]]), base + uint32(names[t[1]]), base + uint32(names[t[2]])}
		if m.Materials != nil {
			m.Materials[firstTriangle+i] = o.material(k)
		}
	}
}

func (o *operand) copyRim(m *geom.Mesh, s *stitching, firstVertex, firstPoint uint32) {
	for _, k := range o.rest.rim {
		t := o.oriented(k)
		for i, v := range t {
			t[i] = firstVertex + uint32(o.rest.names[v])
			if o.corners[v] != none {
				t[i] = firstPoint + s.cornerNames[o.corners[v]]
			}
		}
		addTriangle(m, t, o.material(k))
	}
}

func (s *stitching) copyFaces(m *geom.Mesh, faces []*geom.Mesh, firstPoint uint32) {
	shifted := func(t [3]uint32) [3]uint32 { return [3]uint32{firstPoint + t[0], firstPoint + t[1], firstPoint + t[2]} }
	for _, f := range faces {
		for i, t := range f.Triangles {
			addTriangle(m, shifted(t), f.Material(i))
		}
	}
	// A patch is too thin to be seen, but should not bring a material of its own.
	var filler *material.Material
	if len(m.Materials) > 0 {
		filler = m.Materials[0]
	}
	for _, t := range s.patches {
		addTriangle(m, shifted(t), filler)
	}
}

// addTriangle appends a triangle unless it repeats a corner.
func addTriangle(m *geom.Mesh, t [3]uint32, paint *material.Material) {
	if t[0] != t[1] && t[1] != t[2] && t[2] != t[0] {
		m.Triangles = append(m.Triangles, t)
		if m.Materials != nil {
			m.Materials = append(m.Materials, paint)
		}
	}
}
