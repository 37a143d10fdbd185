package quadtree

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/hewn3d/hewn/geom"
)

// PMKind is the rule by which a [PM] divides its cells. Cells are closed, so what lies on the line
// between two of them is in both.
type PMKind uint8

// The kinds of PM quadtree. The first three depend on the map alone, and each has no more leaves
// than the one before.
const (
	// PM1 allows a leaf one vertex and the segments that end there, or else one segment.
	PM1 PMKind = iota + 1
	// PM2 also allows a leaf several segments that all end at one vertex outside it.
	PM2
	// PM3 allows a leaf one vertex and any segments.
	PM3
	// PMR divides a leaf, once, when an insertion leaves it with more segments than a threshold.
	PMR
)

// PMOptions adjusts [NewPM]. The zero value gives a PMR quadtree.
type PMOptions struct {
	// Kind is the rule of division. Zero means [PMR].
	Kind PMKind
	// Depth limits the tree to 2^Depth cells along a side: 16 by default, and at most 40. A leaf at
	// that depth keeps all that reaches it, so answers stay exact.
	Depth int
	// Threshold is the number of segments above which a PMR leaf is divided; 8 by default.
	Threshold int
	// MaxNodes is the size at which an insertion fails, by default 2^23 nodes of 32 bytes.
	MaxNodes int
}

// ErrCrossing is wrapped by the error for a segment that meets another elsewhere than at a common end.
var ErrCrossing = errors.New("segments may meet only at their ends")

// PM is a polygonal map in a quadtree. Make one with [NewPM]. Queries may run concurrently with
// each other, but not with Insert or Delete.
type PM struct {
	options PMOptions
	square  geom.Rect
	// nodes[0] is the root. Siblings are adjacent, and spareNodes lists the first of each unused four.
	nodes      []pmNode
	spareNodes []int32
	// segments has the zero value at the places that spareSegments lists.
	segments      []Segment
	spareSegments []int32
}

// pmNode is a leaf with the segments that touch it, unless it has children.
type pmNode struct {
	children int32
	segments []int32
}

// pmCell is a node with its place.
type pmCell struct {
	geom.Rect
	node, depth int32
}

// NewPM returns the tree of some segments. Its root is a square around them and room, which is
// where later segments may go; pass geom.RectOf() to ask for none.
func NewPM(ctx context.Context, room geom.Rect, segments []Segment, options PMOptions) (*PM, error) {
	switch {
	case options.Kind > PMR:
		return nil, fmt.Errorf("there is no PM quadtree of kind %d", options.Kind)
	case options.Depth < 0 || options.Depth > 40:
		return nil, fmt.Errorf("the depth of a PM quadtree is at most 40 and not negative, but %d was asked for", options.Depth)
	case options.Threshold < 0 || options.MaxNodes < 0:
		return nil, errors.New("the threshold and the most nodes of a PM quadtree cannot be negative")
	}
	options = PMOptions{cmp.Or(options.Kind, PMR), cmp.Or(options.Depth, 16), cmp.Or(options.Threshold, 8), min(cmp.Or(options.MaxNodes, 1<<23), 1<<30)}
	for _, s := range segments {
		if err := s.check(); err != nil {
			return nil, err
		}
		room = room.Union(geom.RectOf(s.A, s.B))
	}
	if room == geom.RectOf() {
		room = geom.Rect{}
	}
	if room.IsEmpty() || !pmInRange(room.Min) || !pmInRange(room.Max) {
		return nil, fmt.Errorf("the room of a PM quadtree must be a finite rectangle, not %v to %v", room.Min, room.Max)
	}
	side := max(room.Size().X, room.Size().Y)
	t := &PM{
		options: options, square: room.Union(geom.RectOf(room.Min.Add(geom.V2(side, side)))),
		nodes: make([]pmNode, 1), segments: make([]Segment, 0, len(segments)),
	}
	for _, s := range segments {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if err := t.Insert(s); err != nil {
			return nil, err
		}
	}
	return t, nil
}

// pmInRange reports whether products of differences of such points stay finite.
func pmInRange(p geom.Vec2) bool { return math.Abs(p.X) <= 1e90 && math.Abs(p.Y) <= 1e90 }

// Bounds returns the root's square.
func (t *PM) Bounds() geom.Rect { return t.square }

// Len returns the number of segments.
func (t *PM) Len() int { return len(t.segments) - len(t.spareSegments) }

func (t *PM) root() pmCell { return pmCell{Rect: t.square} }

func (t *PM) isLeaf(c pmCell) bool { return t.nodes[c.node].children == 0 }

// quarters returns the children of c. Bit 0 of an index means east, and bit 1 north.
func (t *PM) quarters(c pmCell) [4]pmCell {
	first, depth := t.nodes[c.node].children, c.depth+1
	middle := geom.V2((c.Min.X+c.Max.X)/2, (c.Min.Y+c.Max.Y)/2)
	return [4]pmCell{
		{geom.Rect{Min: c.Min, Max: middle}, first, depth},
		{geom.Rect{Min: geom.V2(middle.X, c.Min.Y), Max: geom.V2(c.Max.X, middle.Y)}, first + 1, depth},
		{geom.Rect{Min: geom.V2(c.Min.X, middle.Y), Max: geom.V2(middle.X, c.Max.Y)}, first + 2, depth},
		{geom.Rect{Min: middle, Max: c.Max}, first + 3, depth},
	}
}

// walk visits the leaves under c, entering only the cells that pass a test. It reports whether
// visit let it finish.
func (t *PM) walk(c pmCell, enter func(geom.Rect) bool, visit func(pmCell) bool) bool {
	if t.isLeaf(c) {
		return visit(c)
	}
	for _, quarter := range t.quarters(c) {
		if enter(quarter.Rect) && !t.walk(quarter, enter, visit) {
			return false
		}
	}
	return true
}

func pmAnywhere(geom.Rect) bool { return true }

// allows reports whether the tree's rule lets one leaf hold these segments. If so, it allows any
// subset of them too.
func (t *PM) allows(cell geom.Rect, ids []int32) bool {
	if t.options.Kind == PMR {
		return len(ids) <= t.options.Threshold
	}
	var vertex geom.Vec2
	hasVertex := false
	for _, id := range ids {
		for _, end := range [2]geom.Vec2{t.segments[id].A, t.segments[id].B} {
			if cell.Contains(end) {
				if hasVertex && end != vertex {
					return false
				}
				vertex, hasVertex = end, true
			}
		}
	}
	switch {
	case t.options.Kind == PM3 || len(ids) <= 1:
		return true
	case hasVertex:
		return t.allEndAt(vertex, ids)
	}
	return t.options.Kind == PM2 && (t.allEndAt(t.segments[ids[0]].A, ids) || t.allEndAt(t.segments[ids[0]].B, ids))
}

func (t *PM) allEndAt(p geom.Vec2, ids []int32) bool {
	for _, id := range ids {
		if !t.segments[id].endsAt(p) {
			return false
		}
	}
	return true
}
