package raytree

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/hewn3d/hewn/internal/memory"
	"github.com/hewn3d/hewn/internal/parallel"
)

// minShift keeps cells several times wider than the margin by which their content is padded.
const minShift = 3

// A Divider decides how content of type C is shared out among cells, and turns what reaches a leaf
// into items of type T. Each worker has its own.
type Divider[C, T any] interface {
	// Divide appends to each of the empty parts the content that matters in that octant, and reports
	// whether dividing the cell is expected to make rays cheaper.
	Divide(content []C, at Cube, parts *[8][]C) bool
	// Fill appends the items of a leaf.
	Fill(items []T, content []C) []T
}

// Build returns the octree over content, and the items that its leaves index. budget bounds the total
// content of the leaves; each cell passes its share on in proportion to what its octants hold. The
// shape of the tree does not depend on the number of workers.
func Build[C, T any](ctx context.Context, grid Grid, content []C, budget int, newDivider func() Divider[C, T]) (*Tree, []T, error) {
	workers := parallel.Workers(ctx)
	top := &builder[C, T]{ctx: ctx, divider: newDivider()}
	if workers > 1 && len(content) >= 256 {
		top.handOff = len(content) / (2 * workers)
	}
	tree := &Tree{Grid: grid}
	tree.Root = top.grow(content, Cube{Shift: Bits}, float64(budget))

	builders := make([]*builder[C, T], workers)
	err := parallel.For(ctx, len(top.tasks), func(worker, i int) error {
		if builders[worker] == nil {
			builders[worker] = &builder[C, T]{ctx: ctx, divider: newDivider()}
		}
		task := &top.tasks[i]
		task.worker, task.root = worker, builders[worker].grow(task.content, task.at, task.budget)
		return nil
	})
	if err != nil {
		return nil, nil, err
	}
	if err := top.adopt(builders); err != nil {
		return nil, nil, err
	}
	tree.Cells = top.cells
	if tree.Root&Branch != 0 {
		tree.link(tree.Root, &[6]Ref{})
	}
	return tree, top.items, nil
}

type fineKey struct{}

// WithFine returns a context under which trees may take longer to build, since many rays are to come.
func WithFine(ctx context.Context) context.Context { return context.WithValue(ctx, fineKey{}, true) }

// WantsFine reports whether ctx comes from [WithFine].
func WantsFine(ctx context.Context) bool { return ctx.Value(fineKey{}) != nil }

type builder[C, T any] struct {
	ctx     context.Context
	divider Divider[C, T]
	cells   []Cell
	items   []T
	parts   [Bits + 1]*[8][]C // scratch for each size of cell
	stopped bool

	handOff int // subtrees with no more content than this become tasks
	tasks   []task[C]
}

// task is a subtree left for a worker.
type task[C any] struct {
	content        []C
	at             Cube
	budget         float64
	parent, octant int

	worker int
	root   Ref // among that worker's cells
}

func (b *builder[C, T]) grow(content []C, at Cube, budget float64) Ref {
	index := len(b.cells)
	b.cells = memory.Grow(b.cells, 1, len(content)/2)
	b.cells = append(b.cells, Cell{})
	ref := Ref(index)<<IndexShift | Ref(at.Shift)
	if len(content) == 0 {
		return ref
	}
	if index%256 == 0 && b.ctx.Err() != nil {
		b.stopped = true
	}
	parts, total := b.divide(content, at)
	if parts == nil || float64(total) > budget {
		first := len(b.items)
		b.items = b.divider.Fill(memory.Grow(b.items, len(content), cap(b.cells)*3/2), content)
		b.cells[index][FirstItem], b.cells[index][ItemCount] = Ref(first), Ref(len(b.items)-first)
		return ref | Filled
	}
	for i, part := range parts {
		share := budget * float64(len(part)) / float64(max(total, 1))
		if len(part) > 0 && len(part) <= b.handOff {
			b.tasks = append(b.tasks, task[C]{content: slices.Clone(part), at: at.Octant(i), budget: share, parent: index, octant: i})
			continue
		}
		child := b.grow(part, at.Octant(i), share)
		b.cells[index][i] = child
	}
	return ref | Branch
}

// divide returns the content of each octant and its total, or nil if the cell is better left whole.
func (b *builder[C, T]) divide(content []C, at Cube) (parts *[8][]C, total int) {
	if at.Shift <= minShift || b.stopped {
		return nil, 0
	}
	if b.parts[at.Shift] == nil {
		b.parts[at.Shift] = new([8][]C)
	}
	parts = b.parts[at.Shift]
	for i := range parts {
		parts[i] = memory.Grow(parts[i][:0], len(content)/2, 0)
	}
	if !b.divider.Divide(content, at, parts) {
		return nil, 0
	}
	for i := range parts {
		total += len(parts[i])
	}
	return parts, total
}

// adopt appends the workers' cells and items to b's, and hangs each task's subtree in its place.
func (b *builder[C, T]) adopt(workers []*builder[C, T]) error {
	cells, items := len(b.cells), len(b.items)
	for _, w := range workers {
		if w != nil {
			cells, items = cells+len(w.cells), items+len(w.items)
		}
	}
	if cells > maxCells || items > math.MaxInt32 {
		return errors.New("the solid is too intricate for one ray octree; split it into several objects")
	}
	// The kernels read one item past the last, so there is room for a spare.
	b.cells, b.items = memory.Grow(b.cells, cells-len(b.cells), 0), memory.Grow(b.items, items-len(b.items)+1, 0)
	cellBase, itemBase := make([]Ref, len(workers)), make([]Ref, len(workers))
	for i, w := range workers {
		if w != nil {
			cellBase[i], itemBase[i] = Ref(len(b.cells))<<IndexShift, Ref(len(b.items))
			b.cells, b.items = append(b.cells, w.cells...), append(b.items, w.items...)
		}
	}
	for _, t := range b.tasks {
		b.cells[t.parent][t.octant] = b.relocate(t.root, cellBase[t.worker], itemBase[t.worker])
	}
	return nil
}

func (b *builder[C, T]) relocate(ref, cellBase, itemBase Ref) Ref {
	ref += cellBase
	cell := &b.cells[ref>>IndexShift]
	if ref&Branch == 0 {
		cell[FirstItem] += itemBase
		return ref
	}
	for i, child := range cell {
		cell[i] = b.relocate(child, cellBase, itemBase)
	}
	return ref
}
