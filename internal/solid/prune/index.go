package prune

import (
	"slices"

	"github.com/hewn3d/hewn/geom"
)

// fanOut is the most operands that are tested one by one.
const fanOut = 16

// indexed returns the operands of an And or Or, with those that matter only within their own bounds
// (the parts of a union, the cutters of a difference) gathered into groups by where they are.
// The groups are terms of the expression, which pruning drops and rewrites cell by cell, so this is no
// index to be searched, as package bvh makes.
func indexed(d *draft) []*draft {
	if len(d.operands) <= fanOut {
		return d.operands
	}
	negated := d.Op == And
	var others, local []*draft
	centers := geom.BoxOf()
	for _, operand := range d.operands {
		if operand.Negated == negated && operand.bounds.IsFinite() {
			local, centers = append(local, operand), centers.Extend(operand.bounds.Center())
		} else {
			others = append(others, operand)
		}
	}
	if len(local) <= fanOut {
		return d.operands
	}
	var octants [8][]*draft
	middle := centers.Center()
	for _, operand := range local {
		away, octant := operand.bounds.Center().Sub(middle), 0
		for axis := range 3 {
			if away.At(axis) > 0 {
				octant |= 1 << axis
			}
		}
		octants[octant] = append(octants[octant], operand)
	}
	if slices.ContainsFunc(octants[:], func(o []*draft) bool { return len(o) == len(local) }) {
		return d.operands // they share one centre
	}
	for _, members := range octants {
		if len(members) < 3 {
			others = append(others, members...)
			continue
		}
		group := &draft{Term: Term{Op: d.Op, Negated: negated}, operands: members, bounds: geom.BoxOf()}
		for _, member := range members {
			group.bounds = group.bounds.Union(member.bounds)
		}
		others = append(others, group)
	}
	return others
}
