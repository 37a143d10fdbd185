package boolean

import (
	"math"
	"slices"

	"github.com/hewn3d/hewn/material"
)

// exprTree is an expression as a list of nodes, each before its children. Node 0 is the root.
type exprTree struct {
	nodes []node
	// hasMaterials tells whether there is any material.
	hasMaterials bool
}

type node struct {
	// The node holds a point if at least threshold of its children count there. A negated child counts
	// where it does not hold the point.
	parent, threshold int32
	negated           bool
	// cutter marks a later child of an intersection or difference, and subtracted a node that is
	// negated an odd number of times on the way to the root.
	cutter, subtracted bool
	op                 Op
	material           *material.Material
	operand            *operand
}

// add appends e as the given child of parent, and its leaves to operands.
func (l *exprTree) add(e *Expr, parent int32, child int, operands []*operand) []*operand {
	index := int32(len(l.nodes))
	n := node{parent: parent, threshold: 1, op: e.Op, material: e.Material}
	if parent != none {
		above := &l.nodes[parent]
		n.cutter = child > 0 && above.op != Union
		n.negated = child > 0 && above.op == Difference
		n.subtracted = above.subtracted != n.negated
	}
	switch {
	case e.Op == Intersection || e.Op == Difference:
		n.threshold = int32(len(e.Children))
	case e.Op == Leaf && len(e.Body.Mesh.Triangles) > 0:
		n.operand = &operand{mesh: &e.Body.Mesh, transform: e.Transform, selfIntersecting: e.Body.SelfIntersecting, node: index}
		n.operand.grain = e.Body.Grain * math.Cbrt(math.Abs(e.Transform.Det()))
		operands = append(operands, n.operand)
		l.hasMaterials = l.hasMaterials || len(e.Body.Mesh.Materials) > 0
	}
	l.nodes = append(l.nodes, n)
	l.hasMaterials = l.hasMaterials || e.Material != nil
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

// evaluator keeps the value of an expression up to date as its operands change, at a cost that depends on the
// depth of the expression and not on its size. Changes can be undone.
type evaluator struct {
	expr   *exprTree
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

func newEvaluator(l *exprTree) evaluator {
	s := evaluator{expr: l, leaves: make([]leaf, len(l.nodes)), counts: make([][2]int32, len(l.nodes)), place: make([]int32, len(l.nodes))}
	for _, n := range l.nodes {
		if n.negated {
			s.counts[n.parent][above]++
			s.counts[n.parent][below]++
		}
	}
	return s
}

// write changes a leaf. The expression follows when the leaf is refreshed.
func (s *evaluator) write(node int32, value leaf) {
	s.log = append(s.log, change{node, s.leaves[node]})
	s.leaves[node] = value
}

// undo takes back the changes from the given length of the log on.
func (s *evaluator) undo(mark int) {
	changes := s.log[mark:]
	for _, c := range slices.Backward(changes) {
		s.leaves[c.node] = c.old
	}
	for _, c := range changes {
		s.refresh(c.node)
	}
	s.log = s.log[:mark]
}

func (s *evaluator) refresh(index int32) {
	l, n := &s.leaves[index], &s.expr.nodes[index]
	if l.step != 0 && !n.operand.selfIntersecting {
		// A simple operand is solid behind its faces and empty before them.
		l.winding = -min(0, l.step)
	}
	if l.unknown {
		s.set(index, above, n.subtracted)
		s.set(index, below, !n.subtracted)
		return
	}
	s.set(index, above, l.winding > 0)
	s.set(index, below, l.winding+l.step > 0)
	if !s.expr.hasMaterials {
		return
	}
	at := int(s.place[index])
	switch listed, wanted := at < len(s.active) && s.active[at] == index, l.winding != 0 || l.step != 0; {
	case wanted && !listed:
		s.place[index] = int32(len(s.active))
		s.active = append(s.active, index)
	case listed && !wanted:
		last := s.active[len(s.active)-1]
		s.active[at] = last
		s.place[last] = int32(at)
		s.active = s.active[:len(s.active)-1]
	}
}

func (s *evaluator) holds(node int32, side int) bool {
	return s.counts[node][side] >= s.expr.nodes[node].threshold
}

func (s *evaluator) set(index int32, side int, holds bool) {
	if s.holds(index, side) == holds {
		return
	}
	for change := 1 - 2*s.counts[index][side]; index != none; {
		n := &s.expr.nodes[index]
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
func (s *evaluator) facing() int8 {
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
	// facing is as from evaluator.facing; 0 drops the part.
	facing   int8
	material *material.Material
}

func (s *evaluator) label() label {
	l := label{facing: s.facing()}
	if l.facing != 0 && s.expr.hasMaterials {
		source := s.source()
		side := above
		if l.facing > 0 {
			side = below
		}
		l.material = s.expr.nodes[source].operand.mesh.Material(int(s.leaves[source].triangle))
		if l.material == nil {
			l.material = s.inherited(source, side)
		}
	}
	return l
}

// source returns the first leaf whose face shows in the result at this point.
func (s *evaluator) source() int32 {
	first := int32(len(s.leaves))
	for _, candidate := range s.active {
		n := candidate
		for candidate < first && n != none && s.holds(n, above) != s.holds(n, below) {
			n = s.expr.nodes[n].parent
		}
		if n == none {
			first = candidate
		}
	}
	return first
}

// inherited returns the material of a face of a leaf that has none of its own: the innermost one
// set around it, except that a cutter takes that of the solid it cuts, which is on the given side.
func (s *evaluator) inherited(index int32, side int) *material.Material {
	for ; index != none; index = s.expr.nodes[index].parent {
		n := &s.expr.nodes[index]
		if n.material != nil {
			return n.material
		}
		if n.cutter {
			// Below a subtracted node, solid and empty have changed places.
			within := side
			if s.expr.nodes[n.parent].subtracted {
				within = 1 - side
			}
			if m := s.interiorMaterial(n.parent+1, within); m != nil {
				return m
			}
		}
	}
	return nil
}

// interiorMaterial returns the material that a node has on one side of the point.
func (s *evaluator) interiorMaterial(top int32, side int) (found *material.Material) {
	first := int32(len(s.leaves))
	for _, candidate := range s.active {
		if candidate < top || candidate > first {
			continue
		}
		m := s.expr.nodes[candidate].operand.mesh.Material(int(s.leaves[candidate].triangle))
		for index := candidate; index >= top && s.holds(index, side); index = s.expr.nodes[index].parent {
			n := &s.expr.nodes[index]
			if m == nil {
				m = n.material
			}
			if index == top {
				first, found = candidate, m
			} else if n.cutter {
				break
			}
		}
	}
	return found
}
