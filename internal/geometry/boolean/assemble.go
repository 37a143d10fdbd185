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
	starts := make([]start, len(j.operands))
	total := start{}
	fresh := len(s.fillers)
	for i, o := range j.operands {
		starts[i] = total
		total = start{total.vertex + o.kept.vertices, total.triangle + len(o.kept.inner)}
		fresh += len(o.kept.rim)
	}
	firstEdges := make([]int32, len(s.batches)+1)
	for i := range s.batches {
		firstEdges[i+1] = firstEdges[i] + int32(len(s.batches[i].corners))
	}
	m := &geom.Mesh{Vertices: make([]geom.Vec3, total.vertex+len(s.points))}
	faces := make([]*geom.Mesh, len(s.batches))
	err := parallel.For(j.ctx, 1+len(faces)+len(j.operands), func(_, i int) error {
		switch batch, operand := i-1, i-1-len(faces); {
		case i == 0:
			j.placePoints(s, m.Vertices[total.vertex:])
		case batch < len(faces):
			faces[batch] = s.triangulate(&s.batches[batch], firstEdges[batch], j.expr.hasMaterials)
		default:
			o := j.operands[operand]
			vertices := m.Vertices[starts[operand].vertex:]
			for v, index := range o.kept.indices {
				if index != none {
					vertices[index] = j.grid.position(o, v)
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
	if j.expr.hasMaterials {
		m.Materials = make([]*material.Material, total.triangle, total.triangle+fresh)
		seams.Materials = m.Materials[total.triangle:]
	}
	clean := false
	err = parallel.For(j.ctx, 1+len(j.operands), func(_, i int) error {
		if i > 0 {
			j.operands[i-1].copyInner(m, starts[i-1].vertex, starts[i-1].triangle)
			return nil
		}
		rims := 0
		for i, o := range j.operands {
			o.copyRim(seams, s, uint32(starts[i].vertex), uint32(total.vertex))
			rims += len(o.kept.rim)
		}
		// A rim triangle that has collapsed may have been the last at one of the operand's own vertices.
		intact := len(seams.Triangles) == rims
		s.copyFaces(seams, faces, uint32(total.vertex))
		clean = intact && cleanUp(seams, total.vertex, j.grid.cell)
		return nil
	})
	if err != nil {
		return nil, err
	}
	m.Vertices = seams.Vertices
	m.Triangles = m.Triangles[:total.triangle+len(seams.Triangles)]
	if j.expr.hasMaterials {
		m.Materials = m.Materials[:len(m.Triangles)]
	}
	if !clean {
		cleanUp(m, 0, j.grid.cell)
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
	indices, base := o.kept.indices, uint32(firstVertex)
	for i, k := range o.kept.inner {
		t := o.oriented(k)
		m.Triangles[firstTriangle+i] = [3]uint32{base + uint32(indices[t[0]]), base + uint32(indices[t[1]]), base + uint32(indices[t[2]])}
		if m.Materials != nil {
			m.Materials[firstTriangle+i] = o.material(k)
		}
	}
}

func (o *operand) copyRim(m *geom.Mesh, s *stitching, firstVertex, firstPoint uint32) {
	for _, k := range o.kept.rim {
		t := o.oriented(k)
		for i, v := range t {
			t[i] = firstVertex + uint32(o.kept.indices[v])
			if o.corners[v] != none {
				t[i] = firstPoint + s.cornerIndices[o.corners[v]]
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
	// A filler is too thin to be seen, but should not bring a material of its own.
	var paint *material.Material
	if len(m.Materials) > 0 {
		paint = m.Materials[0]
	}
	for _, t := range s.fillers {
		addTriangle(m, shifted(t), paint)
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
