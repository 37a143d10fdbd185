package csgtree

import (
	"context"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/memory"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/internal/ray/kernel"
	"github.com/hewn3d/hewn/internal/ray/raytree"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/internal/solid/primitive"
	"github.com/hewn3d/hewn/internal/solid/prune"
)

// mostBlocks bounds a leaf's blocks. A ray would hardly pass between more surfaces than they hold.
const mostBlocks = 3

// describeLeaves turns each leaf's items from terms into blocks of quadrics, by which the vector
// kernel tells whether a ray meets any surface in the leaf before the expression is evaluated.
func (t *Tree) describeLeaves(ctx context.Context) error {
	type leaf struct {
		cell *raytree.Cell
		at   raytree.Cube
	}
	var leaves []leaf
	t.Visit(func(ref raytree.Ref, at raytree.Cube) bool {
		if ref&raytree.Filled != 0 {
			leaves = append(leaves, leaf{&t.Cells[ref>>raytree.IndexShift], at})
		}
		return true
	})
	const share = 512
	parts := make([][]kernel.Quadrics, (len(leaves)+share-1)/share)
	err := parallel.Ranges(ctx, len(leaves), share, func(_, from, to int) error {
		var surfaces []primitive.Quadric
		blocks := make([]kernel.Quadrics, 0, to-from+(to-from)/4)
		for _, l := range leaves[from:to] {
			first, before := l.cell[raytree.FirstItem], len(blocks)
			surfaces = t.surfaces(surfaces[:0], t.terms[first:first+l.cell[raytree.ItemCount]], l.at)
			blocks = appendBlocks(blocks, surfaces, t.reach(l.at)*t.Scale)
			l.cell[raytree.ItemCount] = raytree.Ref(len(blocks) - before)
		}
		parts[from/share] = blocks
		return nil
	})
	if err != nil {
		return err
	}
	total := 0
	for _, part := range parts {
		total += len(part)
	}
	t.blocks = memory.Large[kernel.Quadrics](0, total)
	for i, part := range parts {
		t.blocks, parts[i] = append(t.blocks, part...), nil
	}
	t.starts = make([]int32, len(t.blocks))
	next := raytree.Ref(0)
	for _, l := range leaves {
		t.starts[next], l.cell[raytree.FirstItem] = int32(l.cell[raytree.FirstItem]), next
		next += l.cell[raytree.ItemCount]
	}
	inGrid := func(p geom.Vec3) [3]float32 { return p.Sub(t.Origin).Scale(t.Scale).Array32() }
	t.frame = kernel.Frame{Min: inGrid(t.walked.Min), Max: inGrid(t.walked.Max)}
	t.around = kernel.Reach{Center: t.walked.Center(), Radius: t.walked.Size().Len() / 2, Origin: t.Origin, Scale: t.Scale}
	return nil
}

// reach returns half the side of a padded cell.
func (t *Tree) reach(at raytree.Cube) float64 { return float64(int32(1)<<at.Shift)/2/t.Scale + t.pad }

// surfaces appends the quadrics that may vanish in a cell, with slack for all that float32 loses, and
// marks the cones of e that are slabs there.
func (t *Tree) surfaces(dst []primitive.Quadric, e prune.Expr, at raytree.Cube) []primitive.Quadric {
	cell := t.Box(at).Grow(t.pad)
	// A wave's ray strays from the true one by less than half the pad, and a quadric's slope is at
	// most twice its spread.
	stray := t.pad/t.reach(at) + tolerance.Quadric
	var p *prune.Primitive
	var block primitive.Block
	for i := range e {
		term, first := &e[i], len(dst)
		switch term.Op {
		case prune.Literal, prune.Faces:
			p = &t.Model.Primitives[term.Index]
			block = p.Local(cell)
			if term.Op == prune.Literal {
				dst = p.Quadrics(dst, &block)
			}
		case prune.Face:
			dst = append(dst, block.Flat(p.Node.Planes[term.Index].Normal, p.Node.Planes[term.Index].Offset))
		}
		added := dst[first:]
		dst = dst[:first]
		for k := range added {
			q := &added[k]
			spread := q.Spread()
			q.Slack += stray * spread
			term.Slab = p.Kind == graph.Cone && q.Constant < -spread-q.Slack
			if !(math.Abs(q.Constant) > spread+q.Slack) {
				dst = append(dst, *q)
			}
		}
	}
	return dst
}

// appendBlocks appends at least one block for the surfaces of a cell that reaches so many grid units
// from its centre.
func appendBlocks(blocks []kernel.Quadrics, surfaces []primitive.Quadric, reach float64) []kernel.Quadrics {
	if len(surfaces) > mostBlocks*kernel.Width {
		return append(blocks, kernel.Quadrics{}) // which every ray meets
	}
	for first := true; first || len(surfaces) > 0; first = false {
		blocks = append(blocks, kernel.Quadrics{})
		block := &blocks[len(blocks)-1]
		for lane := range kernel.Width {
			if len(surfaces) == 0 {
				block[9][lane] = math.Float32frombits(kernel.Unused)
				continue
			}
			q := &surfaces[0]
			surfaces = surfaces[1:]
			if !(q.Slack > 1e-290 && q.Slack < 1e290) {
				continue
			}
			linear := 1 / (q.Slack * reach)
			for k, v := range [3]geom.Vec3{q.Squares.Scale(linear / reach), q.Products.Scale(linear / reach), q.Linear.Scale(linear)} {
				block[3*k][lane], block[3*k+1][lane], block[3*k+2][lane] = float32(v.X), float32(v.Y), float32(v.Z)
			}
			block[9][lane] = float32(q.Constant / q.Slack)
		}
	}
	return blocks
}
