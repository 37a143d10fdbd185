package clash

import "github.com/hewn3d/hewn/geom"

// A cell holds a box for the point of the first body, and a box for the step from it to the point of the
// second. Tangents keep the step within a ball, whose radius is the gap.

// stepAt returns the step at a point of the linear program.
func (d *decider) stepAt(z *point) geom.Vec3 { return d.step.Center().Add(z.on(theStep).space()) }

// nearestStep returns the point of the program with the earliest time and the shortest step.
func (d *decider) nearestStep() point {
	s := d.step.Nearest(geom.Vec3{}).Sub(d.step.Center())
	return point{3: -d.half[3], s.X, s.Y, s.Z}
}

// limitStep cuts the program's point off from the ball if it is outside, and reports whether it did. A
// second tangent faces the way that the second body pulls the step, which settles flat faces at once.
func (d *decider) limitStep(lp *simplex) bool {
	step := d.stepAt(&lp.z)
	if step.Len() <= d.gap+d.slack {
		return false
	}
	var pull geom.Vec3
	for i, index := range lp.active {
		if index >= 0 && d.tangents[index].body == 1 {
			pull = pull.Sub(d.tangents[index].gradient.space().Scale(lp.multipliers[i]))
		}
	}
	for _, n := range [2]geom.Vec3{step.Unit(), pull.Unit()} {
		d.tangents = append(d.tangents, tangent{n.Dot(d.step.Center()) - d.gap - d.depth, join(n, 0), theStep, -1})
	}
	return true
}

// scoreStep gives the score of each axis of space to the step, if its box is the longer one there.
func (d *decider) scoreStep(score geom.Vec3) {
	for axis := range 3 {
		if d.half[4+axis] > d.half[axis] {
			d.stepScore = d.stepScore.With(axis, score.At(axis))
			d.splitScore[axis] = 0
		}
	}
}
