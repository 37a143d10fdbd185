package binvox

import (
	"bufio"
	"fmt"
	"io"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/memory"
	"github.com/hewn3d/hewn/octree"
)

const longestRun = 255

// MaxDepth is the greatest depth that [Write] takes. At it even an empty grid fills half a gigabyte.
const MaxDepth = 12

// Write writes the whole grid of a region, without its materials.
func Write(w io.Writer, r *octree.Region) error {
	grid := r.Grid()
	if grid.Depth > MaxDepth {
		return fmt.Errorf("a binvox file of depth %d would take at least %s; use a depth of at most %d, or .hwn",
			grid.Depth, memory.Format(2*float64(grid.Root().Voxels())/longestRun), MaxDepth)
	}
	side, out := grid.Side(), &runWriter{Writer: bufio.NewWriter(w)}
	fmt.Fprintf(out, "%s 1\ndim %d %d %d\ntranslate %g %g %g\nscale %g\ndata\n", Signature, side, side, side,
		grid.Origin.X, grid.Origin.Y, grid.Origin.Z, grid.Voxel*float64(side))
	for x := range side {
		for z := range side {
			y, before := 0, grid.Box(octree.Cell{X: x, Y: -1, Z: z, Size: 1}).Center()
			for crossing := range r.Crossings(geom.Ray{Origin: before, Dir: geom.V(0, grid.Voxel, 0)}) {
				var value byte // of the run that ends here
				if crossing.Normal.Y > 0 {
					value = 1
				}
				end := crossing.Voxel.Y + int(value)
				out.add(value, end-y)
				y = end
			}
			out.add(0, side-y)
		}
		if err := out.Flush(); err != nil {
			return err
		}
	}
	out.endRun()
	return out.Flush()
}

// runWriter joins runs of one value, and splits those that are too long. Errors wait for Flush.
type runWriter struct {
	*bufio.Writer
	value byte
	count int
}

func (w *runWriter) add(value byte, count int) {
	if count > 0 && value != w.value {
		w.endRun()
		w.value = value
	}
	for w.count += count; w.count > longestRun; w.count -= longestRun {
		w.pair(longestRun)
	}
}

func (w *runWriter) endRun() {
	if w.count > 0 {
		w.pair(byte(w.count))
	}
	w.count = 0
}

func (w *runWriter) pair(count byte) {
	_ = w.WriteByte(w.value)
	_ = w.WriteByte(count)
}
