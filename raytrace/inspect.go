package raytrace

import (
	"iter"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/ray/raytree"
	"github.com/hewn3d/hewn/internal/solid/prune"
)

// Stats gives the size of a tracer's octrees. A tree that instances share counts once.
type Stats struct {
	Nodes, Leaves int
	// Depth is that of the deepest leaf; a root has depth 0.
	Depth int
	// Bytes leaves out the meshes themselves.
	Bytes int
}

// Stats measures the octrees.
func (t *Tracer) Stats() Stats {
	var stats Stats
	seen := map[*raytree.Tree]bool{nil: true}
	add := func(tree *raytree.Tree, bytes int) (isNew bool) {
		if seen[tree] {
			return false
		}
		seen[tree], stats.Bytes = true, stats.Bytes+bytes
		tree.Visit(func(ref raytree.Ref, at raytree.Cube) bool {
			stats.Nodes++
			if ref&raytree.Branch == 0 {
				stats.Leaves, stats.Depth = stats.Leaves+1, max(stats.Depth, raytree.Bits-int(at.Shift))
			}
			return true
		})
		return true
	}
	if tree := t.index.tree; tree != nil {
		add(tree, 32*len(tree.Cells)+4*len(t.index.items))
	}
	for i := range t.objects {
		switch o := &t.objects[i]; {
		case o.mesh != nil:
			add(o.mesh.Tree, o.mesh.Bytes())
		case o.solid != nil && add(o.solid.Tree, o.solid.Bytes()):
			for k := range o.solid.Model.Primitives {
				if operand := o.solid.Model.Primitives[k].Tree; operand != nil {
					add(operand.Tree, operand.Bytes())
				}
			}
		}
	}
	return stats
}

// Cell is a cell of an object's octree.
type Cell struct {
	Object int
	// Box is the cell in the object's own frame, and Transform takes that frame to the world.
	Box       geom.Box
	Transform geom.Transform
	Depth     int
	// Leaf is false for a cell that is divided further. Items counts a leaf's triangles or
	// primitives, and is 0 where no surface is.
	Leaf  bool
	Items int
}

func (o *object) tree() *raytree.Tree {
	switch {
	case o.mesh != nil:
		return o.mesh.Tree
	case o.solid != nil:
		return o.solid.Tree
	}
	return nil
}

func (t *Tracer) cell(index int, ref raytree.Ref, at raytree.Cube) Cell {
	o := &t.objects[index]
	cell := Cell{Object: index, Box: o.tree().Box(at), Transform: o.toWorld, Depth: raytree.Bits - int(at.Shift), Leaf: ref&raytree.Branch == 0}
	switch {
	case ref&raytree.Filled == 0:
	case o.mesh != nil:
		cell.Items = o.mesh.Count(ref)
	default:
		for _, term := range o.solid.Leaf(ref) {
			if term.Op == prune.Literal || term.Op == prune.Faces {
				cell.Items++
			}
		}
	}
	return cell
}

// Cells yields the cells that tile each object's octree when it is cut off at depth: the leaves down
// to there, and the divided cells at that depth. A negative depth yields all the leaves.
func (t *Tracer) Cells(depth int) iter.Seq[Cell] {
	return func(yield func(Cell) bool) {
		more := true
		for i := 0; i < len(t.objects) && more; i++ {
			if tree := t.objects[i].tree(); tree != nil {
				tree.Visit(func(ref raytree.Ref, at raytree.Cube) bool {
					if more && (ref&raytree.Branch == 0 || raytree.Bits-int(at.Shift) == depth) {
						more = yield(t.cell(i, ref, at))
						return false
					}
					return more
				})
			}
		}
	}
}

// Walk yields, object by object, the leaves that a ray passes through before limit, in the order in
// which their links lead it. With each comes the stretch of the ray that is in it.
func (t *Tracer) Walk(ray geom.Ray, limit float64) iter.Seq2[Cell, geom.Interval] {
	return func(yield func(Cell, geom.Interval) bool) {
		for i := range t.objects {
			o := &t.objects[i]
			tree, local := o.tree(), o.toLocal.Ray(ray)
			if tree == nil || !usable(&local) {
				continue
			}
			inside := tree.Box(raytree.Cube{Shift: raytree.Bits}).Clip(local).Intersect(geom.Interval{Max: limit})
			if inside.IsEmpty() {
				continue
			}
			var walk raytree.Walk
			for walk.Start(tree, local.Origin, local.Dir, inside.Min); walk.Next(inside.Max, 0); {
				if walk.Exit > walk.Enter && !yield(t.cell(i, walk.Leaf, walk.Cube()), geom.Interval{Min: walk.Enter, Max: walk.Exit}) {
					return
				}
			}
		}
	}
}
