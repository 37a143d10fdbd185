package simplify

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/hewn3d/hewn/geom"
)

// PrismTree is a hierarchy of triangles over a closed surface without handles. Each stands for a patch of
// the surface, which its prism encloses, and its two or three children share out that patch.
type PrismTree struct {
	mesh *geom.Mesh
	// nodes[0] is the root, whose children are the two sides of one triangle.
	nodes []prismNode
	// faces lists the mesh's triangles so that each patch is a run.
	faces []int32
	// Coarse holds the triangles of the leaves, if they are proved to be within the distance of the
	// mesh and do not cross. Otherwise it is nil.
	Coarse *geom.Mesh
}

type prismNode struct {
	prism
	// The children are nodes[first:first+children], and the patch is faces[from:to].
	first, children, from, to int32
}

// NewPrismTree refines a bipyramid until it is within distance of m, which must be a two-manifold and one
// shell of genus 0. It gives up at as many leaves as m has triangles.
func NewPrismTree(ctx context.Context, m *geom.Mesh, distance float64) (*PrismTree, error) {
	r, coarse, err := refine(ctx, m, distance, len(m.Triangles))
	if err != nil {
		return nil, err
	}
	t := &PrismTree{mesh: m, nodes: make([]prismNode, len(r.nodes)), Coarse: coarse}
	var fit func(id int32)
	fit = func(id int32) {
		draft, from := &r.nodes[id], int32(len(t.faces))
		t.faces = append(t.faces, draft.faces...)
		for child := range draft.children {
			fit(draft.first + child)
		}
		normals := prismNormals(r.triangle(id), draft.neighbors)
		t.nodes[id] = prismNode{fitPrism(normals, m, t.faces[from:]), draft.first, draft.children, from, int32(len(t.faces))}
	}
	fit(0)
	return t, nil
}

// Refine returns what [PrismTree.Coarse] would be, or nil if that takes more than limit triangles.
func Refine(ctx context.Context, m *geom.Mesh, distance float64, limit int) (*geom.Mesh, error) {
	_, coarse, err := refine(ctx, m, distance, limit)
	return coarse, err
}

// Meets reports whether the two surfaces share a point. Prisms that are apart rule out their
// patches, and the triangles of the leaves that remain are compared exactly.
func (t *PrismTree) Meets(u *PrismTree) bool { return t.meets(&t.nodes[0], u, &u.nodes[0]) }

func (t *PrismTree) meets(a *prismNode, u *PrismTree, b *prismNode) bool {
	switch {
	case !a.mayMeet(&b.prism):
		return false
	case a.children == 0 && b.children == 0:
		return t.facesMeet(a, u, b)
	case a.children == 0 || b.children > 0 && b.to-b.from > a.to-a.from:
		t, a, u, b = u, b, t, a
	}
	for child := range a.children {
		if t.meets(&t.nodes[a.first+child], u, b) {
			return true
		}
	}
	return false
}

func (t *PrismTree) facesMeet(a *prismNode, u *PrismTree, b *prismNode) bool {
	for _, i := range t.faces[a.from:a.to] {
		face := triangleOf(t.mesh.Vertices, t.mesh.Triangles[i])
		if b.isBeyond(face[:]) {
			continue
		}
		box := geom.BoxOf(face[:]...)
		for _, j := range u.faces[b.from:b.to] {
			if other := triangleOf(u.mesh.Vertices, u.mesh.Triangles[j]); box.Overlaps(geom.BoxOf(other[:]...)) && meet(&face, &other) {
				return true
			}
		}
	}
	return false
}

// Validate checks that the leaves share out the triangles, that each patch is made of its children's,
// and that each prism holds its patch.
func (t *PrismTree) Validate() error {
	sorted := slices.Compact(slices.Sorted(slices.Values(t.faces)))
	if n := len(t.mesh.Triangles); len(t.faces) != n || len(sorted) != n || int(t.nodes[0].to-t.nodes[0].from) != n {
		return errors.New("the leaves do not hold each triangle once")
	}
	for id, n := range t.nodes {
		at := n.from
		for _, child := range t.nodes[n.first:][:n.children] {
			if child.from == at {
				at = child.to
			}
		}
		if n.children != 0 && (n.children < 2 || n.children > 3 || at != n.to) {
			return fmt.Errorf("the patch of node %d is not shared out among two or three children", id)
		}
		for _, face := range t.faces[n.from:n.to] {
			for _, v := range t.mesh.Triangles[face] {
				if p := t.mesh.Vertices[v]; !n.box.Contains(p) || n.isBeyond([]geom.Vec3{p}) {
					return fmt.Errorf("the prism of node %d leaves out the vertex at %v", id, p)
				}
			}
		}
	}
	return nil
}
