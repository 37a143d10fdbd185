package octree

import (
	"iter"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
)

// Loose is an index of items by their boxes, for things that move. Each cell accepts boxes that reach
// up to half its width beyond it, so an item lives in one cell of about its own size wherever it stands,
// and a short move changes nothing but its box. The tree grows to hold whatever it is given.
//
// The zero value is empty and ready. Queries allocate nothing and may run concurrently with each other,
// but not with Insert, Move or Remove, which must not be called from within a query either.
type Loose[T any] struct {
	root  *looseNode
	vast  looseNode // the items that no cell can hold
	slots []looseSlot[T]
	free  []uint32     // slots to use again
	spare []*looseNode // nodes to use again
}

// Handle names an item in one [Loose]. It goes stale when the item is removed, and is then refused even
// if another item has taken its place. The zero value names nothing.
type Handle struct{ slot, generation uint32 }

type looseSlot[T any] struct {
	item       T
	node       *looseNode // nil if the slot is free
	index      uint32     // in node.entries
	generation uint32
}

type looseEntry struct {
	box    geom.Box
	handle Handle
}

type looseNode struct {
	reach    geom.Box // twice as wide as the cell
	entries  []looseEntry
	children [8]*looseNode
	parent   *looseNode
	center   geom.Vec3
	half     float64 // half the cell's width: a power of two
	count    int     // the items here and below
	split    bool    // whether items that fit a child go to it
}

const (
	// A leaf splits above looseMost items and a branch is gathered up at looseFewest. The gap keeps
	// an item that goes to and fro from causing either each time.
	looseMost, looseFewest = 16, 6
	looseFarthest          = 1e100
)

func cubeAround(center geom.Vec3, half float64) geom.Box {
	return geom.Box{Min: center, Max: center}.Grow(half)
}

func encloses(outer, inner geom.Box) bool {
	return outer.Contains(inner.Min) && outer.Contains(inner.Max)
}

// owns reports whether a box belongs in n or below it.
func (n *looseNode) owns(box geom.Box) bool {
	return encloses(n.reach, box) && box.Center().Sub(n.center).MaxAbs() <= n.half
}

// octant returns the child towards p, and its centre.
func (n *looseNode) octant(p geom.Vec3) (i int, center geom.Vec3) {
	for axis := range 3 {
		if p.At(axis) >= n.center.At(axis) {
			i |= 1 << axis
		}
	}
	return i, cubeAround(n.center, n.half/2).Corner(i)
}

// passesDown returns the child that takes a box, if there is one.
func (n *looseNode) passesDown(box geom.Box) (i int, center geom.Vec3, ok bool) {
	if !n.split {
		return 0, center, false
	}
	i, center = n.octant(box.Center())
	return i, center, encloses(cubeAround(center, n.half), box)
}

func (t *Loose[T]) newNode(parent *looseNode, center geom.Vec3, half float64) *looseNode {
	var n *looseNode
	if last := len(t.spare) - 1; last >= 0 {
		n, t.spare = t.spare[last], t.spare[:last]
	} else {
		n = new(looseNode)
	}
	*n = looseNode{reach: cubeAround(center, 2*half), entries: n.entries[:0], parent: parent, center: center, half: half}
	return n
}

// Len returns the number of items.
func (t *Loose[T]) Len() int { return len(t.slots) - len(t.free) }

func (t *Loose[T]) find(h Handle) *looseSlot[T] {
	if uint64(h.slot) >= uint64(len(t.slots)) || t.slots[h.slot].generation != h.generation || t.slots[h.slot].node == nil {
		return nil
	}
	return &t.slots[h.slot]
}

// Get returns an item and its box. It fails for a stale handle.
func (t *Loose[T]) Get(h Handle) (item T, box geom.Box, ok bool) {
	s := t.find(h)
	if s == nil {
		return item, box, false
	}
	return s.item, s.node.entries[s.index].box, true
}

// All yields every item, in no particular order.
func (t *Loose[T]) All() iter.Seq2[Handle, T] {
	return func(yield func(Handle, T) bool) {
		for i := range t.slots {
			if s := &t.slots[i]; s.node != nil && !yield(Handle{uint32(i), s.generation}, s.item) {
				return
			}
		}
	}
}

// Insert adds an item. Its box may be a point, or infinite. No query finds an item whose box is empty.
func (t *Loose[T]) Insert(item T, box geom.Box) Handle {
	slot := uint32(len(t.slots))
	if last := len(t.free) - 1; last >= 0 {
		slot, t.free = t.free[last], t.free[:last]
	} else {
		t.slots = append(t.slots, looseSlot[T]{})
	}
	s := &t.slots[slot]
	s.item, s.generation = item, max(1, s.generation+1)
	h := Handle{slot, s.generation}
	t.sink(t.top(box), looseEntry{box, h})
	return h
}

// Move gives an item a new box. The work depends on how far it goes among its neighbours, not on the
// number of items. It fails for a stale handle.
func (t *Loose[T]) Move(h Handle, box geom.Box) bool {
	s := t.find(h)
	if s == nil {
		return false
	}
	n := s.node
	if n != &t.vast && !box.IsEmpty() && encloses(n.reach, box) {
		if _, _, deeper := n.passesDown(box); !deeper {
			n.entries[s.index].box = box
			return true
		}
	}
	n = t.lift(s, box)
	if n == nil {
		n = t.top(box)
	}
	t.sink(n, looseEntry{box, h})
	return true
}

// Remove takes an item out. It fails for a stale handle.
func (t *Loose[T]) Remove(h Handle) bool {
	s := t.find(h)
	if s == nil {
		return false
	}
	t.lift(s, geom.BoxOf())
	*s, t.free = looseSlot[T]{generation: s.generation}, append(t.free, h.slot)
	if t.root != nil && t.root.count == 0 {
		t.root = nil
	}
	return true
}

// top returns the node to start from with a box, doubling the root until it owns it.
func (t *Loose[T]) top(box geom.Box) *looseNode {
	if box.IsEmpty() || tolerance.Magnitude(box) > looseFarthest {
		return &t.vast
	}
	if t.root == nil {
		_, exponent := math.Frexp(max(box.Min.MaxAbs(), box.Max.MaxAbs(), 1))
		t.root = t.newNode(nil, geom.Vec3{}, math.Ldexp(1, exponent))
	}
	for !t.root.owns(box) {
		old := t.root
		towards, _ := old.octant(box.Center())
		t.root = t.newNode(nil, cubeAround(old.center, old.half).Corner(towards), 2*old.half)
		if old.count > 0 {
			t.root.split, t.root.count, t.root.children[7-towards], old.parent = true, old.count, old, t.root
		}
	}
	return t.root
}

// sink counts an entry into n, and stores it there or below.
func (t *Loose[T]) sink(n *looseNode, e looseEntry) {
	for n.count++; ; n.count++ {
		i, center, ok := n.passesDown(e.box)
		if !ok {
			break
		}
		if n.children[i] == nil {
			n.children[i] = t.newNode(n, center, n.half/2)
		}
		n = n.children[i]
	}
	t.store(n, e)
	// Splitting stops where coordinates could no longer tell the children apart.
	const leastHalf = 1e-30 // around the origin, where they always can
	if !n.split && len(n.entries) > looseMost && n.half > max(leastHalf, tolerance.Plane.At(n.center)) {
		entries := n.entries
		n.split, n.entries, n.count = true, entries[:0], 0
		for _, e := range entries {
			t.sink(n, e)
		}
	}
}

func (t *Loose[T]) store(n *looseNode, e looseEntry) {
	s := &t.slots[e.handle.slot]
	s.node, s.index, n.entries = n, uint32(len(n.entries)), append(n.entries, e)
}

// lift takes an item out of its node, and counts it out of each node up to the first that owns box. It
// returns that one, or nil.
func (t *Loose[T]) lift(s *looseSlot[T], box geom.Box) *looseNode {
	n := s.node
	last := n.entries[len(n.entries)-1]
	n.entries[s.index], t.slots[last.handle.slot].index = last, s.index
	n.entries = n.entries[:len(n.entries)-1]
	for ; n != nil; n = n.parent {
		n.count--
		if n != &t.vast && !box.IsEmpty() && n.owns(box) {
			return n
		}
		if n.split && n.count <= looseFewest {
			t.gather(n, n)
			n.split = false
		}
		if n.count == 0 && n.parent != nil {
			i, _ := n.parent.octant(n.center)
			n.parent.children[i], t.spare = nil, append(t.spare, n)
		}
	}
	return nil
}

// gather moves the items below n into an ancestor, or into n itself.
func (t *Loose[T]) gather(n, into *looseNode) {
	for i, child := range n.children {
		if child != nil {
			for _, e := range child.entries {
				t.store(into, e)
			}
			t.gather(child, into)
			n.children[i], t.spare = nil, append(t.spare, child)
		}
	}
}
