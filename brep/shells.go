package brep

import (
	"cmp"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/container"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
	"github.com/hewn3d/hewn/internal/spatial/bvh"
)

// shellNumbers returns the shell of every vertex of a two-manifold.
func shellNumbers(m *geom.Mesh) (shell []int32, count int) {
	return halfedge.Connect(m.Triangles, len(m.Vertices), nil, 0).Number()
}

// shellsOf lists the triangles of each shell.
func shellsOf(m *geom.Mesh) container.Groups {
	shell, count := shellNumbers(m)
	keys := make([]int32, len(m.Triangles))
	for i, t := range m.Triangles {
		keys[i] = shell[t[0]]
	}
	return container.Group(keys, count)
}

// NumShells returns the number of connected surfaces: one for each part, and one for each cavity.
func (s *Solid) NumShells() int {
	_, count := shellNumbers(s.stored())
	return count
}

// Genus returns the number of handles, or through holes, summed over the shells.
func (s *Solid) Genus() int {
	return s.NumShells() - (len(s.stored().Vertices)-len(s.stored().Triangles)/2)/2
}

// Parts returns the connected pieces of s, each with its cavities, from the largest outer shell
// down. Pieces that only touch at an edge or a point are separate.
func (s *Solid) Parts() []*Solid {
	n := nest(s.stored())
	triangles := make([][]int32, n.shells.Len())
	for _, i := range n.order {
		owner := i
		for n.volumes[owner] < 0 {
			parent := n.parent(owner)
			if parent < 0 {
				break
			}
			owner = parent
		}
		triangles[owner] = append(triangles[owner], n.shells.At(int(i))...)
	}
	var parts []*Solid
	names := make([]uint32, len(s.stored().Vertices))
	for _, i := range n.order {
		if len(triangles[i]) > 0 {
			m := pick(s.stored(), triangles[i])
			dropUnused(m, names)
			parts = append(parts, newSolid(m, s.body().SelfIntersecting))
		}
	}
	return parts
}

// nesting tells which shells of a mesh lie inside which.
type nesting struct {
	mesh    *geom.Mesh
	shells  container.Groups
	volumes []float64
	bounds  []geom.Box
	// order lists the shells by falling size.
	order []int32
	scale bvh.Scale
	tree  *bvh.Tree
	// trees are those over the triangles of each shell, made as needed.
	trees []*bvh.Mesh
}

func nest(m *geom.Mesh) *nesting {
	n := &nesting{mesh: m, shells: shellsOf(m), scale: bvh.ScaleFor(geom.BoxOf(m.Vertices...))}
	boxes := make([]bvh.Box, n.shells.Len())
	for i := range boxes {
		apex, _, _ := m.Triangle(int(n.shells.At(i)[0]))
		volume, box := 0.0, geom.BoxOf()
		for _, t := range n.shells.At(i) {
			a, b, c := m.Triangle(int(t))
			volume += a.Sub(apex).Dot(b.Sub(a).Cross(c.Sub(a)))
			if !box.Contains(a) || !box.Contains(b) || !box.Contains(c) {
				box = box.Extend(a).Extend(b).Extend(c)
			}
		}
		n.volumes, n.bounds, n.order = append(n.volumes, volume/6), append(n.bounds, box), append(n.order, int32(i))
		boxes[i] = n.scale.Box(box)
	}
	slices.SortStableFunc(n.order, func(i, j int32) int { return cmp.Compare(math.Abs(n.volumes[j]), math.Abs(n.volumes[i])) })
	n.tree, n.trees = bvh.New(boxes), make([]*bvh.Mesh, len(boxes))
	return n
}

// parent returns the smallest shell around shell i, or -1.
func (n *nesting) parent(i int32) int32 {
	triangles := n.shells.At(int(i))
	best := int32(-1)
	for _, j := range n.tree.Find(nil, n.scale.Box(n.bounds[i])) {
		size := math.Abs(n.volumes[j])
		if size <= math.Abs(n.volumes[i]) || n.bounds[j].Union(n.bounds[i]) != n.bounds[j] || best >= 0 && size >= math.Abs(n.volumes[best]) {
			continue
		}
		// Shells may touch, so three points vote.
		votes := 0
		for k := range 3 {
			a, b, c := n.mesh.Triangle(int(triangles[k*len(triangles)/3]))
			if n.treeOf(j).Winding(a.Scale(0.31).Add(b.Scale(0.27)).Add(c.Scale(0.42))) != 0 {
				votes++
			}
		}
		if votes >= 2 {
			best = j
		}
	}
	return best
}

func (n *nesting) treeOf(shell int32) *bvh.Mesh {
	if n.trees[shell] == nil {
		own := &geom.Mesh{Vertices: n.mesh.Vertices, Triangles: gather(n.mesh.Triangles, n.shells.At(int(shell)))}
		n.trees[shell] = bvh.NewMesh(own, n.scale)
	}
	return n.trees[shell]
}

// inverted returns the shells that face the wrong way. One that encloses a negative volume is a
// cavity if it lies in solid. Otherwise it is inside out, together with all that it holds.
func (n *nesting) inverted() []int32 {
	if !slices.ContainsFunc(n.volumes, func(v float64) bool { return v < 0 }) {
		return nil
	}
	var wrong []int32
	flipped := make([]bool, len(n.volumes))
	for _, i := range n.order {
		if parent := n.parent(i); parent >= 0 && (n.volumes[parent] < 0) == flipped[parent] {
			flipped[i] = flipped[parent] && n.volumes[i] > 0
		} else {
			flipped[i] = n.volumes[i] < 0
		}
		if flipped[i] {
			wrong = append(wrong, i)
		}
	}
	return wrong
}

// overlap reports whether shells may touch, or a solid one lies directly in another.
func (n *nesting) overlap() bool {
	apart := bvh.Between(n.tree, n.tree).Run(func(i int32, others []int32) bool {
		return !slices.ContainsFunc(others, func(j int32) bool {
			return !bvh.Between(n.treeOf(i).Tree, n.treeOf(j).Tree).Run(func(int32, []int32) bool { return false })
		})
	})
	return !apart || slices.ContainsFunc(n.order, func(i int32) bool {
		parent := n.parent(i)
		return parent >= 0 && n.volumes[parent] < 0 == (n.volumes[i] < 0)
	})
}
