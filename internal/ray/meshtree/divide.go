package meshtree

import (
	"math/bits"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/triangle"
	"github.com/hewn3d/hewn/internal/ray/kernel"
	"github.com/hewn3d/hewn/internal/ray/raytree"
)

// divisionCost is what dividing a cell adds for a ray that crosses it, in tests of one block: a step
// down, on average one more cell, and a share of the time and memory that building them takes.
const divisionCost = 2

// span is a triangle's padded bounding box in the grid. Each corner packs three coordinates with a
// guard bit above each, so that one subtraction compares them all.
type span struct{ low, high uint64 }

const (
	field  = raytree.Bits + 1
	ones   = 1 | 1<<field | 1<<(2*field)
	guards = ones << raytree.Bits
)

func pack(x, y, z int32) uint64 { return uint64(x) | uint64(y)<<field | uint64(z)<<(2*field) }

func spanOf(a, b, c, offset *[3]float32) span {
	extent := func(axis int) (low, high int32) {
		p, q, r := int32(a[axis]+offset[axis]), int32(b[axis]+offset[axis]), int32(c[axis]+offset[axis])
		return min(p, q, r) - pad, max(p, q, r) + pad
	}
	lowX, highX := extent(0)
	lowY, highY := extent(1)
	lowZ, highZ := extent(2)
	return span{pack(lowX, lowY, lowZ), pack(highX, highY, highZ)}
}

// atLeast returns a bit for each axis along which p is at least q.
func atLeast(p, q uint64) uint64 {
	const gather = 1<<(61-raytree.Bits) | 1<<(62-raytree.Bits-field) | 1<<(63-raytree.Bits-2*field)
	return ((p | guards) - q) & guards * gather >> 61
}

// octantsReached maps the octants of a box's low and high corners, as low | high<<3, to the set of
// octants that the box reaches.
var octantsReached = func() (table [64]uint8) {
	for corners := range table {
		for octant := range 8 {
			if octant&corners&7 == corners&7 && octant&^(corners>>3) == 0 {
				table[corners] |= 1 << octant
			}
		}
	}
	return table
}()

// divider shares triangles out among octants.
type divider struct {
	spans     []span
	vertices  [][3]float32
	triangles [][3]uint32
	offset    geom.Vec3
}

func blocksFor(triangles int) int { return (triangles + kernel.Width - 1) / kernel.Width }

// Divide implements raytree.Divider.
func (d *divider) Divide(content []int32, at raytree.Cube, parts *[8][]int32) bool {
	// A ray through a cell crosses each octant with chance 1/4, and a surface reaches about four.
	whole := blocksFor(len(content))
	if whole <= divisionCost+1 {
		return false
	}
	middle := at.Octant(7)
	// The box of a triangle that is shorter than the cell is a good enough guide.
	packed, long := pack(middle.X, middle.Y, middle.Z), min(uint64(1)<<at.Shift, raytree.Size-1)*ones
	for _, triangle := range content {
		s := d.spans[triangle]
		reached := octantsReached[(atLeast(s.low, packed)|atLeast(s.high, packed)<<3)&63]
		if (((s.high-s.low)|guards)-long)&guards != 0 {
			reached = d.touched(triangle, middle, reached)
		}
		for ; reached != 0; reached &= reached - 1 {
			octant := bits.TrailingZeros8(reached) & 7
			parts[octant] = append(parts[octant], triangle)
		}
	}
	divided := 4 * divisionCost
	for i := range parts {
		divided += blocksFor(len(parts[i]))
	}
	// Around a vertex of many triangles the first division gains nothing, though later ones do.
	return divided < 4*whole || whole > 16 && divided < 6*whole
}

// touched narrows the octants that a long triangle's box reaches to those that no axis separates
// from the triangle itself. middle is the last octant.
func (d *divider) touched(index int32, middle raytree.Cube, octants uint8) uint8 {
	center := geom.V(float64(middle.X), float64(middle.Y), float64(middle.Z)).Sub(d.offset)
	corners := &d.triangles[index]
	a, b, c := geom.VecFrom(d.vertices[corners[0]]).Sub(center), geom.VecFrom(d.vertices[corners[1]]).Sub(center), geom.VecFrom(d.vertices[corners[2]]).Sub(center)
	return triangle.Narrow(octants, a, b, c, float64(int32(1)<<middle.Shift), geom.V(pad, pad, pad))
}

var noTriangles = kernel.Indices{-1, -1, -1, -1, -1, -1, -1, -1}

// Fill implements raytree.Divider. Spare lanes get the index -1.
func (*divider) Fill(items []kernel.Indices, content []int32) []kernel.Indices {
	for len(content) > 0 {
		lanes := noTriangles
		content = content[copy(lanes[:], content):]
		items = append(items, lanes)
	}
	return items
}
