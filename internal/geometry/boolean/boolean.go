package boolean

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/container"
	"github.com/hewn3d/hewn/internal/geometry/boolean/exact"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/internal/spatial/bvh"
	"github.com/hewn3d/hewn/material"
)

// Op is the kind of a node of an expression.
type Op uint8

// The kinds of node. Difference takes the later children from the first.
const (
	Leaf Op = iota
	Union
	Intersection
	Difference
)

// Expr is a tree of operations on meshes.
type Expr struct {
	Op Op
	// Children holds one or more operands, unless this is a leaf.
	Children []Expr
	// Material goes to the faces that get none from within this node.
	Material *material.Material

	// A leaf is Body under Transform.
	Body      *Body
	Transform geom.Transform

	// Once the expression is located, bounds holds the node's solid, and a leaf that has any has a locator.
	bounds  geom.Box
	locator *locator
}

// operand is a leaf with what has been worked out about it.
type operand struct {
	mesh             *geom.Mesh
	transform        geom.Transform
	selfIntersecting bool
	// grain is that of the body, in the world.
	grain     float64
	node      int32
	triangles [][3]uint32
	bounds    geom.Box
	// at holds the vertices: in the world at first, and then on the grid.
	at   []exact.Vec
	tree *bvh.Tree
	// degenerate lists the triangles that have no area on the grid.
	degenerate []int32
	// facets gives the facet of each triangle, or untouched or dropped; corners gives the number
	// of each vertex among those of facets, or none.
	facets, corners []int32
	kept            keptPatches
}

const none = -1

// maxCoordinate keeps volumes within the range of float64.
const maxCoordinate = 1e100

// job evaluates one cluster of operands whose boxes are connected.
type job struct {
	*evaluation
	expr     *exprTree
	operands []*operand
	workers  *sync.Pool
	grid     grid
	// tree is over the operands' boxes.
	tree *bvh.Tree

	facets []facet
	// corners lists the vertices of the facets.
	corners []corner
	// groups lists the facets of each coplanar group.
	groups container.Groups
	// flushSetOf gives each group's flush set, or none, and flushSets their number.
	flushSetOf []int32
	flushSets  int
	// grazing says that surfaces meet within rounding somewhere, so that faces may have parts without width.
	grazing bool
	// crossed holds the pairs of facets that intersect and are not coplanar, at i and i^1. crossedAt
	// lists the places of each facet in it.
	crossed   []int32
	crossedAt container.Groups
}

// Evaluate returns the boundary of the regularized solid that e stands for: a closed two-manifold
// without unused vertices. It does not depend on the number of workers.
func Evaluate(ctx context.Context, e *Expr) (*geom.Mesh, error) {
	body, err := EvaluateBody(ctx, e)
	if err != nil {
		return nil, err
	}
	return &body.Mesh, nil
}

// EvaluateBody is [Evaluate] for a result that is to be a leaf.
func EvaluateBody(ctx context.Context, e *Expr) (*Body, error) {
	return (&evaluation{ctx: ctx}).run(*e)
}

// evaluation is all the work on one expression.
type evaluation struct {
	ctx context.Context
	// pairs counts the pairs of triangles that were found to meet, which is the measure of that work.
	pairs atomic.Int64
}

func (v *evaluation) run(e Expr) (*Body, error) {
	// Two leaves hold nothing to skip.
	if len(e.Children) > 2 || slices.ContainsFunc(e.Children, func(child Expr) bool { return child.Op != Leaf }) {
		e = located(e, map[*Body]*locator{})
		if tolerance.Magnitude(e.reach()) < maxCoordinate {
			e.cull(e.bounds)
			if err := v.reduce(&e, false); err != nil {
				return nil, err
			}
		}
	}
	return v.evaluate(&e)
}

// evaluate computes an expression at once.
func (v *evaluation) evaluate(e *Expr) (*Body, error) {
	expr := &exprTree{}
	operands := expr.add(e, none, 0, nil)
	err := parallel.For(v.ctx, len(operands), func(_, i int) error { return operands[i].place() })
	if err != nil {
		return nil, err
	}
	workers := &sync.Pool{New: func() any { return &worker{evaluator: newEvaluator(expr)} }}
	clusters := clustersOf(operands)
	meshes := make([]*geom.Mesh, clusters.Len())
	cells := make([]float64, 1+len(meshes))
	err = parallel.For(v.ctx, len(meshes), func(_, i int) (err error) {
		j := &job{evaluation: v, expr: expr, workers: workers}
		for _, member := range clusters.At(i) {
			j.operands = append(j.operands, operands[member])
		}
		meshes[i], err = j.run()
		cells[i] = j.grid.cell
		return err
	})
	if err != nil {
		return nil, err
	}
	if len(meshes) != 1 {
		meshes = []*geom.Mesh{geom.Join(meshes...)}
	}
	return &Body{Mesh: *meshes[0], Grain: slices.Max(cells)}, nil
}

// place finds the operand's vertices in the world.
func (o *operand) place() error {
	o.triangles = o.mesh.Triangles
	if o.transform.Det() < 0 {
		o.triangles = make([][3]uint32, len(o.triangles))
		for i, t := range o.mesh.Triangles {
			o.triangles[i] = [3]uint32{t[0], t[2], t[1]}
		}
	}
	o.at = make([]exact.Vec, len(o.mesh.Vertices))
	o.bounds = geom.BoxOf()
	for i, v := range o.mesh.Vertices {
		v = o.transform.Point(v)
		o.at[i] = v.Array()
		if !o.bounds.Contains(v) {
			o.bounds = o.bounds.Extend(v)
		}
	}
	if !(tolerance.Magnitude(o.bounds) < maxCoordinate) {
		return errors.New("a solid reaches beyond 1e100, which is too far to compute with")
	}
	return nil
}

// clustersOf gathers the operands whose boxes touch or nearly do. Each cluster gets a grid of its own,
// so a small part keeps its digits however far away the others are.
func clustersOf(operands []*operand) container.Groups {
	if len(operands) == 0 {
		return container.Group(nil, 0)
	}
	all := geom.BoxOf()
	for _, o := range operands {
		all = all.Union(o.bounds)
	}
	scale := bvh.ScaleFor(all)
	boxes := make([]bvh.Box, len(operands))
	for i, o := range operands {
		boxes[i] = scale.Box(o.bounds.Grow(tolerance.Margin.Of(o.bounds)))
	}
	tree := bvh.New(boxes)
	sets := container.NewSets(len(operands))
	bvh.Between(tree, tree).Run(func(i int32, others []int32) bool {
		for _, other := range others {
			sets.Join(i, other)
		}
		return true
	})
	return container.Group(sets.Number())
}

// run evaluates the cluster, and retries with more operands taken as self-intersecting until it closes.
func (j *job) run() (*geom.Mesh, error) {
	if err := j.snap(); err != nil {
		return nil, err
	}
	for attempt := 0; ; attempt++ {
		if err := j.findCoplanarGroups(); err != nil {
			return nil, err
		}
		batches, err := j.classify()
		if err != nil {
			return nil, err
		}
		canRetry := slices.ContainsFunc(j.operands, func(o *operand) bool { return !o.selfIntersecting })
		cancelled, err := j.cancelFlushFaces(batches)
		if err != nil {
			return nil, err
		}
		if cancelled != nil {
			if s, gaps := j.close(cancelled, false); len(gaps) == 0 {
				return j.assemble(s)
			}
		}
		s, gaps := j.close(batches, !canRetry)
		switch {
		case len(gaps) == 0:
			return j.assemble(s)
		case !canRetry:
			return nil, fmt.Errorf("the result of a boolean does not close near %v; this is a fault in Hewn", j.grid.world(&gaps[0]))
		}
		j.markForRetry(gaps, attempt >= 2)
	}
}

// close stitches the faces, and returns the points at which gaps are left. With force it fills wide cracks too.
func (j *job) close(batches []faceBatch, force bool) (*stitching, []exact.Vec) {
	s := j.stitch(batches, false)
	if len(s.closeGaps(false)) == 0 {
		return s, nil
	}
	// Thin faces that form a closed band leave nothing to start zipping from.
	s = j.stitch(batches, true)
	return s, s.closeGaps(force)
}

// markForRetry marks the operands around the gaps as self-intersecting, or all of them if that is nothing new.
func (j *job) markForRetry(gaps []exact.Vec, all bool) {
	var near []int32
	changed := false
	for i := range gaps {
		near = j.tree.Find(near[:0], boxAt(&gaps[i]))
		for _, o := range near {
			changed = changed || !j.operands[o].selfIntersecting
			j.operands[o].selfIntersecting = true
		}
	}
	for _, o := range j.operands {
		o.selfIntersecting = o.selfIntersecting || all || !changed
	}
}

// worker is the scratch space of one goroutine.
type worker struct {
	evaluator
	sweepLine
	flood
	job *job
	// near and found receive the answers of the hierarchies.
	near, found []int32
}

// each calls do for every i below n, in parallel, with scratch space.
func (j *job) each(n int, do func(w *worker, i int)) error {
	return parallel.For(j.ctx, n, func(_, i int) error {
		w := j.workers.Get().(*worker)
		w.job = j
		do(w, i)
		if j.ctx.Err() == nil {
			j.workers.Put(w)
		}
		return nil
	})
}

// classify decides what is kept: of each operand's patches, and of each coplanar group.
func (j *job) classify() ([]faceBatch, error) {
	const batchSize = 256 // facets
	starts, size := []int{0}, 0
	for i := range j.groups.Len() {
		size += len(j.groups.At(i))
		if size >= batchSize || i == j.groups.Len()-1 {
			starts = append(starts, i+1)
			size = 0
		}
	}
	batches := make([]faceBatch, len(starts)-1)
	return batches, j.each(len(j.operands)+len(batches), func(w *worker, i int) {
		if i < len(j.operands) {
			w.classifyPatches(int32(i))
			return
		}
		i -= len(j.operands)
		room := min(batchSize, len(j.facets))
		batches[i] = faceBatch{make([]face, 0, room), make([]int32, 0, room), make([]exact.Vec, 0, 3*room)}
		for group := starts[i]; group < starts[i+1]; group++ {
			w.cutGroup(group, &batches[i])
		}
	})
}
