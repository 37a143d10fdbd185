package octree

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"github.com/hewn3d/hewn/internal/memory"
	"github.com/hewn3d/hewn/internal/parallel"
)

// ErrTooLarge is matched by the error for a tree that would not fit in memory. Its text gives the estimate.
var ErrTooLarge = memory.ErrTooLarge

// A Classifier describes a solid to [Build]. It returns the content of a cell and true if it is sure
// that the whole cell has that content. Otherwise the cell is divided; or, if it is a voxel, it gets
// the content returned, which should be that at its centre.
//
// When a classifier is asked about a cell, the last cell it saw on each level above is the cell's
// ancestor. So it can keep, for each level, the part of the model that matters there.
type Classifier func(c Cell) (content Content, uniform bool)

// BuildOptions limits the building of a region. The zero value is the default.
type BuildOptions struct {
	// MaxBytes is the memory that building may take. Zero means half of what the process may have.
	MaxBytes int64

	// exhaustive marks a classifier that divides uniform cells too, so that sampling them says
	// nothing about the size of the tree.
	exhaustive bool
}

const (
	// bytesPerBranch is a group of eight nodes, and as much again for gathering or labelling it.
	bytesPerBranch = 64
	// taskLevel is the level of the subtrees that workers take up one at a time.
	taskLevel = 3
	// pollEvery is the number of branches that a worker makes between looks at the context and the limit.
	pollEvery = 4096
)

// Build returns the region octree of a solid. It calls newClassifier once for each goroutine that it
// uses. Before it builds a tree that could exceed the limit on memory, it estimates the size from a
// sample of cells, and fails with [ErrTooLarge] if that is too much.
func Build(ctx context.Context, grid Grid, newClassifier func() Classifier, options BuildOptions) (*Region, error) {
	if err := grid.Validate(); err != nil {
		return nil, err
	}
	job := &regionJob{ctx: ctx, grid: grid, limit: options.MaxBytes}
	if job.limit <= 0 {
		job.limit = memory.Limit()
	}
	job.limit = min(job.limit, maxGroups*bytesPerBranch)
	workers := make([]*regionWorker, parallel.Workers(ctx))
	worker := func(i int) *regionWorker {
		if workers[i] == nil {
			workers[i] = &regionWorker{job: job, classify: newClassifier(), part: emptyRegion(grid)}
		}
		return workers[i]
	}
	if fullTree := math.Ldexp(1, 3*grid.Depth) / 7; !options.exhaustive && job.check(fullTree) != nil {
		if err := job.check(worker(0).estimate()); err != nil {
			return nil, err
		}
	}

	levels := min(taskLevel, max(grid.Depth-3, 0))
	tasks := make([]regionTask, 1<<(3*levels))
	err := parallel.For(ctx, len(tasks), func(i, task int) error {
		w := worker(i)
		root := w.buildTask(task, levels)
		tasks[task] = regionTask{i, root, slices.Clone(w.part.nodes[8:])}
		w.poll()
		w.part.nodes, w.counted = w.part.nodes[:8], 0
		return w.err
	})
	if err != nil {
		return nil, err
	}
	return gatherTasks(grid, workers, tasks), nil
}

// regionJob is what the workers of one Build share.
type regionJob struct {
	ctx      context.Context
	grid     Grid
	limit    int64
	branches atomic.Int64
}

func (j *regionJob) check(branches float64) error {
	what := fmt.Sprintf("a region octree of depth %d", j.grid.Depth)
	if err := memory.CheckAgainst(what, branches*bytesPerBranch, j.limit); err != nil {
		return fmt.Errorf("%w; each level less takes a quarter as much", err)
	}
	return nil
}

// regionTask is a finished subtree. Its leaves are in its worker's palette, and its groups count from 1.
type regionTask struct {
	worker int
	root   regionNode
	nodes  []regionNode
}

type regionWorker struct {
	job      *regionJob
	classify Classifier
	part     *Region // the subtree being built
	// path remembers the answers for the ancestors of the latest task.
	path [taskLevel]struct {
		cell    Cell
		content Content
		uniform bool
	}
	divided, counted int
	err              error
}

// buildTask builds the subtree with the given Morton code, levels below the root.
func (w *regionWorker) buildTask(code, levels int) regionNode {
	c := w.job.grid.Root()
	for level := range levels {
		step := &w.path[level]
		if step.cell != c {
			step.cell = c
			step.content, step.uniform = w.classify(c)
		}
		if step.uniform {
			return w.part.palette.leaf(step.content)
		}
		c = c.Child(code >> (3 * (levels - 1 - level)) & 7)
	}
	return w.build(c)
}

func (w *regionWorker) build(c Cell) regionNode {
	content, uniform := w.classify(c)
	if uniform {
		return w.part.palette.leaf(content)
	}
	if c.Size == 1 {
		leaf := w.part.palette.leaf(content)
		w.part.crossed[min(leaf, 1)]++
		return leaf
	}
	w.divided++
	if w.divided%pollEvery == 0 {
		w.poll()
	}
	if w.err != nil {
		return emptyLeaf
	}
	var children [8]regionNode
	for i := range children {
		children[i] = w.build(c.Child(i))
	}
	return w.part.join(&children)
}

func (w *regionWorker) poll() {
	if w.err != nil {
		return
	}
	made := len(w.part.nodes)/8 - 1
	total := w.job.branches.Add(int64(made - w.counted))
	w.counted = made
	w.err = w.job.ctx.Err()
	if w.err == nil && total*bytesPerBranch > w.job.limit {
		w.err = w.job.check(float64(total))
	}
}

// estimate returns the expected number of cells that have to be divided. It counts the first levels,
// and below them follows one child at random for all (Knuth's estimate of a search tree).
func (w *regionWorker) estimate() float64 {
	const countedLevels = 4
	random := rand.New(rand.NewPCG(1, 2))
	var below func(c Cell, level int) float64
	below = func(c Cell, level int) float64 {
		if c.Size <= 2 || w.job.ctx.Err() != nil {
			return 1
		}
		sum, mixed := 1.0, make([]Cell, 0, 8)
		for i := range 8 {
			switch _, uniform := w.classify(c.Child(i)); {
			case uniform:
			case level < countedLevels:
				sum += below(c.Child(i), level+1)
			default:
				mixed = append(mixed, c.Child(i))
			}
		}
		if len(mixed) > 0 {
			child := mixed[random.IntN(len(mixed))]
			w.classify(child)
			sum += float64(len(mixed)) * below(child, level+1)
		}
		return sum
	}
	if _, uniform := w.classify(w.job.grid.Root()); uniform {
		return 0
	}
	return below(w.job.grid.Root(), 0)
}

// gatherTasks copies the subtrees, in order, into one tree.
func gatherTasks(grid Grid, workers []*regionWorker, tasks []regionTask) *Region {
	r := emptyRegion(grid)
	names, size := make([][]regionNode, len(workers)), 8+2*len(tasks)
	for i, w := range workers {
		if w != nil {
			names[i] = r.palette.adopt(&w.part.palette)
			r.crossed[0] += w.part.crossed[0]
			r.crossed[1] += w.part.crossed[1]
		}
	}
	for _, t := range tasks {
		size += len(t.nodes)
	}
	r.nodes = make([]regionNode, 8, size)
	var gather func(tasks []regionTask) regionNode
	gather = func(tasks []regionTask) regionNode {
		if t := tasks[0]; len(tasks) == 1 {
			names, shift := names[t.worker], regionNode(len(r.nodes)/8-1)
			moved := func(n regionNode) regionNode {
				if n.isLeaf() {
					return names[n]
				}
				return n + shift
			}
			for _, n := range t.nodes {
				r.nodes = append(r.nodes, moved(n))
			}
			return moved(t.root)
		}
		var children [8]regionNode
		for i := range children {
			children[i] = gather(tasks[i*len(tasks)/8 : (i+1)*len(tasks)/8])
		}
		return r.join(&children)
	}
	return r.rooted(gather(tasks))
}

// rooted makes n the root, and returns r.
func (r *Region) rooted(n regionNode) *Region {
	r.nodes[rootSlot] = n
	return r
}

// graft copies a subtree of another region into r, giving its leaves new names.
func (r *Region) graft(from *Region, n regionNode, names []regionNode) regionNode {
	if n.isLeaf() {
		return names[n]
	}
	source := from.group(n)
	var children [8]regionNode
	for i, child := range source {
		children[i] = names[child&(child>>31-1)] // a branch is looked up as empty, and copied below
	}
	for branches := branchOctants(source); branches != 0; branches &= branches - 1 {
		i := bits.TrailingZeros8(branches) & 7
		children[i] = r.graft(from, source[i], names)
	}
	return r.join(&children)
}
