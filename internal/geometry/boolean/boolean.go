// Package boolean evaluates a whole expression of unions, intersections and differences of closed
// meshes at once, with every sign decided exactly.
//
// The operands' vertices are put on one integer grid (grid.go). Box trees find the triangles that
// touch another operand (contact.go). The others pass through: each connected run of them is kept
// or dropped by one ray (winding.go, untouched.go). Touched triangles that lie in one plane form a
// sheet (sheet.go), which a sweep line divides into cells along the other triangles' sections
// (sweep.go). A cell is part of the result if the expression differs just above and just below it
// (flood.go, logic.go), so flush faces need no special case and leave nothing of zero thickness.
// Kept cells merge into faces, whose corners are rounded, once. Then the faces are stitched
// (stitch.go), triangulated and made a two-manifold (assemble.go).
//
// An operand is trusted not to cross itself. If it does so where that matters, the faces fail to
// close, and the work is done again with its own crossings cut as well. A deep heap of operands is
// evaluated by halves (stage.go).
package boolean

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/boolean/exact"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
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
}

// operand is a leaf with what has been worked out about it.
type operand struct {
	mesh      *geom.Mesh
	transform geom.Transform
	tangled   bool
	node      int32
	triangles [][3]uint32
	bounds    geom.Box
	// at holds the vertices: in the world at first, and then on the grid.
	at   []exact.Vec
	tree *bvh.Tree
	// flat lists the triangles that have no area on the grid.
	flat []int32
	// facets gives the facet of each triangle, or untouched or dropped; corners gives the number
	// of each vertex among those of facets, or none.
	facets, corners []int32
	rest            rest
}

const none = -1

// job evaluates one group of operands whose boxes hang together.
type job struct {
	ctx      context.Context
	logic    *logic
	operands []*operand
	workers  *sync.Pool
	grid     grid
	// tree is over the operands' boxes.
	tree *bvh.Tree

	facets []facet
	// corners lists the vertices of the facets.
	corners []corner
	// sheets lists the facets of each sheet, and the cutters of a facet are cutters[first[f]:first[f+1]].
	sheets         halfedge.Groups
	cutters, first []int32
}

// Evaluate returns the boundary of the regularized solid that e stands for: a closed two-manifold
// without unused vertices. It does not depend on the number of workers.
func Evaluate(ctx context.Context, e *Expr) (*geom.Mesh, error) {
	staged, err := stage(ctx, *e)
	if err != nil {
		return nil, err
	}
	return evaluate(ctx, &staged)
}

func evaluate(ctx context.Context, e *Expr) (*geom.Mesh, error) {
	logic := &logic{}
	operands := logic.add(e, none, 0, nil)
	err := parallel.For(ctx, len(operands), func(_, i int) error { return operands[i].place() })
	if err != nil {
		return nil, err
	}
	workers := &sync.Pool{New: func() any { return &worker{state: newState(logic)} }}
	groups := connected(operands)
	meshes := make([]*geom.Mesh, groups.Len())
	err = parallel.For(ctx, len(meshes), func(_, i int) (err error) {
		j := &job{ctx: ctx, logic: logic, workers: workers}
		for _, member := range groups.At(i) {
			j.operands = append(j.operands, operands[member])
		}
		meshes[i], err = j.run()
		return err
	})
	if err != nil {
		return nil, err
	}
	if len(meshes) == 1 {
		return meshes[0], nil
	}
	return geom.Join(meshes...), nil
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
	o.at, o.bounds = make([]exact.Vec, len(o.mesh.Vertices)), geom.BoxOf()
	for i, v := range o.mesh.Vertices {
		v = o.transform.Point(v)
		o.at[i] = v.Array()
		if !o.bounds.Contains(v) {
			o.bounds = o.bounds.Extend(v)
		}
	}
	if !(tolerance.Magnitude(o.bounds) < 1e100) {
		return errors.New("a solid reaches beyond 1e100, which is too far to compute with")
	}
	return nil
}

// connected groups the operands whose boxes touch or nearly do. Each group gets a grid of its own,
// so a small part keeps its digits however far away the others are.
func connected(operands []*operand) halfedge.Groups {
	if len(operands) == 0 {
		return halfedge.Group(nil, 0)
	}
	all := geom.BoxOf()
	for _, o := range operands {
		all = all.Union(o.bounds)
	}
	scale, boxes := bvh.ScaleFor(all), make([]bvh.Box, len(operands))
	for i, o := range operands {
		boxes[i] = scale.Box(o.bounds.Grow(tolerance.Margin.Of(o.bounds)))
	}
	tree, sets := bvh.New(boxes), halfedge.NewSets(len(operands))
	bvh.Between(tree, tree).Run(func(i int32, others []int32) bool {
		for _, other := range others {
			sets.Join(i, other)
		}
		return true
	})
	return halfedge.Group(sets.Number())
}

func (j *job) run() (*geom.Mesh, error) {
	if err := j.snap(); err != nil {
		return nil, err
	}
	for attempt := 0; ; attempt++ {
		if err := j.findSheets(); err != nil {
			return nil, err
		}
		pieces, err := j.classify()
		if err != nil {
			return nil, err
		}
		trusting := slices.ContainsFunc(j.operands, func(o *operand) bool { return !o.tangled })
		s := j.stitch(pieces, false)
		gaps := s.close(false)
		if len(gaps) > 0 {
			// Thin faces that form a closed band leave nothing to start zipping from.
			s = j.stitch(pieces, true)
			gaps = s.close(!trusting)
		}
		switch {
		case len(gaps) == 0:
			return j.assemble(s)
		case !trusting:
			return nil, fmt.Errorf("the result of a boolean does not close near %v; this is a fault in Hewn", j.grid.world(&gaps[0]))
		}
		j.distrust(gaps, attempt >= 2)
	}
}

// distrust marks the operands around the gaps as tangled, or all of them if that is nothing new.
func (j *job) distrust(gaps []exact.Vec, all bool) {
	var near []int32
	changed := false
	for i := range gaps {
		near = j.tree.Find(near[:0], boxAt(&gaps[i]))
		for _, o := range near {
			changed = changed || !j.operands[o].tangled
			j.operands[o].tangled = true
		}
	}
	for _, o := range j.operands {
		o.tangled = o.tangled || all || !changed
	}
}

// worker is the scratch space of one goroutine.
type worker struct {
	state
	sweep
	flood
	job *job
	// near and found receive the answers of box trees.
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

// classify decides what is kept: of each operand's untouched triangles, and of each sheet.
func (j *job) classify() ([]piece, error) {
	const share = 256 // facets
	starts, size := []int{0}, 0
	for i := range j.sheets.Len() {
		size += len(j.sheets.At(i))
		if size >= share || i == j.sheets.Len()-1 {
			starts, size = append(starts, i+1), 0
		}
	}
	pieces := make([]piece, len(starts)-1)
	return pieces, j.each(len(j.operands)+len(pieces), func(w *worker, i int) {
		if i < len(j.operands) {
			w.classifyRest(int32(i))
			return
		}
		i -= len(j.operands)
		room := min(share, len(j.facets))
		pieces[i] = piece{make([]face, 0, room), make([]int32, 0, room), make([]exact.Vec, 0, 3*room)}
		for sheet := starts[i]; sheet < starts[i+1]; sheet++ {
			w.cutSheet(j.sheets.At(sheet), &pieces[i])
		}
	})
}
