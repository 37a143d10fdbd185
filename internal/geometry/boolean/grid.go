package boolean

import (
	"math"
	"slices"
	"sort"
	"strconv"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/boolean/exact"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/internal/spatial/bvh"
)

// grid maps the world to whole numbers. Its cell is a power of two, so coordinates with few digits
// are not changed.
type grid struct {
	cell, inverse float64
	origin        exact.Vec // in cells
	// slack is the distance below which two coordinates differ only by rounding.
	slack  float64
	levels [3][]level
}

// level is a range of coordinates that all stand for value: those of faces at right angles to an
// axis that are flush but for rounding, as at 0.1+0.2 and 0.3.
type level struct{ low, high, value float64 }

// mostCoarsening bounds what the grain of one operand can cost the others in detail.
const mostCoarsening = 1 << 12

// newGrid returns the finest grid that spans the bounds, unless its cell would be less than the grain of the
// operands, or the rounding of their coordinates: four units in the last place.
func newGrid(bounds geom.Box, grain float64) grid {
	reach := tolerance.Magnitude(bounds)
	_, sizeExponent := math.Frexp(bounds.Size().MaxAbs() / 2)
	_, reachExponent := math.Frexp(reach)
	g := grid{cell: math.Ldexp(1, max(sizeExponent-exact.Bits, reachExponent-51, -1000))}
	if grain > 0 {
		g.cell = max(g.cell, min(math.Exp2(math.Round(math.Log2(grain))), mostCoarsening*g.cell))
	}
	g.inverse = 1 / g.cell
	g.slack = max(g.cell, 2*tolerance.Sum.Times(reach))
	for k, x := range bounds.Center().Array() {
		g.origin[k] = math.RoundToEven(x * g.inverse)
	}
	return g
}

// snapToLevel returns the value of the level that x belongs to, or else x.
func (g *grid) snapToLevel(axis int, x float64) float64 {
	if len(g.levels[axis]) == 0 {
		return x
	}
	return levelValue(g.levels[axis], x)
}

func levelValue(levels []level, x float64) float64 {
	if i := sort.Search(len(levels), func(i int) bool { return levels[i].high >= x }); i < len(levels) && levels[i].low <= x {
		return levels[i].value
	}
	return x
}

func (g *grid) world(p *exact.Vec) geom.Vec3 {
	return geom.V(p[0]+g.origin[0], p[1]+g.origin[1], p[2]+g.origin[2]).Scale(g.cell)
}

// position returns where a vertex of an operand is in the result: as given, not on the grid.
func (g *grid) position(o *operand, v int) geom.Vec3 {
	p := o.transform.Point(o.mesh.Vertices[v])
	return geom.V(g.snapToLevel(0, p.X), g.snapToLevel(1, p.Y), g.snapToLevel(2, p.Z))
}

// heights returns, for each axis, the coordinates of the triangles that are at right angles to it.
func (o *operand) heights(slack float64) (found [3][]float64) {
	for i := range o.triangles {
		t := &o.triangles[i]
		a, b := &o.at[t[0]], &o.at[t[1]]
		if math.Abs(a[0]-b[0]) > slack && math.Abs(a[1]-b[1]) > slack && math.Abs(a[2]-b[2]) > slack {
			continue
		}
		c := &o.at[t[2]]
		for k := range 3 {
			if math.Abs(a[k]-b[k]) > slack || math.Abs(a[k]-c[k]) > slack {
				continue
			}
			for _, x := range [3]float64{a[k], b[k], c[k]} {
				if n := len(found[k]); n == 0 || found[k][n-1] != x {
					found[k] = append(found[k], x)
				}
			}
		}
	}
	return found
}

// levelsOf gathers near heights. Each level takes the one with the shortest decimal form.
func levelsOf(heights []float64, slack float64) (levels []level) {
	slices.Sort(heights)
	digits := func(x float64) int {
		var text [32]byte
		return len(strconv.AppendFloat(text[:0], math.Abs(x), 'e', -1, 64))
	}
	for _, x := range slices.Compact(heights) {
		if n := len(levels); n == 0 || x-slack > levels[n-1].high {
			levels = append(levels, level{x - slack, x + slack, x + 0})
			continue
		}
		last := &levels[len(levels)-1]
		last.high = x + slack
		if digits(x) < digits(last.value) {
			last.value = x + 0
		}
	}
	return levels
}

// snap puts the operands on a grid and builds their trees.
func (j *job) snap() error {
	bounds := geom.BoxOf()
	grain := 0.0
	for _, o := range j.operands {
		bounds = bounds.Union(o.bounds)
		grain = max(grain, o.grain)
	}
	j.grid = newGrid(bounds, grain)
	g := &j.grid
	heights := make([][3][]float64, len(j.operands))
	err := parallel.For(j.ctx, len(heights), func(_, i int) error {
		heights[i] = j.operands[i].heights(g.slack)
		return nil
	})
	if err != nil {
		return err
	}
	for k := range 3 {
		var all []float64
		for i := range heights {
			all = append(all, heights[i][k]...)
		}
		g.levels[k] = levelsOf(all, g.slack)
	}
	boxes := make([]bvh.Box, len(j.operands))
	err = parallel.For(j.ctx, len(boxes), func(_, i int) error {
		j.operands[i].snap(g)
		boxes[i] = j.operands[i].tree.Bounds()
		return nil
	})
	j.tree = bvh.New(boxes)
	return err
}

func (o *operand) snap(g *grid) {
	for i := range o.at {
		p := &o.at[i]
		p[0] = math.RoundToEven(g.snapToLevel(0, p[0])*g.inverse) - g.origin[0]
		p[1] = math.RoundToEven(g.snapToLevel(1, p[1])*g.inverse) - g.origin[1]
		p[2] = math.RoundToEven(g.snapToLevel(2, p[2])*g.inverse) - g.origin[2]
	}
	boxes := make([]bvh.Box, len(o.triangles))
	for i := range o.triangles {
		t := &o.triangles[i]
		a, b, c := &o.at[t[0]], &o.at[t[1]], &o.at[t[2]]
		enclose(&boxes[i], a, b, c)
		if exact.Collinear(a, b, c) {
			o.degenerate = append(o.degenerate, int32(i))
		}
	}
	o.tree = bvh.New(boxes)
}

// coarse returns a coordinate of the grid as one of a bvh.Box.
func coarse(x int64) int32 { return int32(x >> (exact.Bits - 28)) }

// enclose sets box to hold a triangle and whatever is flush with it.
func enclose(box *bvh.Box, a, b, c *exact.Vec) {
	for k := range 3 {
		x, y, z := int64(a[k]), int64(b[k]), int64(c[k])
		box.Min[k], box.Max[k] = coarse(min(x, y, z)-flushGap), coarse(max(x, y, z)+flushGap)
	}
}

func boxAt(p *exact.Vec) bvh.Box {
	at := [3]int32{coarse(int64(p[0])), coarse(int64(p[1])), coarse(int64(p[2]))}
	return bvh.Box{Min: at, Max: at}
}

// triangle is the corners of a triangle on the grid.
type triangle [3]*exact.Vec

func (o *operand) triangle(i int32) triangle {
	t := &o.triangles[i]
	return triangle{&o.at[t[0]], &o.at[t[1]], &o.at[t[2]]}
}

// golden is a multiplier that mixes the bits of a hash.
const golden = 0x9e3779b97f4a7c15

// pointSet gives equal points of the grid the same number, counting from 0.
type pointSet struct {
	points []exact.Vec
	slots  []uint32 // a number plus one, or 0
}

// newPointSet returns a pointSet with room for so many points.
func newPointSet(room int) pointSet {
	size := 4
	for size < room+room/2+1 {
		size *= 2
	}
	return pointSet{make([]exact.Vec, 0, room), make([]uint32, size)}
}

func (n *pointSet) slot(p *exact.Vec) *uint32 {
	hash := uint64(0)
	for _, x := range p {
		hash = (hash ^ uint64(int64(x))) * golden
		hash ^= hash >> 32
	}
	for hash = hash * golden >> 32; ; hash++ {
		if slot := &n.slots[hash&uint64(len(n.slots)-1)]; *slot == 0 || n.points[*slot-1] == *p {
			return slot
		}
	}
}

func (n *pointSet) add(p *exact.Vec) uint32 {
	slot := n.slot(p)
	if *slot == 0 {
		n.points = append(n.points, *p)
		*slot = uint32(len(n.points))
	}
	return *slot - 1
}
