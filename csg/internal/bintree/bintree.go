// Package bintree evaluates a CSG expression by halving space, one axis at a time, and pruning the
// expression to each half (Samet and Tamminen 1985). A truth table finds the cells that flush
// surfaces leave constant (truthtable.go), and a lone plane is walked by additions (plane.go).
// The tree is streamed, never stored. Package clash adds time to the axes.
package bintree

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/internal/solid/primitive"
	"github.com/hewn3d/hewn/internal/solid/prune"
)

// Tree describes a bintree over a model.
type Tree struct {
	model *prune.Model
	root  geom.Box
	axes  []int   // the axis that each level halves
	slack float64 // surfaces closer than this are one
}

// New returns the bintree of a finite box, with 2^depth cells along its longest side. Each other side
// is halved until its cells are no longer than those, so a thin box gives a tree in two dimensions.
func New(model *prune.Model, root geom.Box, depth int) *Tree {
	t := &Tree{model: model, root: root, slack: tolerance.Chain.Of(root)}
	size := root.Size()
	for voxel := math.Ldexp(size.MaxAbs(), -depth) * (1 + tolerance.Negligible); size.MaxAbs() > voxel; {
		axis := size.MajorAxis()
		t.axes = append(t.axes, axis)
		size = size.With(axis, size.At(axis)/2)
	}
	return t
}

// Totals sums up a tree. Volumes are fractions of the root's.
type Totals struct {
	// Full is certainly solid and Partial may be. Likely estimates how much of Partial is.
	Full, Partial, Likely float64
	Nodes                 int
	// Voxels counts the Partial leaves, and Active the surfaces that matter in them.
	Voxels, Active int
	// Levels is the greatest number of halvings.
	Levels int
}

func (t *Totals) add(u Totals) {
	t.Full, t.Partial, t.Likely = t.Full+u.Full, t.Partial+u.Partial, t.Likely+u.Likely
	t.Nodes += u.Nodes
	t.Voxels += u.Voxels
	t.Active += u.Active
	t.Levels = max(t.Levels, u.Levels)
}

// ErrorBound returns the fraction of the root that rounding may have put on the wrong side, given faces
// that span the root up to a few hundred times.
func (t *Tree) ErrorBound() (bound float64) {
	for _, side := range t.root.Size().Array() {
		if side > 64*t.slack { // not the thin side of a tree in two dimensions
			bound += 128 * t.slack / side
		}
	}
	return bound
}

// Walk visits the leaves in order on the calling goroutine, until visit returns false. Only voxels
// are Partial, and active is the number of surfaces left in one.
func (t *Tree) Walk(ctx context.Context, visit func(box geom.Box, cover primitive.Cover, active int) bool) (Totals, error) {
	w := walker{Tree: t, ctx: ctx, visit: visit}
	w.cell(t.model.Root, t.root, 0)
	return w.Totals, ctx.Err()
}

// Sum returns the totals, using all workers. With shortcut, a cell that one plane divides is
// measured exactly instead of being halved. progress may be nil.
func (t *Tree) Sum(ctx context.Context, shortcut bool, progress func(done, total int)) (Totals, error) {
	const sharedLevel = 10
	top := walker{Tree: t, ctx: ctx, shortcut: shortcut, handOverAt: sharedLevel}
	top.cell(t.model.Root, t.root, 0)
	parts := make([]Totals, len(top.tasks))
	walkers := make([]*walker, parallel.Workers(ctx))
	var done atomic.Int64
	err := parallel.For(ctx, len(parts), func(worker, i int) error {
		if walkers[worker] == nil {
			walkers[worker] = &walker{Tree: t, ctx: ctx, shortcut: shortcut}
		}
		w := walkers[worker]
		w.Totals = Totals{}
		w.cell(top.tasks[i].expr, top.tasks[i].box, sharedLevel)
		parts[i] = w.Totals
		if progress != nil {
			progress(int(done.Add(1)), len(parts))
		}
		return nil
	})
	for _, part := range parts {
		top.add(part)
	}
	return top.Totals, err
}

type task struct {
	expr prune.Expr
	box  geom.Box
}

// walker goes through a subtree, depth first.
type walker struct {
	*Tree
	Totals
	ctx        context.Context
	visit      func(box geom.Box, cover primitive.Cover, active int) bool
	shortcut   bool
	handOverAt int // the level whose cells become tasks, or 0
	tasks      []task
	stopped    bool

	pruned    [64]prune.Expr // for each level
	tabulator tabulator
}

// enter counts a node, and reports whether the walk goes on.
func (w *walker) enter() bool {
	if w.Nodes&0xfff == 0 && w.ctx.Err() != nil {
		w.stopped = true
	}
	if !w.stopped {
		w.Nodes++
	}
	return !w.stopped
}

func (w *walker) cell(e prune.Expr, box geom.Box, level int) {
	if level == w.handOverAt && level > 0 {
		w.tasks = append(w.tasks, task{slices.Clone(e), box})
		return
	}
	if !w.enter() {
		return
	}
	cover := primitive.Empty
	if len(e) > 0 {
		e, cover = w.model.Prune(w.pruned[level][:0], e, box)
		w.pruned[level] = e
	}
	if cover != primitive.Partial {
		w.leaf(box, level, cover, 0)
		return
	}
	switch found := w.tabulator.examine(w.Tree, e, box); {
	case found.cover != primitive.Partial:
		w.leaf(box, level, found.cover, 0)
	case found.planar:
		w.planar(found.plane, box, level)
	case level == len(w.axes):
		if w.model.Contains(e, jitter(box)) {
			w.Likely += share(level)
		}
		w.leaf(box, level, primitive.Partial, found.active)
	default:
		low, high := halves(box, w.axes[level])
		w.cell(e, low, level+1)
		w.cell(e, high, level+1)
	}
}

func (w *walker) leaf(box geom.Box, level int, cover primitive.Cover, active int) {
	w.Levels = max(w.Levels, level)
	switch cover {
	case primitive.Full:
		w.Full += share(level)
	case primitive.Partial:
		w.Partial += share(level)
		w.Voxels++
		w.Active += active
	}
	if w.visit != nil && !w.visit(box, cover, active) {
		w.stopped = true
	}
}

// share returns 2^-level, the fraction of the root in a cell.
func share(level int) float64 { return math.Float64frombits(uint64(1023-level) << 52) }

func halves(box geom.Box, axis int) (low, high geom.Box) {
	middle := (box.Min.At(axis) + box.Max.At(axis)) / 2
	return geom.Box{Min: box.Min, Max: box.Max.With(axis, middle)}, geom.Box{Min: box.Min.With(axis, middle), Max: box.Max}
}

// jitter returns a point of a box that looks random but depends on the box alone. Centres would all
// err the same way along a face that is parallel to the cells.
func jitter(box geom.Box) geom.Vec3 {
	hash := uint64(0)
	for _, x := range box.Min.Array() {
		hash = (hash ^ math.Float64bits(x) ^ 0x2545f4914f6cdd1d) * 0x9e3779b97f4a7c15
		hash = (hash ^ hash>>32) * 0xd6e8feb86659fd93
		hash ^= hash >> 32
	}
	const mask = 1<<21 - 1
	within := geom.V(float64(hash&mask)+0.5, float64(hash>>21&mask)+0.5, float64(hash>>42&mask)+0.5)
	return box.Min.Add(box.Size().Mul(within).Scale(1.0 / (mask + 1)))
}
