package pm

import "github.com/hewn3d/hewn/geom"

// Meets reports whether the surfaces of two trees may share a point. It descends both together and
// compares triangles only where two leaves overlap. A false answer is certain.
func (t *Tree) Meets(u *Tree) bool { return t.meets(t.nodes[0], t.root, u, u.nodes[0], u.root) }

func (t *Tree) meets(n node, c cube, u *Tree, m node, d cube) bool {
	switch {
	case n.kind() == Uniform || m.kind() == Uniform || !c.box(t.slack).Overlaps(d.box(u.slack)):
		return false
	case m.kind() == branch && (n.kind() != branch || d.half > c.half):
		return u.meets(m, d, t, n, c)
	case n.kind() == branch:
		for i := range 8 {
			if t.meets(t.nodes[n.value()+i], c.child(i), u, m, d) {
				return true
			}
		}
		return false
	}
	for _, i := range t.triangles(n) {
		box := t.triangleBox(i)
		for _, j := range u.triangles(m) {
			if box.Overlaps(u.triangleBox(j)) && !beside(t.Mesh, i, u.Mesh, j) && !beside(u.Mesh, j, t.Mesh, i) {
				return true
			}
		}
	}
	return false
}

// beside reports whether triangle j of n lies strictly on one side of the plane of triangle i of m.
func beside(m *geom.Mesh, i int32, n *geom.Mesh, j int32) bool {
	a, b, c := m.Triangle(int(i))
	p, q, r := n.Triangle(int(j))
	side := geom.Orient3D(a, b, c, p)
	return side != 0 && geom.Orient3D(a, b, c, q) == side && geom.Orient3D(a, b, c, r) == side
}

// Shells returns the shells of t that are inside u, or those outside it, for surfaces that do not
// meet. If flipped, they face the other way.
func (t *Tree) Shells(u *Tree, inside, flipped bool) *geom.Mesh {
	kept := &geom.Mesh{Vertices: t.Mesh.Vertices}
	keep := make([]bool, len(t.shell))
	for i, corners := range t.Mesh.Triangles {
		if t.shell[i] == int32(i) { // a shell is named after its first triangle
			keep[i] = t.face[i] != none && (u.Winding(t.Mesh.Vertices[corners[0]]) != 0) == inside
		}
		if !keep[t.shell[i]] {
			continue
		}
		if flipped {
			corners[1], corners[2] = corners[2], corners[1]
		}
		kept.Triangles = append(kept.Triangles, corners)
		if len(t.Mesh.Materials) > 0 {
			kept.Materials = append(kept.Materials, t.Mesh.Materials[i])
		}
	}
	return kept
}
