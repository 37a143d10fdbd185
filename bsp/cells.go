package bsp

import (
	"iter"
	"slices"

	"github.com/hewn3d/hewn/bsp/internal/poly"
	"github.com/hewn3d/hewn/geom"
)

// Cell is a convex region of space.
type Cell struct {
	// Solid says whether the region is inside the solid.
	Solid bool
	// Depth is the number of planes above it in the tree.
	Depth int
	// Planes bound the region, with unit normals that point outward.
	Planes []geom.Plane
	// Vertices are its corners.
	Vertices []geom.Vec3
	// Faces has, for each plane, indices into Vertices that run counter-clockwise when seen from outside.
	Faces [][]uint32
}

// Mesh returns the cell's boundary as triangles.
func (c Cell) Mesh() *geom.Mesh {
	mesh := &geom.Mesh{Vertices: c.Vertices}
	for _, face := range c.Faces {
		for i := 2; i < len(face); i++ {
			mesh.Triangles = append(mesh.Triangles, [3]uint32{face[0], face[i-1], face[i]})
		}
	}
	return mesh
}

func exportCell(cell poly.Cell, solid bool, depth int) Cell {
	c, numbers := Cell{Solid: solid, Depth: depth}, map[*poly.Vertex]uint32{}
	for _, face := range cell {
		loop := make([]uint32, len(face.Corners))
		for i, corner := range face.Corners {
			number, ok := numbers[corner.Vertex]
			if !ok {
				number = uint32(len(c.Vertices))
				numbers[corner.Vertex], c.Vertices = number, append(c.Vertices, corner.Rounded())
			}
			loop[i] = number
		}
		c.Planes, c.Faces = append(c.Planes, face.Facing()), append(c.Faces, loop)
	}
	return c
}

// step is a walk's decision at a node.
type step uint8

const (
	descend step = iota
	skip
	stop
)

// walk visits the nodes from the top down, each with its cell, and reports whether it got to the end.
func (n *node) walk(cell poly.Cell, depth int, visit func(n *node, cell poly.Cell, depth int) step) bool {
	n = n.narrow(cell)
	if next := visit(n, cell, depth); next != descend || n.isLeaf() {
		return next != stop
	}
	back, front := cell.Split(n.plane)
	return n.back.walk(back, depth+1, visit) && n.front.walk(front, depth+1, visit)
}

func (s *Solid) walk(visit func(n *node, cell poly.Cell, depth int) step) {
	if !s.IsEmpty() {
		s.root.walk(around(s.bounds), 0, visit)
	}
}

// Cells yields the cell of every leaf, for drawing the tree. Empty cells end at a box a little larger
// than the solid's bounds.
func (s *Solid) Cells() iter.Seq[Cell] {
	return func(yield func(Cell) bool) {
		s.walk(func(n *node, cell poly.Cell, depth int) step {
			if n.isLeaf() && !yield(exportCell(cell, n.solid, depth)) {
				return stop
			}
			return descend
		})
	}
}

// Volume returns the sum of the volumes of the solid cells.
func (s *Solid) Volume() float64 {
	if s.IsEmpty() {
		return 0
	}
	return s.root.volume(around(s.bounds))
}

func (n *node) volume(cell poly.Cell) (sum float64) {
	n.walk(cell, 0, func(n *node, cell poly.Cell, _ int) step {
		if n.solid {
			sum += cell.Volume()
		}
		if n.solid || n.hollow {
			return skip
		}
		return descend
	})
	return sum
}

// Costs are the expected numbers of nodes that classifying a random point, line or plane visits.
type Costs struct{ Point, Line, Plane float64 }

// ExpectedCosts returns the costs for probes spread evenly through a box 1.1 times the size of the
// solid's bounds. The chance of visiting a node is its cell's share of that box's volume for a point, of
// its area for a line, and of its mean width for a plane.
func (s *Solid) ExpectedCosts() Costs {
	if s.IsEmpty() {
		return Costs{}
	}
	margin := s.bounds.Size().Scale(0.05)
	space := poly.BoxCell(geom.Box{Min: s.bounds.Min.Sub(margin), Max: s.bounds.Max.Add(margin)})
	var sum Costs
	s.root.walk(space, 0, func(n *node, cell poly.Cell, _ int) step {
		if !n.isLeaf() {
			sum = Costs{sum.Point + cell.Volume(), sum.Line + cell.Area(), sum.Plane + cell.MeanWidth()}
		}
		return descend
	})
	return Costs{sum.Point / space.Volume(), sum.Line / space.Area(), sum.Plane / space.MeanWidth()}
}

// Prune returns a coarser solid. Each branch whose cell has less than the given volume becomes one leaf:
// solid if most of it was. Good trees put the large features first, so this loses the small ones.
func (s *Solid) Prune(volume float64) *Solid {
	if s.IsEmpty() {
		return s
	}
	box := poly.BoxCell(s.bounds)
	root := s.root.prune(box, volume)
	for _, face := range box {
		if face.Flipped {
			root = branch(face.Plane, emptyLeaf, root)
		} else {
			root = branch(face.Plane, root, emptyLeaf)
		}
	}
	return newSolid(root, s.bounds)
}

func (n *node) prune(cell poly.Cell, least float64) *node {
	n = n.narrow(cell)
	if n.isLeaf() {
		return n
	}
	whole := cell.Volume()
	if whole >= least {
		back, front := cell.Split(n.plane)
		return n.with(n.back.prune(back, least), n.front.prune(front, least))
	}
	if n.hollow || 2*n.volume(cell) < whole {
		return emptyLeaf
	}
	for !n.isLeaf() {
		if n.back.hollow {
			n = n.front
		} else {
			n = n.back
		}
	}
	return n
}

// ConvexParts returns convex cells that fill the solid and do not overlap, as physics engines take them.
// Neighbouring leaves are joined where together they are convex. For fewer parts, [Solid.Prune] first.
func (s *Solid) ConvexParts() []Cell {
	if s.IsEmpty() {
		return nil
	}
	var cells []Cell
	for _, part := range s.root.convexParts(around(s.bounds)) {
		cells = append(cells, exportCell(part, true, 0))
	}
	return cells
}

func (n *node) convexParts(cell poly.Cell) []poly.Cell {
	n = n.narrow(cell)
	if n.hollow {
		return nil
	} else if n.solid {
		return []poly.Cell{cell}
	}
	backCell, frontCell := cell.Split(n.plane)
	back, front := n.back.convexParts(backCell), n.front.convexParts(frontCell)
	// Two parts can be joined only if they have the same face in the plane.
	waiting := map[[6]float32]int{}
	for i, part := range back {
		if key, ok := footprint(part, n.plane); ok {
			waiting[key] = i
		}
	}
	for _, part := range front {
		key, touches := footprint(part, n.plane)
		if i, ok := waiting[key]; ok && touches {
			if whole := join(back[i], part, n.plane, cell); whole != nil {
				back[i] = whole
				delete(waiting, key)
				continue
			}
		}
		back = append(back, part)
	}
	return back
}

// footprint returns roughly the bounds of a cell's face in a plane, if it has one.
func footprint(cell poly.Cell, plane *poly.Plane) (key [6]float32, ok bool) {
	i := slices.IndexFunc(cell, func(face poly.Polygon) bool { return face.Plane == plane })
	if i < 0 {
		return key, false
	}
	box := geom.BoxOf(cell[i].Points()...)
	low, high := box.Min.Array32(), box.Max.Array32()
	return [6]float32{low[0], low[1], low[2], high[0], high[1], high[2]}, true
}

// join returns the union of two cells within another that meet in a plane, or nil if it is not convex.
func join(a, b poly.Cell, between *poly.Plane, within poly.Cell) poly.Cell {
	for _, pair := range [2][2]poly.Cell{{a, b}, {b, a}} {
		for _, face := range pair[0] {
			if face.Plane != between && pair[1].Place(face.Plane) != pair[0].Place(face.Plane) {
				return nil
			}
		}
	}
	for _, face := range slices.Concat(a, b) {
		if face.Plane == between {
			continue
		}
		back, front := within.Split(face.Plane)
		within = back
		if face.Flipped {
			within = front
		}
	}
	return within
}
