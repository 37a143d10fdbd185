package boolean

import (
	"slices"

	"github.com/hewn3d/hewn/material"
)

// logic is an expression as a list of nodes, each before its children. Node 0 is the root.
type logic struct {
	nodes []node
	// painted tells whether there is any material.
	painted bool
}

type node struct {
	// The node holds a point if at least need of its children count there. A negated child counts
	// where it does not hold the point.
	parent, need int32
	negated      bool
	// cutter marks a later child of an intersection or difference, and subtracted a node that is
	// negated an odd number of times on the way to the root.
	cutter, subtracted bool
	op                 Op
	material           *material.Material
	operand            *operand
}

// add appends e as the given child of parent, and its leaves to operands.
func (l *logic) add(e *Expr, parent int32, child int, operands []*operand) []*operand {
	index := int32(len(l.nodes))
	n := node{parent: parent, need: 1, op: e.Op, material: e.Material}
	if parent != none {
		above := &l.nodes[parent]
		n.cutter, n.negated = child > 0 && above.op != Union, child > 0 && above.op == Difference
		n.subtracted = above.subtracted != n.negated
	}
	switch {
	case e.Op == Intersection || e.Op == Difference:
		n.need = int32(len(e.Children))
	case e.Op == Leaf && len(e.Body.Mesh.Triangles) > 0:
		n.operand = &operand{mesh: &e.Body.Mesh, transform: e.Transform, tangled: e.Body.Tangled, node: index}
		operands = append(operands, n.operand)
		l.painted = l.painted || len(e.Body.Mesh.Materials) > 0
	}
	l.nodes, l.painted = append(l.nodes, n), l.painted || e.Material != nil
	for i := range e.Children {
		operands = l.add(&e.Children[i], index, i, operands)
	}
	return operands
}

// The two places at which the expression is followed: just above and just below a point of a plane.
const (
	above = iota
	below
)

// leaf is what is known of an operand at a point of a plane.
type leaf struct {
	// winding is the winding number above the point, and step how much greater it is below.
	winding, step int32
	// triangle is one that covers the point, if step is not 0.
	triangle int32
	// unknown makes the operand count against the result above and for it below, so that the two
	// agree only if it does not matter.
	unknown bool
}

// state follows the value of an expression as its operands change, at a cost that depends on the
// depth of the expression and not on its size. Changes can be undone.
type state struct {
	logic  *logic
	leaves []leaf
	// counts holds, for each node, how many children count; for a leaf, 1 if it holds the point.
	counts [][2]int32
	log    []change
	// active lists the leaves that are not zero, and place gives their places in it.
	active, place []int32
}

type change struct {
	node int32
	old  leaf
}

func newState(l *logic) state {
	s := state{logic: l, leaves: make([]leaf, len(l.nodes)), counts: make([][2]int32, len(l.nodes)), place: make([]int32, len(l.nodes))}
	for _, n := range l.nodes {
		if n.negated {
			s.counts[n.parent][above]++
			s.counts[n.parent][below]++
		}
	}
	return s
}

// write changes a leaf. The expression follows when the leaf is refreshed.
func (s *state) write(node int32, value leaf) {
	s.log = append(s.log, change{node, s.leaves[node]})
	s.leaves[node] = value
}

// undo takes back the changes from the given length of the log on.
func (s *state) undo(mark int) {
	changes := s.log[mark:]
	for _, c := range slices.Backward(changes) {
		s.leaves[c.node] = c.old
	}
	for _, c := range changes {
		s.refresh(c.node)
	}
	s.log = s.log[:mark]
}

func (s *state) refresh(index int32) {
	l, n := &s.leaves[index], &s.logic.nodes[index]
	if l.step != 0 && !n.operand.tangled {
		// A trusted operand is solid behind its faces and empty before them.
		l.winding = -min(0, l.step)
	}
	if l.unknown {
		s.set(index, above, n.subtracted)
		s.set(index, below, !n.subtracted)
		return
	}
	s.set(index, above, l.winding > 0)
	s.set(index, below, l.winding+l.step > 0)
	if !s.logic.painted {
		return
	}
	at := int(s.place[index])
	switch listed, wanted := at < len(s.active) && s.active[at] == index, l.winding != 0 || l.step != 0; {
	case wanted && !listed:
		s.place[index], s.active = int32(len(s.active)), append(s.active, index)
	case listed && !wanted:
		last := s.active[len(s.active)-1]
		s.active[at], s.place[last], s.active = last, int32(at), s.active[:len(s.active)-1]
	}
}

func (s *state) holds(node int32, side int) bool {
	return s.counts[node][side] >= s.logic.nodes[node].need
}

func (s *state) set(index int32, side int, holds bool) {
	if s.holds(index, side) == holds {
		return
	}
	for change := 1 - 2*s.counts[index][side]; index != none; {
		n := &s.logic.nodes[index]
		before := s.holds(index, side)
		s.counts[index][side] += change
		if s.holds(index, side) == before {
			return
		}
		index = n.parent
		if n.negated {
			change = -change
		}
	}
}

// facing returns +1 if the result is solid below the point only, -1 if above only, and else 0.
func (s *state) facing() int8 {
	switch up, down := s.holds(0, above), s.holds(0, below); {
	case up == down:
		return 0
	case down:
		return 1
	}
	return -1
}

// label says what becomes of a part of a plane.
type label struct {
	// facing is as from state.facing; 0 drops the part.
	facing   int8
	material *material.Material
}

func (s *state) label() label {
	l := label{facing: s.facing()}
	if l.facing != 0 && s.logic.painted {
		source, side := s.source(), above
		if l.facing > 0 {
			side = below
		}
		l.material = s.logic.nodes[source].operand.mesh.Material(int(s.leaves[source].triangle))
		if l.material == nil {
			l.material = s.inherited(source, side)
		}
	}
	return l
}

// source returns the first leaf whose face shows in the result at this point.
func (s *state) source() int32 {
	first := int32(len(s.leaves))
	for _, candidate := range s.active {
		n := candidate
		for candidate < first && n != none && s.holds(n, above) != s.holds(n, below) {
			n = s.logic.nodes[n].parent
		}
		if n == none {
			first = candidate
		}
	}
	return first
}

// inherited returns the material of a face of a leaf that has none of its own: the innermost one
// set around it, except that a cutter takes that of the solid it cuts, which is on the given side.
func (s *state) inherited(index int32, side int) *material.Material {
	for ; index != none; index = s.logic.nodes[index].parent {
		n := &s.logic.nodes[index]
		if n.material != nil {
			return n.material
		}
		if n.cutter {
			// Below a subtracted node, solid and empty have changed places.
			within := side
			if s.logic.nodes[n.parent].subtracted {
				within = 1 - side
			}
			if m := s.filling(n.parent+1, within); m != nil {
				return m
			}
		}
	}
	return nil
}

// filling returns the material that a node has on one side of the point.
func (s *state) filling(top int32, side int) (filling *material.Material) {
	first := int32(len(s.leaves))
	for _, candidate := range s.active {
		if candidate < top || candidate > first {
			continue
		}
		m := s.logic.nodes[candidate].operand.mesh.Material(int(s.leaves[candidate].triangle))
		for index := candidate; index >= top && s.holds(index, side); index = s.logic.nodes[index].parent {
			n := &s.logic.nodes[index]
			if m == nil {
				m = n.material
			}
			if index == top {
				first, filling = candidate, m
			} else if n.cutter {
				break
			}
		}
	}
	return filling
}
