package quadtree

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"math/bits"
)

// Heights is a grid of samples of a surface. Values[y*Columns+x] is its height at the point (x, y).
type Heights struct {
	Columns, Rows int
	Values        []float32
}

// Validate reports a grid that has no area, the wrong number of values, or one that is not finite.
func (h Heights) Validate() error {
	if min(h.Columns, h.Rows) < 2 || max(h.Columns, h.Rows) > 1<<24 {
		return fmt.Errorf("there are %d by %d heights; each side must have from 2 to %d", h.Columns, h.Rows, 1<<24)
	}
	if int64(len(h.Values)) != int64(h.Columns)*int64(h.Rows) {
		return fmt.Errorf("there are %d heights for a grid of %d by %d", len(h.Values), h.Columns, h.Rows)
	}
	for i, v := range h.Values {
		if v-v != 0 {
			return fmt.Errorf("the height at (%d, %d) is %g; it must be finite", i%h.Columns, i/h.Columns, v)
		}
	}
	return nil
}

// Restricted is a region quadtree over a grid of heights, in which leaves that share a side differ in
// size by at most 2:1. Each leaf is a fan of triangles about its middle, with a vertex halfway along
// any side that has two neighbours, so the surface has no cracks.
//
// The grid may have any size: cells are cut off at its edges. The tree takes a third of a byte for
// each sample, does not change once built, and is safe for concurrent use.
type Restricted struct {
	heights   Heights
	tolerance float64
	// divided[level] tells, row by row, which cells of side 2^level have children.
	divided [][]bool
	leaves  int
}

// RestrictedOptions adjusts [NewRestricted].
type RestrictedOptions struct {
	// Tolerance is how far the surface may pass above or below any sample.
	Tolerance float64
	// MaxLeaves, if above 0, stops the work with [ErrRestrictedLeaves] once there are more.
	MaxLeaves int
}

// ErrRestrictedLeaves is the fault of a tolerance that needs more leaves than are allowed.
var ErrRestrictedLeaves = errors.New("the tolerance needs too many leaves")

// restrictedCell is the square of side 2^level at column x and row y of its level.
type restrictedCell struct{ x, y, level int }

func (c restrictedCell) child(i int) restrictedCell {
	return restrictedCell{2*c.x + i&1, 2*c.y + i>>1, c.level - 1}
}

func (c restrictedCell) parent() restrictedCell {
	return restrictedCell{c.x >> 1, c.y >> 1, c.level + 1}
}

// across returns the cell of the same size beyond a side. Sides count counter-clockwise from the lower.
func (c restrictedCell) across(side int) restrictedCell {
	return restrictedCell{c.x + [4]int{0, 1, 0, -1}[side], c.y + [4]int{-1, 0, 1, 0}[side], c.level}
}

// NewRestricted divides the grid until its surface is within the tolerance. The heights are kept, not copied.
func NewRestricted(ctx context.Context, heights Heights, options RestrictedOptions) (*Restricted, error) {
	if err := heights.Validate(); err != nil {
		return nil, err
	}
	if !(options.Tolerance >= 0) {
		return nil, fmt.Errorf("the tolerance is %g; it must be 0 or more", options.Tolerance)
	}
	t, steps := newRestricted(heights, options.Tolerance), 0
	var err error
	t.refine(t.root(), func(c restrictedCell) bool {
		steps++
		if err == nil && (steps&0xfff == 1 || c.level > 7) {
			err = ctx.Err()
		}
		if options.MaxLeaves > 0 && t.leaves > options.MaxLeaves {
			err = ErrRestrictedLeaves
		}
		return err != nil || t.fits(c)
	})
	if options.MaxLeaves > 0 && t.leaves > options.MaxLeaves {
		err = ErrRestrictedLeaves
	}
	if err != nil {
		return nil, err
	}
	return t, nil
}

func newRestricted(heights Heights, tolerance float64) *Restricted {
	t := &Restricted{heights: heights, tolerance: tolerance, leaves: 1}
	t.divided = make([][]bool, 1+bits.Len(uint(max(heights.Columns, heights.Rows)-2)))
	for level := 1; level < len(t.divided); level++ {
		t.divided[level] = make([]bool, ((heights.Columns-2)>>level+1)*((heights.Rows-2)>>level+1))
	}
	return t
}

func (t *Restricted) root() restrictedCell { return restrictedCell{level: len(t.divided) - 1} }

// covers reports whether a cell has any area within the grid.
func (t *Restricted) covers(c restrictedCell) bool {
	return c.x >= 0 && c.y >= 0 && c.x<<c.level < t.heights.Columns-1 && c.y<<c.level < t.heights.Rows-1
}

func (t *Restricted) flag(c restrictedCell) *bool {
	return &t.divided[c.level][c.y*((t.heights.Columns-2)>>c.level+1)+c.x]
}

func (t *Restricted) isDivided(c restrictedCell) bool {
	return c.level > 0 && t.covers(c) && *t.flag(c)
}

func (t *Restricted) refine(c restrictedCell, fine func(restrictedCell) bool) {
	if c.level > 0 && !*t.flag(c) && !fine(c) {
		t.divide(c, fine)
	}
}

// divide gives a cell children, after making its neighbours exist. A child may stray farther than its
// parent did, so each is judged, even where it is made only for a neighbour's sake.
func (t *Restricted) divide(c restrictedCell, fine func(restrictedCell) bool) {
	if *t.flag(c) {
		return
	}
	*t.flag(c) = true
	for side := range 4 {
		if next := c.across(side); t.covers(next) {
			t.divide(next.parent(), fine)
		}
	}
	if c != t.root() {
		t.divide(c.parent(), fine)
	}
	t.leaves--
	for i := range 4 {
		if child := c.child(i); t.covers(child) {
			t.leaves++
			t.refine(child, fine)
		}
	}
}

// NumLeaves returns the number of leaves. Each makes at most eight triangles.
func (t *Restricted) NumLeaves() int { return t.leaves }

func (t *Restricted) allLeaves() iter.Seq[restrictedCell] {
	return func(yield func(restrictedCell) bool) {
		for stack := []restrictedCell{t.root()}; len(stack) > 0; {
			c := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			if t.isDivided(c) {
				stack = append(stack, c.child(3), c.child(2), c.child(1), c.child(0))
			} else if t.covers(c) && !yield(c) {
				return
			}
		}
	}
}

// Validate reports a leaf that is over twice the size of a neighbour or strays beyond the tolerance.
func (t *Restricted) Validate() error {
	count := 0
	for c := range t.allLeaves() {
		for side := range 4 {
			if next := c.across(side); t.covers(next) && c.level+1 < t.root().level && !t.isDivided(next.parent().parent()) {
				return fmt.Errorf("the leaf at (%d, %d) has a neighbour over twice its size", c.x<<c.level, c.y<<c.level)
			}
		}
		count++
		if c.level > 0 && !t.fits(c) {
			return fmt.Errorf("the leaf at (%d, %d) strays beyond the tolerance", c.x<<c.level, c.y<<c.level)
		}
	}
	if count != t.leaves {
		return fmt.Errorf("the tree has %d leaves, but has counted %d", count, t.leaves)
	}
	return nil
}

// fits reports whether a cell's fan is within the tolerance, whichever of its sides are halved.
func (t *Restricted) fits(c restrictedCell) bool {
	center, ring := t.outline(c)
	for i := 0; i < 8; i += 2 {
		from, half, to := ring[i], ring[i+1], ring[i+2]
		if !t.hugs(center, from, to) || !t.hugs(center, from, half) || !t.hugs(center, half, to) {
			return false
		}
	}
	return true
}

// hugs reports whether every sample under a counter-clockwise triangle is within the tolerance of it.
func (t *Restricted) hugs(a, b, c restrictedPoint) bool {
	area := float64(a.area(b, c))
	if area == 0 {
		return true
	}
	base := t.height(a)
	toB, toC := t.height(b)-base, t.height(c)-base
	// Slopes and heights are kept times the area, so that a plane is found to be exactly flat.
	slopeX, slopeY := float64(toB*float64(c.y-a.y))-float64(toC*float64(b.y-a.y)), float64(toC*float64(b.x-a.x))-float64(toB*float64(c.x-a.x))
	limit := t.tolerance * area
	for y := min(a.y, b.y, c.y); y <= max(a.y, b.y, c.y); y++ {
		left, right := min(a.x, b.x, c.x), max(a.x, b.x, c.x)
		for _, edge := range [3][2]restrictedPoint{{a, b}, {b, c}, {c, a}} {
			if p, q := edge[0], edge[1]; p.y != q.y {
				if x := float64(p.x) + float64(q.x-p.x)*float64(y-p.y)/float64(q.y-p.y); q.y > p.y {
					right = min(right, int(math.Floor(x)))
				} else {
					left = max(left, int(math.Ceil(x)))
				}
			}
		}
		row, rise := t.heights.Values[y*t.heights.Columns:], float64(slopeY*float64(y-a.y))
		for x := left; x <= right; x++ {
			if math.Abs(float64((float64(row[x])-base)*area)-(rise+float64(slopeX*float64(x-a.x)))) > limit {
				return false
			}
		}
	}
	return true
}
