package kernel

import (
	"math"
	"math/bits"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/ray/raytree"
)

// This is the portable form of the tests on triangles. Every product is wrapped in float32(), so that no
// platform fuses it with a sum.

// Line is one ray in the frame of Rays.Origin.
type Line struct {
	Origin [3]float32
	Slope  [2]float32
	Major  uint32
}

// cull returns a bit for each triangle of a block whose bounding rectangle, seen along the line, holds
// it within a margin.
func (l *Line) cull(block *Block, margin float32) (lanes uint32) {
	i, j, k := permute(l.Major)
	xs, ys, zs := &block[i], &block[j], &block[k]
	x, y, z, slopeX, slopeY := l.Origin[0], l.Origin[1], l.Origin[2], l.Slope[0], l.Slope[1]
	spans := func(rows *[3][Width]float32, lane int, origin, slope, a, b, c float32) bool {
		a, b, c = rows[0][lane]-origin-float32(slope*a), rows[1][lane]-origin-float32(slope*b), rows[2][lane]-origin-float32(slope*c)
		return (a <= margin || b <= margin || c <= margin) && (a >= -margin || b >= -margin || c >= -margin)
	}
	for lane := range Width {
		a, b, c := zs[0][lane]-z, zs[1][lane]-z, zs[2][lane]-z
		if spans(xs, lane, x, slopeX, a, b, c) && spans(ys, lane, y, slopeY, a, b, c) {
			lanes |= 1 << lane
		}
	}
	return lanes
}

// depth returns how far along the major axis the line meets a triangle, or NaN.
//
// Each corner is projected along the line, to the same place in every triangle that has it. The areas
// that the edges span with the line then have exact signs, or are zero, so no line slips between two
// triangles. They are also accurate, which keeps the depth on a sliver as good as on any other.
func (l *Line) depth(block *Block, lane int) float32 {
	i, j, k := permute(l.Major)
	project := func(corner int) (x, y, z float32) {
		z = block[k][corner][lane] - l.Origin[2]
		return block[i][corner][lane] - l.Origin[0] - float32(l.Slope[0]*z), block[j][corner][lane] - l.Origin[1] - float32(l.Slope[1]*z), z
	}
	ax, ay, az := project(0)
	bx, by, bz := project(1)
	cx, cy, cz := project(2)
	a, b, c := differenceOfProducts(bx, cy, by, cx), differenceOfProducts(cx, ay, cy, ax), differenceOfProducts(ax, by, ay, bx)
	if (a < 0 || b < 0 || c < 0) && (a > 0 || b > 0 || c > 0) {
		return float32(math.NaN())
	}
	return (float32(a*az) + float32(b*bz) + float32(c*cz)) / (a + b + c)
}

// differenceOfProducts returns a*b - c*d from the rounded products and their errors, which the vector
// kernels get from fused multiply-adds.
func differenceOfProducts(a, b, c, d float32) float32 {
	p, q := float64(a)*float64(b), float64(c)*float64(d) // exact
	roundedP, roundedQ := float32(p), float32(q)
	return (roundedP - roundedQ) - (float32(float64(roundedP)-p) - float32(float64(roundedQ)-q))
}

// traceOne is the portable TraceMesh, for ray i.
func (r *Rays) traceOne(m *Mesh, i int, anyHit bool) {
	r.T[i] = float32(math.Inf(1))
	far, nearest := r.Far[i], int32(-1)
	if far < 0 {
		return
	}
	line := Line{[3]float32{r.Origin[0][i], r.Origin[1][i], r.Origin[2][i]}, [2]float32{r.Slope[0][i], r.Slope[1][i]}, r.Heading[i]}
	var walk raytree.Walk
	walk.StartMirrored(m.Tree, vector(&r.Start, i), vector(&r.Dir, i), vector(&r.Inverse, i), r.Heading[i]>>FlipShift, 0)
	for (!anyHit || nearest < 0) && walk.Next(float64(far), raytree.Filled) {
		from, to := m.Items(walk.Leaf)
		for block := from; block < to; block++ {
			for lanes := line.cull(&m.Blocks[block], 0); lanes != 0; lanes &= lanes - 1 {
				lane := bits.TrailingZeros32(lanes) % Width
				depth, index := r.Sense[i]*line.depth(&m.Blocks[block], lane), m.Indices[block][lane]
				if depth > 0 && (depth < far || depth == far && uint32(index) < uint32(nearest)) {
					far, nearest = depth, index
				}
			}
		}
	}
	if nearest >= 0 {
		r.Triangle[i], r.T[i] = nearest, (r.TNear[i]+far)/r.TScale[i]
	}
}

func vector(axes *[3][room]float32, i int) geom.Vec3 {
	return geom.V(float64(axes[0][i]), float64(axes[1][i]), float64(axes[2][i]))
}
