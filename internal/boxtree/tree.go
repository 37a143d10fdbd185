package boxtree

import (
	"math/bits"
	"slices"
	"sort"
)

// leafSize is the most boxes in a leaf.
const leafSize = 8

// Tree is a hierarchy over boxes in Morton order: about 12 bytes a box, besides the boxes.
type Tree struct {
	boxes []Box
	order []int32
	nodes []node
}

// node is a leaf over order[first:first+count], or has the children first and first+1 if count is 0.
type node struct {
	Box
	first, count int32
}

// New returns a tree over the boxes, which it keeps.
func New(boxes []Box) *Tree {
	t := &Tree{boxes: boxes}
	if len(boxes) > 0 {
		keys := mortonKeys(boxes)
		t.order = make([]int32, len(boxes))
		for i, key := range keys {
			t.order[i] = int32(uint32(key))
		}
		t.nodes = make([]node, 1, 1+len(boxes)*2/5)
		t.build(0, keys, 0)
	}
	return t
}

// mortonKeys returns the codes of the boxes' centres in order, each above its box's index.
func mortonKeys(boxes []Box) []uint64 {
	all := boxes[0]
	for i := range boxes {
		all.add(&boxes[i])
	}
	const digit = 10
	side := max(all.Max[0]-all.Min[0], all.Max[1]-all.Min[1], all.Max[2]-all.Min[2])
	factor := (1<<(digit+32) - 1) / (2*uint64(side) + 1)
	keys := make([]uint64, len(boxes))
	for i := range boxes {
		code := uint64(0)
		for k := range 3 {
			centre := uint64(boxes[i].Min[k]-all.Min[k]) + uint64(boxes[i].Max[k]-all.Min[k])
			code = code<<1 | uint64(spread[centre*factor>>32&(1<<digit-1)])
		}
		keys[i] = code<<32 | uint64(i)
	}
	if len(keys) < 128 {
		slices.Sort(keys)
		return keys
	}
	spare := make([]uint64, len(keys))
	for shift := 32; shift < 32+3*digit; shift += digit {
		var next [1 << digit]int32
		for _, key := range keys {
			next[key>>shift&(1<<digit-1)]++
		}
		total := int32(0)
		for i, count := range &next {
			next[i], total = total, total+count
		}
		for _, key := range keys {
			place := &next[key>>shift&(1<<digit-1)]
			spare[*place] = key
			*place++
		}
		keys, spare = spare, keys
	}
	return keys
}

// spread puts two zeros between the bits of its index.
var spread = func() (table [1 << 10]uint32) {
	for i := 1; i < len(table); i++ {
		table[i] = table[i>>1]<<3 | uint32(i&1)
	}
	return table
}()

func (t *Tree) build(at int32, keys []uint64, first int32) {
	if len(keys) <= leafSize {
		box := t.boxes[uint32(keys[0])]
		for _, key := range keys[1:] {
			box.add(&t.boxes[uint32(key)])
		}
		t.nodes[at] = node{box, first, int32(len(keys))}
		return
	}
	middle := len(keys) / 2
	if differ := (keys[0] ^ keys[len(keys)-1]) >> 32; differ != 0 {
		bit := uint64(1) << (31 + bits.Len64(differ))
		middle = sort.Search(len(keys), func(i int) bool { return keys[i]&bit != 0 })
	} else if len(keys) > 8*leafSize {
		// Many boxes in one cell of the code are ordered again by a code of their own.
		crowd := make([]Box, len(keys))
		for i, key := range keys {
			crowd[i] = t.boxes[uint32(key)]
			for k := range 3 {
				centre := crowd[i].Min[k] + (crowd[i].Max[k]-crowd[i].Min[k])/2
				crowd[i].Min[k], crowd[i].Max[k] = centre, centre
			}
		}
		finer := mortonKeys(crowd)
		for i, key := range finer {
			finer[i] = key>>32<<32 | uint64(uint32(keys[uint32(key)]))
			t.order[int(first)+i] = int32(uint32(finer[i]))
		}
		if keys = finer; (keys[0]^keys[len(keys)-1])>>32 != 0 {
			t.build(at, keys, first)
			return
		}
	}
	child := int32(len(t.nodes))
	t.nodes = append(t.nodes, node{}, node{})
	t.build(child, keys[:middle], first)
	t.build(child+1, keys[middle:], first+int32(middle))
	box := t.nodes[child].Box
	box.add(&t.nodes[child+1].Box)
	t.nodes[at] = node{box, child, 0}
}

// Bounds returns the box around all the boxes, of which there must be some.
func (t *Tree) Bounds() Box { return t.nodes[0].Box }

// Find appends to dst the indices of the boxes that overlap box.
func (t *Tree) Find(dst []int32, box Box) []int32 {
	if len(t.nodes) == 0 || !t.nodes[0].Overlaps(&box) {
		return dst
	}
	return t.find(dst, &box, &t.nodes[0])
}

func (t *Tree) find(dst []int32, box *Box, n *node) []int32 {
	for n.count == 0 {
		left, right := &t.nodes[n.first], &t.nodes[n.first+1]
		switch {
		case !left.Overlaps(box):
			if n = right; !right.Overlaps(box) {
				return dst
			}
		case right.Overlaps(box):
			dst, n = t.find(dst, box, left), right
		default:
			n = left
		}
	}
	for _, i := range t.order[n.first : n.first+n.count] {
		if t.boxes[i].Overlaps(box) {
			dst = append(dst, i)
		}
	}
	return dst
}
