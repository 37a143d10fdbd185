package octomap

import (
	"fmt"
	"io"
	"math"

	"github.com/hewn3d/hewn/octree"
)

// Write writes the solid voxels of a region as occupied, and the rest of its grid as free but for the
// cells that reach outside it, which stay unknown. Materials are left out.
//
// OctoMap's voxels have their corners at whole multiples of their size. If the region's do not, it
// moves by up to half a voxel. It must lie within 32,768 voxels of the origin.
func Write(w io.Writer, r *octree.Region) error {
	grid := r.Grid()
	e := encoder{region: r.Plain()}
	from, to := r.Extent()
	for axis := range 3 {
		key := math.Round(grid.Origin.At(axis)/grid.Voxel) + middle
		if !r.IsEmpty() && (key+float64(from[axis]) < 0 || key+float64(to[axis]) > 2*middle) {
			return fmt.Errorf("an OctoMap reaches only %d voxels, or %g units, from the origin; move the model nearer or use larger voxels", middle, middle*grid.Voxel)
		}
		e.first[axis] = int(key)
	}
	if !r.IsEmpty() {
		e.nodes++
		e.branch(octree.Cell{X: -e.first[0], Y: -e.first[1], Z: -e.first[2], Size: 2 * middle})
	}
	if _, err := fmt.Fprintf(w, "%s\nid OcTree\nsize %d\nres %g\ndata\n", Signature, e.nodes, grid.Voxel); err != nil {
		return err
	}
	_, err := w.Write(e.data)
	return err
}

type encoder struct {
	region *octree.Region
	first  [3]int // the place of the region's first voxel in the map
	data   []byte
	nodes  int
}

// branch appends a cell of the map, given in the region's coordinates.
func (e *encoder) branch(c octree.Cell) {
	var codes uint16
	for i := range 8 {
		code := e.code(c.Child(i))
		codes |= code << (2 * i)
		if code != unknown {
			e.nodes++
		}
	}
	e.data = append(e.data, byte(codes), byte(codes>>8))
	for i := range 8 {
		if codes>>(2*i)&3 == branch {
			e.branch(c.Child(i))
		}
	}
}

func (e *encoder) code(c octree.Cell) uint16 {
	switch content, uniform := e.region.Uniform(c); {
	case !uniform:
		return branch
	case content.Solid:
		return occupied
	case min(c.X, c.Y, c.Z) >= 0 && max(c.X, c.Y, c.Z)+c.Size <= e.region.Grid().Side():
		return free
	}
	return unknown
}
