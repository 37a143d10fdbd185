package bvh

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
	// Codes have two digits of 12 bits, or for many boxes three of 10, so 8 or 10 bits an axis.
	digits, width := 3, 10
	if len(boxes) > 1<<12 && len(boxes) < 1<<17 {
		digits, width = 2, 12
	}
	side := max(all.Max[0]-all.Min[0], all.Max[1]-all.Min[1], all.Max[2]-all.Min[2])
	factor := (uint64(1)<<(digits*width/3+32) - 1) / (2*uint64(side) + 1)
	bitsOf := func(low, high, least int32) uint64 {
		return uint64(spread[(uint64(low-least)+uint64(high-least))*factor>>32%uint64(len(spread))])
	}
	keys := make([]uint64, len(boxes))
	for i := range boxes {
		b := &boxes[i]
		code := bitsOf(b.Min[0], b.Max[0], all.Min[0])<<2 | bitsOf(b.Min[1], b.Max[1], all.Min[1])<<1 | bitsOf(b.Min[2], b.Max[2], all.Min[2])
		keys[i] = code<<32 | uint64(i)
	}
	if len(keys) < 128 {
		slices.Sort(keys)
		return keys
	}
	spare := make([]uint64, len(keys))
	for digit := range digits {
		sortByDigit(spare, keys, uint(32+digit*width), 1<<width-1)
		keys, spare = spare, keys
	}
	return keys
}

func sortByDigit(dst, keys []uint64, shift uint, mask uint64) {
	var next [1 << 12]int32
	shift, mask = shift%64, mask%uint64(len(next))
	for _, key := range keys {
		next[key>>shift&mask]++
	}
	total := int32(0)
	for i, count := range next[:mask+1] {
		next[i], total = total, total+count
	}
	for _, key := range keys {
		place := next[key>>shift&mask]
		dst[place], next[key>>shift&mask] = key, place+1
	}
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
		keys = finer
		if (keys[0]^keys[len(keys)-1])>>32 != 0 {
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
			n = right
			if !right.Overlaps(box) {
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

// Visit calls visit for the boxes whose rank is at most *limit, which visit may lower. Of two nodes it
// enters the one of lower rank first. A box must not rank lower than one around it.
func (t *Tree) Visit(rank func(Box) float64, limit *float64, visit func(i int32)) {
	if len(t.nodes) > 0 {
		t.visit(&t.nodes[0], rank, limit, visit)
	}
}

func (t *Tree) visit(n *node, rank func(Box) float64, limit *float64, visit func(i int32)) {
	if n.count > 0 {
		for _, i := range t.order[n.first : n.first+n.count] {
			if rank(t.boxes[i]) <= *limit {
				visit(i)
			}
		}
		return
	}
	first, second := &t.nodes[n.first], &t.nodes[n.first+1]
	sooner, later := rank(first.Box), rank(second.Box)
	if later < sooner {
		first, second, sooner, later = second, first, later, sooner
	}
	if sooner <= *limit {
		t.visit(first, rank, limit, visit)
	}
	if later <= *limit {
		t.visit(second, rank, limit, visit)
	}
}
