package octree

import (
	"errors"
	"fmt"
	"iter"
	"strings"

	"github.com/hewn3d/hewn/internal/memory"
	"github.com/hewn3d/hewn/material"
)

// Preorder yields every node before its children, in Morton order, with true for a leaf. A branch has
// no content. The flags and contents alone are the tree's DF-expression, from which [FromPreorder] rebuilds it.
func (r *Region) Preorder() iter.Seq2[Block, bool] {
	return func(yield func(Block, bool) bool) {
		var walk func(n regionNode, c Cell) bool
		walk = func(n regionNode, c Cell) bool {
			if n.isLeaf() {
				return yield(Block{c, r.palette.content(n)}, true)
			}
			more := yield(Block{Cell: c}, false)
			for i := 0; more && i < 8; i++ {
				more = walk(r.group(n)[i], c.Child(i))
			}
			return more
		}
		walk(r.nodes[rootSlot], r.grid.Root())
	}
}

// FromPreorder builds a region from its nodes, asking next for one after another in the order of
// [Region.Preorder]. Equal siblings are merged. It stops at the first error.
func FromPreorder(grid Grid, next func(c Cell) (content Content, leaf bool, err error)) (*Region, error) {
	r, err := NewRegion(grid)
	if err != nil {
		return nil, err
	}
	limit := min(memory.Limit(), maxGroups*bytesPerBranch)
	var read func(c Cell) (regionNode, error)
	read = func(c Cell) (regionNode, error) {
		content, leaf, err := next(c)
		switch bytes := int64(len(r.nodes)/8) * bytesPerBranch; {
		case err != nil:
			return 0, err
		case leaf:
			return r.palette.leaf(content), nil
		case c.Size == 1:
			return 0, fmt.Errorf("the tree goes deeper than its %d levels", grid.Depth)
		case bytes > limit:
			return 0, memory.CheckAgainst("the first part of the octree", float64(bytes), limit)
		}
		var children [8]regionNode
		for i := range children {
			if children[i], err = read(c.Child(i)); err != nil {
				return 0, err
			}
		}
		return r.join(&children), nil
	}
	root, err := read(grid.Root())
	if err != nil {
		return nil, err
	}
	return r.rooted(root), nil
}

// DFExpression returns the shape of the tree as a letter for each node in preorder: G (gray) for a
// branch, B (black) for a solid leaf and W (white) for an empty one. It leaves out the materials.
func (r *Region) DFExpression() string {
	var text strings.Builder
	for block, leaf := range r.Preorder() {
		switch {
		case !leaf:
			text.WriteByte('G')
		case block.Solid:
			text.WriteByte('B')
		default:
			text.WriteByte('W')
		}
	}
	return text.String()
}

// FromDFExpression is the reverse of [Region.DFExpression].
func FromDFExpression(grid Grid, expression string) (*Region, error) {
	used := 0
	r, err := FromPreorder(grid, func(Cell) (Content, bool, error) {
		if used == len(expression) {
			return Content{}, false, errors.New("the DF-expression ends before the tree does")
		}
		letter := expression[used]
		used++
		if letter != 'G' && letter != 'B' && letter != 'W' {
			return Content{}, false, fmt.Errorf("letter %d of the DF-expression is %q, not G, B or W", used, letter)
		}
		return Content{Solid: letter == 'B'}, letter != 'G', nil
	})
	if err == nil && used < len(expression) {
		return nil, fmt.Errorf("the tree ends at letter %d of a DF-expression of %d", used, len(expression))
	}
	return r, err
}

// MortonBlock is a solid leaf of a linear octree.
type MortonBlock struct {
	// Code interleaves the bits of the coordinates of the leaf's first voxel, X lowest.
	Code uint64
	// Level is the leaf's level: 0 for the root.
	Level int
	// Material is the leaf's material, or nil.
	Material *material.Material
}

// Morton returns the linear form of the tree: its solid leaves, sorted by their codes.
func (r *Region) Morton() []MortonBlock {
	var blocks []MortonBlock
	for b := range r.Blocks() {
		var code uint64
		for shift := r.grid.Depth - 1; shift >= 0; shift-- {
			code = code<<3 | uint64(octantOf(b.X, b.Y, b.Z, uint(shift)))
		}
		blocks = append(blocks, MortonBlock{code, r.grid.Level(b.Cell), b.Material})
	}
	return blocks
}

// FromMorton is the reverse of [Region.Morton]. The blocks may come in any order; where they overlap,
// the later one counts.
func FromMorton(grid Grid, blocks []MortonBlock) (*Region, error) {
	r, err := NewRegion(grid)
	if err != nil {
		return nil, err
	}
	for i, b := range blocks {
		if b.Level < 0 || b.Level > grid.Depth || b.Code>>(3*grid.Depth) != 0 || b.Code&(1<<(3*(grid.Depth-b.Level))-1) != 0 {
			return nil, fmt.Errorf("block %d, with code %#o on level %d, is no cell of a tree of depth %d", i, b.Code, b.Level, grid.Depth)
		}
		c := grid.Root()
		for level := range b.Level {
			c = c.Child(int(b.Code >> (3 * (grid.Depth - 1 - level)) & 7))
		}
		r.setCell(c, r.palette.leaf(Content{true, b.Material}))
	}
	return r, nil
}
