package simplify

import (
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
)

// move is the collapse in hand: the vertex lost joins the vertex kept.
type move struct {
	lost, kept uint32
	// dying are the two triangles on the edge, fan all the others at its ends, and moved those of the
	// fan that change shape.
	dying, fan, moved []int32
	normals           []geom.Vec3 // of the moved triangles, before
	boxes             []geom.Box  // of the moved triangles, after
	neighbors         []uint32
}

// usualValence is the number of triangles at a vertex that a collapse may always bring about.
const usualValence = 24

// collapse joins the ends of an edge if that keeps every promise.
func (c *collapser) collapse(u, v uint32) bool {
	if !c.keepsTopology(u, v) {
		return false
	}
	places, _ := c.places(u, v)
	for _, p := range slices.Compact(places[:]) {
		c.move.lost, c.move.kept = u, v
		if p == c.vertices[u] {
			c.move.lost, c.move.kept = v, u
		}
		if !c.onSeam[c.move.lost] && c.tryMove(p) {
			return true
		}
	}
	return false
}

// keepsTopology gathers the triangles at an edge, and reports whether its ends have only the two
// neighbours in common that the edge's own triangles give them.
func (c *collapser) keepsTopology(u, v uint32) bool {
	m := &c.move
	m.dying, m.fan, m.neighbors = m.dying[:0], m.fan[:0], m.neighbors[:0]
	for _, end := range [2]uint32{u, v} {
		for _, id := range c.around[end] {
			t := c.triangles[id][:]
			m.neighbors = append(m.neighbors, t[(slices.Index(t, end)+1)%3])
			if !slices.Contains(t, u^v^end) {
				m.fan = append(m.fan, id)
			} else if end == u {
				m.dying = append(m.dying, id)
			}
		}
	}
	slices.Sort(m.neighbors)
	common := len(m.neighbors) - len(slices.Compact(m.neighbors))
	return common == 2 && len(m.dying) == 2 && len(m.fan) >= 3 && len(m.fan) <= max(usualValence, len(c.around[u]), len(c.around[v]))
}

// tryMove makes the collapse, with the kept vertex at p, and takes it back unless it passes every test.
func (c *collapser) tryMove(p geom.Vec3) bool {
	m := &c.move
	before := c.vertices[m.kept]
	m.moved, m.normals = m.moved[:0], m.normals[:0]
	for _, id := range m.fan {
		if t := c.triangle(id); p != before || slices.Contains(c.triangles[id][:], m.lost) {
			m.moved, m.normals = append(m.moved, id), append(m.normals, t.Normal())
		}
	}
	c.vertices[m.kept] = p
	c.rename(m.lost, m.kept)
	if c.keepsFacing() && c.staysNearOriginal() && c.keepsOriginalNear() && !c.crosses() {
		c.commit()
		return true
	}
	c.vertices[m.kept] = before
	c.rename(m.kept, m.lost)
	return false
}

// rename changes a corner of the surviving triangles of the lost vertex.
func (c *collapser) rename(from, to uint32) {
	for _, id := range c.around[c.move.lost] {
		if t := c.triangles[id][:]; !slices.Contains(c.move.dying, id) {
			t[slices.Index(t, from)] = to
		}
	}
}

func (c *collapser) triangle(id int32) triangle { return triangleOf(c.vertices, c.triangles[id]) }

// keepsFacing reports whether no triangle is flipped or squeezed to a line.
func (c *collapser) keepsFacing() bool {
	for i, id := range c.move.moved {
		t, before := c.triangle(id), c.move.normals[i]
		after, sliver := t.Normal(), tolerance.Typed*max(squared(t[1].Sub(t[0])), squared(t[2].Sub(t[0])))
		if after.Len() <= min(sliver, before.Len()/2) || after.Dot(before) < 0.1*after.Len()*before.Len() {
			return false
		}
	}
	return true
}

// crosses reports whether a moved triangle runs into another.
func (c *collapser) crosses() bool {
	m := &c.move
	all := geom.BoxOf()
	m.boxes = m.boxes[:0]
	for i, id := range m.moved {
		for _, other := range m.moved[:i] {
			if cross(c.vertices, c.triangles[id], c.triangles[other]) {
				return true
			}
		}
		t := c.triangle(id)
		m.boxes = append(m.boxes, geom.BoxOf(t[:]...))
		all = all.Union(m.boxes[i])
	}
	for handle, other := range c.boxes.InBox(all) {
		if m.changes(other) {
			continue
		}
		_, box, _ := c.boxes.Get(handle)
		for i, id := range m.moved {
			if box.Overlaps(m.boxes[i]) && cross(c.vertices, c.triangles[id], c.triangles[other]) {
				return true
			}
		}
	}
	return false
}

func (m *move) changes(id int32) bool {
	return slices.Contains(m.dying, id) || slices.Contains(m.moved, id)
}

func (c *collapser) commit() {
	m := &c.move
	if len(c.uvs) > 0 {
		uvAt := func(id int32) *geom.Vec2 { return &c.uvs[id][slices.Index(c.triangles[id][:], m.kept)] }
		for _, id := range m.moved {
			*uvAt(id) = *uvAt(m.dying[0])
		}
	}
	for _, id := range m.dying {
		c.gone[id] = true
		c.boxes.Remove(c.handles[id])
		for _, v := range c.triangles[id] {
			c.around[v] = slices.DeleteFunc(c.around[v], func(other int32) bool { return other == id })
		}
	}
	for i, id := range m.moved {
		c.boxes.Move(c.handles[id], m.boxes[i])
	}
	c.around[m.kept], c.around[m.lost] = append(c.around[m.kept][:0], m.fan...), nil
	c.quadrics[m.kept].add(c.quadrics[m.lost])
	c.changed[m.kept], c.changed[m.lost] = c.round, c.round
	c.recordOwners()
}
