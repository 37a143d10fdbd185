package draco

import (
	"iter"
	"slices"
)

// none stands for a corner that is not there.
const none = -1

// cornerTable is connectivity in Rossignac's form: triangle t has the corners 3t to 3t+2. Corners are
// opposite only in pairs, so swinging about a vertex either ends or comes back to its start.
type cornerTable struct {
	vertex, opposite []int32 // by corner
	leftmost         []int32 // by vertex; none if it has been merged into another
}

func next(c int32) int32 {
	switch c % 3 {
	case none:
		return none
	case 2:
		return c - 2
	}
	return c + 1
}

func previous(c int32) int32 { return next(next(c)) }

func (t *cornerTable) left(c int32) int32       { return t.opposite[previous(c)] }
func (t *cornerTable) right(c int32) int32      { return t.opposite[next(c)] }
func (t *cornerTable) swingLeft(c int32) int32  { return next(t.right(c)) }
func (t *cornerTable) swingRight(c int32) int32 { return previous(t.left(c)) }
func (t *cornerTable) onBoundary(v int32) bool  { return t.swingLeft(t.leftmost[v]) == none }

func (t *cornerTable) join(a, b int32) {
	require(a != b && t.opposite[a] == none && t.opposite[b] == none)
	t.opposite[a] = b
	t.opposite[b] = a
}

// addVertex gives a corner a vertex of its own.
func (t *cornerTable) addVertex(c int32) {
	t.vertex[c] = int32(len(t.leftmost))
	t.leftmost = append(t.leftmost, c)
}

// rightwards yields start and the corners that swinging right from it reaches.
func (t *cornerTable) rightwards(start int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for c := start; c != none && yield(c); {
			c = t.swingRight(c)
			if c == start {
				return
			}
		}
	}
}

// around yields the corners at the vertex of start: leftwards from it, then those on its right.
func (t *cornerTable) around(start int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for c := start; c != none; {
			if !yield(c) {
				return
			}
			c = t.swingLeft(c)
			if c == start {
				return
			}
		}
		for c := t.swingRight(start); c != none && yield(c); {
			c = t.swingRight(c)
		}
	}
}

// splitVertices numbers the vertices of t, which is whole with some edges cut.
func (t *cornerTable) splitVertices(whole *cornerTable) {
	for _, start := range whole.leftmost {
		if start == none {
			continue
		}
		first := start
		for c := t.swingLeft(start); c != none && c != start; c = t.swingLeft(c) {
			first = c
		}
		if t.swingLeft(first) != none {
			first = start
		}
		for c := range whole.rightwards(first) {
			if c == first || t.swingLeft(c) == none {
				t.addVertex(c)
			}
			t.vertex[c] = int32(len(t.leftmost) - 1)
		}
	}
}

// numberPoints makes a point of each run of corners about a vertex that no seam parts.
func (d *decoder) numberPoints() {
	d.Corners = d.ints(len(d.table.vertex))
	for _, start := range d.table.leftmost {
		if start == none {
			continue
		}
		first, last := d.firstPastSeam(start), int32(none)
		for c := range d.table.rightwards(first) {
			d.poll()
			if c == first || slices.ContainsFunc(d.seams, func(t *cornerTable) bool { return t.vertex[c] != t.vertex[last] }) {
				d.Points++
			}
			d.Corners[c] = int32(d.Points - 1)
			last = c
		}
	}
}

// firstPastSeam returns where a run of corners begins, given the leftmost corner of their vertex.
func (d *decoder) firstPastSeam(start int32) int32 {
	if d.table.swingLeft(start) == none {
		return start
	}
	for _, t := range d.seams {
		for c := range d.table.rightwards(start) {
			if t.vertex[c] != t.vertex[start] {
				return c
			}
		}
	}
	return start
}

// traversal is an order of a table's vertices: that of an attribute's values.
type traversal struct {
	*cornerTable
	corners []int32 // by value, where its vertex was first met
	values  []int32 // by vertex; none until it is met
	visited []bool  // by triangle
}

func (d *decoder) traverse(table *cornerTable, method int) *traversal {
	d.reserve(12*len(table.leftmost) + len(table.vertex))
	t := &traversal{cornerTable: table, values: slices.Repeat([]int32{none}, len(table.leftmost)), visited: make([]bool, len(table.vertex)/3)}
	from := t.depthFirst
	if method == 1 {
		degrees := make([]int32, len(table.leftmost))
		from = func(c int32) { t.bestPredictedFirst(c, degrees) }
	} else if method != 0 {
		unsupported("the traversal", method)
	}
	for c := int32(0); int(c) < len(table.vertex); c += 3 {
		if !t.done(c) {
			t.meet(next(c))
			t.meet(previous(c))
			from(c)
		}
	}
	return t
}

// valueAt returns the index of the value at a corner.
func (t *traversal) valueAt(c int32) int { return int(t.values[t.vertex[c]]) }

func (t *traversal) done(c int32) bool { return c == none || t.visited[c/3] }

// meet gives a corner's vertex the next value, and reports whether it had none.
func (t *traversal) meet(c int32) bool {
	if t.valueAt(c) != none {
		return false
	}
	t.values[t.vertex[c]] = int32(len(t.corners))
	t.corners = append(t.corners, c)
	return true
}

func (t *traversal) depthFirst(start int32) {
	for stack := []int32{start}; len(stack) > 0; {
		c := pop(&stack)
		if t.done(c) {
			continue
		}
		t.visited[c/3] = true
		if !t.meet(c) || t.onBoundary(t.vertex[c]) {
			stack = append(stack, t.left(c))
		}
		stack = append(stack, t.right(c))
	}
}

// bestPredictedFirst prefers triangles that bring no new vertex, then those whose new vertex
// has been next to several visited ones, which degrees counts.
func (t *traversal) bestPredictedFirst(start int32, degrees []int32) {
	stacks := [3][]int32{{start}}
	for rank := 0; rank < len(stacks); {
		if len(stacks[rank]) == 0 {
			rank++
			continue
		}
		c := pop(&stacks[rank])
		if t.done(c) {
			continue
		}
		t.visited[c/3] = true
		t.meet(c)
		for _, beyond := range [2]int32{t.left(c), t.right(c)} {
			if t.done(beyond) {
				continue
			}
			its := 0
			if t.valueAt(beyond) == none {
				its = 2 - int(min(degrees[t.vertex[beyond]], 1))
				degrees[t.vertex[beyond]]++
			}
			stacks[its] = append(stacks[its], beyond)
			rank = min(rank, its)
		}
	}
}

func pop[T any](stack *[]T) T {
	last := len(*stack) - 1
	top := (*stack)[last]
	*stack = (*stack)[:last]
	return top
}
