package dxf

import (
	"slices"

	"github.com/hewn3d/hewn/geom"
)

const maxDegree = 15

// spline returns points of a rational B-spline, by de Boor's algorithm. One that has only fit
// points is drawn straight between them.
func (t *tracer) spline(e *entity) (points []geom.Vec2) {
	lists := map[int][]float64{}
	for _, g := range e.numbers {
		lists[g.code] = append(lists[g.code], g.value)
	}
	xs, ys, knots, weights := lists[10], lists[20], lists[40], lists[41]
	if len(xs) == 0 && len(lists[11]) == len(lists[21]) {
		t.file.Warnf(0, 0, "splines without control points are drawn straight between their fit points")
		for i, x := range lists[11] {
			points = append(points, geom.V2(x, lists[21][i]))
		}
		return points
	}
	if len(weights) == 0 {
		weights = slices.Repeat([]float64{1}, len(xs))
	}
	degree := int(min(maxDegree+1, max(0, e.number(71, 3))))
	if degree < 1 || degree > maxDegree || len(ys) != len(xs) || len(weights) != len(xs) || len(knots) != len(xs)+degree+1 || !slices.IsSorted(knots) {
		t.fail(e, "a spline of degree %g has %d control points, %d weights and %d knots, which do not go together",
			e.number(71, 3), len(xs), len(weights), len(knots))
		return nil
	}
	for k := degree; k < len(xs); k++ {
		steps := 1
		if degree > 1 {
			steps = max(4, t.segments(geom.V2(xs[k]-xs[k-degree], ys[k]-ys[k-degree]).Len())/4)
		}
		if knots[k] == knots[k+1] || !t.spend(e, steps) {
			continue
		}
		for step := min(1, len(points)); step <= steps; step++ {
			u := knots[k] + (knots[k+1]-knots[k])*float64(step)/float64(steps)
			var level [maxDegree + 1]geom.Vec3 // with the weight as Z
			for j := range degree + 1 {
				i := k - degree + j
				level[j] = geom.V(xs[i], ys[i], 1).Scale(weights[i])
			}
			for round := 1; round <= degree; round++ {
				for j := degree; j >= round; j-- {
					low, high := knots[k-degree+j], knots[k+1+j-round]
					level[j] = level[j-1].Lerp(level[j], (u-low)/(high-low))
				}
			}
			points = append(points, level[degree].XY().Scale(1/level[degree].Z))
		}
	}
	return points
}
