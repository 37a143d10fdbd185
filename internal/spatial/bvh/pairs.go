package bvh

// Search is the search for overlaps between two trees, or a share of it.
type Search struct {
	a, b   *Tree
	na, nb int32
}

// Between returns the search for boxes of a that overlap boxes of b. If they are the same tree, it
// finds each pair of different boxes once. Neither may be empty.
func Between(a, b *Tree) Search { return Search{a: a, b: b} }

// Divide appends to dst shares of s that can run at the same time, going down so many levels.
func (s Search) Divide(dst []Search, levels int) []Search {
	var shares [3]Search
	n := s.descend(&shares)
	if levels == 0 || n < 0 {
		return append(dst, s)
	}
	for _, share := range shares[:n] {
		dst = share.Divide(dst, levels-1)
	}
	return dst
}

// descend finds the shares one level down that may hold an overlap. It returns -1 at two leaves.
func (s Search) descend(shares *[3]Search) int {
	p, q := &s.a.nodes[s.na], &s.b.nodes[s.nb]
	n := 0
	switch {
	case p.count > 0 && q.count > 0:
		return -1
	case p == q:
		shares[0], shares[1], n = Search{s.a, s.a, p.first, p.first}, Search{s.a, s.a, p.first + 1, p.first + 1}, 2
		if s.a.nodes[p.first].Overlaps(&s.a.nodes[p.first+1].Box) {
			shares[2], n = Search{s.a, s.a, p.first, p.first + 1}, 3
		}
	case q.count > 0 || p.count == 0 && p.sideSum() > q.sideSum():
		for child := p.first; child < p.first+2; child++ {
			if s.a.nodes[child].Overlaps(&q.Box) {
				shares[n], n = Search{s.a, s.b, child, s.nb}, n+1
			}
		}
	default:
		for child := q.first; child < q.first+2; child++ {
			if s.b.nodes[child].Overlaps(&p.Box) {
				shares[n], n = Search{s.a, s.b, s.na, child}, n+1
			}
		}
	}
	return n
}

// Run calls visit with a box of the first tree and some of those of the second that overlap it,
// until every pair has been seen or visit returns false.
func (s Search) Run(visit func(i int32, others []int32) bool) bool {
	return s.run(new([2][leafSize]int32), visit)
}

func (s Search) run(scratch *[2][leafSize]int32, visit func(i int32, others []int32) bool) bool {
	var shares [3]Search
	if n := s.descend(&shares); n >= 0 {
		for _, share := range shares[:n] {
			if !share.run(scratch, visit) {
				return false
			}
		}
		return true
	}
	p, q := &s.a.nodes[s.na], &s.b.nodes[s.nb]
	near := scratch[0][:0]
	for _, j := range s.b.order[q.first : q.first+q.count] {
		if s.b.boxes[j].Overlaps(&p.Box) {
			near = append(near, j)
		}
	}
	for _, i := range s.a.order[p.first : p.first+p.count] {
		if p == q {
			near = near[1:]
		}
		if len(near) == 0 {
			break
		}
		box, others := &s.a.boxes[i], scratch[1][:0]
		for _, j := range near {
			if s.b.boxes[j].Overlaps(box) {
				others = append(others, j)
			}
		}
		if len(others) > 0 && !visit(i, others) {
			return false
		}
	}
	return true
}
