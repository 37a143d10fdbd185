package simplify

import (
	"cmp"
	"context"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
	"github.com/hewn3d/hewn/octree"
)

// Collapse returns a closed two-manifold of the same topology as m, which must be one, with as many
// edges collapsed as it can. Each point of either is within distance of a point of the other that has the
// same material. It makes no triangles cross. Texture coordinates are kept, and normals are not.
func Collapse(ctx context.Context, m *geom.Mesh, distance float64) (*geom.Mesh, error) {
	reach := provable(m, distance)
	if len(m.Triangles) == 0 || !(reach > 0) {
		return m, nil
	}
	c := newCollapser(m, reach)
	for {
		edges := c.openEdges()
		if len(edges) == 0 {
			return c.result(), nil
		}
		// A round takes the cheaper edges and keeps off its own work, which spreads collapses evenly.
		c.round++
		for _, e := range edges[:min(len(edges), len(edges)/3+8)] {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if c.changed[e.u] != c.round && c.changed[e.v] != c.round && !c.collapse(e.u, e.v) {
				c.refused[[2]uint32{e.u, e.v}] = c.round
			}
		}
	}
}

// collapser is a mesh on its way to being coarser. Triangles keep their numbers, and so their materials.
type collapser struct {
	original  *surface
	origin    geom.Vec3 // of the quadrics
	vertices  []geom.Vec3
	triangles [][3]uint32
	uvs       [][3]geom.Vec2
	gone      []bool
	boxes     octree.Loose[int32]
	handles   []octree.Handle

	// For each vertex: its triangles, its planes, whether a seam of the texture runs through it, and
	// the last round in which it was the end of a collapsed edge.
	around   [][]int32
	quadrics []quadric
	onSeam   []bool
	changed  []int32
	// refused holds the round in which an edge could not be collapsed.
	refused map[[2]uint32]int32
	round   int32

	proof
	move move
}

func newCollapser(m *geom.Mesh, reach float64) *collapser {
	n := len(m.Vertices)
	c := &collapser{
		original: newSurface(m), origin: m.Bounds().Center(),
		vertices: slices.Clone(m.Vertices), triangles: slices.Clone(m.Triangles), uvs: slices.Clone(m.UVs),
		gone: make([]bool, len(m.Triangles)), handles: make([]octree.Handle, len(m.Triangles)),
		around: make([][]int32, n), quadrics: make([]quadric, n), onSeam: make([]bool, n), changed: make([]int32, n),
		refused: map[[2]uint32]int32{}, proof: newProof(len(m.Triangles), reach),
	}
	for i, corners := range m.Triangles {
		id := int32(i)
		t := c.original.triangle(id)
		c.handles[i] = c.boxes.Insert(id, geom.BoxOf(t[:]...))
		normal := t.Normal().Unit()
		plane := planeQuadric(normal, t[0].Sub(c.origin), t.Normal().Len())
		for k, v := range corners {
			c.around[v] = append(c.around[v], id)
			c.quadrics[v].add(plane)
			twin, next := c.original.twins[3*i+k], (k+1)%3
			if c.original.material(twin/3) != c.original.material(id) {
				along := t[next].Sub(t[k])
				border := planeQuadric(along.Cross(normal).Unit(), t[k].Sub(c.origin), squared(along))
				c.quadrics[v].add(border)
				c.quadrics[corners[next]].add(border)
			}
			if len(m.UVs) > 0 && m.UVs[i][k] != m.UVs[twin/3][halfedge.Next(twin)%3] {
				c.onSeam[v] = true
			}
		}
	}
	return c
}

type edge struct {
	u, v uint32
	cost float64
}

// openEdges returns the edges that are worth a try, cheapest first.
func (c *collapser) openEdges() (edges []edge) {
	for i, t := range c.triangles {
		if c.gone[i] {
			continue
		}
		for k, u := range t {
			if v := t[(k+1)%3]; u < v && c.refused[[2]uint32{u, v}] <= max(c.changed[u], c.changed[v]) {
				_, cost := c.places(u, v)
				// Among flat edges the short ones go first, which keeps triangles in shape.
				const lengthWeight = 1e-7
				edges = append(edges, edge{u, v, cost + lengthWeight*squared(c.vertices[u].Sub(c.vertices[v]))})
			}
		}
	}
	slices.SortFunc(edges, func(e, f edge) int {
		if e.cost != f.cost {
			return cmp.Compare(e.cost, f.cost)
		}
		return cmp.Or(cmp.Compare(e.u, f.u), cmp.Compare(e.v, f.v))
	})
	return edges
}

// places returns where the ends of an edge might meet, best first, and the cost of the best.
// The first is one of the ends unless a new point is clearly better.
func (c *collapser) places(u, v uint32) (places [3]geom.Vec3, cost float64) {
	q := c.quadrics[u]
	q.add(c.quadrics[v])
	a, b := c.vertices[u], c.vertices[v]
	cost = q.at(a.Sub(c.origin))
	if other := q.at(b.Sub(c.origin)); other < cost {
		a, b, cost = b, a, other
	}
	const goodEnough = 1e-4 // an end within a hundredth of the reach needs no better place
	if len(c.uvs) == 0 && cost > goodEnough*c.reach*c.reach {
		p := q.lowest(a.Lerp(b, 0.5).Sub(c.origin))
		if lower := q.at(p); lower < 0.9*cost {
			return [3]geom.Vec3{p.Add(c.origin), a, b}, lower
		}
	}
	return [3]geom.Vec3{a, b, b}, cost
}

func (c *collapser) result() *geom.Mesh {
	m, names := &geom.Mesh{}, make([]uint32, len(c.vertices))
	for v, triangles := range c.around {
		if len(triangles) > 0 {
			names[v], m.Vertices = uint32(len(m.Vertices)), append(m.Vertices, c.vertices[v])
		}
	}
	for i, t := range c.triangles {
		if c.gone[i] {
			continue
		}
		m.Triangles = append(m.Triangles, [3]uint32{names[t[0]], names[t[1]], names[t[2]]})
		if len(c.original.Materials) > 0 {
			m.Materials = append(m.Materials, c.original.Materials[i])
		}
		if len(c.uvs) > 0 {
			m.UVs = append(m.UVs, c.uvs[i])
		}
	}
	return m
}
