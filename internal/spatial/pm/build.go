package pm

import (
	"context"
	"errors"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/parallel"
)

// MaxDepth is the deepest level at which cells are still much wider than the slack.
const MaxDepth = 30

// pending is a Crowded leaf on the last level, which the next level may divide.
type pending struct {
	center geom.Vec3
	node   int32
	list   []int32
}

// Build returns the tree of a closed mesh. It adds whole levels until no leaf is Crowded, depth is
// reached, or one more level might take the tree past maxBytes.
func Build(ctx context.Context, mesh *geom.Mesh, depth, maxBytes int) (*Tree, error) {
	if err := mesh.Validate(); err != nil {
		return nil, err
	}
	if len(mesh.Triangles) > maxIndex/4 {
		return nil, errors.New("the mesh has too many triangles for a PM octree")
	}
	t := &Tree{Mesh: mesh.Weld(), nodes: []node{newNode(Uniform, 0)}}
	if len(mesh.Triangles) == 0 {
		return t, nil
	}
	bounds := t.Mesh.Bounds()
	half := bounds.Size().MaxAbs() / 2
	t.root = cube{bounds.Min.Add(geom.V(half, half, half)), half}
	t.slack = tolerance.Plane.Times(t.root.center.MaxAbs() + half)
	var err error
	if t.topology, err = newTopology(t.Mesh, t.slack); err != nil {
		return nil, err
	}
	all := t.everyTriangle()
	var level []pending
	var store listStore
	if kind, _ := t.classify(t.root, all); kind == Crowded {
		level = []pending{{t.root.center, 0, all}}
	} else {
		t.nodes[0] = store.leaf(t, kind, all)
	}
	for ; len(level) > 0 && t.Depth < depth && half > 16*t.slack; half /= 2 {
		if t.Bytes()+4*growth(level) > min(maxBytes, maxIndex) {
			break
		}
		if level, err = t.divide(ctx, level, half, &store); err != nil {
			return nil, err
		}
		t.Depth++
	}
	for _, cell := range level {
		t.nodes[cell.node] = store.leaf(t, Crowded, cell.list)
	}
	t.findWindings(0, t.root)
	return t, ctx.Err()
}

// growth estimates the words that dividing a level adds: for each cell eight nodes and their
// lists, with a triangle falling in about four children.
func growth(level []pending) (words int) {
	for _, cell := range level {
		words += 8 + 4 + 4*len(cell.list)
	}
	return words
}

// brood is the children of some cells: for each its kind, the length of its list, and the list.
type brood struct {
	words []int32
	masks []uint8
}

func (b *brood) add(t *Tree, c cube, list []int32) {
	b.masks = b.masks[:0]
	for _, triangle := range list {
		b.masks = append(b.masks, t.childrenTouched(c, triangle))
	}
	for i := range 8 {
		start := len(b.words)
		b.words = append(b.words, 0, 0)
		for k, mask := range b.masks {
			if mask>>i&1 != 0 {
				b.words = append(b.words, list[k])
			}
		}
		kind, _ := t.classify(c.child(i), b.words[start+2:])
		b.words[start], b.words[start+1] = int32(kind), int32(len(b.words)-start-2)
	}
}

// divide splits the cells of a level and returns the next. Workers fill a few broods at a time,
// which are then stored in order, so the tree does not depend on the number of workers.
func (t *Tree) divide(ctx context.Context, level []pending, half float64, store *listStore) ([]pending, error) {
	broods := make([]brood, 64)
	size := min(512, len(level)/len(broods)+1)
	t.nodes = slices.Grow(t.nodes, 8*len(level))
	next := make([]pending, 0, 2*len(level))
	var arena []int32
	for batch := range slices.Chunk(level, size*len(broods)) {
		err := parallel.Ranges(ctx, len(batch), size, func(_, from, to int) error {
			b := broods[from/size]
			b.words = b.words[:0]
			for _, cell := range batch[from:to] {
				b.add(t, cube{cell.center, half}, cell.list)
			}
			broods[from/size] = b
			return nil
		})
		if err != nil {
			return nil, err
		}
		var words []int32
		for k, cell := range batch {
			if k%size == 0 {
				words = broods[k/size].words
			}
			t.nodes[cell.node] = newNode(branch, len(t.nodes))
			for i := range 8 {
				kind, list := Kind(words[0]), words[2:2+words[1]]
				words = words[2+len(list):]
				if kind != Crowded {
					t.nodes = append(t.nodes, store.leaf(t, kind, list))
					continue
				}
				if len(arena)+len(list) > cap(arena) {
					arena = make([]int32, 0, max(len(list), min(1<<16, 64*len(level))))
				}
				arena = append(arena, list...)
				next = append(next, pending{cube{cell.center, half}.child(i).center, int32(len(t.nodes)), arena[len(arena)-len(list):]})
				t.nodes = append(t.nodes, newNode(unclassified, 0))
			}
		}
	}
	return next, nil
}

// listStore lets leaves share their lists, as those along one edge do. It remembers recent lists
// by their hashes, as an index plus one.
type listStore [1 << 12]int32

func (s *listStore) leaf(t *Tree, kind Kind, list []int32) node {
	if kind == Uniform {
		return newNode(unclassified, 0)
	}
	hash := uint32(0)
	for _, triangle := range list {
		hash = (hash + uint32(triangle) + 1) * 0x9e3779b1
	}
	slot := &s[hash>>20]
	if *slot == 0 || !slices.Equal(t.triangles(newNode(kind, int(*slot-1))), list) {
		*slot = int32(len(t.lists) + 1)
		t.lists = append(append(t.lists, int32(len(list))), list...)
	}
	return newNode(kind, int(*slot-1))
}

// findWindings finds the winding numbers of the Uniform leaves. It works against X, so that a walk along X
// soon ends in a classified leaf. Uniform siblings all hold their parent's centre, and so agree.
func (t *Tree) findWindings(index int, c cube) {
	n := t.nodes[index]
	if n.kind() == unclassified {
		t.nodes[index] = newNode(Uniform, 0) // a root with no surface
	}
	if n.kind() != branch {
		return
	}
	uniform := newNode(unclassified, 0)
	for _, i := range [8]int{1, 3, 5, 7, 0, 2, 4, 6} {
		switch child := &t.nodes[n.value()+i]; {
		case child.kind() == branch:
			t.findWindings(n.value()+i, c.child(i))
		case child.kind() == unclassified:
			if uniform.kind() == unclassified {
				uniform = newNode(Uniform, t.Winding(c.child(i).center))
			}
			*child = uniform
		}
	}
}
