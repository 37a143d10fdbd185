package draco

import "slices"

// The symbols of Edgebreaker, each of which adds a triangle.
const (
	symbolC = iota // closes a vertex
	symbolS        // joins two pieces
	symbolL        // adds a vertex, and leaves the left edge open
	symbolR        // likewise the right
	symbolE        // starts a piece
)

// valenceGains are the edges that a symbol adds at its triangle's three vertices.
var valenceGains = [...][3]int32{symbolC: {0, 1, 1}, symbolS: {0, 1, 1}, symbolL: {1, 2, 1}, symbolR: {1, 1, 2}, symbolE: {2, 2, 2}}

// split closes a handle: an edge of the triangle source is joined by the S at target. Both count
// in the order of decoding.
type split struct {
	source, target int
	right          bool
}

// builder grows a corner table triangle by triangle.
type builder struct {
	cornerTable
	active   []int32 // for each piece, the corner opposite the edge at which it grows
	valences []int32 // by vertex
	merged   []int32 // the vertices that are gone
}

func (d *decoder) edgebreaker() {
	const standard, byValence = 0, 2
	const leastValence, mostValence = 2, 7
	coding := d.byte()
	if coding != standard && coding != byValence {
		unsupported("the Edgebreaker coding", coding)
	}
	vertices, triangles := d.count("vertices"), d.count("triangles")
	d.seams = make([]*cornerTable, d.byte())
	symbols := d.varint()
	vertices += d.varint() // those that an S merges
	require(symbols <= triangles && triangles <= 2*symbols && vertices <= 4*triangles)
	splits := d.splits(symbols)
	var bits bitReader
	if coding == standard {
		bits.data = d.bytes(d.varint())
	}
	closed := d.flags()
	cuts := make([]*flags, len(d.seams))
	for i := range cuts {
		cuts[i] = d.flags()
	}
	var contexts [mostValence - leastValence + 1][]int32
	for i := 0; coding == byValence && i < len(contexts); i++ {
		count := d.varint()
		require(count <= symbols)
		contexts[i] = d.symbols(count, 1)
	}

	d.reserve(12*triangles + 4*vertices)
	b := builder{valences: d.ints(vertices)}
	b.vertex = d.ints(3 * triangles)
	b.opposite = slices.Repeat([]int32{none}, 3*triangles)
	handles := map[int]int32{}
	for i := range symbols {
		d.poll()
		c, symbol := int32(3*i), int32(symbolE)
		if coding == standard {
			symbol = bits.read(1)
			symbol += bits.read(2 * int(symbol))
		} else if i > 0 {
			valence := b.valences[b.vertex[c-2]]
			symbol = pop(&contexts[min(max(valence, leastValence), mostValence)-leastValence])
		}
		if handle, ok := handles[i]; ok {
			b.active = slices.Insert(b.active, len(b.active)-1, handle)
		}
		b.add(c, symbol)
		for len(splits) > 0 && splits[len(splits)-1].source == i {
			s := pop(&splits)
			handles[s.target] = previous(c)
			if s.right {
				handles[s.target] = next(c)
			}
		}
	}
	c := int32(3 * symbols)
	for _, a := range slices.Backward(b.active) {
		if closed.next() {
			b.close(c, a)
			c += 3
		}
	}
	require(int(c) == len(b.vertex))
	if len(d.seams) == 0 {
		b.compact()
	}
	d.table = &b.cornerTable
	for i := range d.seams {
		d.seams[i] = d.cut(cuts[i])
	}
	d.numberPoints()
}

func (d *decoder) splits(symbols int) []split {
	count := d.varint()
	require(count <= len(d.data))
	splits := make([]split, count)
	source := symbols - 1
	for i := range splits {
		source -= d.varint()
		splits[i] = split{source: source, target: source + d.varint()}
	}
	bits := bitReader{data: d.data}
	for i := range splits {
		splits[i].right = bits.read(1) == 1
	}
	d.bytes(bits.size())
	return splits
}

// attach joins the edge opposite the new corner c to the open edge opposite a.
func (b *builder) attach(c, a int32) {
	b.join(c, a)
	b.vertex[next(c)] = b.vertex[previous(a)]
	b.vertex[previous(c)] = b.vertex[next(a)]
}

// following returns the corner opposite the open edge that follows the one opposite a.
func (b *builder) following(a int32) int32 { return next(b.leftmost[b.vertex[next(a)]]) }

// add makes the triangle whose first corner is c.
func (b *builder) add(c, symbol int32) {
	switch symbol {
	case symbolC:
		a := pop(&b.active)
		b.attach(c+2, b.following(a))
		b.attach(c+1, a)
		b.leftmost[b.vertex[c+2]] = c + 2
	case symbolL, symbolR:
		tip := c + 1 + symbol - symbolL
		b.attach(tip, pop(&b.active))
		b.addVertex(tip)
		b.leftmost[b.vertex[next(tip)]] = next(tip)
	case symbolS:
		right := pop(&b.active)
		b.attach(c+1, right)
		gone := b.vertex[c]
		b.attach(c+2, pop(&b.active))
		b.leftmost[b.vertex[c+2]] = c + 2
		b.merge(b.vertex[c], gone, next(right))
	case symbolE:
		for k := range int32(3) {
			b.addVertex(c + k)
		}
	}
	b.active = append(b.active, c)
	for k, gain := range valenceGains[symbol] {
		b.valences[b.vertex[int(c)+k]] += gain
	}
}

// merge makes one vertex of two. The corners of gone lie leftwards from start.
func (b *builder) merge(kept, gone, start int32) {
	require(kept != gone)
	b.valences[kept] += b.valences[gone]
	b.leftmost[kept] = b.leftmost[gone]
	b.leftmost[gone] = none
	b.merged = append(b.merged, gone)
	for c := start; c != none; c = b.swingLeft(c) {
		require(b.vertex[c] == gone)
		b.vertex[c] = kept
	}
}

// close fills the hole of three edges, one of which is opposite a, with the triangle whose first corner is c.
func (b *builder) close(c, a int32) {
	second := b.following(a)
	third := b.following(second)
	b.attach(c, a)
	b.attach(c+1, second)
	b.attach(c+2, third)
}

// compact gives the numbers of the merged vertices to the last ones, as the encoder expects.
func (b *builder) compact() {
	for _, gone := range b.merged {
		for b.leftmost[len(b.leftmost)-1] == none {
			pop(&b.leftmost)
		}
		if int(gone) < len(b.leftmost) {
			b.leftmost[gone] = pop(&b.leftmost)
			for c := range b.around(b.leftmost[gone]) {
				b.vertex[c] = gone
			}
		}
	}
}

// cut returns the table parted along the inner edges that are flagged as seams.
func (d *decoder) cut(isSeam *flags) *cornerTable {
	t := &cornerTable{vertex: d.ints(len(d.table.vertex)), opposite: d.ints(len(d.table.vertex))}
	copy(t.opposite, d.table.opposite)
	for c, other := range d.table.opposite {
		if int(other) > c && isSeam.next() {
			t.opposite[c] = none
			t.opposite[other] = none
		}
	}
	t.splitVertices(d.table)
	return t
}
