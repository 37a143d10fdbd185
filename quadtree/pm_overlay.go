package quadtree

import (
	"context"
	"errors"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
)

// Overlay returns the map of the segments of both t and u, cut where they meet, with the options of t.
// Each of its regions lies in one region of each map, and label is asked for its name, given theirs.
// label(0, 0) should be 0. In both maps the segments around each region must agree on its label.
//
// Crossings are rounded, so a segment may be bent by about 2^-44 of the largest coordinate.
func (t *PM) Overlay(ctx context.Context, u *PM, label func(inT, inU int) int) (*PM, error) {
	room := t.square.Union(u.square)
	tree, err := NewPM(ctx, room, nil, PMOptions{MaxNodes: t.options.MaxNodes})
	if err != nil {
		return nil, err
	}
	o := pmOverlay{tree: tree, reach: tolerance.Plane.Times(max(-room.Min.X, -room.Min.Y, room.Max.X, room.Max.Y))}
	for i, source := range [2]*PM{t, u} {
		for s := range source.Segments() {
			var step pmLabels
			step[i] = s.Left - s.Right
			o.push(s.A, s.B, step)
			if err := o.insertWaiting(ctx); err != nil {
				return nil, err
			}
		}
	}
	o.lefts, o.known = make([]pmLabels, len(o.steps)), make([]bool, len(o.steps))
	segments := make([]Segment, 0, tree.Len())
	for id, s := range tree.segments {
		if s.A != s.B {
			left := o.left(int32(id))
			right := left.plus(o.steps[id].reversed())
			segments = append(segments, Segment{s.A, s.B, label(left[0], left[1]), label(right[0], right[1])})
		}
	}
	return NewPM(ctx, room, segments, t.options)
}

// pmLabels holds a label from each of two maps, or the change in them from a segment's right to its
// left. Changes add up where segments coincide, so labels stay consistent however crossings are rounded.
type pmLabels [2]int

func (l pmLabels) plus(m pmLabels) pmLabels { return pmLabels{l[0] + m[0], l[1] + m[1]} }
func (l pmLabels) reversed() pmLabels       { return pmLabels{-l[0], -l[1]} }

// pmOverlay is an overlay in the making. Its segments all rise.
type pmOverlay struct {
	tree *PM
	// reach is how near an end must be to a crossing to stand in for it.
	reach   float64
	waiting []pmPiece
	leaves  []pmCell
	// These have an entry for each segment of the tree.
	steps, lefts []pmLabels
	known        []bool
}

type pmPiece struct {
	Segment
	step pmLabels
}

func (o *pmOverlay) push(a, b geom.Vec2, step pmLabels) {
	s := Segment{A: a, B: b}.rising()
	if s.A != a {
		step = step.reversed()
	}
	if a != b {
		o.waiting = append(o.waiting, pmPiece{s, step})
	}
}

// insertWaiting moves the waiting pieces into the tree, cutting them and those that they meet.
func (o *pmOverlay) insertWaiting(ctx context.Context) error {
	// A segment meets each other one once. Far more work than that is a chain of roundings.
	for budget := 64 * (o.tree.Len() + 64); len(o.waiting) > 0; budget-- {
		if budget == 0 {
			return errors.New("the crossings of the two maps could not be resolved")
		} else if err := ctx.Err(); err != nil {
			return err
		}
		piece := o.waiting[len(o.waiting)-1]
		o.waiting, o.leaves = o.waiting[:len(o.waiting)-1], o.tree.leavesAlong(o.leaves[:0], piece.Segment)
		id, found := o.tree.conflict(piece.Segment, o.leaves)
		switch {
		case !found:
			id, err := o.tree.add(piece.Segment, o.leaves)
			if err != nil {
				return err
			}
			o.steps = append(o.steps, make([]pmLabels, len(o.tree.segments)-len(o.steps))...)
			o.steps[id] = piece.step
		case o.tree.segments[id] == piece.Segment:
			o.steps[id] = o.steps[id].plus(piece.step)
		default:
			other := pmPiece{o.tree.segments[id], o.steps[id]}
			o.tree.remove(id)
			at := o.meeting(piece.Segment, other.Segment)
			for _, cut := range [2]pmPiece{piece, other} {
				o.push(cut.A, at, cut.step)
				o.push(at, cut.B, cut.step)
			}
		}
	}
	return nil
}

// meeting returns the point through which to lead two segments that conflict: an end of one that is
// within reach of the other, or else their crossing.
func (o *pmOverlay) meeting(s, u Segment) geom.Vec2 {
	var end geom.Vec2
	least := math.Inf(1)
	for _, pair := range [2][2]Segment{{s, u}, {u, s}} {
		for _, p := range [2]geom.Vec2{pair[1].A, pair[1].B} {
			if pair[0].passesThrough(p) {
				return p
			}
			if d := pair[0].distance(p); d < least && !pair[0].endsAt(p) {
				end, least = p, d
			}
		}
	}
	if least <= o.reach {
		return end
	}
	along := u.B.Sub(u.A)
	before, after := math.Abs(along.Cross(s.A.Sub(u.A))), math.Abs(along.Cross(s.B.Sub(u.A)))
	p := s.A.Add(s.B.Sub(s.A).Scale(before / (before + after)))
	for _, r := range [2]geom.Rect{geom.RectOf(s.A, s.B), geom.RectOf(u.A, u.B)} {
		p = geom.V2(min(max(p.X, r.Min.X), r.Max.X), min(max(p.Y, r.Min.Y), r.Max.Y))
	}
	return p
}

// left returns the labels on the left of a segment, from those of the next segment to the east.
func (o *pmOverlay) left(id int32) pmLabels {
	if o.known[id] {
		return o.lefts[id]
	}
	var labels pmLabels
	var next int32
	var found bool
	if s := o.tree.segments[id]; s.A.Y == s.B.Y {
		next, found = o.tree.eastOfPoint(s.A)
	} else {
		next, found = o.tree.firstEast(s.A, s.isWestOf)
		labels = o.steps[id]
	}
	if found {
		labels = labels.plus(o.left(next))
	}
	o.lefts[id], o.known[id] = labels, true
	return labels
}
