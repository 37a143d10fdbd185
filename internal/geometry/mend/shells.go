package mend

import (
	"cmp"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/container"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/geometry/triangle"
	"github.com/hewn3d/hewn/internal/spatial/bvh"
)

// isThin reports whether a closed surface of some area has next to no volume.
func isThin(volume, area float64) bool {
	return math.Abs(volume) <= tolerance.Typed*area*math.Sqrt(area)
}

// orientShells makes every shell of a two-manifold face out of the solid.
func (r *repair) orientShells() error {
	n := nest(&r.mesh)
	for _, backs := range []func(*nesting) []int32{(*nesting).foldedBacks, (*nesting).backShells} {
		if r.options.Strict {
			break
		}
		if triangles := backs(n); len(triangles) > 0 {
			slices.Sort(triangles)
			r.Dropped += r.drop(func(t int32) bool {
				_, found := slices.BinarySearch(triangles, t)
				return found
			})
			r.SplitEdges, r.SplitVertices = 0, 0 // they parted the two sides
			if err := r.makeManifold(); err != nil {
				return err
			}
			n = nest(&r.mesh)
		}
	}
	for _, shell := range n.inverted() {
		n.volumes[shell] = -n.volumes[shell]
		for _, t := range n.shells.At(int(shell)) {
			r.flip(t)
		}
	}
	r.overlapping = r.overlapping || n.overlap()
	return nil
}

// Parts lists the triangles of each connected solid of a two-manifold, with its cavities, from the largest
// outer shell down.
func Parts(m *geom.Mesh) (parts [][]int32) {
	n := nest(m)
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
	return slices.DeleteFunc(halfedge.Gather(triangles, n.order), func(part []int32) bool { return part == nil })
}

// nesting tells which shells of a mesh lie inside which.
type nesting struct {
	mesh    *geom.Mesh
	shells  container.Groups
	volumes []float64
	// areas are upper bounds, within a factor of two.
	areas  []float64
	bounds []geom.Box
	// order lists the shells by falling size.
	order []int32
	scale bvh.Scale
	tree  *bvh.Tree
	// trees are those over the triangles of each shell, made as needed.
	trees []*bvh.Mesh
}

func nest(m *geom.Mesh) *nesting {
	n := &nesting{mesh: m, shells: halfedge.Shells(m), scale: bvh.ScaleFor(geom.BoxOf(m.Vertices...))}
	boxes := make([]bvh.Box, n.shells.Len())
	for i := range boxes {
		apex, _, _ := m.Triangle(int(n.shells.At(i)[0]))
		volume, area, box := 0.0, 0.0, geom.BoxOf()
		for _, t := range n.shells.At(i) {
			a, b, c := m.Triangle(int(t))
			normal := b.Sub(a).Cross(c.Sub(a))
			volume += a.Sub(apex).Dot(normal)
			area += shadows(normal)
			if !box.Contains(a) || !box.Contains(b) || !box.Contains(c) {
				box = box.Extend(a).Extend(b).Extend(c)
			}
		}
		n.volumes, n.bounds, n.order = append(n.volumes, volume/6), append(n.bounds, box), append(n.order, int32(i))
		n.areas = append(n.areas, area/2)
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
		if size <= math.Abs(n.volumes[i]) || n.areSides(i, j) || n.bounds[j].Union(n.bounds[i]) != n.bounds[j] || best >= 0 && size >= math.Abs(n.volumes[best]) {
			continue
		}
		// Shells may touch, so three points vote.
		votes := 0
		for k := range 3 {
			if n.treeOf(j).Winding(within(triangle.Of(n.mesh, int(triangles[k*len(triangles)/3])), k)) != 0 {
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
		own := &geom.Mesh{Vertices: n.mesh.Vertices, Triangles: halfedge.Gather(n.mesh.Triangles, n.shells.At(int(shell)))}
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
			flipped[i] = flipped[parent]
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
	return !apart || n.buries()
}

// buries reports whether a solid lies directly in another, or a cavity in another.
func (n *nesting) buries() bool {
	return slices.ContainsFunc(n.order, func(i int32) bool {
		parent := n.parent(i)
		return parent >= 0 && n.volumes[parent] < 0 == (n.volumes[i] < 0)
	})
}

// areSides reports whether two shells are the same surface, seen from its two sides. Faces may be cut into
// triangles differently on each, and if they are bent the volumes differ a little.
func (n *nesting) areSides(i, j int32) bool {
	const slack = 0.05
	return n.bounds[i] == n.bounds[j] && len(n.shells.At(int(i))) == len(n.shells.At(int(j))) &&
		math.Abs(n.volumes[i]+n.volumes[j]) < slack*math.Abs(n.volumes[i])
}

// backShells returns the triangles of one side of each closed two-sided surface. Such surfaces bound solids
// and cavities in turn. A solid that just fills a cavity of a one-sided shell is none.
func (n *nesting) backShells() (triangles []int32) {
	twoSided, solid := make([]bool, len(n.volumes)), make([]bool, len(n.volumes))
	for _, i := range n.order {
		if n.volumes[i] >= 0 || twoSided[i] {
			continue
		}
		near := n.tree.Find(nil, n.scale.Box(geom.BoxOf(n.bounds[i].Min)))
		k := slices.IndexFunc(near, func(j int32) bool { return !twoSided[j] && n.areSides(i, j) })
		if k < 0 {
			continue
		}
		front, back, parent := near[k], i, n.parent(i)
		if parent >= 0 && !twoSided[parent] && n.volumes[parent] > 0 {
			continue
		}
		filled := parent < 0 || !solid[parent]
		twoSided[front], twoSided[back] = true, true
		solid[front], solid[back] = filled, filled
		if !filled {
			back = front
		}
		triangles = append(triangles, n.shells.At(int(back))...)
	}
	return triangles
}

// foldedBacks returns the triangles of one side of each open two-sided surface. That is a shell without
// volume, whose sides meet in folds.
func (n *nesting) foldedBacks() (triangles []int32) {
	m := n.mesh
	normal := func(t int32) geom.Vec3 {
		corners := triangle.Of(m, int(t))
		return corners.Normal().Unit()
	}
	var twins []int32
	var sides []int8
	for i, volume := range n.volumes {
		shell, area := n.shells.At(i), n.areas[i]
		if !isThin(volume, area) || math.Abs(volume) > area*tolerance.Float32.Of(n.bounds[i]) {
			continue
		}
		if twins == nil {
			twins = halfedge.Pair(m.Triangles, len(m.Vertices)).Twins
			sides = make([]int8, len(m.Triangles))
		}
		sides[shell[0]] = 1
		for queue := []int32{shell[0]}; len(queue) > 0; queue = queue[1:] {
			t := queue[0]
			if sides[t] < 0 {
				triangles = append(triangles, t)
			}
			for _, twin := range twins[3*t : 3*t+3] {
				if next := twin / 3; sides[next] == 0 {
					sides[next] = sides[t]
					if normal(t).Dot(normal(next)) < tolerance.Sliver-1 {
						sides[next] = -sides[t]
					}
					queue = append(queue, next)
				}
			}
		}
	}
	return triangles
}
